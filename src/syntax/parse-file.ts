import { isStatement } from '../ir/kinds.ts';
import type { Line, PreprocessorLine, SourceFile } from '../ir/nodes.ts';
import type { Diagnostic } from '../source/diagnostic.ts';
import { FREE_FORM, listFormChoices, type FormChoice } from '../source/form-detection.ts';
import { conditionalRole } from '../source/hash-lines.ts';
import { linesOfChunk } from '../source/logical-line.ts';
import { plainLine, readPieces } from '../source/reader.ts';
import {
  countLines,
  findLineStarts,
  type LineOrigin,
  type SourceForm,
  type SourceText,
} from '../source/source-text.ts';
import { blameStrayCharacters, looksBinary, looksLikeAnotherLanguage } from './foreign-text.ts';
import type { Grammar } from './grammar.ts';
import { nestLines } from './nest.ts';
import { placeLines } from './place-lines.ts';
import { observeDialect, readLines, type SyntaxDiagnostic } from './read-lines.ts';
import { takeOverLines, type Reading } from './reuse-lines.ts';

export interface FileInput {
  readonly name: string;
  readonly text: string;
  readonly form?: SourceForm;
  /** Fixed form's last column. */
  readonly columns?: number;
  readonly lineOrigins?: readonly LineOrigin[];
}

export interface ParsedFile {
  readonly file: SourceFile;
  readonly diagnostics: readonly SyntaxDiagnostic[];
  readonly definedMacros: ReadonlySet<string>;
  readonly statementCount: number;
  readonly reading?: Reading;
}

const countErrors = ({ diagnostics }: ParsedFile): number =>
  diagnostics.filter(({ severity }) => severity === 'error').length;

/** The file takes over the lines that it shares with its `earlier` version, which must not be used afterwards. */
export function parseFile(grammar: Grammar, input: FileInput, earlier?: ParsedFile): ParsedFile {
  const { name, text, lineOrigins } = input;
  const lineStarts = findLineStarts(text);
  const toSource = (choice: FormChoice): SourceText => ({ name, text, lineStarts, lineOrigins, ...choice });
  if (looksBinary(text)) {
    return keepWhole(toSource(FREE_FORM), 'This is a binary file, not Fortran source.');
  }
  let best: { parsed: ParsedFile; lines: Line[]; source: SourceText } | undefined;
  for (const choice of listFormChoices(name, text, input.form, input.columns)) {
    const source = toSource(choice);
    const attempt = { source, ...parseAs(grammar, source, earlier?.reading) };
    // Fixed form takes every line that starts with C for a comment, so another form must read without any fault.
    const isBetter =
      !best || countErrors(attempt.parsed) < (best.source.form === choice.form ? countErrors(best.parsed) : 1);
    if (isBetter) best = attempt;
    if (best && countErrors(best.parsed) === 0) break;
  }
  if (!best) throw new Error('A file has at least one source form.');
  const { parsed, lines, source } = best;
  const diagnostics = blameStrayCharacters(source, parsed.diagnostics);
  if (looksLikeAnotherLanguage(lines) && diagnostics.filter(({ fix }) => fix).length < diagnostics.length / 2) {
    const first = diagnostics.find(({ severity }) => severity === 'error');
    return keepWhole(
      source,
      `This does not look like ${source.form}-form Fortran: most of its statements can't be read. It is kept as it is.`,
      first,
    );
  }
  return { ...parsed, diagnostics: diagnostics.sort((a, b) => a.line - b.line || a.column - b.column) };
}

function parseAs(grammar: Grammar, source: SourceText, earlier?: Reading): { parsed: ParsedFile; lines: Line[] } {
  const pieces = readPieces(source);
  const dialect = observeDialect(source.name, pieces);
  const taken = earlier && takeOverLines(earlier, { source, dialect, pieces });
  const { lines, diagnostics, reusable } = readLines(grammar, pieces, dialect, taken);
  const nested = nestLines(lines);
  placeLines(nested.body);
  const parsed: ParsedFile = {
    file: { kind: 'file', name: source.name, source, form: source.form, body: nested.body },
    diagnostics: [...diagnostics, ...nested.diagnostics, ...checkConditionals(lines)],
    definedMacros: dialect.macros.defined,
    statementCount: lines.filter(isStatement).length,
    reading: { source, dialect, pieces, reusable },
  };
  return { parsed, lines };
}

function checkConditionals(lines: readonly Line[]): Diagnostic[] {
  const open: PreprocessorLine[] = [];
  const faults: [PreprocessorLine, string][] = [];
  for (const line of lines) {
    if (line.kind !== 'preprocessor-line') continue;
    const role = conditionalRole(line.command);
    if (role === 'opens') open.push(line);
    else if (role && open.length === 0) faults.push([line, `This #${line.command} has no #if before it.`]);
    else if (role === 'closes') open.pop();
  }
  for (const line of open) faults.push([line, `This #${line.command} has no #endif.`]);
  return faults.flatMap(([{ place }, message]) =>
    place ? { file: place.file, line: place.line, column: place.column, severity: 'error', message } : [],
  );
}

/** The file as one block that no step reads and every printer copies. */
function keepWhole(source: SourceText, message: string, at?: Diagnostic): ParsedFile {
  const origin = { line: plainLine(source, 0, countLines(source)), start: 0, end: 0 };
  const lines = linesOfChunk(origin.line.chunk);
  const body: PreprocessorLine[] = [{ kind: 'preprocessor-line', command: 'disabled', argument: '', lines, origin }];
  placeLines(body);
  return {
    file: { kind: 'file', name: source.name, source, form: source.form, body },
    diagnostics: [{ file: source.name, line: at?.line ?? 1, column: at?.column ?? 1, severity: 'error', message }],
    definedMacros: new Set(),
    statementCount: 0,
  };
}
