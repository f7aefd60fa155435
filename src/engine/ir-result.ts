import type { Analysis } from '../analysis/analysis.ts';
import type { SourceFile } from '../ir/nodes.ts';
import { buildOutline } from '../print/outline/build-outline.ts';
import { printJson, printList, printOutlineDot, printTree } from '../print/outline/forms.ts';
import type { IrOptions } from '../print/outline/options.ts';
import { familyOf, splitLabel, subtreeOf, type Outline, type RowRange } from '../print/outline/outline.ts';
import { listSymbolTables, printSymbolTables, type SymbolTable } from '../print/outline/symbols.ts';
import type { Diagnostic } from '../source/diagnostic.ts';
import type { Outcome } from './runner.ts';
import { startOf } from './step-run.ts';

export interface IrResult {
  readonly text: string;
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
  const refuse = (message: string): IrResult => ({
    text: '',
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
    return { text: printSymbolTables(tables.filter(isWanted)), diagnostics: outcome.diagnostics };
  }
  const outline = buildOutline(
    analysis,
    files,
    format === 'tree' || format === 'dot' ? options : { ...options, width: undefined },
  );
  const ranges = findRanges(outline, root);
  if (ranges.length === 0)
    return refuse(`The IR has no ${typeof root === 'number' ? 'node' : 'unit or type'} \`${root}\`.`);
  const text = {
    tree: () => printTree(outline, ranges, options),
    list: () => printList(outline, ranges),
    dot: () => printOutlineDot(outline, ranges),
    json: () => printJson(outline, ranges, options),
  }[format]();
  return { text, diagnostics: outcome.diagnostics };
}

function findRanges(outline: Outline, root: IrOptions['root']): RowRange[] {
  const { labels } = outline;
  if (root === undefined) return [{ start: 0, end: labels.length }];
  if (typeof root === 'number') return root < labels.length ? [subtreeOf(outline, root)] : [];
  const ranges: RowRange[] = [];
  labels.forEach((label, id) => {
    const { kind, text } = splitLabel(label);
    const isNamed =
      text.trim().toLowerCase() === root.toLowerCase() && (kind === 'TypeDef' || familyOf(kind) === 'unit');
    if (isNamed && id >= (ranges.at(-1)?.end ?? 0)) ranges.push(subtreeOf(outline, id));
  });
  return ranges;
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
