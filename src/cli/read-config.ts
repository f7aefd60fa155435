import { parse } from 'yaml';
import { parseWorkspace, workspaceSchema, type Workspace } from '../engine/workspace.ts';
import { CommandError } from './errors.ts';
import { printMessage } from './messages.ts';
import { dropMark, readText } from './read-path.ts';

/** Reads a workspace without its files, as JSON or YAML. */
export function readConfig(path: string): Workspace {
  const text = dropMark(readText(path).text);
  try {
    // JSON is YAML too, but its own parser explains its own faults better.
    const config: unknown = (/\.json$/i.test(path) ? JSON.parse(text) : parse(text.replace(/\r(?!\n)/g, '\n'))) ?? {};
    if (typeof config !== 'object' || Array.isArray(config)) {
      throw new Error('A config is a mapping, with fields such as `pipeline`.');
    }
    const workspace = parseWorkspace({ ...config, files: [] });
    const known = Object.keys(workspaceSchema.shape).filter((field) => field !== 'files');
    for (const field of Object.keys({ ...config })) {
      if (known.includes(field) || field === '$schema') continue;
      printMessage(`${path}: warning: The field \`${field}\` is ignored. A config has ${known.join(', ')}.`);
    }
    return workspace;
  } catch (error) {
    throw new CommandError('wrongCall', `${path}: ${(error as Error).message.trim()}`);
  }
}
