import type { Command } from 'commander';
import type { PluginDescription } from '../../engine/plugins/plugin-set.ts';
import type { Workspace } from '../../engine/workspace.ts';
import { createEngine } from '../../index.ts';
import { CommandError } from '../errors.ts';
import { printMessage, reportDiagnostics, showControls } from '../output/messages.ts';
import { addPluginFlag, addPlugins, type PluginFlags } from '../input/plugin-files.ts';
import { readConfig } from '../input/read-config.ts';
import { readPath } from '../input/read-path.ts';
import { formatJson, printResult } from '../output/print-result.ts';

interface ListFlags extends PluginFlags {
  readonly config?: string;
  readonly json?: boolean;
}

export function addPluginsCommand(program: Command): void {
  addPluginFlag(program.command('plugins'))
    .description('list the plugins, each with its name, version and hash')
    .argument('[workspace]', 'a saved workspace or a permalink, whose plugins are listed too')
    .option('--config <file>', 'a workspace without its files, as JSON or YAML')
    .option('--json', 'print JSON')
    .action(listPlugins);
}

async function readSaved(path: string): Promise<Workspace> {
  const content = await readPath(path);
  if (content.kind === 'workspace') return content.workspace;
  throw new CommandError('wrongCall', `${path} is no saved workspace or permalink. Give a plugin with --plugin.`);
}

async function listPlugins(path: string | undefined, flags: ListFlags): Promise<void> {
  const saved = path === undefined ? {} : await readSaved(path);
  const config = flags.config === undefined ? {} : readConfig(flags.config);
  const { workspace, pluginPaths } = addPlugins({ ...saved, ...config, files: [] }, flags);
  const plugins = (await createEngine()).plugins(workspace);
  const pathOf = (file: string): string => pluginPaths.get(file) ?? file;
  if (flags.json) printResult(formatJson(plugins));
  else if (plugins.length === 0) printMessage('No plugin is loaded. Give --plugin FILE, or set REFORT_PLUGINS.');
  else
    printResult(showControls(plugins.map((plugin) => `${describePlugin(plugin, pathOf(plugin.file))}\n`).join('\n')));
  reportDiagnostics(
    plugins.flatMap(({ diagnostics }) => diagnostics),
    { pathOf },
  );
}

function describePlugin({ name, version, hash, steps, rules }: PluginDescription, path: string): string {
  const rows = Object.entries({ file: path, sha256: hash, steps: steps.join(', '), rules: rules.join(', ') });
  const lines = rows.filter(([, value]) => value !== '').map(([label, value]) => `  ${label.padEnd(6)}  ${value}`);
  return [`${name || '(not loaded)'} ${version}`.trimEnd(), ...lines].join('\n');
}
