// The last way to print a statement that preprocessor lines cut: patch it where it stands, and copy those lines.
import type { Statement } from '../ir/nodes.ts';
import { countLines, findLineStarts } from '../source/source-text.ts';
import type { Style } from './margins.ts';
import { patchChunk } from './patch-chunk.ts';
import { printUnparsed } from './print-unparsed.ts';

export class UnprintableError extends Error {
  constructor({ place }: Statement) {
    super(`the statement on line ${place?.line ?? 0} is cut by preprocessor lines, and can't be changed in this way`);
  }
}

export function printSplit(node: Statement, style: Style): string[] {
  const chunk = node.origin?.line.chunk;
  if (!chunk || (chunk.source.form === 'free' && style.form === 'fixed')) throw new UnprintableError(node);
  if (node.origin?.original === node) return printUnparsed(chunk, style.form);
  const { form, lastColumn } = chunk.source;
  const own = { ...style, form, width: form === 'fixed' ? lastColumn : style.width };
  const text = patchChunk({ chunk, statements: [node], indent: node.place?.indent ?? 0, shift: 0, style: own });
  if (text === undefined) throw new UnprintableError(node);
  const source = { ...chunk.source, text, lineStarts: findLineStarts(text) };
  return printUnparsed({ source, firstLine: 0, endLine: countLines(source), count: 1 }, style.form);
}
