import { statSync } from 'node:fs';
import { isAbsolute, relative, sep } from 'node:path';

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return !isAbsolute(way) && way.split(sep)[0] !== '..';
}

export const withSlashes = (path: string): string => path.split(sep).join('/');

/** From the folder if it lies below it, and otherwise as it is. */
export const nameFrom = (folder: string, path: string): string =>
  withSlashes(isInside(folder, path) ? relative(folder, path) : path);

export function isPlainFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
