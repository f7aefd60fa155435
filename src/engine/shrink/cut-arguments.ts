// A dummy argument goes together with its declarations, and with the actual argument of each call.
import type { Analysis } from '../../analysis/analysis.ts';
import { unitOf } from '../../analysis/context.ts';
import { memoise, obtain } from '../../analysis/memo.ts';
import { resolve } from '../../analysis/resolve.ts';
import { walkScoped } from '../../analysis/scope.ts';
import { hasRole, type FortranSymbol } from '../../analysis/symbol.ts';
import { keyOf } from '../../ir/kinds.ts';
import type { Apply, Call, Entry, Node, ProcedureHeading, Unit } from '../../ir/nodes.ts';
import type { Cut } from './cut.ts';
import { collectMentions } from './mentions.ts';

/** All the procedures of one name. */
interface Procedure {
  readonly headings: (ProcedureHeading | Entry)[];
  readonly calls: (Call | Apply)[];
  /** Something other than a plain call depends on its arguments: a generic, a binding, a pointer. */
  isBound: boolean;
}

export function cutArguments(analysis: Analysis): Cut[] {
  const mentionsIn = memoise((unit: Unit) => collectMentions(analysis, unit));
  /** The dummy argument and what declares it, unless it is used. */
  const findDummy = (heading: ProcedureHeading | Entry, position: number): Node[] | undefined => {
    const dummy = heading.dummies[position];
    const unit = unitOf(analysis, heading);
    if (dummy?.kind !== 'name' || !unit) return undefined;
    const mentions = mentionsIn(unit).get(keyOf(dummy));
    return mentions?.uses === 1 ? [dummy, ...mentions.holders] : undefined;
  };

  const cuts: Cut[] = [];
  for (const { headings, calls, isBound } of listProcedures(analysis)) {
    const [heading] = headings;
    const count = heading ? heading.dummies.length : (calls[0]?.args.length ?? 0);
    for (let position = 0; position < count && !isBound; position++) {
      const dummies = headings.map((one) => findDummy(one, position));
      if (dummies.includes(undefined)) continue;
      const names = headings.flatMap(({ dummies: { [position]: dummy } }) =>
        dummy?.kind === 'name' ? keyOf(dummy) : [],
      );
      const actuals = calls.flatMap(({ args }) =>
        args.filter((actual, at) =>
          actual.kind === 'keyword-argument' && heading ? names.includes(keyOf(actual.keyword)) : at === position,
        ),
      );
      cuts.push({ remove: [...dummies.flatMap((nodes) => nodes ?? []), ...actuals] });
    }
  }
  return cuts;
}

function listProcedures(analysis: Analysis): Procedure[] {
  const procedures = new Map<string, Procedure>();
  const named = (key: string): Procedure =>
    obtain(procedures, key, () => ({ headings: [], calls: [], isBound: false }));
  for (const file of analysis.program.files) {
    walkScoped(file, analysis.scopeOf(file), (node, scope, parent) => {
      if (node.kind !== 'name' || !parent) return;
      if ((parent.kind === 'procedure-heading' || parent.kind === 'entry') && parent.name === node) {
        named(keyOf(node)).headings.push(parent);
        named(keyOf(node)).isBound ||= isBoundByHeading(analysis, parent);
        return;
      }
      const symbol = resolve(node, scope);
      const isCalled = parent.kind === 'call' && parent.callee === node;
      const isApplied = parent.kind === 'apply' && parent.target === node && symbol.category === 'procedure';
      if (isCalled || isApplied) {
        named(symbol.key).calls.push(parent);
        named(symbol.key).isBound ||= !isPlainProcedure(symbol);
      } else if (isBoundByMention(analysis, symbol, parent)) {
        named(symbol.key).isBound = true;
      }
    });
  }
  // Without a definition, `f(x)` may be an array after all.
  return [...procedures.values()].filter(
    ({ headings, calls }) => headings.length > 0 || calls.every(({ kind }) => kind === 'call'),
  );
}

function isBoundByHeading(analysis: Analysis, heading: ProcedureHeading | Entry): boolean {
  const unit = unitOf(analysis, heading);
  const holder = unit && analysis.parentOf(unit);
  const isSeparate = heading.kind === 'procedure-heading' && heading.opens === 'procedure';
  return isSeparate || (holder?.kind === 'interface' && holder.head.generic !== undefined);
}

function isPlainProcedure(symbol: FortranSymbol): boolean {
  const hasOtherInterface = symbol.declarations.some(
    ({ statement }) => statement.kind === 'declaration' && statement.type.base === 'procedure',
  );
  const isProcedure = symbol.category === 'procedure' || symbol.category === 'unknown';
  return isProcedure && !symbol.isDummy && !hasRole(symbol, 'generic') && !hasOtherInterface;
}

function isBoundByMention(analysis: Analysis, symbol: FortranSymbol, parent: Node): boolean {
  if (symbol.category !== 'procedure' && symbol.category !== 'generic') return false;
  if (parent.kind === 'entity') return parent.initial !== undefined || analysis.parentOf(parent)?.kind === 'binding';
  return parent.kind !== 'use-item' && parent.kind !== 'import';
}
