// What a region of code is made of, as dependence analysis sees it.
import type * as ir from '../../ir/nodes.ts';
import type { Access, UnknownEffect } from '../access.ts';
import type { FortranSymbol } from '../symbol.ts';
import type { Affine, Constraint, Variable } from './affine.ts';

/** A DO loop, or one index of a DO CONCURRENT. */
export interface Level {
  readonly loop: ir.Do;
  readonly index?: FortranSymbol;
  /** The value of the index. For a loop that has no integer index, the number of the turn. */
  readonly variable: Variable;
  readonly start: Affine;
  readonly stop?: Affine;
  /** Absent where it is not a constant. */
  readonly step?: number;
  /** A step that is no constant, where it and the start are the same throughout the region. */
  readonly stride?: Affine;
  /** Some turn may be cut short or left out, by a jump, a mask or a WHILE. */
  readonly isInterrupted: boolean;
  /** The variables that grow by a constant in each turn, and that constant. */
  readonly inductions: ReadonlyMap<FortranSymbol, number>;
}

/** One way through a construct that chooses. */
export interface Choice {
  readonly construct: ir.Node;
  readonly branch: number;
  /** Counts the way past all the branches too, where there is one. */
  readonly branchCount: number;
  /** How many loops stand around the construct. */
  readonly depth: number;
}

export interface ElementsPart {
  readonly key: string;
  readonly symbol?: FortranSymbol;
  readonly subscripts?: readonly Affine[];
}

/** Which elements a designator picks. A section's subscript is a variable that runs over it. */
export interface Elements {
  /** Subscripts can be compared only under one base. */
  readonly base: FortranSymbol;
  readonly parts: readonly ElementsPart[];
  readonly substring?: Affine;
  /** It picks all of these elements, rather than some of them. */
  readonly isComplete: boolean;
}

/** One access, I/O operation, STOP or unknown effect, at its place in the loops. */
export interface Reference {
  readonly mode: Access['mode'] | 'io' | 'stop' | 'unknown';
  /** What to quote. */
  readonly node: ir.Node;
  /** The statement or heading. A WHERE or FORALL construct counts as one. */
  readonly statement: ir.Node;
  /** Its place in `Region.references`. */
  readonly position: number;
  /** From the outermost of the region inwards. */
  readonly levels: readonly Level[];
  readonly choices: readonly Choice[];
  readonly access?: Access;
  readonly unknown?: UnknownEffect;
  readonly elements?: Elements;
  /** The variable is made anew in each turn of this many loops, as that of a BLOCK is. */
  readonly localDepth: number;
}

export interface Region {
  /** In the order in which one turn runs them. Uses of an index within its own loop are left out. */
  readonly references: readonly Reference[];
  /** No GO TO, EXIT from a block or loose `#if` disturbs that order. */
  readonly isStructured: boolean;
  /** Of an item at any depth. */
  referencesIn(item: ir.Node): readonly Reference[];
  levelsOf(loop: ir.Do): readonly Level[];
  /** That its subscripts lie within the declared bounds. */
  factsOfBounds(reference: Reference): Constraint[];
}

export function countCommonLevels(first: Reference, second: Reference): number {
  const differing = first.levels.findIndex((level, index) => second.levels[index] !== level);
  return differing < 0 ? first.levels.length : differing;
}

export function subscriptsOf({ elements }: Reference): Affine[] {
  const subscripts = elements?.parts.flatMap((part) => part.subscripts ?? []) ?? [];
  return elements?.substring ? [...subscripts, elements.substring] : subscripts;
}
