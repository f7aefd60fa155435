// What the goals of the lessons are made of.
import type { Analysis } from '../../analysis/analysis.ts';
import { findEnclosing } from '../../analysis/context.ts';
import { summariseLoop } from '../../analysis/dependence/loop-summary.ts';
import { rankOf, rankOfSymbol } from '../../analysis/ranks.ts';
import { declaredSymbols } from '../../analysis/symbol-table.ts';
import type { FortranSymbol } from '../../analysis/symbol.ts';
import { keyOf, unitName } from '../../ir/kinds.ts';
import type * as ir from '../../ir/nodes.ts';
import { findAll, findInUnit } from '../../ir/walk.ts';
import { quote } from '../../print/print-node.ts';

export interface Goal {
  /** What holds once it is met. Code stands in backquotes. */
  readonly text: string;
  /** What is still missing from the pipeline's output, if anything. `source` went into it, and `start` is the lesson's own. */
  findLack(output: Analysis, inputs: { readonly source: Analysis; readonly start: Analysis }): string | undefined;
}

export const findRoutine = (analysis: Analysis, name: string): ir.Unit | undefined =>
  findAll(analysis.program, 'unit').find((unit) => unitName(unit) === name);

/** A goal for one procedure, which must still exist. */
export function inRoutine(
  name: string,
  text: string,
  findLack: (routine: ir.Unit, analysis: Analysis) => string | undefined,
): Goal {
  return {
    text,
    findLack(analysis) {
      const routine = findRoutine(analysis, name);
      return routine ? findLack(routine, analysis) : `There is no procedure \`${name}\` any more.`;
    },
  };
}

export const describeNoLoop = (routine: ir.Unit): string | undefined =>
  findInUnit(routine, 'do').length === 0 ? `\`${unitName(routine)}\` has no DO loop.` : undefined;

export const listOutermostLoops = (routine: ir.Unit, analysis: Analysis): ir.Do[] =>
  findInUnit(routine, 'do').filter((loop) => !findEnclosing(analysis, loop, 'do'));

export const listCallsOf = (routine: ir.Unit, intrinsic: string): ir.Apply[] =>
  findInUnit(routine, 'apply').filter(({ target }) => target.kind === 'name' && keyOf(target) === intrinsic);

export const findArrayAssignment = (routine: ir.Unit, analysis: Analysis): ir.Assignment | undefined =>
  findInUnit(routine, 'assignment').find((one) => rankOf(one.target, analysis.scopeOf(one)) !== 0);

/** Those of its BLOCK constructs too. */
export function listLocalArrays(routine: ir.Unit, analysis: Analysis): FortranSymbol[] {
  const scopes = new Set(findInUnit(routine, 'declaration').map((declaration) => analysis.scopeOf(declaration)));
  return [...scopes]
    .flatMap((scope) => [...declaredSymbols(scope).values()])
    .filter((symbol) => symbol.category === 'variable' && !symbol.isDummy && rankOfSymbol(symbol) !== 0);
}

/** Why the turns of a loop can't run at once. It names no lines, since those of the output are not the source's. */
export function describeTie(loop: ir.Do, analysis: Analysis): string | undefined {
  const { verdict, dependence } = summariseLoop(analysis, loop);
  if (verdict === 'independent') return undefined;
  if (!dependence || dependence.kind === 'order' || dependence.kind === 'unknown') {
    return `The turns of ${quote(loop.head)} can't be shown to be independent.`;
  }
  const { kind, source, sink } = dependence;
  return `${quote(loop.head)} carries ${kind === 'flow' ? 'a' : 'an'} ${kind} dependence from ${quote(source.node)} to ${quote(sink.node)}.`;
}

/** The first answer that there is. */
export function findFirstLack<Part>(
  parts: readonly Part[],
  findLack: (part: Part) => string | undefined,
): string | undefined {
  return parts.map(findLack).find((lack) => lack !== undefined);
}
