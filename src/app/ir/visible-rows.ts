import { unwrapLabel } from '../../print/outline/forms.ts';
import type { Outline } from '../../print/outline/outline.ts';

export const ROW_MATCH = { none: 0, below: 1, itself: 2 } as const;

/** For each row, whether it or one of its descendants holds the text. Undefined for an empty filter. */
export function matchRows({ labels, notes, parents }: Outline, filter: string): Uint8Array | undefined {
  const query = filter.trim().toLowerCase();
  if (query === '') return undefined;
  const matches = new Uint8Array(labels.length);
  for (let id = labels.length - 1; id >= 0; id--) {
    if (`${unwrapLabel(labels[id] ?? '')} ${notes[id]}`.toLowerCase().includes(query)) matches[id] = ROW_MATCH.itself;
    const parent = parents[id] ?? -1;
    if (matches[id] && parent >= 0) matches[parent] = ROW_MATCH.below;
  }
  return matches;
}

export function listVisibleRows({ ends }: Outline, isFolded: (id: number) => boolean, matches?: Uint8Array): number[] {
  const rows: number[] = [];
  for (let id = 0; id < ends.length;) {
    const isShown = !matches || matches[id] !== ROW_MATCH.none;
    if (isShown) rows.push(id);
    id = isShown && !isFolded(id) ? id + 1 : (ends[id] ?? Infinity);
  }
  return rows;
}

/** Each row's place among its siblings, from 1, and each row's number of children. */
export function countSiblings({ parents }: Outline): { positions: Int32Array; childCounts: Int32Array } {
  const positions = new Int32Array(parents.length).fill(1);
  const childCounts = new Int32Array(parents.length);
  parents.forEach((parent, id) => {
    if (parent >= 0) positions[id] = childCounts[parent] = (childCounts[parent] ?? 0) + 1;
  });
  return { positions, childCounts };
}
