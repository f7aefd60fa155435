import { existsSync, readFileSync, statSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import { decodePermalink, isPermalink } from '../engine/permalink.ts';
import { parseWorkspace, WorkspaceError, type Workspace } from '../engine/workspace.ts';
import { decodeSource, type DecodedSource } from '../source/encoding.ts';
import { LIMITS } from '../source/limits.ts';
import { BYTE_ORDER_MARK } from '../source/source-text.ts';
import { CommandError, describeCause } from './errors.ts';

/** What one PATH of the command line turned out to be. Paths are absolute. */
export type PathContent =
  | { readonly kind: 'workspace'; readonly workspace: Workspace }
  | { readonly kind: 'piped'; readonly source: DecodedSource }
  | { readonly kind: 'file'; readonly path: string; readonly source: DecodedSource }
  | { readonly kind: 'folder'; readonly path: string; readonly sources: string[]; readonly others: string[] };

const FORTRAN_ENDING = /\.(f|for|ftn|fpp|f77|f90|f95|f03|f08|f18|f23|cuf)$/i;

export async function readPath(path: string): Promise<PathContent> {
  if (path === '-') {
    const source = decodeSource(await buffer(process.stdin));
    return readWorkspaceText(source.text, 'standard input') ?? { kind: 'piped', source };
  }
  if (!existsSync(path) && isPermalink(path)) return readLink(path);
  if (existsSync(path) && statSync(path).isDirectory()) return listFolder(path);
  const source = readText(path);
  const saved = FORTRAN_ENDING.test(path) ? undefined : readWorkspaceText(source.text, path);
  return saved ?? { kind: 'file', path: resolve(path), source };
}

export function readText(path: string): DecodedSource {
  let bytes: Uint8Array | undefined;
  try {
    if (statSync(path).size <= LIMITS.commandWorkspaceSize) bytes = readFileSync(path);
  } catch (error) {
    throw new CommandError('wrongCall', `Cannot read ${path}: ${describeCause(error)}.`);
  }
  if (!bytes) throw describeTooLarge(`${path} holds`);
  return decodeSource(bytes);
}

export function describeTooLarge(subject: string): CommandError {
  const megabytes = LIMITS.commandWorkspaceSize / 2 ** 20;
  return new CommandError('badInput', `${subject} more than ${megabytes} MB, the limit for a workspace.`);
}

export const dropMark = (text: string): string => (text.startsWith(BYTE_ORDER_MARK) ? text.slice(1) : text);

function listFolder(path: string): PathContent {
  const files = globSync('**', { cwd: path })
    .sort()
    .map((name) => resolve(path, name));
  const sources = files.filter((file) => FORTRAN_ENDING.test(file));
  if (sources.length === 0) throw new CommandError('wrongCall', `There is no Fortran file in ${path}.`);
  return { kind: 'folder', path: resolve(path), sources, others: files.filter((file) => !FORTRAN_ENDING.test(file)) };
}

const readLink = (link: string): PathContent => ({
  kind: 'workspace',
  workspace: decodePermalink(link, LIMITS.commandWorkspaceSize),
});

/** A file may also hold a link, since a long one does not fit on a command line. */
function readWorkspaceText(text: string, path: string): PathContent | undefined {
  const content = dropMark(text).trim();
  try {
    if (/^(?:(?:https?|file):\S*)?#v\d/.test(content)) return readLink(content);
    if (!content.startsWith('{') && !/\.json$/i.test(path)) return undefined;
    return { kind: 'workspace', workspace: parseWorkspace(JSON.parse(content)) };
  } catch (error) {
    if (error instanceof SyntaxError) throw new WorkspaceError(`${path} is not valid JSON: ${error.message}`);
    if (error instanceof WorkspaceError) throw new WorkspaceError(`${path}: ${error.message}`);
    throw error;
  }
}
