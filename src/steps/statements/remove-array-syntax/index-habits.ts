// Which index names a unit and its file are used to.
import { memoise, obtain } from '../../../analysis/memo.ts';
import { expressionKey } from '../../../analysis/linear.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { walkScoped, type Scope } from '../../../analysis/scope.ts';
import { shapeOf } from '../../../analysis/shapes.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { forEachChild } from '../../../ir/children.ts';
import { plainContentsOf } from '../../../ir/contents.ts';
import { keyOf } from '../../../ir/kinds.ts';
import type { Expression, LoopControl, Name, Node, SourceFile } from '../../../ir/nodes.ts';
import { linesOf } from '../../../ir/walk.ts';
import { loopsOfDirective } from './marks.ts';

const indexOf = (node: Node): Name | undefined =>
  node.kind === 'do-heading' && node.control?.kind === 'loop-control' ? node.control.index : undefined;

/** The DOCTOR norm of the IFS and Méso-NH: indices start with J, local reals with Z, local logicals with LL or G. */
export const followsDoctorNorm = memoise((file: SourceFile): boolean => {
  let votes = 0;
  for (const line of linesOf(file)) {
    const index = indexOf(line);
    if (index) votes += /^j[a-z]/i.test(index.name) ? 1 : -1;
    else if (line.kind === 'directive' && line.sentinel.startsWith('$mnh_')) votes++;
    else if (line.kind === 'use' && /^(parkind1|yomhook)$/i.test(line.module.name)) votes++;
  }
  return votes > 0;
});

interface IndexHabits {
  /** The variables that count DO loops in the unit itself, in the order they are met. */
  readonly indices: ReadonlySet<FortranSymbol>;
  /** The loops of its `mnh_expand` directives, one list for each choice of indices. */
  readonly marked: readonly (readonly LoopControl[])[];
  /** Most used first. */
  favouritesFor(array: FortranSymbol | undefined, dimension: number, stop: Expression, scope: Scope): FortranSymbol[];
}

type Tally = Map<FortranSymbol, number>;

/** Where a subscript of one dimension of an array counts: for that dimension, and for all with its upper bound. */
interface Ballots {
  readonly own: Tally;
  readonly ofBound: Tally | undefined;
}

function vote(tally: Tally | undefined, index: FortranSymbol): void {
  tally?.set(index, (tally.get(index) ?? 0) + 1);
}

const rank = (tally: Tally | undefined): FortranSymbol[] =>
  [...(tally ?? [])].sort((first, second) => second[1] - first[1]).map(([index]) => index);

export const indexHabitsOf = memoise((unit: Scope): IndexHabits => {
  const indices = new Set<FortranSymbol>();
  const marked = new Map<string, readonly LoopControl[]>();
  const byBound = new Map<string, Tally>();
  const byArray = new Map<FortranSymbol, readonly Ballots[]>();
  const tallyFor = (bound: Expression, scope: Scope): Tally =>
    obtain(byBound, expressionKey(bound, scope), () => new Map());
  const openBallots = (array: FortranSymbol): Ballots[] => {
    const shape = shapeOf(array);
    if (!shape) return [];
    return shape.dimensions.map(({ upper }) => ({
      own: new Map(),
      ofBound: upper && upper.kind !== 'literal' ? tallyFor(upper, shape.scope) : undefined,
    }));
  };
  const voteOnSubscripts = (array: FortranSymbol, subscripts: readonly Expression[], scope: Scope): void =>
    subscripts.forEach((subscript, dimension) => {
      const index = subscript.kind === 'name' ? resolve(subscript, scope) : undefined;
      if (!index || !indices.has(index)) return;
      const ballots = obtain(byArray, array, () => openBallots(array))[dimension];
      vote(ballots?.own, index);
      vote(ballots?.ofBound, index);
    });
  const note = (node: Node, scope: Scope): void => {
    if (node.kind === 'do-heading' && node.control?.kind === 'loop-control') {
      const { index, stop } = node.control;
      indices.add(resolve(index, scope));
      if (stop.kind !== 'literal') vote(tallyFor(stop, scope), resolve(index, scope));
    } else if (node.kind === 'apply' && node.target.kind === 'name' && indices.size > 0) {
      voteOnSubscripts(resolve(node.target, scope), node.args, scope);
    } else if (node.kind === 'directive') {
      const loops = loopsOfDirective(node);
      if (loops) obtain(marked, loops.map(({ index }) => keyOf(index)).join(), () => loops);
    }
  };
  walkScoped(unit.node, unit, (node, scope) => {
    note(node, scope);
    const contents = plainContentsOf(node);
    if (contents) for (const part of contents.nodes) note(part, scope);
    return !contents && (node.kind !== 'unit' || node === unit.node);
  });
  return {
    indices,
    marked: [...marked.values()],
    favouritesFor: (array, dimension, stop, scope) => [
      ...rank(array && byArray.get(array)?.[dimension]?.own),
      ...rank(byBound.get(expressionKey(stop, scope))),
    ],
  };
});

/** The names that a unit, or one within it, uses anywhere but in a DO loop that they count. */
export const namesOutsideOwnLoops = memoise((unit: Node): ReadonlySet<string> => {
  const names = new Set<string>();
  const visit = (node: Node, counting: readonly string[]): void => {
    if (node.kind === 'directive' && node.sentinel.startsWith('$mnh_')) return;
    if (node.kind === 'entity' || (node.kind === 'clause' && /^private$/i.test(node.name))) return;
    if (node.kind === 'name' && !counting.includes(keyOf(node))) names.add(keyOf(node));
    const index = node.kind === 'do' ? indexOf(node.head) : node.kind === 'implied-do' ? node.control.index : undefined;
    const inner = index ? [...counting, keyOf(index)] : counting;
    forEachChild(node, (child) => visit(child, inner));
  };
  visit(unit, []);
  return names;
});
