// One round of fixes: those that don't meet are made together, and verified like a step.
import type { Analysis } from '../../analysis/analysis.ts';
import { ancestorsOf, lineOf } from '../../analysis/context.ts';
import type { Item, Node, SourceFile } from '../../ir/nodes.ts';
import type { Replacement } from '../../ir/rewrite.ts';
import type { Fix } from '../../lint/rule.ts';
import { describeError } from '../../source/wording.ts';
import type { Grammar } from '../../syntax/grammar.ts';
import { StepRun } from '../step-run.ts';
import { verify } from '../verify.ts';

export interface Round {
  readonly analysis: Analysis;
  readonly made: readonly Fix[];
  /** With the reason. A fix that is in neither list met another, and waits for the next round. */
  readonly dropped: ReadonlyMap<Fix, string>;
}

/** Notes where a fix would edit, and edits nothing. */
class DryRun extends StepRun {
  readonly touched = new Set<Node>();
  /** Nothing inside these may be edited by another fix. */
  readonly replaced = new Set<Node>();

  override replace(node: Node, _replacement: Replacement): void {
    this.replaced.add(this.#touch(node));
  }

  override insertBefore(item: Item): void {
    this.#touch(item);
  }

  override insertAfter(item: Item): void {
    this.#touch(item);
  }

  override update(node: Node): void {
    this.#touch(node);
  }

  override addFile(): void {
    throw new Error('a fix may not add a file');
  }

  #touch(node: Node): Node {
    const holder = lineOf(this.analysis, node) ?? node;
    this.touched.add(holder);
    return holder;
  }
}

const FIX_ENTRY = { step: 'fix' };

/** `editable` has the names of the files that may change. Absent: all. */
export function applyFixes(
  grammar: Grammar,
  analysis: Analysis,
  fixes: readonly Fix[],
  editable?: ReadonlySet<string>,
): Round {
  const dropped = new Map<Fix, string>();
  const isForbidden = (file: SourceFile, index: number): boolean =>
    editable?.has(file.name) === false && file !== analysis.program.files[index];
  const attempt = (some: readonly Fix[]): Analysis | string => {
    try {
      const run = new StepRun(grammar, analysis, FIX_ENTRY);
      for (const fix of some) fix.apply(run);
      run.commit();
      const forbidden = run.analysis.program.files.find(isForbidden);
      if (forbidden) return `it would change ${forbidden.name}, which is not among the files to fix`;
      const fault = verify(grammar, analysis, run.analysis);
      return fault ? `after it ${fault.message}` : run.analysis;
    } catch (error) {
      return describeError(error);
    }
  };
  let round: Round = { analysis, made: [], dropped };
  // Halving finds a bad fix among many in few attempts.
  const add = (some: readonly Fix[]): void => {
    const [first, second] = some;
    if (!first) return;
    const made = [...round.made, ...some];
    const outcome = attempt(made);
    if (typeof outcome !== 'string') round = { analysis: outcome, made, dropped };
    else if (!second) dropped.set(first, outcome);
    else {
      add(some.slice(0, some.length >> 1));
      add(some.slice(some.length >> 1));
    }
  };
  add(pickDisjoint(grammar, analysis, fixes, dropped));
  return round;
}

function pickDisjoint(grammar: Grammar, analysis: Analysis, fixes: readonly Fix[], dropped: Map<Fix, string>): Fix[] {
  const touched = new Set<Node>();
  const replaced = new Set<Node>();
  const aroundTouched = new Set<Node>();
  return fixes.filter((fix) => {
    const run = new DryRun(grammar, analysis, FIX_ENTRY);
    try {
      fix.apply(run);
    } catch (error) {
      dropped.set(fix, describeError(error));
      return false;
    }
    const around = [...run.touched].flatMap((node) => ancestorsOf(analysis, node));
    const meets =
      [...run.touched].some((node) => touched.has(node)) ||
      [...run.replaced].some((node) => aroundTouched.has(node)) ||
      around.some((node) => replaced.has(node));
    if (meets) return false;
    for (const node of run.touched) touched.add(node);
    for (const node of run.replaced) replaced.add(node);
    for (const node of around) aroundTouched.add(node);
    return true;
  });
}
