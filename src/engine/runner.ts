import type { Analysis } from '../analysis/analysis.ts';
import type { Diagnostic } from '../source/diagnostic.ts';
import type { Step } from '../steps/step.ts';
import type { Grammar } from '../syntax/grammar.ts';
import { Pipeline, type PipelineOptions, type Stage } from './pipeline.ts';
import { NO_PLUGINS, type PluginSet } from './plugins/plugin-set.ts';
import { WorkspaceReader, type Input } from './read-workspace.ts';
import type { StepReport } from './results.ts';
import { parseWorkspace, type Workspace } from './workspace.ts';

/** A workspace, read and put through its pipeline: what each of the engine's results is made from. */
export interface Outcome {
  readonly workspace: Workspace;
  readonly input: Input;
  readonly plugins: PluginSet;
  readonly stages: readonly Stage[];
  /** After the last step. */
  readonly analysis: Analysis;
  readonly diagnostics: Diagnostic[];
}

interface Use extends PipelineOptions {
  readonly isBrief: boolean;
}

export const reportSteps = ({ stages }: Outcome): StepReport[] => stages.map(({ report }) => structuredClone(report));

export function createRunner(
  grammar: Grammar,
  steps: readonly Step[],
  findPlugins: (workspace: Workspace) => PluginSet = () => NO_PLUGINS,
): (workspace: unknown, use?: Use) => Outcome {
  const reader = new WorkspaceReader(grammar);
  const pipeline = new Pipeline(grammar, steps);
  return (given, use) => {
    const workspace = parseWorkspace(given);
    const input = reader.read(workspace, use?.isBrief, use?.onProgress);
    const plugins = findPlugins(workspace);
    const stages = pipeline.run(input.analysis, workspace.pipeline ?? [], workspace.graph, plugins.steps, use);
    // Copied, since callers may change what they are given while the originals stay in the caches.
    const diagnostics = structuredClone([plugins, input, ...stages].flatMap((part) => part.diagnostics));
    return { workspace, input, plugins, stages, analysis: stages.at(-1)?.analysis ?? input.analysis, diagnostics };
  };
}
