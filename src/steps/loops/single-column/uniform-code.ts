// The code between and around the horizontal loops, which is the same for every column.
import type { Effects } from '../../../analysis/access.ts';
import type { Analysis } from '../../../analysis/analysis.ts';
import { effectsOf } from '../../../analysis/effects.ts';
import { findJumpsOut } from '../../../analysis/jumps.ts';
import { isReadAfter } from '../../../analysis/liveness.ts';
import { append } from '../../../analysis/memo.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { isTrivia } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { sectionsOf } from '../../../ir/sections.ts';
import { isHorizontalLoop, type Horizontal, type HorizontalLoop } from './horizontal.ts';

/** A construct that can stand around a horizontal loop. */
export type Frame = ir.Do | ir.If | ir.Select | ir.Associate | ir.PreprocessorIf;

export const isFrame = (item: ir.Item): item is Frame => /^(do|if|select|associate|preprocessor-if)$/.test(item.kind);

/** A statement, a construct that is taken whole, a horizontal loop, or the headings of a frame. */
export interface Piece {
  readonly item: ir.Item;
  readonly sort: 'statement' | 'columns' | 'frame';
  readonly effects: Effects;
  readonly parent: Piece | undefined;
}

interface ColumnsPiece extends Piece {
  readonly item: HorizontalLoop;
}

export const isColumnsPiece = (piece: Piece): piece is ColumnsPiece => piece.sort === 'columns';

export function listPieces(analysis: Analysis, horizontal: Horizontal, items: readonly ir.Item[]): Piece[] {
  const pieces: Piece[] = [];
  const visit = (item: ir.Item, parent: Piece | undefined): void => {
    if (isTrivia(item)) return;
    const scope = analysis.scopeOf(item);
    const isLoop: boolean = isHorizontalLoop(horizontal, item);
    if (isLoop || !isFrame(item)) {
      pieces.push({ item, sort: isLoop ? 'columns' : 'statement', effects: effectsOf(item, scope), parent });
      return;
    }
    const sections = sectionsOf(item);
    const heads = sections.flatMap(({ head }) => head ?? []);
    const frame: Piece = { item, sort: 'frame', effects: effectsOf(heads, scope), parent };
    pieces.push(frame);
    for (const inner of sections.flatMap((section) => section.items)) visit(inner, frame);
  };
  for (const item of items) visit(item, undefined);
  return pieces;
}

/** What a function that the workspace lacks is only feared to change doesn't count: that takes `trust`. */
export const listWritten = ({ effects }: Piece): FortranSymbol[] =>
  effects.accesses.filter(({ mode, cause }) => mode === 'write' && !cause).map(({ storage }) => storage.root);

export const findOutsideEffect = ({ effects }: Piece): ir.Node | undefined => effects.io[0] ?? effects.stops[0];

/**
 * The seeds, and all else that it takes to run them alone with the values that they had: the frames around them, EXIT
 * and CYCLE, and whatever sets a variable that any of these uses, or one of `wanted`. Of the arrays in `apart`, the
 * horizontal loops use other elements than the rest of the code.
 */
export function sliceFrom(
  analysis: Analysis,
  pieces: readonly Piece[],
  seeds: readonly Piece[],
  wanted: readonly FortranSymbol[],
  apart: ReadonlySet<FortranSymbol> = new Set(),
): Set<Piece> {
  const writers = new Map<FortranSymbol, Piece[]>();
  for (const piece of pieces) {
    if (piece.sort === 'columns') continue;
    for (const symbol of listWritten(piece)) {
      // What a loop does to its index matters beyond it only if that value is read there.
      if (piece.sort === 'frame' && isReadAfter(analysis, piece.item, symbol).answer === 'no') continue;
      append(writers, symbol, piece);
    }
  }
  const jumps = pieces.filter(({ sort, item }) => sort === 'statement' && findJumpsOut([item]).length > 0);
  const kept = new Set([...seeds, ...jumps]);
  const want = (symbol: FortranSymbol): void => {
    for (const writer of writers.get(symbol) ?? []) kept.add(writer);
    writers.delete(symbol);
  };
  wanted.forEach(want);
  for (const { sort, parent, effects } of kept) {
    if (parent) kept.add(parent);
    for (const { storage } of effects.accesses) if (sort !== 'columns' || !apart.has(storage.root)) want(storage.root);
  }
  return kept;
}
