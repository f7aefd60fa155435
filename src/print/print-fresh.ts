// Prints one statement from its tokens, on lines that the layout engine picks.
import type { InnerComment } from '../source/logical-line.ts';
import { lineAt } from '../source/source-text.ts';
import type { LetterCase } from './habits.ts';
import { layOut, type Margins } from './layout.ts';
import { commentLine, defuse, marginsOf, type Style } from './margins.ts';
import type { CodeLine } from './statement-doc.ts';
import { traceTokens, type Fidelity, type TracedTokens } from './traced-tokens.ts';

export function marginsFor(node: CodeLine, indent: number, style: Style, fidelity: Fidelity): Margins {
  return marginsOf(node, indent, style, fidelity === 'nothing' ? undefined : sentinelCaseOf(node));
}

function sentinelCaseOf({ kind, origin }: CodeLine): LetterCase | undefined {
  if (kind !== 'directive' || !origin) return undefined;
  const { source, firstLine } = origin.line.chunk;
  return /^\s*.\W*[A-Z]/.test(lineAt(source, firstLine)) ? 'upper' : 'lower';
}

export function printFresh(node: CodeLine, indent: number, style: Style, fidelity: Fidelity): string[] {
  const traced = traceTokens(node, style, fidelity);
  const { before, after } = attachComments(node, traced);
  const lines = layOut(traced.tokens, marginsFor(node, indent, style, fidelity));
  const [trailing, ...others] = node.comment === undefined ? after : [...after, node.comment];
  if (trailing !== undefined) lines.push(`${lines.pop() ?? ''} ${trailing}`);
  const ownLine = (text: string): string => commentLine(defuse(text), indent, style);
  return [...before.map(ownLine), ...lines, ...others.map(ownLine)];
}

/** Puts the comments from inside a continued statement before the tokens that followed them. */
function attachComments(node: CodeLine, { tokens, trace }: TracedTokens): { before: string[]; after: string[] } {
  const pending: InnerComment[] = node.origin?.original ? [...node.origin.line.comments].reverse() : [];
  const before: string[] = [];
  tokens.forEach((token, index) => {
    const start = trace?.spans[trace.homes[index] ?? 0]?.start ?? Infinity;
    for (let next = pending.at(-1); next && next.at <= start && !token.glued; next = pending.at(-1)) {
      if (index === 0 || node.kind === 'include') before.push(next.text);
      else (token.comments ??= []).push(next);
      pending.pop();
    }
  });
  return { before, after: pending.reverse().map(({ text }) => text) };
}
