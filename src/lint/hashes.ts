// The hashes by which Loki's violations files know a file and a line. They are a stored format: keep the quirks.
import { md5 } from '@noble/hashes/legacy.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import type { Analysis } from '../analysis/analysis.ts';
import { findEnclosing, lineOf } from '../analysis/context.ts';
import { memoise } from '../analysis/memo.ts';
import type { Line, Node, SourceFile } from '../ir/nodes.ts';
import { isDivider, isHeading } from '../ir/roles.ts';
import { firstLineOf } from '../ir/walk.ts';
import { lineAt } from '../source/source-text.ts';

const hashText = (text: string): string => bytesToHex(md5(utf8ToBytes(text)));

/** Python reads every line end as `\n`. */
export const hashFileText = (text: string): string => hashText(text.replace(/\r\n?/g, '\n'));

const dropLastCharacter = (text: string): string => text.replace(/.$/su, '');

/** Loki hashes the text of a statement or construct up to its first line end. Of a single line it loses the last character. */
export function hashLineOf(analysis: Analysis, node: Node, file: SourceFile): string {
  const line = findHashedLine(analysis, node);
  return line ? hashLine(line) : hashText(file.source ? lineAt(file.source, 0) : '');
}

const hashLine = memoise((line: Line): string => {
  const chunk = line.origin?.line.chunk;
  const text = chunk ? lineAt(chunk.source, chunk.firstLine) : '';
  const isSingle = chunk && chunk.endLine - chunk.firstLine === 1 && !isHeading(line) && !isDivider(line);
  return hashText(isSingle ? dropLastCharacter(text) : text);
});

/** To Loki, ELSE IF opens a construct of its own, while CASE and ELSEWHERE belong to the line that opens theirs. */
function findHashedLine(analysis: Analysis, node: Node): Line | undefined {
  const line = lineOf(analysis, node) ?? firstLineOf(node);
  if (line?.kind !== 'case' && line?.kind !== 'else-where') return line;
  return firstLineOf(findEnclosing(analysis, line, line.kind === 'case' ? 'select' : 'where') ?? line);
}

/**
 * Of a file that is not valid UTF-8, Loki drops the bytes beyond ASCII and keeps the line ends. This maps the hashes
 * that it would then write to ours. It is empty for a text that can't have come from such a file.
 */
export function mapLossyHashes(text: string): ReadonlyMap<string, string> {
  const dropWide = (part: string): string => part.replace(/\P{ASCII}/gu, '');
  const lossy = dropWide(text);
  if (lossy === text) return new Map();
  const hashes = new Map([[hashText(lossy), hashFileText(text)]]);
  for (const whole of text.split('\n')) {
    const [ours, theirs] = [whole.replace(/\r$/, ''), dropWide(whole)];
    if (ours === theirs) continue;
    hashes.set(hashText(theirs), hashText(ours));
    hashes.set(hashText(dropLastCharacter(theirs)), hashText(dropLastCharacter(ours)));
  }
  return hashes;
}
