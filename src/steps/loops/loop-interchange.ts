import { unitOf } from '../../analysis/context.ts';
import type { Dependence } from '../../analysis/dependence/dependences.ts';
import { constructNameOf, constructReferencesIn } from '../../analysis/jumps.ts';
import { keyOf } from '../../ir/kinds.ts';
import type { Directive, Do, LoopControl } from '../../ir/nodes.ts';
import { quote } from '../../print/print-node.ts';
import { defineStep, type StepContext } from '../step.ts';
import { declines, isObstacle, type Obstacle } from '../support/obstacles.ts';
import { BoundWriter } from './bounds.ts';
import { innermostOf, objectTo, readNest, type CountedNest } from './nests.ts';
import { clauseOf } from './pragmas.ts';
import { findReorderingObstacle, frameNest } from './reordering.ts';
import { descend, SELECTION_OPTIONS, selectLoops } from './selection.ts';
import { swapControls } from './swap-bounds.ts';

const EXAMPLE = `program triangle
  implicit none
  integer :: a(4, 4), i, j
  a = 0
  do i = 1, 4
    do j = 1, i
      a(i, j) = 10 * i + j
    end do
  end do
  print '(4i4)', a
end program triangle
`;

export const loopInterchange = defineStep({
  id: 'loop-interchange',
  group: 'loops',
  summary: 'Swaps a loop with the one nested in it.',
  why: 'Fortran stores columns contiguously, so the first subscript should vary fastest. The loops must be perfectly nested. Triangular bounds are worked out anew, and `!$loki loop-interchange (k, j, i)` gives the order of a deeper nest.',
  options: SELECTION_OPTIONS,
  example: { text: EXAMPLE },
  runOnProgram(options, context) {
    const selection = selectLoops(context, options, 'loop-interchange');
    for (const unit of context.units) {
      descend(unit, (loop) => {
        const isNest = loop.body.some(({ kind }) => kind === 'do');
        if (!selection.has(loop) || (selection.by === 'all' && !isNest)) return loop;
        const pragma = selection.pragmaOf(loop);
        const nest = readNest(context, loop, listIndices(pragma).length || 2);
        const obstacle = isObstacle(nest) ? nest : interchange(context, nest, pragma);
        return declines(context, loop, obstacle) || isObstacle(nest) ? loop : innermostOf(nest).loop;
      });
    }
  },
});

const listIndices = (pragma: Directive | undefined): string[] =>
  (clauseOf(pragma, 'loop-interchange')?.args ?? []).map((name) => (name.kind === 'name' ? keyOf(name) : ''));

function interchange(context: StepContext, nest: CountedNest, pragma: Directive | undefined): Obstacle | undefined {
  const [{ loop, scope }] = nest;
  const named = listIndices(pragma).map((name) => nest.findIndex(({ control }) => keyOf(control.index) === name));
  // For each place in the new nest, the level that goes there.
  const order = named.length > 0 ? named : [1, 0];
  if (pragma && (order.includes(-1) || new Set(order).size < order.length)) {
    return objectTo(
      pragma,
      `must list each of the indices ${nest.map(({ control }) => quote(control.index)).join(', ')} once.`,
    );
  }
  const isKept = ({ directions }: Dependence): boolean =>
    order.map((level) => directions[level]).find((one) => one !== '=') === '<';
  const obstacle = findReorderingObstacle(
    context,
    nest,
    isKept,
    'With the loops swapped, the two would run in the other order.',
  );
  if (obstacle) return obstacle;

  const writer = new BoundWriter(context, scope);
  const controls = permuteControls(writer, nest, order);
  if (!controls) {
    return objectTo(
      innermostOf(nest).loop.head,
      'has bounds that depend on an outer index in a way that no bounds of the swapped loops can express.',
    );
  }
  const framed = frameNest(context, writer, nest, loop);
  if (isObstacle(framed)) return framed;
  replaceHeadings(context, nest, order, controls);
  if (framed.length > 1 || framed[0] !== loop) context.replace(loop, framed);
  if (pragma) context.remove(pragma);
  context.countApplied();
  return undefined;
}

/** Brings each loop to its place by swaps with its outer neighbour. */
function permuteControls(writer: BoundWriter, nest: CountedNest, order: readonly number[]): LoopControl[] | undefined {
  const controls = nest.map(({ control }) => control);
  const levels = nest.map((_, level) => level);
  for (const [place, level] of order.entries()) {
    for (let at = levels.indexOf(level); at > place; at--) {
      const [outer, inner] = controls.slice(at - 1, at + 1);
      const swapped = outer && inner && swapControls(writer, outer, inner);
      if (!swapped) return undefined;
      controls.splice(at - 1, 2, ...swapped);
      levels.splice(at - 1, 2, ...levels.slice(at - 1, at + 1).reverse());
    }
  }
  return controls;
}

/** A construct name and a comment go with their index, unless a CYCLE needs the name where it is. */
function replaceHeadings(
  context: StepContext,
  nest: CountedNest,
  order: readonly number[],
  controls: readonly LoopControl[],
): void {
  const unit = unitOf(context.analysis, nest[0].loop);
  const isFree = (loop: Do): boolean =>
    !!unit && !!loop.end && !constructReferencesIn(unit).has(constructNameOf(loop) ?? '');
  const movesNames = nest.every(({ loop }) => isFree(loop));
  nest.forEach(({ loop }, place) => {
    const moved = nest[order[place] ?? place]?.loop ?? loop;
    const { constructName } = (movesNames ? moved : loop).head;
    context.update(loop, (current) => ({
      ...current,
      head: { ...current.head, control: controls[place], constructName, comment: moved.head.comment },
      end:
        current.end && movesNames
          ? { ...current.end, name: moved.end?.name, comment: moved.end?.comment }
          : current.end,
    }));
  });
}
