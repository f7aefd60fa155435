import { z } from 'zod';
import { ancestorsOf } from '../../../analysis/context.ts';
import { directivesOf, isParallelDirective } from '../../../analysis/dependence/directives.ts';
import { describeNest, findCarriedWithRoles, summariseLoop } from '../../../analysis/dependence/loop-summary.ts';
import type { Dependence } from '../../../analysis/dependence/dependences.ts';
import { findRole, type VariableRole } from '../../../analysis/dependence/roles.ts';
import { tripCountOf } from '../../../analysis/shapes.ts';
import { isConcurrentLoop } from '../../../ir/kinds.ts';
import type { Do, Node } from '../../../ir/nodes.ts';
import { defineStep, type StepContext } from '../../step.ts';
import { declines, isObstacle, type Obstacle } from '../../support/obstacles.ts';
import { findWeightiest, locate, obstacleOf } from '../explain.ts';
import * as nests from '../nests.ts';
import { objectTo } from '../nests.ts';
import { descend, listLoops, SELECTION_OPTIONS, selectLoops, type Selection } from '../selection.ts';
import { annotate } from './annotate.ts';
import { findHazard, MODELS, type Model } from './hazards.ts';

const EXAMPLE = `program tally
  implicit none
  integer :: a(8, 100), total, t, i, j
  total = 0
  do j = 1, 100
    do i = 1, 8
      t = i * j
      a(i, j) = t * t
      total = total + t
    end do
  end do
  print *, total, a(8, 100)
end program tally
`;

export const parallelise = defineStep({
  id: 'parallelise',
  group: 'loops',
  summary: 'Marks the outermost independent loop of each nest as parallel.',
  why: 'Turns that depend on no other can run at once. Variables and work arrays that each turn fills before use become private, and sums, products, minima and maxima become reductions. Each loop that stays serial is reported with the reason.',
  options: {
    ...SELECTION_OPTIONS,
    reassociate: z
      .boolean()
      .default(false)
      .describe('Allows sums and products of real numbers as reductions. This changes how they round.'),
    model: z.enum(MODELS).default('openmp').describe('OpenMP on the host or on a device, OpenACC, or DO CONCURRENT.'),
  },
  example: { text: EXAMPLE },
  runOnProgram(options, context) {
    const selection = selectLoops(context, options, 'parallelise');
    for (const unit of context.units) {
      descend(unit, (loop) => {
        if (!selection.has(loop)) return loop;
        const parallel = findParallelMark(context, loop);
        if (parallel && selection.by === 'all') return undefined;
        const obstacle = parallel
          ? objectTo(parallel, 'has made this loop part of parallel code already.')
          : markLoop(context, loop, options, selection);
        if (declines(context, loop, obstacle)) return parallel ? undefined : loop;
        const pragma = selection.pragmaOf(loop);
        if (pragma) context.remove(pragma);
        context.countApplied();
        return undefined;
      });
    }
  },
});

function findParallelMark({ analysis }: StepContext, loop: Do): Node | undefined {
  const { own, around } = directivesOf(analysis, loop);
  const loops = [loop, ...ancestorsOf(analysis, loop)].filter((node) => node.kind === 'do');
  return [...own, ...around].find(isParallelDirective) ?? loops.find(isConcurrentLoop)?.head;
}

interface Options {
  readonly reassociate: boolean;
  readonly model: Model;
}

function markLoop(
  context: StepContext,
  loop: Do,
  { reassociate, model }: Options,
  selection: Selection,
): Obstacle | undefined {
  const counted = nests.readCounted(context, loop, true);
  if (isObstacle(counted)) return counted;
  const shape = nests.findExitObstacle(loop) ?? nests.findDirectiveWithin(loop.body, false);
  if (shape) return shape;
  if ((tripCountOf(counted.control, counted.scope) ?? Infinity) < 2)
    return objectTo(loop.head, 'has no two turns to run at once.');

  const roles = new Set<VariableRole>();
  const dependence = findWeightiest(context, loop, listBinding(context, loop, roles));
  if (dependence) return obstacleOf(dependence, '');
  const index = addInnerIndices(context, loop, roles);
  if (index) return objectTo(index, 'would be private to each thread, but its value is needed outside its loop.');
  for (const role of roles) {
    if (role.kind !== 'reduction') continue;
    const related = [role.statement];
    if (role.isRounded && !reassociate) {
      return {
        reason: `${locate(role.statement)} accumulates real numbers, and would round differently in another order. Set \`reassociate\` to allow that.`,
        related,
      };
    }
    const isFree = (inner: Do): boolean =>
      selection.has(inner) && summariseLoop(context.analysis, inner, context.trust).verdict === 'independent';
    if (role.isArray && listLoops(loop).some(isFree)) {
      return {
        reason: `${locate(role.statement)} adds to the same elements in each turn. A loop within needs no copies of the array.`,
        related,
      };
    }
  }
  return (
    nests.findChangingBound(context, counted, loop) ??
    nests.findHiddenUse(context, counted) ??
    findHazard(context.analysis, counted, [...roles], model) ??
    annotate(context, counted, [...roles], model)
  );
}

/** The dependences that no role lifts. The roles that lift the others are added to `roles`. */
function* listBinding({ analysis, trust }: StepContext, loop: Do, roles: Set<VariableRole>): Generator<Dependence> {
  for (const [dependence, role] of findCarriedWithRoles(describeNest(analysis, [loop], trust))) {
    if (role) roles.add(role);
    else yield dependence;
  }
}

/** The indices of inner loops become private even where no two turns set them. Returns one that must not. */
function addInnerIndices({ analysis, trust }: StepContext, loop: Do, roles: Set<VariableRole>): Node | undefined {
  const nest = describeNest(analysis, [loop], trust);
  const settled = new Set([...roles].map(({ symbol }) => symbol));
  for (const { statement, access, mode, node, localDepth } of nest.region.references) {
    const symbol = access?.storage.root;
    const isInnerIndex =
      mode === 'write' && statement.kind === 'do-heading' && statement !== loop.head && !access?.cause;
    if (!isInnerIndex || !symbol || localDepth > 0 || settled.has(symbol)) continue;
    const role = findRole(nest, symbol);
    if (!role) return node;
    roles.add(role);
    settled.add(symbol);
  }
  return undefined;
}
