import type { SourceFile } from '../ir/nodes.ts';
import { printFile, type OutputOptions } from '../print/print-file.ts';
import type { OutputFile } from './results.ts';
import type { Outcome } from './runner.ts';

const printed = new WeakMap<SourceFile, { readonly options: string; readonly output: OutputFile }>();

function printOnce(file: SourceFile, { style, width }: OutputOptions = {}): OutputFile {
  const options = `${style} ${width}`;
  const known = printed.get(file);
  const output = known?.options === options ? known.output : printFile(file, { style, width });
  printed.set(file, { options, output });
  return output;
}

/** The files in the order given, then those that steps made. */
export function printWorkspace({ workspace, input, analysis }: Outcome): OutputFile[] {
  const { files } = analysis.program;
  const taken = new Set(workspace.files.map(({ name }) => name));
  const given = workspace.files.map(({ name, text }, at): OutputFile => {
    const file = files[input.indices[at] ?? -1];
    const output = file ? printOnce(file, workspace.output) : { name, text };
    // A new ending must neither break an INCLUDE nor land on another file's name.
    const keepsName = input.included.has(name) || taken.has(output.name);
    taken.add(output.name);
    return { name: keepsName ? name : output.name, text: output.text };
  });
  const made = files
    .slice(input.analysis.program.files.length)
    .map((file) => ({ ...printOnce(file, workspace.output) }));
  return [...given, ...made];
}
