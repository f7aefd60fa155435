import type { Engine } from './engine/engine.ts';
import { createNodeEngine } from './node-engine.ts';

export type { AnonymiseResult } from './engine/anonymise/anonymise.ts';
export type { Engine } from './engine/engine.ts';
export type { GraphResult } from './engine/graph-result.ts';
export type { FileView, IrResult } from './engine/ir-result.ts';
export type { FixOptions, FixResult, LintOptions, LintResult, RuleDescription } from './engine/lint/linter.ts';
export type { LoopGraph } from './engine/loop-graph.ts';
export type { LoopInfo, LoopTrial } from './engine/loop-info.ts';
export type { NameInfo } from './engine/name-info.ts';
export { decodePermalink, encodePermalink } from './engine/permalink.ts';
export type { ParsedWorkspace, PluginDescription } from './engine/plugins/plugin-set.ts';
export type { Progress, TransformOptions } from './engine/progress.ts';
export type { OutputFile, SkippedPlace, Span, StepDescription, StepReport, TransformResult } from './engine/results.ts';
export type { MappedStatement, SourceMap } from './engine/source-map.ts';
export type { ShrinkOptions, ShrinkProgress } from './engine/shrink/search.ts';
export type { ShrinkResult } from './engine/shrink/shrink.ts';
export type { Symptom } from './engine/shrink/symptom.ts';
export { WorkspaceError, type PipelineEntry, type Workspace, type WorkspaceFile } from './engine/workspace.ts';
export type { GraphEdge, GraphNode } from './graph/graph.ts';
export type { FileReport, Problem } from './lint/problem.ts';
export type { ReportFormat } from './lint/reports/formats.ts';
export type { Plugin, PluginOption, PluginRule, PluginStep } from './plugins/definition.ts';
export type * from './plugins/handles/api.ts';
export type { LogLine } from './plugins/sandbox/sandbox.ts';
export type { Outline } from './print/outline/outline.ts';
export type { SymbolRow, SymbolTable } from './print/outline/symbols.ts';
export type { Diagnostic, Position, TextFix } from './source/diagnostic.ts';

/** Loads the WebAssembly parser. One engine serves any number of workspaces. */
export function createEngine(): Promise<Engine> {
  return createNodeEngine();
}
