// Removes the local variables, imports, formats and CONTAINS that a step left unused.
import type { Analysis } from '../../../analysis/analysis.ts';
import { NO, type Verdict } from '../../../analysis/answer.ts';
import { findUnreadable } from '../../../analysis/guards.ts';
import { findIncluded } from '../../../analysis/includes.ts';
import { isImportUsed, isUsed } from '../../../analysis/references/unused.ts';
import { isModuleScope, scopeInside, type Scope } from '../../../analysis/scope.ts';
import { declaredSymbols } from '../../../analysis/symbol-table.ts';
import { symbolKey, type FortranSymbol } from '../../../analysis/symbol.ts';
import { isRemark, isStatement, unitType } from '../../../ir/kinds.ts';
import { labelUsesOf } from '../../../ir/labels.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findInUnit, flattenConditionals, linesOf, walk } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import type { StepContext } from '../../step.ts';
import { declines, weigh } from '../obstacles.ts';
import { placeKeyOf } from '../place-key.ts';
import { findExposingUse, findOwnEffect, removeImports, removeVariables } from '../remove-names.ts';
import type { Baseline, Survey } from './baseline.ts';

/** Something that nothing in sight refers to. */
interface Orphan {
  readonly key: string;
  readonly node: ir.Node;
  /** Whether something out of sight may. */
  readonly verdict: Verdict;
  readonly symbol?: FortranSymbol;
}

function listOrphans(analysis: Analysis, file: ir.SourceFile): Orphan[] {
  const orphans: Orphan[] = [];
  walk(file, (node) => {
    if (node.kind !== 'unit' && node.kind !== 'block') return node.kind !== 'interface' && !isStatement(node);
    const scope = node.kind === 'unit' ? analysis.scopeOf(node) : scopeInside(node, analysis.scopeOf(node));
    const own = [...listVariables(scope), ...listImports(node, scope), ...listStatements(analysis, node)];
    const owner = placeKeyOf(node);
    for (const orphan of own)
      if (orphan.verdict.answer !== 'yes') orphans.push({ ...orphan, key: `${owner} ${orphan.key}` });
    return true;
  });
  return orphans;
}

function listVariables(scope: Scope): Orphan[] {
  if (isModuleScope(scope)) return [];
  return [...declaredSymbols(scope).values()].flatMap((symbol) => {
    const node = symbol.declarations[0]?.name;
    if (!node || symbol.category !== 'variable' || symbol.isDummy || symbol.isResult || isOutOfReach(symbol)) return [];
    return { key: `variable ${symbol.key}`, node, symbol, verdict: isUsed(symbol) };
  });
}

/** Other units may include its declaration too, and a list that `#if` lines cut can't lose a name. */
function isOutOfReach({ declarations, scope: { analysis } }: FortranSymbol): boolean {
  const isCut = (node: ir.Node | undefined): boolean => node !== undefined && isStatement(node) && !!node.variants;
  return declarations.some(
    ({ include, statement }) => include !== undefined || isCut(statement) || isCut(analysis.parentOf(statement)),
  );
}

function listImports({ specification }: ir.Unit | ir.Block, scope: Scope): Orphan[] {
  return flattenConditionals(specification)
    .flatMap((use) => (use.kind === 'use' && use.only && !use.variants ? use.items : []))
    .filter((item) => !findExposingUse(scope.analysis, item))
    .map((item) => ({ key: `import ${symbolKey(item.local)}`, node: item, verdict: isImportUsed(item, scope) }));
}

function listStatements(analysis: Analysis, unit: ir.Unit | ir.Block): Orphan[] {
  if (unit.kind === 'block' || unitType(unit) === 'fragment') return [];
  const hidesLabels = (): boolean =>
    findUnreadable(analysis, unit.body).length > 0 || linesOf(unit.body).some((line) => findIncluded(analysis, line));
  const formats = findInUnit(unit, 'format').filter(({ label = 0 }) => !labelUsesOf(unit).referenced.has(label));
  const orphans: Orphan[] = (formats.length === 0 || hidesLabels() ? [] : formats).map((node) => ({
    key: `format ${node.label ?? 0}`,
    node,
    verdict: NO,
  }));
  if (unit.contains && unit.members.every(isRemark))
    orphans.push({ key: 'contains', node: unit.contains, verdict: NO });
  return orphans;
}

const surveyOrphans: Survey = (analysis, file) => listOrphans(analysis, file).map(({ key }) => key);

export function removeOrphans(context: StepContext, file: ir.SourceFile, baseline: Baseline): void {
  const symbols: FortranSymbol[] = [];
  const imports: ir.UseItem[] = [];
  for (const { key, node, verdict, symbol } of listOrphans(context.analysis, file)) {
    if (baseline.had(surveyOrphans, file, key)) continue;
    const describe = (evidence: ir.Node): string =>
      `${quote(node)} looks unused now, but ${quote(evidence)} may use it`;
    const finalizer = symbol && findOwnEffect(context, symbol, node);
    if (declines(context, node, finalizer ?? weigh(context, node, verdict, describe))) continue;
    if (symbol) symbols.push(symbol);
    else if (node.kind === 'use-item') imports.push(node);
    else if (node.kind === 'contains') removeContains(context, node);
    else context.remove(node);
  }
  removeVariables(context, symbols);
  removeImports(context, imports);
}

function removeContains(context: StepContext, contains: ir.Contains): void {
  const unit = context.analysis.parentOf(contains);
  if (unit?.kind !== 'unit') return;
  context.update(unit, (current) => {
    const comments = current.members.filter((item) => item.kind === 'comment' && /\w/.test(item.text));
    return { ...current, body: [...current.body, ...comments], contains: undefined, members: [] };
  });
}
