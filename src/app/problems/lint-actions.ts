// What the pane and the editor's quick fixes do to the workspace.
import type { FixOptions, RuleDescription } from '../../engine/lint/linter.ts';
import type { WorkspaceFile } from '../../engine/workspace.ts';
import type { LintSettings } from '../../lint/options.ts';
import { describeError, formatCount } from '../../source/wording.ts';
import { callEngine } from '../../worker/engine-client.ts';
import { showNotice } from '../state/notices.ts';
import { withOptionalFields } from '../state/values.ts';
import { updateWorkspace, useWorkspace } from '../state/workspace.ts';
import { pickLintInput, useLint } from './lint-run.ts';

export type RuleSetting = NonNullable<LintSettings['rules']>[string];

/** `undefined` removes a field. */
export function updateLintSettings(fields: Partial<LintSettings>): void {
  updateWorkspace({ lint: withOptionalFields(useWorkspace.getState().lint ?? {}, fields) });
}

export function isInPreset({ presets }: RuleDescription, { preset = 'general' }: LintSettings = {}): boolean {
  return preset === 'all' || presets.includes(preset);
}

/** A setting that says no more than the preset is left out, which keeps links short. */
export function setRule(id: string, setting: RuleSetting | undefined): void {
  const { lint } = useWorkspace.getState();
  const rule = useLint.getState().rules?.find((known) => known.id === id);
  const isImplied = rule !== undefined && setting === isInPreset(rule, lint);
  updateLintSettings({ rules: withOptionalFields(lint?.rules ?? {}, { [id]: isImplied ? undefined : setting }) });
}

export function turnRuleOff(id: string): void {
  const before = useWorkspace.getState().lint?.rules?.[id];
  setRule(id, false);
  showNotice({ kind: 'info', message: `Turned off ${id}.`, action: { label: 'Undo', run: () => setRule(id, before) } });
}

/** Makes one problem's fix, or those of some files, or all. */
export async function fixProblems(options: Pick<FixOptions, 'problem' | 'files'>): Promise<void> {
  const workspace = pickLintInput(useWorkspace.getState());
  try {
    const { files, fixed, diagnostics } = await callEngine('fix', [workspace, options]);
    const after = workspace.files.map((file, index) => {
      const text = files[index]?.text ?? file.text;
      return text === file.text ? file : { ...file, text };
    });
    const [dropped, ...others] = diagnostics.filter(({ severity }) => severity === 'warning');
    if (dropped) {
      const more = others.length > 0 ? ` So ${others.length === 1 ? 'was 1' : `were ${others.length}`} more.` : '';
      showNotice({ kind: 'error', message: `${dropped.file}:${dropped.line}: ${dropped.message}${more}` });
    }
    if (dropped && fixed.length === 0) return;
    if (fixed.length === 0 || !swapFiles(workspace.files, after)) {
      showNotice({ kind: 'info', message: 'The code has changed meanwhile, so nothing was fixed.' });
    } else if (!options.problem) {
      const action = { label: 'Undo', run: () => undoFixes(after, workspace.files) };
      showNotice({ kind: 'info', message: `Fixed ${formatCount(fixed.length, 'problem')}.`, action });
    }
  } catch (error) {
    showNotice({ kind: 'error', message: `Nothing was fixed. ${describeError(error)}` });
  }
}

function undoFixes(fixed: readonly WorkspaceFile[], before: readonly WorkspaceFile[]): void {
  if (swapFiles(fixed, before)) return;
  showNotice({ kind: 'error', message: 'The code has changed since the fixes. Undo them in the editor.' });
}

/** Gives false, and changes nothing, where one of the files that differ has been edited meanwhile. */
function swapFiles(old: readonly WorkspaceFile[], replacements: readonly WorkspaceFile[]): boolean {
  const { files } = useWorkspace.getState();
  const texts = new Map(files.map(({ name, text }) => [name, text]));
  const changed = new Map<string, string>();
  for (const [index, { name, text }] of old.entries()) {
    const newText = replacements[index]?.text ?? text;
    if (newText === text) continue;
    if (texts.get(name) !== text) return false;
    changed.set(name, newText);
  }
  updateWorkspace({
    files: files.map((file) => (changed.has(file.name) ? { ...file, text: changed.get(file.name) ?? '' } : file)),
  });
  return true;
}
