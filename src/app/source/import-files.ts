import type { Workspace, WorkspaceFile } from '../../engine/workspace.ts';
import { isFortranName } from '../../source/file-kinds.ts';
import { describeError, formatCount } from '../../source/wording.ts';
import { EXAMPLES } from '../examples/examples.ts';
import { addPlugins, isPluginName } from '../plugins/add-plugins.ts';
import { openStamped } from '../share/stamp.ts';
import { useEncodings } from '../state/files.ts';
import { showNotice } from '../state/notices.ts';
import { keepWork, openNewWork } from '../state/session.ts';
import { isSameValue, withFields } from '../state/values.ts';
import { revealSource } from '../state/view.ts';
import { checkFileCount, checkTotalSize, updateWorkspace, useWorkspace } from '../state/workspace.ts';
import type { Picked } from './picking.ts';
import { readPicked, type ReadFile } from './read-picked.ts';

/** Files join the workspace. A folder, a zip or a saved workspace opens as a new one. */
export async function importFiles(picked: readonly Picked[]): Promise<void> {
  try {
    const content = await readPicked(picked);
    if (content.kind === 'workspace') {
      openStamped(content.workspace, content.name);
      keepWork();
    } else if (content.kind === 'tree') {
      openTree(content.files);
    } else {
      addFiles(content.files.filter(({ name }) => !isPluginName(name)));
      addPlugins(content.files.filter(({ name }) => isPluginName(name)).map(({ name, text }) => ({ name, text })));
    }
  } catch (error) {
    reportFailure(error);
  }
}

function reportFailure(error: unknown): void {
  showNotice({ kind: 'error', message: `Nothing was opened. ${describeError(error)}` });
}

function openTree(files: readonly ReadFile[]): void {
  checkLimits(files, []);
  const bringBack = openNewWork({
    workspace: withFields<Workspace>({ files: files.map(({ name, text }) => ({ name, text })) }, findSettings()),
    encodings: new Map(files.map(({ name, encoding }) => [name, encoding])),
    openFileName: files.find(({ name }) => isFortranName(name))?.name,
  });
  const run = (): void =>
    void bringBack()
      .then(() => addFiles(files))
      .catch(reportFailure);
  showNotice({
    kind: 'info',
    topic: 'opened',
    message: `Opened ${formatCount(files.length, 'file')} as a new workspace.`,
    action: { label: 'Add to the last one', run },
  });
}

/** The user's steps and settings are meant for the new files too. An example's are not. */
function findSettings(): Partial<Workspace> {
  const { pipeline, preprocess, output, lint, plugins } = useWorkspace.getState();
  const isExample = pipeline && EXAMPLES.some((example) => isSameValue(example.workspace.pipeline, pipeline));
  return isExample ? {} : { pipeline, preprocess, output, lint, plugins };
}

/** One with the name of an open file takes its place, which can be undone. */
function addFiles(files: readonly ReadFile[]): void {
  checkLimits(files, useWorkspace.getState().files);
  const encodings = files.map(({ name, encoding }) => [name, encoding] as const);
  const knownEncodings = useEncodings.getState();
  useEncodings.setState(new Map([...knownEncodings, ...encodings]), true);
  const overwritten = mergeFiles(files.map(({ name, text }) => ({ name, text })));
  if (!overwritten[0]) return;

  function undo(): void {
    const earlier = overwritten.map(({ name }) => [name, knownEncodings.get(name) ?? 'utf-8'] as const);
    useEncodings.setState((known) => new Map([...known, ...earlier]), true);
    mergeFiles(overwritten);
  }
  showNotice({
    kind: 'info',
    message: `Replaced ${overwritten.length === 1 ? overwritten[0].name : formatCount(overwritten.length, 'file')}.`,
    action: { label: 'Undo', run: undo },
  });
}

function checkLimits(incoming: readonly ReadFile[], present: readonly WorkspaceFile[]): void {
  const names = new Set<string>();
  for (const { name } of incoming) {
    if (names.has(name)) throw new Error(`Two of these files are named ${name}.`);
    names.add(name);
  }
  const all = [...present.filter(({ name }) => !names.has(name)), ...incoming];
  checkFileCount(all.length);
  checkTotalSize(all.map(({ text }) => text.length));
}

/** Gives the files whose text is gone. */
function mergeFiles(incoming: readonly WorkspaceFile[]): WorkspaceFile[] {
  const incomingByName = new Map(incoming.map((file) => [file.name, file]));
  const { files } = useWorkspace.getState();
  const knownNames = new Set(files.map(({ name }) => name));
  const overwritten = files.filter(({ name, text }) => text !== (incomingByName.get(name)?.text ?? text));
  updateWorkspace({
    files: [
      ...files.map((file) => incomingByName.get(file.name) ?? file),
      ...incoming.filter(({ name }) => !knownNames.has(name)),
    ],
  });
  if (incoming[0]) revealSource({ file: incoming[0].name, line: 1 });
  return overwritten;
}
