import type { Analysis } from '../../../analysis/analysis.ts';
import { directivesOf, isParallelDirective } from '../../../analysis/dependence/directives.ts';
import {
  describeNest,
  findCarriedWithRoles,
  findExit,
  summariseLoop,
} from '../../../analysis/dependence/loop-summary.ts';
import { designatorOf } from '../../../analysis/designators.ts';
import { wordsOf } from '../../../analysis/directive-words.ts';
import { effectsOf } from '../../../analysis/effects.ts';
import { tripCountOf } from '../../../analysis/shapes.ts';
import { structureKey } from '../../../ir/equality.ts';
import { isLine, isRemark, keyOf } from '../../../ir/kinds.ts';
import type { Do, Expression, LoopControl, Node } from '../../../ir/nodes.ts';
import { findFirst, findInUnit } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import { defineRule } from '../../rule.ts';

/** In a loop this short, such as one over the axes of space, the order makes no difference. */
const MOST_TURNS_IGNORED = 3;

export const loopOrder = defineRule({
  id: 'LoopOrderRule',
  presets: ['general'],
  summary: 'The innermost loop runs over the first subscript.',
  why:
    'Fortran stores columns contiguously, so a loop over a later subscript jumps through memory. A nest is reported ' +
    'where another order would suit most of its arrays and no known dependence forbids it. Nests for a GPU, nests ' +
    'with I/O or calls, and loops of up to three turns are left alone. The step `loop-interchange` swaps the loops.',
  options: {},
  example: {
    text: `subroutine scale(field, n, m)
  implicit none
  integer, intent(in) :: n, m
  real, intent(inout) :: field(n, m)
  integer :: i, j
  do i = 1, n
    do j = 1, m
      field(i, j) = 2 * field(i, j)
    end do
  end do
end subroutine scale
`,
  },
  check(unit, _, { analysis, report }) {
    for (const inner of findInUnit(unit, 'do')) {
      const control = controlOf(analysis, inner);
      if (!control || findFirst(inner.body, ({ kind }) => kind === 'do' || kind === 'call' || kind === 'io')) continue;
      const nest: [Do, ...Do[]] = [inner];
      for (let outer = analysis.parentOf(inner); outer?.kind === 'do'; outer = analysis.parentOf(outer)) {
        if (!holdsOnlyAssignmentsBeside(outer, nest[0])) break;
        nest.unshift(outer);
        const better = controlOf(analysis, outer);
        const strided = better && findStrided(analysis, inner, control, better);
        if (!strided || !canGoInnermost(analysis, nest)) continue;
        const message =
          `The innermost loop runs over \`${control.index.name}\`, so ${quote(strided)} jumps through memory. ` +
          `Make the loop over \`${better.index.name}\` the innermost.`;
        report(inner.head, message, { related: [outer.head, strided] });
        break;
      }
    }
  },
});

function controlOf(analysis: Analysis, loop: Do): LoopControl | undefined {
  const { control } = loop.head;
  if (control?.kind !== 'loop-control') return undefined;
  return (tripCountOf(control, analysis.scopeOf(loop)) ?? Infinity) > MOST_TURNS_IGNORED ? control : undefined;
}

const holdsOnlyAssignmentsBeside = (outer: Do, inner: Do): boolean =>
  outer.body.every(
    (item) => item === inner || (isLine(item) && /^(assignment|continue|comment|blank|directive)$/.test(item.kind)),
  );

/** An access that the other loop would walk better, if such accesses far outnumber those that it would walk worse. */
function findStrided(analysis: Analysis, loop: Do, inner: LoopControl, outer: LoopControl): Node | undefined {
  const gains = new Map<string, Node>();
  const losses = new Set<string>();
  for (const { designator, scope, mode } of effectsOf(loop.body, analysis.scopeOf(loop)).accesses) {
    const found = designator && mode !== 'inquire' ? designatorOf(designator, scope) : undefined;
    if (!designator || !found) continue;
    // From the subscript that varies fastest in memory.
    const subscripts = found.parts.toReversed().flatMap((part) => part.subscripts?.args ?? []);
    const [innerPlace, outerPlace] = [findPlace(subscripts, inner), findPlace(subscripts, outer)];
    if (outerPlace > 0 && outerPlace > innerPlace) losses.add(structureKey(designator));
    else if (outerPlace >= 0 && innerPlace > outerPlace && !found.isDoubtful && isPlain(subscripts, outerPlace)) {
      gains.set(structureKey(designator), designator);
    }
  }
  return gains.size > 2 * losses.size ? [...gains.values()][0] : undefined;
}

const findPlace = (subscripts: readonly Expression[], { index }: LoopControl): number =>
  subscripts.findLastIndex((one) => findFirst(one, (node) => node.kind === 'name' && keyOf(node) === keyOf(index)));

/** The first subscript follows its index directly: under `a(map(i), j)` or `a(k, i, j)`, no order is contiguous. */
const isPlain = (subscripts: readonly Expression[], place: number): boolean =>
  place === 0 && !findFirst(subscripts.slice(0, 1), ({ kind }) => kind === 'apply' || kind === 'range');

function canGoInnermost(analysis: Analysis, nest: readonly [Do, ...Do[]]): boolean {
  const [outer] = nest;
  const { own, around } = directivesOf(analysis, outer);
  // On a GPU, neighbouring threads should take neighbouring elements.
  const isOnDevice = [...own, ...around].some(
    (one) =>
      isParallelDirective(one) &&
      (one.sentinel !== '$omp' || wordsOf(one).some((word) => /^(target|teams|simd)$/.test(word))),
  );
  if (isOnDevice || nest.some(findExit)) return false;
  const isPerfect = nest
    .slice(0, -1)
    .every(({ body }) => body.filter((item) => !isRemark(item) && item.kind !== 'continue').length === 1);
  if (!isPerfect) return /^(independent|reduction)$/.test(summariseLoop(analysis, outer, true).verdict);
  for (const [{ directions, cause }, role] of findCarriedWithRoles(describeNest(analysis, nest, true))) {
    const moved = [...directions.slice(1), directions[0]];
    if (!cause && (!role || role.kind === 'induction') && moved.find((one) => one !== '=') === '>') return false;
  }
  return true;
}
