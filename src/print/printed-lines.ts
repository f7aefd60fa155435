// Where each line of the IR lands in the printed text.
import type { Line, SourceFile } from '../ir/nodes.ts';
import { withoutLastLineEnd } from '../source/source-text.ts';
import { printRuns } from './conservative.ts';
import { chooseLayout, type OutputOptions } from './print-file.ts';
import { DEFAULT_LAYOUT, regenerateRuns } from './regenerate.ts';

/** Both count from 1. Statements that `;` joins share their lines. */
export interface PrintedLines {
  readonly line: number;
  readonly endLine: number;
}

/** For the text that `printFile` gives with the same options. A blank line that was dropped is missing. */
export function locatePrintedLines(file: SourceFile, options: OutputOptions): Map<Line, PrintedLines> {
  const { width = DEFAULT_LAYOUT.width, macros } = options;
  const layout = chooseLayout(file, options);
  const located = new Map<Line, PrintedLines>();
  let line = 1;
  for (const { nodes, text } of layout ? regenerateRuns(file, layout, macros) : printRuns(file, width, macros)) {
    const endLine = line + (withoutLastLineEnd(text).match(/\r\n?|\n/g)?.length ?? 0);
    for (const node of nodes) located.set(node, { line, endLine });
    line = endLine + 1;
  }
  return located;
}
