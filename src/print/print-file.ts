import type { Layout, SourceFile } from '../ir/nodes.ts';
import { freeFormName, STANDARD_COLUMNS } from '../source/form-detection.ts';
import { printConservatively } from './conservative.ts';
import { DEFAULT_LAYOUT, regenerate } from './regenerate.ts';

export interface OutputOptions {
  readonly style?: 'conservative' | 'regenerate';
  readonly width?: number;
  /** The names that the preprocessor expands. A call of one can't be continued. */
  readonly macros?: ReadonlySet<string>;
}

export function printFile(
  file: SourceFile,
  { style, width = DEFAULT_LAYOUT.width, macros }: OutputOptions = {},
): { name: string; text: string } {
  if (file.suitsBothForms) return { name: file.name, text: markForFreeForm(printConservatively(file, width, macros)) };
  const layout = chooseLayout(file, { style, width });
  const isFree = layout !== undefined || file.form === 'free';
  const name = isFree && file.source?.form === 'fixed' ? freeFormName(file.name) : file.name;
  return { name, text: layout ? regenerate(file, layout, macros) : printConservatively(file, width, macros) };
}

/** Undefined where the file is printed conservatively. */
export function chooseLayout(
  file: SourceFile,
  { style, width = DEFAULT_LAYOUT.width }: OutputOptions,
): Layout | undefined {
  if (file.suitsBothForms) return undefined;
  return file.layout ?? (style === 'regenerate' ? { ...DEFAULT_LAYOUT, width } : undefined);
}

/** Free form wants an `&` at the end of a continued line. Past the last column, fixed form does not see it. */
function markForFreeForm(text: string): string {
  return text.replace(/^.*(?=\n(?:(?: {2}|!\$) {3}|!\$\w+)&)/gm, (line) => `${line.padEnd(STANDARD_COLUMNS)}&`);
}
