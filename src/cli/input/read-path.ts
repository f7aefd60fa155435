import { closeSync, existsSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import { decodePermalink, isPermalink } from '../../engine/permalink.ts';
import { parseWorkspace, WorkspaceError, type Workspace } from '../../engine/workspace.ts';
import { decodeSource, type DecodedSource } from '../../source/encoding.ts';
import { isFortranName, isSourcePath } from '../../source/file-kinds.ts';
import { LIMITS } from '../../source/limits.ts';
import { byteOrderMarkOf } from '../../source/source-text.ts';
import { formatMegabytes } from '../../source/wording.ts';
import { isZip, readZip, ZipError } from '../../source/zip.ts';
import { CommandError, describeCause } from '../errors.ts';
import { listUnknownFields, warnOfFields } from './unknown-fields.ts';

/** What one PATH of the command line turned out to be. Paths are absolute. */
export type PathContent =
  | { readonly kind: 'workspace'; readonly workspace: Workspace }
  /** Files that are not on the disk: those of a zip, or standard input. */
  | { readonly kind: 'loose'; readonly files: readonly (DecodedSource & { readonly name: string })[] }
  | { readonly kind: 'file'; readonly path: string; readonly source: DecodedSource }
  | { readonly kind: 'folder'; readonly path: string; readonly sources: string[]; readonly others: string[] };

const PIPED_NAME = 'stdin.f90';

export async function readPath(path: string): Promise<PathContent> {
  if (path === '-') {
    const source = decodeSource(await readStream(process.stdin, 'Standard input'));
    const saved = readWorkspaceText(source.text, 'standard input');
    return saved ?? { kind: 'loose', files: [{ ...source, name: PIPED_NAME }] };
  }
  if (!existsSync(path) && isPermalink(path)) return readLink(path);
  if (existsSync(path) && statSync(path).isDirectory()) return listFolder(path);
  const bytes = readBytes(path);
  if (isZip(bytes)) return readArchive(bytes, path);
  const source = decodeSource(bytes);
  const saved = isFortranName(path) ? undefined : readWorkspaceText(source.text, path);
  return saved ?? { kind: 'file', path: resolve(path), source };
}

export const readText = (path: string): DecodedSource => decodeSource(readBytes(path));

const PIECE_BYTES = 2 ** 16;

function readBytes(path: string): Uint8Array {
  let bytes: Uint8Array | undefined;
  try {
    const stats = statSync(path);
    if (!stats.isFile()) bytes = readOfUnknownSize(path);
    else if (stats.size <= LIMITS.commandWorkspaceSize) bytes = readFileSync(path);
  } catch (error) {
    throw new CommandError('wrongCall', `Cannot read ${path}: ${describeCause(error)}.`);
  }
  if (!bytes) throw describeTooLarge(`${path} holds`);
  return bytes;
}

/** A pipe or a device, which may never end. Undefined past the limit. */
function readOfUnknownSize(path: string): Uint8Array | undefined {
  const descriptor = openSync(path, 'r');
  try {
    const pieces: Uint8Array[] = [];
    const buffer = Buffer.alloc(PIECE_BYTES);
    let size = 0;
    while (size <= LIMITS.commandWorkspaceSize) {
      const length = readSync(descriptor, buffer);
      if (length === 0) return Buffer.concat(pieces);
      pieces.push(Buffer.from(buffer.subarray(0, length)));
      size += length;
    }
    return undefined;
  } finally {
    closeSync(descriptor);
  }
}

async function readStream(stream: AsyncIterable<Uint8Array>, name: string): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  for await (const piece of stream) {
    size += piece.length;
    if (size > LIMITS.commandWorkspaceSize) throw describeTooLarge(`${name} holds`);
    pieces.push(piece);
  }
  return Buffer.concat(pieces);
}

function readArchive(archive: Uint8Array, path: string): PathContent {
  try {
    const entries = readZip(archive, isSourcePath, LIMITS.commandWorkspaceSize);
    if (entries.length === 0) throw new CommandError('wrongCall', `There is no Fortran file in ${path}.`);
    return { kind: 'loose', files: entries.map(({ name, bytes }) => ({ ...decodeSource(bytes), name })) };
  } catch (error) {
    throw error instanceof ZipError ? new CommandError('badInput', `${path}: ${error.message}`) : error;
  }
}

export function describeTooLarge(subject: string): CommandError {
  const limit = formatMegabytes(LIMITS.commandWorkspaceSize);
  return new CommandError('badInput', `${subject} more than ${limit}, the limit for a workspace.`);
}

export const dropMark = (text: string): string => text.slice(byteOrderMarkOf(text).length);

function listFolder(path: string): PathContent {
  const files = globSync('**', { cwd: path })
    .sort()
    .map((name) => resolve(path, name));
  const sources = files.filter((file) => isFortranName(file));
  if (sources.length === 0) throw new CommandError('wrongCall', `There is no Fortran file in ${path}.`);
  return { kind: 'folder', path: resolve(path), sources, others: files.filter((file) => !isFortranName(file)) };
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
    const workspace = parseWorkspace(JSON.parse(content));
    // A later release may have written more fields, so only what looks like a slip is worth a warning.
    warnOfFields(
      listUnknownFields(workspace).filter(({ closest }) => closest !== undefined),
      path,
    );
    return { kind: 'workspace', workspace };
  } catch (error) {
    if (error instanceof SyntaxError) throw new WorkspaceError(`${path} is not valid JSON: ${error.message}`);
    if (error instanceof WorkspaceError) throw new WorkspaceError(`${path}: ${error.message}`);
    throw error;
  }
}
