// Which loops a step takes.
import { z } from 'zod';
import { constructNameOf } from '../../analysis/jumps.ts';
import { keyOf } from '../../ir/kinds.ts';
import type { Directive, Do, Node, Unit } from '../../ir/nodes.ts';
import { findFirst, walk } from '../../ir/walk.ts';
import type { StepContext } from '../step.ts';
import { findPragmaAbove, isPragma } from './pragmas.ts';
import { findTargetedLoop, loopTarget, type LoopTarget } from './target.ts';

export const SELECTION_OPTIONS = {
  loop: z
    .string()
    .optional()
    .describe(
      'The loops to take, by index variable or construct name, or "*" for all. Without it: those that the step\'s `!$loki` pragma marks, or all where there is no such mark.',
    ),
  target: loopTarget.optional().describe('Takes exactly one loop, instead of `loop`. The editor fills it in.'),
};

interface SelectionOptions {
  readonly loop?: string;
  readonly target?: LoopTarget;
}

export interface Selection {
  /** `single` is a target or a construct name. With `all`, a loop that offers the step nothing is not worth a word. */
  readonly by: 'all' | 'name' | 'pragma' | 'single';
  has(loop: Do): boolean;
  /** The step's own pragma above the loop. Its clauses count however the loop was picked. */
  pragmaOf(loop: Do): Directive | undefined;
}

/** The loops of a unit's own statements, outer ones first. */
export function listLoops(roots: Unit | Do): Do[] {
  const loops: Do[] = [];
  walk(roots.body, (node) => {
    if (node.kind === 'do') loops.push(node);
    return holdsItems(node);
  });
  return loops;
}

export const holdsItems = (node: Node): boolean => node.kind !== 'unit' && ('body' in node || 'branches' in node);

function isNamed(loop: Do, name: string): boolean {
  const { control } = loop.head;
  const ranges =
    control?.kind === 'loop-control' ? [control] : control?.kind === 'concurrent-control' ? control.ranges : [];
  return constructNameOf(loop) === name || ranges.some(({ index }) => keyOf(index) === name);
}

/** It stays good after a commit, but for a target, which is a loop of the tree as it is now. */
export function selectLoops(context: StepContext, { loop, target }: SelectionOptions, pragma: string): Selection {
  const pragmaOf = (one: Do): Directive | undefined => findPragmaAbove(context.analysis, one, pragma);
  if (target) {
    const found = findTargetedLoop(context.analysis, target);
    if (!found)
      context.warn(
        undefined,
        `The loop \`${target.heading}\` is no longer there. Pick it again, or remove \`target\`.`,
      );
    return { by: 'single', has: (one) => one === found, pragmaOf };
  }
  const name = loop?.trim().toLowerCase();
  if (name && name !== '*') {
    const has = (one: Do): boolean => isNamed(one, name);
    const found = context.units.flatMap(listLoops).filter(has);
    if (found.length === 0) {
      context.warn(undefined, `No loop has the index or the construct name \`${loop}\`.`);
    }
    return { by: found.some((one) => constructNameOf(one) === name) ? 'single' : 'name', has, pragmaOf };
  }
  const isMarked = !name && findFirst(context.analysis.program, (node) => isPragma(node, pragma)) !== undefined;
  return isMarked
    ? { by: 'pragma', has: (one) => pragmaOf(one) !== undefined, pragmaOf }
    : { by: 'all', has: () => true, pragmaOf };
}

/** Offers each loop to `take`, outer ones first. It returns the loop inside which to go on, if any. */
export function descend(roots: Unit | Do, take: (loop: Do) => Do | undefined): void {
  walk(roots.body, (node) => {
    if (node.kind !== 'do') return holdsItems(node);
    const inner = take(node);
    if (inner) descend(inner, take);
    return false;
  });
}

/** Offers each loop to `change`, inner ones first, but not a loop in which another has just changed. */
export function ascend(roots: Unit | Do, change: (loop: Do) => boolean): boolean {
  let isChanged = false;
  walk(roots.body, (node) => {
    if (node.kind !== 'do') return holdsItems(node);
    if (ascend(node, change) || change(node)) isChanged = true;
    return false;
  });
  return isChanged;
}

/** Works on each unit until a round leaves it as it is, since a change to one loop can open the way for another. */
export function repeatOnUnits(context: StepContext, selection: Selection, change: (unit: Unit) => boolean): void {
  let pending = context.units.map((_, position) => position);
  while (pending.length > 0) {
    const { units } = context;
    pending = pending.filter((position) => units[position] && change(units[position]));
    context.commit();
    if (selection.by === 'single') return;
  }
}
