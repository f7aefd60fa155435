// The outline as text: a tree, a list, DOT and JSON.
import { DOT_FONT, formatAttributes, showUnprintable, TONES, type Tone } from './dot-text.ts';
import { DEFAULT_INDENT, type IrOptions } from './options.ts';
import { familyOf, splitLabel, type Outline, type RowFamily, type RowRange } from './outline.ts';

function* idsIn(ranges: readonly RowRange[]): Generator<{ id: number; root: number }> {
  for (const { start, end } of ranges) for (let id = start; id < end; id++) yield { id, root: start };
}

export const unwrapLabel = (label: string): string => label.replace(/\n */g, ' ');

const withNote = (label: string, note: string | undefined): string =>
  note ? `${label} ${showUnprintable(note.replaceAll('\t', ' '))}` : label;

export function printTree(
  outline: Outline,
  ranges: readonly RowRange[],
  { indent = DEFAULT_INDENT }: IrOptions,
): string {
  const { labels, notes, depths } = outline;
  let text = '';
  for (const { id, root } of idsIn(ranges)) {
    const margin = ' '.repeat(((depths[id] ?? 0) - (depths[root] ?? 0)) * indent);
    text += `${margin}${withNote(labels[id] ?? '', notes[id]).replaceAll('\n', `\n${margin}`)}\n`;
  }
  return text;
}

/** With tabs between the id, the parent's id, the place and the label. */
export function printList(outline: Outline, ranges: readonly RowRange[]): string {
  const { labels, notes, parents, files, lines } = outline;
  const fileNames = outline.fileNames.map(showUnprintable);
  let text = '';
  for (const { id } of idsIn(ranges)) {
    const place = `${fileNames[files[id] ?? 0]}:${lines[id]}`;
    const label = withNote(unwrapLabel(labels[id] ?? ''), notes[id]);
    text += `${id}\t${parents[id] === -1 ? '-' : parents[id]}\t${place}\t${label}\n`;
  }
  return text;
}

interface JsonNode {
  readonly id: number;
  readonly kind: string;
  readonly text: string;
  readonly note?: string;
  readonly file?: string;
  readonly line?: number;
  readonly column?: number;
  readonly children: JsonNode[];
}

export function printJson(
  outline: Outline,
  ranges: readonly RowRange[],
  { indent = DEFAULT_INDENT }: IrOptions,
): string {
  const { labels, notes, parents, files, fileNames, lines, columns } = outline;
  const nodes = new Map<number | undefined, JsonNode>();
  const roots: JsonNode[] = [];
  for (const { id } of idsIn(ranges)) {
    const place = { file: fileNames[files[id] ?? 0], line: lines[id], column: columns[id] };
    const node = {
      id,
      ...splitLabel(unwrapLabel(labels[id] ?? '')),
      note: notes[id] || undefined,
      ...place,
      children: [],
    };
    nodes.set(id, node);
    (nodes.get(parents[id])?.children ?? roots).push(node);
  }
  return `${JSON.stringify(roots, undefined, indent)}\n`;
}

const FAMILY_TONES: Record<RowFamily, Tone> = {
  unit: 'violet',
  section: 'grey',
  control: 'amber',
  call: 'pink',
  declaration: 'green',
  remark: 'plain',
  expression: 'teal',
  statement: 'blue',
};

const LONGEST_DOT_LINE = 60;

/** With `limit`, only as many levels are drawn as that many nodes allow. In the SVG, a node has the id `node-ID`. */
export function printOutlineDot(outline: Outline, ranges: readonly RowRange[], limit = Infinity): string {
  const { labels, notes, parents, depths, ends } = outline;
  const rows = [...idsIn(ranges)];
  const nearest = rows.toSorted((a, b) => (depths[a.id] ?? 0) - (depths[b.id] ?? 0)).slice(0, limit);
  const drawn = new Set(nearest.map(({ id }) => id));
  const hiddenCounts = new Map<number | undefined, number>();
  for (const { id } of rows) {
    if (!drawn.has(id)) hiddenCounts.set(parents[id], (hiddenCounts.get(parents[id]) ?? 0) + (ends[id] ?? id) - id);
  }
  const lines = [
    `graph ${formatAttributes({ rankdir: 'LR', ordering: 'out', nodesep: 0.1, ranksep: 0.35, pad: 0.1 })}`,
    `node ${formatAttributes({ shape: 'box', style: 'filled,rounded', height: 0.3, margin: '0.12,0.04', ...DOT_FONT })}`,
    `edge ${formatAttributes({ color: TONES.grey.color, arrowhead: 'none', tailport: 'e', headport: 'w' })}`,
  ];
  for (const { id } of rows.filter((row) => drawn.has(row.id))) {
    const label = labels[id] ?? '';
    const tone = FAMILY_TONES[familyOf(splitLabel(label).kind)];
    const text = [
      ...label.split('\n'),
      notes[id] ?? '',
      hiddenCounts.has(id) ? `(${hiddenCounts.get(id)} more below)` : '',
    ]
      .filter(Boolean)
      .map((line) => (line.length > LONGEST_DOT_LINE ? `${line.slice(0, LONGEST_DOT_LINE - 1)}…` : line));
    lines.push(`${id} ${formatAttributes({ id: `node-${id}`, class: `tone-${tone}`, ...TONES[tone] }, text)}`);
    if (drawn.has(parents[id] ?? -1)) lines.push(`${parents[id]} -> ${id}`);
  }
  return `digraph ir {\n${lines.map((line) => `  ${line}\n`).join('')}}\n`;
}
