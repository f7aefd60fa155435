import { workspaceMacros } from '../analysis/macros.ts';
import type { SourceFile } from '../ir/nodes.ts';
import { printFile, type OutputOptions } from '../print/print-file.ts';
import type { OutputFile } from './results.ts';
import type { Outcome } from './runner.ts';

const printed = new WeakMap<SourceFile, { readonly options: string; readonly output: OutputFile }>();

export function findOutputOptions({ workspace, analysis }: Outcome): OutputOptions & { macros: ReadonlySet<string> } {
  const { style, width } = workspace.output ?? {};
  return { style, width, macros: new Set(workspaceMacros(analysis).keys()) };
}

function createPrinter(outcome: Outcome): (file: SourceFile) => OutputFile {
  const { style, width, macros } = findOutputOptions(outcome);
  const options = [style, width, ...macros].join();
  return (file) => {
    const known = printed.get(file);
    const output = known?.options === options ? known.output : printFile(file, { style, width, macros });
    printed.set(file, { options, output });
    return output;
  };
}

/** The files in the order given, then those that steps made. */
export function printWorkspace(outcome: Outcome): OutputFile[] {
  const { workspace, input, analysis } = outcome;
  const print = createPrinter(outcome);
  const { files } = analysis.program;
  const taken = new Set(workspace.files.map(({ name }) => name));
  const given = workspace.files.map(({ name, text }, at): OutputFile => {
    const file = files[input.indices[at] ?? -1];
    const output = file ? print(file) : { name, text };
    // A new ending must neither break an INCLUDE nor land on another file's name.
    const keepsName = input.included.has(name) || taken.has(output.name);
    if (!keepsName) taken.add(output.name);
    return { name: keepsName ? name : output.name, text: output.text };
  });
  const made = files.slice(input.analysis.program.files.length).map((file) => ({ ...print(file) }));
  // Steps don't see a file that the preprocessor copied into others, and may make one of its name.
  return [...given, ...made.filter(({ name }) => !taken.has(name))];
}
