import { z } from 'zod';
import type { Dependence } from '../../analysis/dependence/dependences.ts';
import { directivesOf } from '../../analysis/dependence/directives.ts';
import { memoise, obtain } from '../../analysis/memo.ts';
import type { Scope } from '../../analysis/scope.ts';
import type { FortranSymbol } from '../../analysis/symbol.ts';
import { DEFAULT_KIND, typeOfSymbol } from '../../analysis/types.ts';
import * as build from '../../ir/build.ts';
import type { Do, Expression, LoopControl, Name } from '../../ir/nodes.ts';
import { defineStep, type StepContext } from '../step.ts';
import { makeName } from '../support/declare.ts';
import { declines, isObstacle, type Obstacle } from '../support/obstacles.ts';
import { BoundWriter, stepOf } from './bounds.ts';
import * as nests from './nests.ts';
import { objectTo, type CountedLoop, type CountedNest } from './nests.ts';
import { findNestBoundObstacle, findReorderingObstacle, frameNest, mentions } from './reordering.ts';
import { descend, listLoops, SELECTION_OPTIONS, selectLoops } from './selection.ts';
import { limitsOf, widenLimits, withLimits, type Limits } from './swap-bounds.ts';
import { declareTemporary, findHome, spellTypeOf, type Home } from './temporaries.ts';

const EXAMPLE = `program flip
  implicit none
  integer :: a(50, 70), b(70, 50), i, j
  a = reshape([(i, i = 1, 3500)], [50, 70])
  do j = 1, 50
    do i = 1, 70
      b(i, j) = a(j, i)
    end do
  end do
  print *, b(1, 50), b(70, 1), sum(b)
end program flip
`;

const LARGEST_STEP = 2 ** 30;

export const loopTile = defineStep({
  id: 'loop-tile',
  group: 'loops',
  summary: 'Runs a nest of loops one small block at a time.',
  why: 'A tile of each array stays in the cache while it is used. The step tiles as many perfectly nested loops as the dependences allow, and cuts a single loop into strips. Steps must be constants.',
  options: {
    ...SELECTION_OPTIONS,
    size: z.number().int().min(1).max(1_000_000).default(32).describe('The turns of each loop in one tile.'),
  },
  example: { text: EXAMPLE },
  runOnProgram(options, context) {
    const selection = selectLoops(context, options, 'loop-tile');
    for (const unit of context.units) {
      descend(unit, (loop) => {
        if (!selection.has(loop)) return loop;
        // Strips of a loop around other loops gain nothing, so they are made only on request.
        const isWrapper = selection.by === 'all' && !nests.findNested(loop) && listLoops(loop).length > 0;
        const obstacle = isWrapper ? nests.whyImperfect(loop) : tileDeepest(context, loop, options.size);
        if (declines(context, loop, obstacle)) return loop;
        const pragma = selection.pragmaOf(loop);
        if (pragma) context.remove(pragma);
        context.countApplied();
        return undefined;
      });
    }
  },
});

/** Tries the whole nest, then ever fewer of its loops, down to two. */
function tileDeepest(context: StepContext, loop: Do, size: number): Obstacle | undefined {
  const loops = [loop];
  for (let inner = nests.findNested(loop); inner; inner = nests.findNested(inner)) loops.push(inner);
  let deeper: Obstacle | undefined;
  for (let depth = loops.length; ; depth--) {
    const nest = nests.readNest(context, loop, depth);
    const obstacle = isObstacle(nest) ? nest : tile(context, nest, size);
    if (!obstacle) declines(context, loops[depth] ?? loop, deeper);
    if (!obstacle || depth <= 2) return obstacle;
    deeper = obstacle;
  }
}

function findTilingObstacle(context: StepContext, nest: CountedNest, size: number): Obstacle | undefined {
  for (const { loop, control, index, scope } of nest) {
    const step = stepOf(control, scope);
    if (!step)
      return objectTo(loop.head, "has a step that is not a constant, so a tile's last turn can't be written down.");
    const isNarrow = (typeOfSymbol(index)?.kind ?? DEFAULT_KIND) < DEFAULT_KIND || Math.abs(step) * size > LARGEST_STEP;
    if (isNarrow) return objectTo(control.index, 'has a kind so small that the end of a tile could overflow it.');
  }
  const [{ loop }] = nest;
  const region = directivesOf(context.analysis, loop).around.find(({ sentinel }) => sentinel !== '$omp');
  const isStrict = region?.clauses.some(
    ({ name, modifier }) => /^default$/i.test(name) && /none/i.test(modifier ?? ''),
  );
  if (region && isStrict) return objectTo(region, 'would have to list the new indices.');
  if (nest.length === 1) return nests.findExitObstacle(loop) ?? findNestBoundObstacle(context, nest);
  const isKept = ({ directions }: Dependence): boolean => !directions.includes('>');
  return findReorderingObstacle(context, nest, isKept, 'Tile by tile, the two would run in the other order.');
}

interface TileIndex {
  readonly name: Name;
  isDeclared: boolean;
}

const tileIndicesIn = memoise<Scope, Map<FortranSymbol, TileIndex>>(() => new Map());

const tileIndexOf = (context: StepContext, home: Home, { index, control, scope }: CountedLoop): TileIndex =>
  obtain(tileIndicesIn(home.scope), index, () => ({
    name: build.name(makeName(context, `${control.index.name}_tile`, scope)),
    isDeclared: false,
  }));

interface Tiling {
  readonly counted: CountedLoop;
  readonly across: LoopControl;
  readonly within: LoopControl;
  /** Of the index over one tile. */
  readonly limits: Limits;
}

/** The tiles of a triangular loop span all that it reaches in the current tiles of the loops around it. */
function planTiling(
  writer: BoundWriter,
  counted: CountedLoop,
  tileIndex: Name,
  outer: readonly Tiling[],
  size: number,
): Tiling | undefined {
  const { control, scope } = counted;
  const step = stepOf(control, scope) ?? 1;
  const own = limitsOf(control, step, scope);
  let span: Limits | undefined = own;
  for (const { counted: around, limits } of outer.toReversed())
    span &&= widenLimits(span, limits, around.control, scope);
  const varies = (bound: Expression): boolean => outer.some(({ counted: { index } }) => mentions(bound, index, scope));
  if (!span || (varies(control.start) && Math.abs(step) > 1)) return undefined;

  const [first, last] = step > 0 ? (['lower', 'upper'] as const) : (['upper', 'lower'] as const);
  const tileEnd = writer.advance(tileIndex, (size - 1) * step);
  const limits = { ...own, [first]: [tileIndex], [last]: [tileEnd, ...span[last]] };
  const within = { ...own, [first]: [tileIndex, ...own[first].filter(varies)], [last]: [tileEnd, ...own[last]] };
  const tiles = build.loopControl(tileIndex, control.start, control.stop, build.integer(size * step));
  return {
    counted,
    across: withLimits(writer, tiles, step, span),
    within: withLimits(writer, control, step, within),
    limits,
  };
}

function tile(context: StepContext, nest: CountedNest, size: number): Obstacle | undefined {
  const [{ loop, scope }] = nest;
  const home = findHome(context, loop);
  if (!home) return objectTo(loop.head, 'stands in an included file, where no new index can be declared.');
  const obstacle = findTilingObstacle(context, nest, size);
  if (obstacle) return obstacle;

  const writer = new BoundWriter(context, scope);
  const tilings: Tiling[] = [];
  for (const counted of nest) {
    const tiling = planTiling(writer, counted, tileIndexOf(context, home, counted).name, tilings, size);
    if (!tiling)
      return objectTo(counted.loop.head, "has bounds that depend on an outer index in a way that tiles can't follow.");
    tilings.push(tiling);
  }
  const tiled = tilings.reduceRight((inner, { across }) => build.doLoop(across, [inner]), loop);
  const framed = frameNest(context, writer, nest, tiled);
  if (isObstacle(framed)) return framed;

  for (const { counted, within } of tilings) {
    context.replace(counted.control, within);
    const tileIndex = tileIndexOf(context, home, counted);
    if (tileIndex.isDeclared) continue;
    tileIndex.isDeclared = true;
    const type =
      spellTypeOf(context, counted.index, counted.control.index.name, home.scope) ?? build.typeSpec('integer');
    declareTemporary(context, home, build.declaration(type, [build.entity(tileIndex.name.name)]));
  }
  context.replace(loop, framed);
  return undefined;
}
