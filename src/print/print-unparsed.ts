import { linesOfChunk, type Chunk } from '../source/logical-line.ts';
import { commentText, readPhysicalLines, type PhysicalLine } from '../source/physical-line.ts';
import type { SourceForm } from '../source/source-text.ts';
import { continuesAt } from '../source/split-statement.ts';
import { defuse } from './margins.ts';

/** The lines of code that we could not read, to the letter but for what the source form needs. */
export function printUnparsed(chunk: Chunk, form: SourceForm): string[] {
  if (chunk.source.form === form) return linesOfChunk(chunk);
  const lines = readPhysicalLines(chunk);
  return lines.map((line, at) => toFreeForm(line, continuesAt(lines, at + 1)));
}

function toFreeForm(line: PhysicalLine, isContinued: boolean): string {
  if (line.kind === 'comment') return defuse(commentText(line));
  if (line.kind === 'directive') return `!${line.text.slice(1)}`;
  if (line.kind !== 'code' || /\D/.test(line.labelField ?? '')) return line.text;
  const field = line.text.slice(line.start, line.limit);
  const [, code = field, comment = ''] = /^((?:[^'"!]|'[^']*'|"[^"]*")*)(!.*)$/.exec(field) ?? [];
  const start = (line.conditional ? '!$ ' : '') + (line.continues ? '&' : line.labelField ? `${line.labelField} ` : '');
  return `${start}${code.trimEnd()}${isContinued ? '&' : ''} ${comment}`.trimEnd();
}
