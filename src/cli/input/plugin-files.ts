// The plugins that a call names: by `--plugin`, and in the environment.
import { readFileSync, statSync } from 'node:fs';
import { basename, delimiter, join, resolve } from 'node:path';
import type { Command } from 'commander';
import type { Engine } from '../../engine/engine.ts';
import type { Workspace } from '../../engine/workspace.ts';
import { LIMITS } from '../../source/limits.ts';
import { formatMegabytes } from '../../source/wording.ts';
import { CommandError, describeCause } from '../errors.ts';
import { reportDiagnostics } from '../output/messages.ts';
import { isPlainFile } from '../paths.ts';

export interface PluginFlags {
  readonly plugin?: readonly string[];
}

export interface WithPlugins {
  readonly workspace: Workspace;
  /** Of the plugins from the disk, by their names in the workspace. */
  readonly pluginPaths: ReadonlyMap<string, string>;
}

export const addPluginFlag = (command: Command): Command =>
  command.option(
    '--plugin <file>',
    'load a plugin, besides those that REFORT_PLUGINS names in the folders of REFORT_PLUGIN_PATH',
    (file: string, earlier: readonly string[] = []) => [...earlier, file],
  );

function findNamedPlugins({ REFORT_PLUGINS: names = '', REFORT_PLUGIN_PATH: path = '' }: NodeJS.ProcessEnv): string[] {
  const folders = path.split(delimiter).filter(Boolean);
  const listed = names.split(new RegExp(`[,\\s${delimiter}]+`)).filter(Boolean);
  return listed.map((name) => {
    const files = /\.m?js$/.test(name) ? [name] : [`${name}.js`, `${name}.mjs`];
    const found = folders.flatMap((folder) => files.map((file) => join(folder, file))).find(isPlainFile);
    if (found !== undefined) return found;
    const why =
      folders.length > 0
        ? `no folder of REFORT_PLUGIN_PATH (${path}) has ${files[0]}`
        : 'REFORT_PLUGIN_PATH names no folder';
    throw new CommandError('wrongCall', `REFORT_PLUGINS names \`${name}\`, but ${why}.`);
  });
}

function readPlugin(path: string): string {
  try {
    const stats = statSync(path);
    if (!stats.isFile()) throw new Error('it is no file');
    if (stats.size > LIMITS.pageWorkspaceSize)
      throw new Error(`it is over ${formatMegabytes(LIMITS.pageWorkspaceSize)}`);
    return readFileSync(path, 'utf8');
  } catch (error) {
    throw new CommandError('wrongCall', `The plugin ${path} cannot be read: ${describeCause(error)}.`);
  }
}

/** A plugin from the disk takes the place of one that the workspace has under its name, or with its text. */
export function addPlugins(base: Workspace, { plugin: given = [] }: PluginFlags): WithPlugins {
  const paths = new Map([...findNamedPlugins(process.env), ...given].map((path) => [resolve(path), path]));
  const pluginPaths = new Map<string, string>();
  // A link must not give away the folders of whoever made it.
  const read = [...paths.values()].map((path) => {
    let name = basename(path);
    for (let count = 2; pluginPaths.has(name); count++) name = `${count}-${basename(path)}`;
    pluginPaths.set(name, path);
    return { name, text: readPlugin(path) };
  });
  if (read.length === 0) return { workspace: base, pluginPaths };
  const isKept = ({ name, text }: { name: string; text: string }): boolean =>
    !pluginPaths.has(name) && !read.some((other) => other.text === text);
  return { workspace: { ...base, plugins: [...(base.plugins ?? []).filter(isKept), ...read] }, pluginPaths };
}

/** A fault in a plugin ends the command, where the call asked for that plugin or the pipeline lacks a step. */
export function requireSoundPlugins({ workspace, pluginPaths }: WithPlugins, engine: Engine): void {
  const faults = engine.plugins(workspace).flatMap(({ diagnostics }) => diagnostics);
  if (faults.length === 0) return;
  const ids = new Set(engine.steps(workspace).map(({ id }) => id));
  const lacksStep = workspace.pipeline?.some(({ step, enabled }) => enabled !== false && !ids.has(step));
  if (!lacksStep && !faults.some(({ file }) => pluginPaths.has(file))) return;
  reportDiagnostics(faults, { pathOf: (file) => pluginPaths.get(file) ?? file });
  throw new CommandError('badInput', 'Nothing was done, since a plugin has an error.');
}

/** The plugins of a call that takes no files. */
export function loadPluginsAlone(flags: PluginFlags, engine: Engine): Workspace {
  const withPlugins = addPlugins({ files: [] }, flags);
  requireSoundPlugins(withPlugins, engine);
  return withPlugins.workspace;
}
