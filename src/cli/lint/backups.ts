import { extname } from 'node:path';
import { CommandError } from '../errors.ts';
import { isPlainFile } from '../paths.ts';

/** With its dot. */
export function readBackupSuffix(given: string | null | undefined): string | undefined {
  if (!given) return undefined;
  if (/[\\/]/.test(given)) throw new CommandError('wrongCall', `The backup suffix "${given}" may hold no slash.`);
  return given.replace(/^\.?/, '.');
}

function splitEnding(path: string): [stem: string, ending: string] {
  const ending = extname(path);
  return [path.slice(0, path.length - ending.length), ending];
}

/** `a.F90` is kept as `a.bak.F90`. */
export const nameBackup = (path: string, suffix: string): string => splitEnding(path).join(suffix);

export function isBackup(path: string, suffix: string): boolean {
  const [stem, ending] = splitEnding(path);
  return stem.endsWith(suffix) && isPlainFile(stem.slice(0, -suffix.length) + ending);
}
