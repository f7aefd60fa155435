import { parseWorkspace, type Workspace } from '../../engine/workspace.ts';
import { CommandError } from '../errors.ts';
import { printMessage } from '../output/messages.ts';
import { readYaml } from './read-yaml.ts';
import { listUnknownFields, warnOfFields } from './unknown-fields.ts';

/** Reads a workspace without its files, as JSON or YAML. */
export const readConfig = (path: string): Workspace =>
  explainConfigFault(path, () => convertConfig(readConfigFields(path), path));

export function readConfigFields(path: string, allowsRepeats = false): object {
  const config = readYaml(path, allowsRepeats) ?? {};
  if (typeof config === 'object' && !Array.isArray(config)) return config;
  throw new Error('A config is a mapping, with fields such as `pipeline`.');
}

export function convertConfig(config: object, path: string): Workspace {
  const workspace = parseWorkspace({ ...config, files: [] });
  if ('files' in config) printMessage(`${path}: warning: The field \`files\` is ignored: give the files as PATHs.`);
  warnOfFields(listUnknownFields(workspace), path);
  return workspace;
}

/** Makes a fault in a config one of the call, with the config's name. */
export function explainConfigFault<Result>(path: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    if (error instanceof CommandError) throw error;
    throw new CommandError('wrongCall', `${path}: ${(error as Error).message.trim()}`);
  }
}
