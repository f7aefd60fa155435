import type { Analysis } from '../analysis/analysis.ts';
import type { SourceFile } from '../ir/nodes.ts';
import { buildOutline } from '../print/outline/build-outline.ts';
import { printJson, printList, printOutlineDot, printTree } from '../print/outline/forms.ts';
import { subtreeOf, type Outline } from '../print/outline/outline.ts';
import { findRoots } from '../print/outline/paths.ts';
import { listSymbolTables, printSymbolTables, type SymbolTable } from '../print/outline/symbols.ts';
import type { Diagnostic } from '../source/diagnostic.ts';
import type { StepReport } from './results.ts';
import { reportSteps, type Outcome } from './runner.ts';
import { startOf } from './step-run.ts';

export interface IrResult {
  readonly text: string;
  readonly steps: readonly StepReport[];
  readonly diagnostics: readonly Diagnostic[];
}

/** What is known of one file: `ir.file`, or else the first. */
export interface FileView<Content> {
  /** The files to choose from, those that steps made included. */
  readonly files: readonly string[];
  readonly file?: string;
  readonly content: Content;
}

function pickStage({ workspace, input, stages, analysis }: Outcome): Analysis {
  const after = workspace.ir?.after;
  return after === 0 ? input.analysis : (stages[(after ?? stages.length) - 1]?.analysis ?? analysis);
}

export function makeIrResult(outcome: Outcome): IrResult {
  const analysis = pickStage(outcome);
  const options = outcome.workspace.ir ?? {};
  const steps = reportSteps(outcome);
  const refuse = (message: string): IrResult => ({
    text: '',
    steps,
    diagnostics: [...outcome.diagnostics, { ...startOf(analysis.program), severity: 'error', message }],
  });
  const { file, root, format = 'tree' } = options;
  const files = analysis.program.files.filter(({ name }) => file === undefined || name === file);
  if (file !== undefined && files.length === 0)
    return refuse(`The workspace has no file \`${file}\` to show the IR of.`);
  if (format === 'symbols') {
    const tables = files.flatMap((one) => listSymbolTables(analysis, one));
    const isWanted = ({ scope }: SymbolTable): boolean =>
      typeof root !== 'string' || scope.toLowerCase().endsWith(` ${root.toLowerCase()}`);
    if (typeof root === 'string' && !tables.some(isWanted)) return refuse(`No scope \`${root}\` has any names.`);
    return { text: printSymbolTables(tables.filter(isWanted)), steps, diagnostics: outcome.diagnostics };
  }
  const outline = buildOutline(
    analysis,
    files,
    format === 'tree' || format === 'dot' ? options : { ...options, width: undefined },
  );
  const ranges =
    root === undefined
      ? [{ start: 0, end: outline.labels.length }]
      : findRoots(outline, root).map((id) => subtreeOf(outline, id));
  if (ranges.length === 0) return refuse(`The IR has no node \`${root}\`.`);
  const text = {
    tree: () => printTree(outline, ranges, options),
    list: () => printList(outline, ranges),
    dot: () => printOutlineDot(outline, ranges),
    json: () => printJson(outline, ranges, options),
  }[format]();
  return { text, steps, diagnostics: outcome.diagnostics };
}

function viewFile<Content>(
  outcome: Outcome,
  describe: (analysis: Analysis, files: readonly SourceFile[]) => Content,
): FileView<Content> {
  const analysis = pickStage(outcome);
  const { files } = analysis.program;
  const file = files.find(({ name }) => name === outcome.workspace.ir?.file) ?? files[0];
  return { files: files.map(({ name }) => name), file: file?.name, content: describe(analysis, file ? [file] : []) };
}

export const makeOutlineView = (outcome: Outcome): FileView<Outline> =>
  viewFile(outcome, (analysis, files) => buildOutline(analysis, files, outcome.workspace.ir ?? {}));

export const makeSymbolView = (outcome: Outcome): FileView<SymbolTable[]> =>
  viewFile(outcome, (analysis, files) => files.flatMap((file) => listSymbolTables(analysis, file)));
