import { analyse, type Analysis } from '../analysis/analysis.ts';
import type { SourceFile } from '../ir/nodes.ts';
import type { Diagnostic } from '../source/diagnostic.ts';
import type { Grammar } from '../syntax/grammar.ts';
import { parseFile, type FileInput, type ParsedFile } from '../syntax/parse-file.ts';
import type { SyntaxDiagnostic } from '../syntax/read-lines.ts';
import { findMissingParts } from './missing-parts.ts';
import { InputPreparer, isSameFile } from './prepare-inputs.ts';
import type { Progress } from './progress.ts';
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

/** Reads workspaces, and parses again only the lines that differ from last time. */
export class WorkspaceReader {
  readonly #grammar: Grammar;
  readonly #preparer = new InputPreparer();
  /** The files that a caller may still be looking at. */
  readonly #held = new WeakSet<SourceFile>();
  #parsed = new Map<string, { readonly input: FileInput; readonly parsed: ParsedFile }>();
  #last: { readonly files: readonly WorkspaceFile[]; readonly preprocess: string; readonly input: Input } | undefined;

  constructor(grammar: Grammar) {
    this.#grammar = grammar;
  }

  /**
   * A changed file takes over the nodes of its other lines, which moves them. So that this can happen, a caller says
   * that it `isBrief`: it will be done with the input before another is read.
   */
  read(workspace: Workspace, isBrief = false, onProgress?: (progress: Progress) => void): Input {
    const { files } = workspace;
    const options = JSON.stringify(workspace.preprocess ?? null);
    const last = this.#last;
    const isSame =
      last?.preprocess === options &&
      last.files.length === files.length &&
      files.every((file, index) => isSameFile(file, last.files[index]));
    this.#last = undefined;
    const input = isSame ? last.input : this.#readAfresh(workspace, onProgress);
    this.#last = { files, preprocess: options, input };
    if (!isBrief) for (const file of input.analysis.program.files) this.#held.add(file);
    return input;
  }

  #readAfresh(workspace: Workspace, onProgress?: (progress: Progress) => void): Input {
    const { inputs, included, diagnostics } = this.#preparer.prepare(workspace);
    const previous = this.#parsed;
    this.#parsed = new Map();
    const parsedFiles = inputs.flatMap((input, done) => {
      if (!input) return [];
      onProgress?.({ activity: 'reading', done, total: inputs.length });
      const known = this.#parsed.has(input.name) ? undefined : previous.get(input.name);
      const earlier = known && !this.#held.has(known.parsed.file) ? known.parsed : undefined;
      const parsed = known && isSameFile(input, known.input) ? known.parsed : parseFile(this.#grammar, input, earlier);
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
