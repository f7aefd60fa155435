import type { SourceFile } from '../ir/nodes.ts';
import { freeFormName } from '../source/form-detection.ts';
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
  const layout = file.layout ?? (style === 'regenerate' ? { ...DEFAULT_LAYOUT, width } : undefined);
  const isFree = layout !== undefined || file.form === 'free';
  const name = isFree && file.source?.form === 'fixed' ? freeFormName(file.name) : file.name;
  return { name, text: layout ? regenerate(file, layout, macros) : printConservatively(file, width, macros) };
}
