import type { Chunk } from '../source/logical-line.ts';
import { commentText, readPhysicalLine, type PhysicalLine } from '../source/physical-line.ts';
import { lineAt, type SourceForm } from '../source/source-text.ts';
import { continuesAt } from '../source/split-statement.ts';
import { defuse } from './margins.ts';

/** The lines of code that we could not read, to the letter but for what the source form needs. */
export function printUnparsed({ source, firstLine, endLine }: Chunk, form: SourceForm): string[] {
  const indices = Array.from({ length: endLine - firstLine }, (_, at) => firstLine + at);
  if (source.form === form) return indices.map((index) => lineAt(source, index));
  const lines = indices.map((index) => readPhysicalLine(source, index));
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
