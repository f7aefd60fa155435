// Prints a statement in free form on the lines that it had: for one that `#if` cuts, and for fixed form made free.
import type { Statement } from '../ir/nodes.ts';
import { readingsOf } from '../ir/walk.ts';
import { readHashLine } from '../source/hash-lines.ts';
import { commentText, readPhysicalLines } from '../source/physical-line.ts';
import { layOut } from './layout.ts';
import { commentLine, defuse, marginsOf, type Style } from './margins.ts';
import { joinTokens, type Token } from './tokens.ts';
import { groupByLine, physicalLineOf, traceTokens, type Fidelity } from './traced-tokens.ts';

interface Row {
  readonly tokens: Token[];
  readonly variant: Statement;
  startsSome: boolean;
  endsSome: boolean;
  continuesSome: boolean;
}

/** Nothing, where the statement can't be traced to its lines. */
export function printByLine(node: Statement, indent: number, style: Style, fidelity: Fidelity): string[] | undefined {
  const chunk = node.origin?.line.chunk;
  const rows = gatherRows(node, style, fidelity);
  if (!chunk || !rows || chunk.count > 1) return undefined;
  const physical = readPhysicalLines(chunk);
  const trailing = gatherTrailingComments(node);
  // Fixed form can end a statement in one branch and carry it on in another. In free form it must go on in both.
  const needsCloser = [...rows.values()].some((row) => row.endsSome && row.continuesSome);
  const lines: string[] = [];
  for (let at = 0, line = physical[0]; line; line = physical[++at]) {
    const row = rows.get(line.index);
    const comments = trailing.get(line.index) ?? [];
    if (line.kind === 'hash') {
      const { endLine } = readHashLine(physical, at);
      for (const { text } of physical.slice(at, endLine)) lines.push(text);
      at = endLine - 1;
    } else if (row) {
      const continues = row.continuesSome || needsCloser;
      const margins = marginsOf({ ...row.variant, conditional: line.conditional }, indent, style);
      const first = row.startsSome ? margins.first : margins.next(row.tokens[0]?.nesting ?? 0);
      const laidOut = layOut(row.tokens, { ...margins, first, reserve: continues ? margins.tail.length : 0 });
      const last = (laidOut.pop() ?? '') + (continues ? margins.tail : '');
      for (const text of laidOut) lines.push(text);
      lines.push([last, ...comments].join(' '));
    } else {
      const own =
        line.kind === 'comment' || line.kind === 'directive'
          ? [commentText({ ...line, start: line.text.search(/\S/) })]
          : comments;
      for (const text of own) lines.push(commentLine(defuse(text), line.start === 0 ? 0 : indent, style));
    }
  }
  return needsCloser ? [...lines, commentLine('& ;', indent, style)] : lines;
}

function gatherRows(node: Statement, style: Style, fidelity: Fidelity): Map<number, Row> | undefined {
  const rows = new Map<number, Row>();
  for (const variant of readingsOf(node)) {
    const { tokens, trace } = traceTokens(variant, style, fidelity);
    if (!trace) return undefined;
    const groups = [...groupByLine(tokens, trace)];
    for (const [at, [index, own]] of groups.entries()) {
      const row = rows.get(index) ?? { tokens: own, variant, startsSome: false, endsSome: false, continuesSome: false };
      if (squeeze(row.tokens) !== squeeze(own)) return undefined;
      row.startsSome ||= at === 0;
      row.endsSome ||= at === groups.length - 1;
      row.continuesSome ||= at < groups.length - 1;
      rows.set(index, row);
    }
  }
  return rows;
}

const squeeze = (tokens: readonly Token[]): string => joinTokens(tokens).replaceAll(' ', '').toLowerCase();

function gatherTrailingComments(node: Statement): Map<number, string[]> {
  const comments = new Map<number, Set<string>>();
  const add = (line: number, text: string): unknown =>
    comments.set(line, (comments.get(line) ?? new Set<string>()).add(text));
  for (const { origin, comment } of readingsOf(node)) {
    if (!origin) continue;
    for (const inner of origin.line.comments) if (!inner.ownLine) add(inner.line, inner.text);
    if (comment !== undefined) add(physicalLineOf(origin.line, origin.end - 1), comment);
  }
  return new Map([...comments].map(([line, texts]) => [line, [...texts]]));
}
