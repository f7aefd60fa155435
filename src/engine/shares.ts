// A run cut into shares, which threads can work on apart. Put together, they give what one run would.
import { findNeededFiles } from '../analysis/affected-files.ts';
import type { Analysis } from '../analysis/analysis.ts';
import { findIncluded, includeLinesOf } from '../analysis/includes.ts';
import type { SourceFile } from '../ir/nodes.ts';
import type { Diagnostic } from '../source/diagnostic.ts';
import type { Step } from '../steps/step.ts';
import type { Share } from './file-results.ts';
import { printWorkspace } from './print-workspace.ts';
import type { OutputFile, StepReport, TransformResult } from './results.ts';
import type { Outcome } from './runner.ts';
import { Tally } from './tally.ts';
import type { PipelineEntry, Workspace } from './workspace.ts';

export interface ShareRequest {
  readonly index: number;
  readonly count: number;
  /** Give up where one share would have to work on more than this part of the whole. */
  readonly largestPart: number;
}

export interface ShareResult {
  /** One for each file of the workspace. Absent where it is another share's. */
  readonly files: readonly (OutputFile | undefined)[];
  readonly stages: readonly { readonly report: StepReport; readonly diagnostics: readonly Diagnostic[] }[];
  /** Of reading, and so the same in each share. */
  readonly diagnostics: readonly Diagnostic[];
  readonly statements: number;
}

export function canBeShared(
  { pipeline = [], plugins = [], graph, output }: Workspace,
  steps: readonly Step[],
): boolean {
  const staysInFile = (id: string): boolean => steps.some((step) => step.id === id && step.staysInFile);
  const active = pipeline.filter(({ enabled }) => enabled !== false);
  // A regenerated file may be renamed, unless an earlier one has taken the name.
  const isPlain = plugins.length === 0 && !graph && output?.style !== 'regenerate';
  const stay = active.length > 0 && active.every(({ step, reachedOnly }) => staysInFile(step) && !reachedOnly);
  return isPlain && stay && !readsRespelledImports(active, steps);
}

/** A reason spells a missing module as the workspace's first USE does, which may be in another share's file. */
function readsRespelledImports(pipeline: readonly PipelineEntry[], steps: readonly Step[]): boolean {
  const respelling = pipeline.findIndex(({ step }) => step === 'lower-case');
  const isLayout = ({ step }: PipelineEntry): boolean =>
    steps.some(({ id, group }) => id === step && group === 'layout');
  return respelling >= 0 && !pipeline.slice(respelling + 1).every(isLayout);
}

const sizeOf = (files: Iterable<SourceFile>): number =>
  [...files].reduce((sum, { source }) => sum + (source?.text.length ?? 0), 0);

/** Shares follow the order of the files, so that their reports can be put end to end. */
export function planShare(analysis: Analysis, { index, count, largestPart }: ShareRequest): Share | undefined {
  const { files } = analysis.program;
  const total = sizeOf(files);
  const owned = Array.from({ length: count }, (): SourceFile[] => []);
  let passed = 0;
  for (const file of files) {
    owned[Math.floor((count * passed) / (total + 1))]?.push(file);
    passed += sizeOf([file]);
  }
  const worked = owned.map((own) => findWorkedFiles(analysis, own));
  if (worked.some((some) => sizeOf(some) > largestPart * total)) return undefined;
  const collectNames = (some: Iterable<SourceFile> = []): Set<string> => new Set([...some].map(({ name }) => name));
  return { own: collectNames(owned[index]), worked: collectNames(worked[index]) };
}

/** What becomes of an included file depends on the files that include it. */
function findWorkedFiles(analysis: Analysis, own: readonly SourceFile[]): Set<SourceFile> {
  const { files } = analysis.program;
  let worked = new Set(own);
  for (let size = -1; size < worked.size;) {
    size = worked.size;
    const reached = findNeededFiles(files, worked);
    const isReached = (file: SourceFile | undefined): boolean => file !== undefined && reached.has(file);
    const includers = files.filter((file) =>
      includeLinesOf(file).some((line) => isReached(findIncluded(analysis, line)?.file)),
    );
    worked = new Set([...reached, ...includers]);
  }
  return worked;
}

export function makeShareResult(outcome: Outcome, { own }: Share): ShareResult {
  const { workspace, input, stages } = outcome;
  return {
    files: printWorkspace(outcome).map((file, at) => (own.has(workspace.files[at]?.name ?? '') ? file : undefined)),
    stages: stages.map(({ report, diagnostics }) => ({ report, diagnostics })),
    diagnostics: input.diagnostics,
    statements: input.statementCount,
  };
}

/**
 * Undefined where one run would differ: it rolls a step that failed in some share back for all files, and gives a new
 * name only to the first file that wants it.
 */
export function joinShares(workspace: Workspace, shares: readonly ShareResult[]): TransformResult | undefined {
  const [first] = shares;
  if (!first || shares.some(({ stages }) => stages.some(({ report }) => report.status === 'failed'))) return undefined;
  const files = workspace.files.map(
    ({ name, text }, at) => shares.find((share) => share.files[at])?.files[at] ?? { name, text },
  );
  if (new Set(files.map(({ name }) => name)).size < files.length) return undefined;
  const tallies = first.stages.map((_, position) => {
    const tally = new Tally();
    for (const { report, diagnostics } of shares.flatMap(({ stages }) => stages[position] ?? [])) {
      tally.applied += report.applied;
      for (const place of report.skipped) tally.skip(place);
      for (const warning of diagnostics) tally.warn(warning);
    }
    return tally;
  });
  return {
    files,
    steps: first.stages.map(({ report }, position) => {
      const tally = tallies[position] ?? new Tally();
      return { ...report, applied: tally.applied, skipped: tally.listSkipped(workspace) };
    }),
    diagnostics: [...first.diagnostics, ...tallies.flatMap(({ warnings }) => warnings)],
    statements: first.statements,
  };
}
