import type { LogLine } from '../plugins/sandbox/sandbox.ts';
import { type Diagnostic, type Span } from '../source/diagnostic.ts';

export interface OutputFile {
  readonly name: string;
  readonly text: string;
}

export interface SkippedPlace {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly reason: string;
  /** The step lacks knowledge rather than has proof, so `trust` would let it go on. */
  readonly trustWouldHelp?: boolean;
  /** Other places that the reason speaks of, such as the two accesses of a dependence. */
  readonly related?: readonly Span[];
}

export type { Span };

/** One for each entry of the pipeline, in its order. */
export interface StepReport {
  readonly step: string;
  /** `failed`: its options were wrong, or it threw or broke the code and was rolled back. A diagnostic says which. */
  readonly status: 'ran' | 'disabled' | 'failed';
  readonly applied: number;
  readonly skipped: readonly SkippedPlace[];
  /** The diagnostic's message, where the step failed. */
  readonly failure?: string;
  /** The step failed on its id or its options, before it could run. */
  readonly isMisconfigured?: boolean;
}

export interface TransformResult {
  readonly files: readonly OutputFile[];
  readonly steps: readonly StepReport[];
  readonly diagnostics: readonly Diagnostic[];
  /** How many statements were read. */
  readonly statements: number;
  /** What the plugins wrote with `console`. Absent without plugins. */
  readonly logs?: readonly LogLine[];
}

/** A step as forms, help texts and the manual show it. */
export interface StepDescription {
  readonly id: string;
  readonly group: 'statements' | 'names' | 'layout' | 'loops' | 'plugins';
  /** The name of the file of the plugin that brought it. */
  readonly plugin?: string;
  readonly summary: string;
  readonly why: string;
  /** It changes behaviour on purpose. */
  readonly changesBehaviour: boolean;
  /** The JSON Schema of its options. */
  readonly options: Record<string, unknown>;
  readonly example: { readonly text: string; readonly name?: string; readonly options?: Record<string, unknown> };
}
