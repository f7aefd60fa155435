// One line of the IR, printed without the help of its source lines.
import { isStandardDirective } from '../ir/kinds.ts';
import type { Line, Unparsed } from '../ir/nodes.ts';
import { findFirst } from '../ir/walk.ts';
import { commentLine, defuse, type Style } from './margins.ts';
import { printByLine } from './print-by-line.ts';
import { printFresh } from './print-fresh.ts';
import { printSplit } from './print-split.ts';
import { printUnparsed } from './print-unparsed.ts';
import type { Fidelity } from './traced-tokens.ts';

export function printItem(node: Line, indent: number, style: Style, fidelity: Fidelity): string[] {
  const chunk = node.origin?.line.chunk;
  switch (node.kind) {
    case 'blank':
      return [''];
    case 'comment':
      return [commentLine(chunk?.source.form === 'fixed' ? defuse(node.text) : node.text, indent, style)];
    case 'preprocessor-line':
      return [...node.lines];
    case 'directive':
      // Other tools read the rest, and may mind the blanks.
      return printFresh(node, indent, style, isStandardDirective(node) ? fidelity : 'case-and-spacing');
    case 'unparsed':
      if (chunk?.count === 1 && (chunk.source.form === 'fixed' || style.form === 'free') && isAsRead(node)) {
        return printUnparsed(chunk, style.form);
      }
  }
  const changesForm = fidelity === 'case-and-spacing' && chunk?.source.form === 'fixed';
  const keepsLines = node.variants !== undefined || (changesForm && node.kind !== 'include') || holdsMacro(node, style);
  const lines = keepsLines && style.form === 'free' ? printByLine(node, indent, style, fidelity) : undefined;
  return lines ?? (node.variants ? printSplit(node, style) : printFresh(node, indent, style, fidelity));
}

/** Nobody knows how long a line gets once its macros are expanded, so its lines are not joined. */
const holdsMacro = (node: Line, { macros }: Style): boolean =>
  Boolean(macros?.size && findFirst(node, (one) => one.kind === 'name' && macros.has(one.name)));

const isAsRead = ({ origin, content, label }: Unparsed): boolean =>
  origin?.original?.kind === 'unparsed' && origin.original.content === content && origin.original.label === label;
