// What the rest of the engine knows of plugins. The code behind it is loaded apart.
import type { Rule } from '../../lint/rule.ts';
import type { WorkspaceHandle } from '../../plugins/handles/api.ts';
import type { LogLine } from '../../plugins/sandbox/sandbox.ts';
import type { Diagnostic } from '../../source/diagnostic.ts';
import type { Step } from '../../steps/step.ts';
import type { Outcome } from '../runner.ts';
import type { Workspace } from '../workspace.ts';

export interface PluginDescription {
  /** Its name in the workspace. */
  readonly file: string;
  /** The name and version that it gives itself. Empty where it could not be loaded. */
  readonly name: string;
  readonly version: string;
  /** The SHA-256 of its text in UTF-8, in hexadecimal. */
  readonly hash: string;
  /** The ids that it registered. */
  readonly steps: readonly string[];
  readonly rules: readonly string[];
  /** Why it could not be loaded, and each id that is taken. */
  readonly diagnostics: readonly Diagnostic[];
}

/** Handles of the code after the pipeline. Their edits show in `print`, and change no workspace. */
export interface ParsedWorkspace extends WorkspaceHandle {
  readonly diagnostics: readonly Diagnostic[];
}

export interface Remarks {
  readonly diagnostics: readonly Diagnostic[];
  readonly logs: readonly LogLine[];
}

export interface PluginSet extends Remarks {
  readonly descriptions: readonly PluginDescription[];
  readonly steps: readonly Step[];
  readonly rules: readonly Rule[];
  /** The errors and the console of the rules that are on, from their last run on each file. */
  listRuleRemarks(workspace: Workspace): Remarks;
}

export interface PluginHost {
  load(plugins: NonNullable<Workspace['plugins']>): PluginSet;
  open(outcome: Outcome): ParsedWorkspace;
}

const NOTHING: Remarks = { diagnostics: [], logs: [] };

export const NO_PLUGINS: PluginSet = {
  ...NOTHING,
  descriptions: [],
  steps: [],
  rules: [],
  listRuleRemarks: () => NOTHING,
};
