// Compares two texts line by line. It runs on each key, so it takes about as long as splitting them does.
import { diffArrays } from 'diff';
import { normaliseText } from '../state/text-edits.ts';

/** Lines count from 0, and the ends are exclusive. */
export interface Stretch {
  readonly before: number;
  readonly beforeEnd: number;
  readonly after: number;
  readonly afterEnd: number;
}

export interface Block extends Stretch {
  /** `shifted` lines differ only in their indentation. */
  readonly kind: 'same' | 'shifted' | 'changed';
}

export interface LineDiff {
  readonly before: readonly string[];
  readonly after: readonly string[];
  /** They cover both texts, in order. */
  readonly blocks: readonly Block[];
}

/** Up to this many lines, a stretch gets the shortest diff, which takes quadratic time. */
const SHORT_STRETCH = 80;
/** A long stretch that has no landmarks and takes more edits than this is shown as replaced. */
const MOST_EDITS = 300;
const DEEPEST_SPLIT = 4;

type Pair = readonly [before: number, after: number];

export function diffLines(beforeText: string, afterText: string): LineDiff {
  const before = splitLines(beforeText);
  const after = splitLines(afterText);
  const pairs: Pair[] = [];
  pairStretch({ before, after, pairs }, { before: 0, beforeEnd: before.length, after: 0, afterEnd: after.length }, 0);
  const blocks = listBlocks(before, after, pairs);
  if (blocks.some(({ kind }) => kind === 'changed')) return { before, after, blocks };
  // Where indentation is all that changed, the old one is worth seeing.
  return {
    before,
    after,
    blocks: blocks.map((block) => (block.kind === 'same' ? block : { ...block, kind: 'changed' })),
  };
}

const splitLines = (text: string): string[] => (text === '' ? [] : normaliseText(text).replace(/\n$/, '').split('\n'));

interface Pairing {
  readonly before: readonly string[];
  readonly after: readonly string[];
  readonly pairs: Pair[];
}

function pairStretch(pairing: Pairing, stretch: Stretch, depth: number): void {
  const { before: old, after: current, pairs } = pairing;
  let { before, beforeEnd, after, afterEnd } = stretch;
  while (before < beforeEnd && after < afterEnd && old[before] === current[after]) pairs.push([before++, after++]);
  while (before < beforeEnd && after < afterEnd && old[beforeEnd - 1] === current[afterEnd - 1]) {
    beforeEnd--;
    afterEnd--;
  }
  if (before < beforeEnd && after < afterEnd) pairMiddle(pairing, { before, beforeEnd, after, afterEnd }, depth);
  while (beforeEnd < stretch.beforeEnd) pairs.push([beforeEnd++, afterEnd++]);
}

function pairMiddle(pairing: Pairing, stretch: Stretch, depth: number): void {
  const sides = [
    pairing.before.slice(stretch.before, stretch.beforeEnd),
    pairing.after.slice(stretch.after, stretch.afterEnd),
  ] as const;
  const trimmed = [sides[0].map((line) => line.trimStart()), sides[1].map((line) => line.trimStart())] as const;
  const place = ([before, after]: Pair): Pair => [stretch.before + before, stretch.after + after];
  const isSplit = sides[0].length + sides[1].length > SHORT_STRETCH && depth < DEEPEST_SPLIT;
  const landmarks = isSplit ? findLandmarks(...trimmed).map(place) : [];

  if (landmarks.length === 0) {
    // Most rewritten statements share no line with what they replace.
    const known = new Set(trimmed[0]);
    if (!trimmed[1].some((line) => known.has(line))) return;
    const [exact, loose] = [pairShortest(...sides), pairShortest(...trimmed)];
    for (const pair of exact.length >= loose.length ? exact : loose) pairing.pairs.push(place(pair));
    return;
  }
  let { before, after } = stretch;
  for (const [beforeEnd, afterEnd] of landmarks) {
    if (before < beforeEnd && after < afterEnd) pairStretch(pairing, { before, beforeEnd, after, afterEnd }, depth + 1);
    pairing.pairs.push([beforeEnd, afterEnd]);
    before = beforeEnd + 1;
    after = afterEnd + 1;
  }
  pairStretch(pairing, { ...stretch, before, after }, depth + 1);
}

function pairShortest(before: string[], after: string[]): Pair[] {
  const pairs: Pair[] = [];
  let [left, right] = [0, 0];
  for (const { added, removed, count } of diffArrays(before, after, { maxEditLength: MOST_EDITS }) ?? []) {
    for (let at = 0; at < count && !added && !removed; at++) pairs.push([left + at, right + at]);
    if (!added) left += count;
    if (!removed) right += count;
  }
  return pairs;
}

/** The longest series of lines that each side has just once, and that both have in one order: a patience diff. */
function findLandmarks(before: readonly string[], after: readonly string[]): Pair[] {
  const REPEATED = -1;
  const places = new Map<string, { before: number; after?: number }>();
  before.forEach((line, index) => places.set(line, { before: places.has(line) ? REPEATED : index }));
  after.forEach((line, index) => {
    const place = places.get(line);
    if (place) place.after = place.after === undefined ? index : REPEATED;
  });

  interface Chain {
    readonly pair: Pair;
    readonly previous: Chain | undefined;
  }
  /** For each length, the chain of that length that ends earliest. */
  const chains: Chain[] = [];
  for (const { before: left, after: right = REPEATED } of places.values()) {
    if (left === REPEATED || right === REPEATED) continue;
    let [low, high] = [0, chains.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((chains[middle]?.pair[1] ?? 0) < right) low = middle + 1;
      else high = middle;
    }
    chains[low] = { pair: [left, right], previous: chains[low - 1] };
  }
  const landmarks: Pair[] = [];
  for (let chain = chains.at(-1); chain; chain = chain.previous) landmarks.push(chain.pair);
  return landmarks.reverse();
}

function listBlocks(old: readonly string[], current: readonly string[], pairs: readonly Pair[]): Block[] {
  const blocks: { -readonly [Field in keyof Block]: Block[Field] }[] = [];
  const extend = (kind: Block['kind'], beforeEnd: number, afterEnd: number): void => {
    const last = blocks.at(-1);
    const [before, after] = [last?.beforeEnd ?? 0, last?.afterEnd ?? 0];
    if (before === beforeEnd && after === afterEnd) return;
    if (last?.kind !== kind) return void blocks.push({ kind, before, beforeEnd, after, afterEnd });
    last.beforeEnd = beforeEnd;
    last.afterEnd = afterEnd;
  };
  for (const [before, after] of pairs) {
    extend('changed', before, after);
    extend(old[before] === current[after] ? 'same' : 'shifted', before + 1, after + 1);
  }
  extend('changed', old.length, current.length);
  return blocks;
}

export function countChanges({ blocks }: LineDiff): { removed: number; added: number; shifted: number } {
  const counts = { removed: 0, added: 0, shifted: 0 };
  for (const { kind, before, beforeEnd, after, afterEnd } of blocks) {
    if (kind === 'shifted') counts.shifted += afterEnd - after;
    if (kind !== 'changed') continue;
    counts.removed += beforeEnd - before;
    counts.added += afterEnd - after;
  }
  return counts;
}
