import { z } from 'zod';
import type { Analysis } from '../analysis/analysis.ts';
import { describeUnknownSeeds } from '../graph/build-graph.ts';
import type { GraphOptions } from '../graph/options.ts';
import { pickLimits } from '../graph/selection.ts';
import { unitName } from '../ir/kinds.ts';
import { positionOf } from '../ir/walk.ts';
import { PluginError } from '../plugins/plugin-error.ts';
import type { LogLine } from '../plugins/sandbox/sandbox.ts';
import { UnprintableError } from '../print/print-split.ts';
import type { Diagnostic, Position } from '../source/diagnostic.ts';
import { suggest } from '../source/spelling.ts';
import { describeError } from '../source/wording.ts';
import { describeOptionFaults } from '../steps/option-faults.ts';
import { LimitError, OptionError, type Step } from '../steps/step.ts';
import type { Grammar } from '../syntax/grammar.ts';
import { adviseOnRollback } from './rollback-advice.ts';
import type { FileResults, Share } from './file-results.ts';
import { FileStepRun } from './file-step-run.ts';
import { blamePlugin } from './plugins/blame.ts';
import type { TransformOptions } from './progress.ts';
import type { StepReport } from './results.ts';
import { listUnits, startOf, StepRun } from './step-run.ts';
import { verify } from './verify.ts';
import type { PipelineEntry } from './workspace.ts';

/** The program after one entry of the pipeline. */
export interface Stage {
  readonly analysis: Analysis;
  readonly report: StepReport;
  readonly diagnostics: readonly Diagnostic[];
  readonly logs?: readonly LogLine[];
}

export interface PipelineOptions extends TransformOptions {
  readonly share?: Share;
}

/** How many differently configured steps are remembered for one version of the program. */
const REMEMBERED_STAGES = 4;
/** How many entries of pipelines keep their results for each file from one version to the next. */
const REMEMBERED_ENTRIES = 16;

export class Pipeline {
  readonly #grammar: Grammar;
  readonly #steps: ReadonlyMap<string, Step>;
  /** The page asks for the code, a step's diff, the IR and the graph of one workspace in turn. */
  readonly #stages = new WeakMap<Analysis, Map<string, Stage>>();
  /** By the entry and its position, the least recent first. */
  readonly #fileResults = new Map<string, FileResults>();

  constructor(grammar: Grammar, steps: readonly Step[]) {
    this.#grammar = grammar;
    this.#steps = new Map(steps.map((step) => [step.id, step]));
  }

  run(
    input: Analysis,
    entries: readonly PipelineEntry[],
    graph?: GraphOptions,
    ofPlugins: readonly Step[] = [],
    { share, onProgress }: PipelineOptions = {},
  ): Stage[] {
    const steps = new Map([...this.#steps, ...ofPlugins.map((step) => [step.id, step] as const)]);
    let analysis = input;
    return entries.map((entry, position) => {
      onProgress?.({ activity: entry.step, done: position, total: entries.length });
      const remembered = this.#stages.get(analysis) ?? new Map<string, Stage>();
      const limits = pickLimits(graph, entry.reachedOnly);
      const key = JSON.stringify([
        entry,
        limits,
        share && [...share.own],
        steps.get(entry.step)?.plugin ?? (steps.has(entry.step) || [...steps.keys()]),
      ]);
      const stage = remembered.get(key) ?? this.#runEntry(analysis, entry, limits, steps, `${position} ${key}`, share);
      this.#stages.set(analysis, new Map([...remembered, [key, stage] as const].slice(-REMEMBERED_STAGES)));
      analysis = stage.analysis;
      return stage;
    });
  }

  #runEntry(
    analysis: Analysis,
    entry: PipelineEntry,
    limits: GraphOptions | undefined,
    steps: ReadonlyMap<string, Step>,
    key: string,
    share: Share | undefined,
  ): Stage {
    const idle = { step: entry.step, applied: 0, skipped: [] };
    if (entry.enabled === false) return { analysis, report: { ...idle, status: 'disabled' }, diagnostics: [] };
    const step = steps.get(entry.step);
    const run =
      step?.staysInFile && !limits && hasDistinctNames(analysis)
        ? new FileStepRun(this.#grammar, analysis, entry, this.#fileResults.get(key), share)
        : new StepRun(this.#grammar, analysis, entry, limits);
    const fail = (message: string, isMisconfigured: boolean, position?: Position): Stage => {
      const { file, line, column } = position ?? startOf(analysis.program);
      const report: StepReport = { ...idle, status: 'failed', failure: message, isMisconfigured };
      return { analysis, report, diagnostics: [{ file, line, column, severity: 'error', message }], logs: run.logs };
    };
    if (!step) return fail(`There is no step \`${entry.step}\`.${suggest(entry.step, steps.keys())}`, true);
    const rolledBack = `The step \`${step.id}\` was rolled back`;
    try {
      warnOfUnknownRoutines(run, entry);
      if (entry.reachedOnly) warnOfUnknownSeeds(run, entry, limits?.seeds);
      step.execute(entry.options ?? {}, run);
      const byFile = run instanceof FileStepRun ? run.finish() : undefined;
      const after = byFile?.analysis ?? run.analysis;
      const fault = after === analysis ? undefined : verify(this.#grammar, analysis, after, byFile?.redone);
      if (fault && step.plugin) throw blamePlugin(run, fault);
      if (fault)
        return fail(
          `${rolledBack}, since after it ${fault.message}. ${adviseOnRollback(analysis)}`,
          false,
          positionOf(fault.node),
        );
      if (byFile) this.#remember(key, byFile.fileResults);
      const report: StepReport = { step: step.id, status: 'ran', applied: run.applied, skipped: run.skipped };
      return { analysis: after, report, diagnostics: run.warnings, logs: run.logs };
    } catch (error) {
      if (error instanceof z.ZodError) return fail(describeOptionFaults(step, error), true);
      if (error instanceof OptionError) return fail(`The options of \`${step.id}\` are wrong. ${error.message}`, true);
      if (error instanceof PluginError) return fail(`${rolledBack}. ${error.message}`, false, error.position);
      if (error instanceof UnprintableError) {
        return fail(`${rolledBack}: ${error.message}. Turn on preprocessing, or join its lines.`, false);
      }
      if (error instanceof LimitError) return fail(`${rolledBack}. ${error.message}`, false);
      const cause = describeError(error).replace(/\.$/, '');
      return fail(`${rolledBack}: ${cause}. ${adviseOnRollback(analysis)}`, false);
    }
  }

  #remember(key: string, fileResults: FileResults): void {
    this.#fileResults.delete(key);
    this.#fileResults.set(key, fileResults);
    const [oldest] = this.#fileResults.keys();
    if (oldest !== undefined && this.#fileResults.size > REMEMBERED_ENTRIES) this.#fileResults.delete(oldest);
  }
}

const hasDistinctNames = ({ program: { files } }: Analysis): boolean =>
  new Set(files.map(({ name }) => name)).size === files.length;

function warnOfUnknownRoutines(run: StepRun, { step, routines }: PipelineEntry): void {
  const names = new Set(routines ? listUnits(run.analysis.program).map(unitName) : []);
  for (const routine of routines ?? []) {
    if (names.has(routine.toLowerCase())) continue;
    run.warn(
      undefined,
      `The step \`${step}\` is limited to \`${routine}\`, which the workspace does not define.${suggest(routine, names)}`,
    );
  }
}

function warnOfUnknownSeeds(run: StepRun, { step }: PipelineEntry, seeds: readonly string[] = []): void {
  const faults =
    seeds.length > 0
      ? describeUnknownSeeds([run.analysis], seeds)
      : ['The graph has no seeds, so it holds everything.'];
  for (const fault of faults) run.warn(undefined, `The step \`${step}\` is limited to what the seeds reach. ${fault}`);
}
