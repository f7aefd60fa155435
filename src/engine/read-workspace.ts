import { analyse, type Analysis } from '../analysis/analysis.ts';
import type { Diagnostic } from '../source/diagnostic.ts';
import { listFormChoices } from '../source/form-detection.ts';
import { createIncludeFinder } from '../source/preprocess/find-include.ts';
import { preprocess } from '../source/preprocess/preprocess.ts';
import type { Grammar } from '../syntax/grammar.ts';
import { parseFile, type FileInput, type ParsedFile } from '../syntax/parse-file.ts';
import type { SyntaxDiagnostic } from '../syntax/read-lines.ts';
import { findMissingParts } from './missing-parts.ts';
import type { Workspace, WorkspaceFile } from './workspace.ts';

export interface Input {
  readonly analysis: Analysis;
  readonly diagnostics: readonly Diagnostic[];
  readonly statementCount: number;
  /** The names of the files that others include. */
  readonly included: ReadonlySet<string>;
  /** For each file of the workspace, its index in the program; none where the preprocessor copied it into others. */
  readonly indices: readonly (number | undefined)[];
}

const INCLUDE_LINE = /^[ \t]*(?:#[ \t]*include|include)[ \t]*["'<]([^"'>\r\n]+)/gim;

/** Reads workspaces, and parses again only the files that differ from last time. */
export class WorkspaceReader {
  readonly #grammar: Grammar;
  #parsed = new Map<string, { readonly input: FileInput; readonly parsed: ParsedFile }>();
  #last: { readonly files: readonly WorkspaceFile[]; readonly preprocess: string; readonly input: Input } | undefined;

  constructor(grammar: Grammar) {
    this.#grammar = grammar;
  }

  read(workspace: Workspace): Input {
    const { files } = workspace;
    const options = JSON.stringify(workspace.preprocess ?? null);
    const last = this.#last;
    const isSame =
      last?.preprocess === options &&
      last.files.length === files.length &&
      files.every((file, index) => isSameFile(file, last.files[index]));
    const input = isSame ? last.input : this.#readAfresh(workspace);
    this.#last = { files, preprocess: options, input };
    return input;
  }

  #readAfresh(workspace: Workspace): Input {
    const { inputs, included, diagnostics } = prepareInputs(workspace);
    const previous = this.#parsed;
    this.#parsed = new Map();
    const parsedFiles = inputs.flatMap((input) => {
      if (!input) return [];
      const known = this.#parsed.has(input.name) ? undefined : previous.get(input.name);
      const parsed = known && isSameFile(input, known.input) ? known.parsed : parseFile(this.#grammar, input);
      this.#parsed.set(input.name, { input, parsed });
      return parsed;
    });
    const macros = new Set(parsedFiles.flatMap(({ definedMacros }) => [...definedMacros]));
    const analysis = analyse({ kind: 'program', files: parsedFiles.map(({ file }) => file) });
    let next = 0;
    return {
      analysis,
      diagnostics: [
        ...diagnostics,
        ...parsedFiles.flatMap((parsed) => parsed.diagnostics.flatMap((one) => explainByMacros(one, macros))),
        ...findMissingParts(analysis, { includes: !workspace.preprocess }),
      ],
      statementCount: parsedFiles.reduce((sum, { statementCount }) => sum + statementCount, 0),
      included,
      indices: inputs.map((input) => input && next++),
    };
  }
}

const isSameFile = (a: FileInput, b: FileInput | undefined): boolean =>
  a.name === b?.name &&
  a.text === b.text &&
  a.form === b.form &&
  a.columns === b.columns &&
  JSON.stringify(a.lineOrigins) === JSON.stringify(b.lineOrigins);

const likelyForm = ({ name, text, form, columns }: WorkspaceFile): FileInput['form'] =>
  listFormChoices(name, text, form, columns)[0]?.form;

function prepareInputs({ files, preprocess: options }: Workspace): {
  inputs: (FileInput | undefined)[];
  included: Set<string>;
  diagnostics: Diagnostic[];
} {
  const byName = new Map(files.map((file) => [file.name, file]));
  const findName = createIncludeFinder([...byName.keys()]);
  const includers = new Map<string, WorkspaceFile>();
  for (const file of files.length > 1 ? files : []) {
    for (const [, path = ''] of file.text.matchAll(INCLUDE_LINE)) {
      const name = findName(path, file.name);
      if (name !== undefined && name !== file.name && !includers.has(name)) includers.set(name, file);
    }
  }
  const findRoot = (file: WorkspaceFile): WorkspaceFile => {
    const seen = new Set<WorkspaceFile>();
    let root = file;
    for (let next = includers.get(root.name); next && !seen.has(next); next = includers.get(root.name))
      seen.add((root = next));
    return seen.has(file) ? file : root;
  };
  const diagnostics = new Map<string, Diagnostic[]>();
  const defines = Object.fromEntries(
    Object.entries(options?.defines ?? {}).map(([name, value]) => [name, String(value)]),
  );
  const inputs = files.map((file): FileInput | undefined => {
    const { name, text, form, columns } = file;
    const root = findRoot(file);
    // An included file is read in the form of the file that includes it.
    if (!options) return { name, text, columns, form: form ?? (root === file ? undefined : likelyForm(root)) };
    if (root !== file) return undefined;
    const requested: string[] = [];
    const findInclude = (path: string, from: string): WorkspaceFile | undefined => {
      const found = byName.get(findName(path, from) ?? '');
      if (found) requested.push(found.name);
      return found;
    };
    const result = preprocess(file, { defines, findInclude, form: likelyForm(file) ?? 'free' });
    diagnostics.set(name, result.diagnostics);
    for (const included of requested) if (included !== name && !includers.has(included)) includers.set(included, file);
    return { name, text: result.text, form, columns, lineOrigins: result.lineOrigins };
  });
  // Which file `#include MACRO` names is known only now, and it may have come before the file that includes it.
  const kept = files.map((file, index) => (options && findRoot(file) !== file ? undefined : inputs[index]));
  return {
    inputs: kept,
    included: new Set(includers.keys()),
    diagnostics: kept.flatMap((input) => (input && diagnostics.get(input.name)) ?? []),
  };
}

/** A statement that holds a macro need not be Fortran until the macro is expanded. */
function explainByMacros(
  { unparsed, assumedMacro, ...diagnostic }: SyntaxDiagnostic,
  macros: ReadonlySet<string>,
): Diagnostic[] {
  if (assumedMacro !== undefined && macros.has(assumedMacro)) return [];
  const macro = unparsed?.words.find((word) => macros.has(word));
  if (macro === undefined) return [diagnostic];
  const message = `This statement can't be read until the macro \`${macro}\` is expanded, so it is kept to the letter. Turn the preprocessor on to have it read.`;
  return [{ ...diagnostic, severity: 'warning', message }];
}
