import type { QuickJs } from '../plugins/sandbox/machine.ts';
import type { Outline } from '../print/outline/outline.ts';
import type { SymbolTable } from '../print/outline/symbols.ts';
import type { Position } from '../source/diagnostic.ts';
import type { LoopTarget } from '../steps/loops/target.ts';
import type { Step } from '../steps/step.ts';
import { loadGrammar, type WasmSources } from '../syntax/grammar.ts';
import { createBugTools, type BugTools } from './bug-tools.ts';
import { describeStep } from './describe-step.ts';
import { makeGraphResult, type GraphResult } from './graph-result.ts';
import { makeIrResult, makeOutlineView, makeSymbolView, type FileView, type IrResult } from './ir-result.ts';
import { createLazyLinter } from './lint/lazy-linter.ts';
import type { Linter } from './lint/linter.ts';
import { makeLoopGraph, type LoopGraph } from './loop-graph.ts';
import { findLoopInfos, tryOnLoop, type LineRange, type LoopInfo, type LoopTrial } from './loop-info.ts';
import { findNameInfo, type NameInfo } from './name-info.ts';
import { addRuleRemarks, createLazyPlugins, listLogs } from './plugins/lazy-plugins.ts';
import type { ParsedWorkspace, PluginDescription } from './plugins/plugin-set.ts';
import { printWorkspace } from './print-workspace.ts';
import type { TransformOptions } from './progress.ts';
import type { StepDescription, TransformResult } from './results.ts';
import { createRunner, reportSteps, type Outcome } from './runner.ts';
import { makeShareResult, planShare, type ShareRequest, type ShareResult } from './shares.ts';
import { makeSourceMap, type SourceMap } from './source-map.ts';
import { parseWorkspace, type Workspace } from './workspace.ts';

/** Each method throws a `WorkspaceError` for a workspace that is not valid. Faults in the Fortran are diagnostics. */
export interface Engine extends Linter, BugTools {
  transform(workspace: Workspace, options?: TransformOptions): TransformResult;
  /** The IR as text, in the form and at the stage that the workspace's `ir` asks for. */
  ir(workspace: Workspace): IrResult;
  /** The IR of one file as rows, for a viewer. */
  outline(workspace: Workspace): FileView<Outline>;
  /** The names of each scope of one file. */
  symbols(workspace: Workspace): FileView<SymbolTable[]>;
  graph(workspace: Workspace): GraphResult;
  /** Where each statement of one output file came from. Undefined for a file that is not printed from the IR. */
  sourceMap(workspace: Workspace, file: string): SourceMap | undefined;
  /** What the name at a place of the source is, and where else it stands. The pipeline is not run. */
  lookUp(workspace: Workspace, position: Position): NameInfo | undefined;
  /** The loops that start in some lines of the source, or else the innermost one around them. The pipeline is not run. */
  loops(workspace: Workspace, lines: LineRange): LoopInfo[];
  /** One loop's statements and dependences, in the source. */
  loopGraph(workspace: Workspace, target: LoopTarget): LoopGraph | undefined;
  /** What a step would do to one loop, at the end of the pipeline. */
  tryOnLoop(workspace: Workspace, step: string, target: LoopTarget): LoopTrial;
  /** The steps that a pipeline can name; with a workspace, those of its plugins too. */
  steps(workspace?: Workspace): StepDescription[];
  /** Handles of the code after the pipeline, to read and to edit. */
  parse(workspace: Workspace): ParsedWorkspace;
  /** Loads the workspace's plugins, and tells what each is and brings. */
  plugins(workspace: Workspace): PluginDescription[];
}

/** What the command needs beyond the library's interface. */
export interface SharingEngine extends Engine {
  /** For a workspace that `canBeShared`. Undefined where the shares would overlap too much. */
  transformShare(workspace: Workspace, request: ShareRequest, options?: TransformOptions): ShareResult | undefined;
}

export async function loadEngine(
  wasm: WasmSources,
  steps?: readonly Step[],
  loadQuickJs?: () => QuickJs,
): Promise<SharingEngine> {
  // Not imported at the top, since the page's worker fetches each step apart.
  const { STEPS } = await import('../steps/registry.ts');
  const { engine, loadLint, loadPlugins } = await startEngine(wasm, steps ?? STEPS);
  await Promise.all([loadLint(), loadQuickJs && loadPlugins(loadQuickJs)]);
  return engine;
}

/** An engine that lacks the code of lint until `loadLint` has settled, and that of plugins until `loadPlugins` has. */
export async function startEngine(
  wasm: WasmSources,
  steps: readonly Step[],
  describe: (step: Step) => StepDescription = describeStep,
): Promise<{
  engine: SharingEngine;
  loadLint(): Promise<void>;
  loadPlugins(loadQuickJs: () => QuickJs): Promise<void>;
}> {
  const grammar = await loadGrammar(wasm);
  const plugins = createLazyPlugins(grammar, steps);
  const runToKeep = createRunner(grammar, steps, plugins.find);
  // For results that are plain data, and hold no node.
  const run = (workspace: Workspace): Outcome => runToKeep(workspace, { isBrief: true });
  const { linter, load: loadLint } = createLazyLinter(grammar, run, (workspace) => plugins.find(workspace).rules);
  const engine: SharingEngine = {
    ...linter,
    ...createBugTools({ run: runToKeep, linter, loadLint, listSteps: (workspace) => engine.steps(workspace) }),
    lint: (workspace, options) => addRuleRemarks(linter.lint(workspace, options), plugins.find(workspace), workspace),
    transform(workspace, options) {
      const outcome = runToKeep(workspace, { isBrief: true, onProgress: options?.onProgress });
      return {
        files: printWorkspace(outcome),
        steps: reportSteps(outcome),
        diagnostics: outcome.diagnostics,
        statements: outcome.input.statementCount,
        ...listLogs(outcome),
      };
    },
    transformShare(workspace, request, options) {
      const use = { isBrief: true, onProgress: options?.onProgress };
      const share = planShare(runToKeep({ ...workspace, pipeline: [] }, use).analysis, request);
      return share && makeShareResult(runToKeep(workspace, { ...use, share }), share);
    },
    ir: (workspace) => makeIrResult(run(workspace)),
    outline: (workspace) => makeOutlineView(run(workspace)),
    symbols: (workspace) => makeSymbolView(run(workspace)),
    graph: (workspace) => makeGraphResult(run(workspace)),
    sourceMap: (workspace, file) => makeSourceMap(run(workspace), file),
    lookUp: (workspace, position) => findNameInfo(run({ ...workspace, pipeline: [] }).analysis, position),
    loops: (workspace, lines) => findLoopInfos(run({ ...workspace, pipeline: [] }).analysis, lines),
    loopGraph: (workspace, target) => makeLoopGraph(run({ ...workspace, pipeline: [] }).analysis, target),
    tryOnLoop: (workspace, step, target) => tryOnLoop(run, workspace, step, target),
    steps: (workspace) => [...steps, ...(workspace ? plugins.find(parseWorkspace(workspace)).steps : [])].map(describe),
    parse: (workspace) => plugins.open(runToKeep(workspace)),
    plugins: (workspace) => structuredClone([...plugins.find(parseWorkspace(workspace)).descriptions]),
  };
  return { engine, loadLint, loadPlugins: plugins.load };
}
