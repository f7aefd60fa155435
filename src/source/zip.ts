import { Unzip, UnzipInflate, unzipSync } from 'fflate';
import { LIMITS } from './limits.ts';
import { formatMegabytes } from './wording.ts';

export interface ZipEntry {
  /** As the archive spells it, with forward slashes. It may be absolute or hold `..`. */
  readonly name: string;
  readonly bytes: Uint8Array;
}

export class ZipError extends Error {}

/** Deflate packs at most about 1,000 to 1, so a piece overshoots its entry's stated size by 8 MB at worst. */
const PIECE_BYTES = 8192;
const STORED = 0;
const DEFLATED = 8;
const DAMAGED = 'The zip is damaged, cut off or encrypted.';

export const isZip = (bytes: Uint8Array): boolean =>
  bytes[0] === 0x50 && bytes[1] === 0x4b && (bytes[2] === 3 || bytes[2] === 5);

/** The wanted files of a zip, which together may inflate to `maxBytes`. Throws a `ZipError` that says what is wrong. */
export function readZip(archive: Uint8Array, isWanted: (name: string) => boolean, maxBytes: number): ZipEntry[] {
  try {
    const sizes = listSizes(archive, isWanted);
    if (sizes.size > LIMITS.fileCount) {
      throw new ZipError(`The zip holds more than ${LIMITS.fileCount} files, the limit for a workspace.`);
    }
    if ([...sizes.values()].reduce((sum, size) => sum + size, 0) > maxBytes) {
      throw new ZipError(`The zip holds more than ${formatMegabytes(maxBytes)}, the limit for a workspace.`);
    }
    return inflateEntries(archive, sizes);
  } catch (error) {
    throw error instanceof ZipError ? error : new ZipError(DAMAGED, { cause: error });
  }
}

/** From the archive's directory, without inflating anything. */
function listSizes(archive: Uint8Array, isWanted: (name: string) => boolean): Map<string, number> {
  const sizes = new Map<string, number>();
  unzipSync(archive, {
    filter({ name, originalSize, compression }) {
      if (name.endsWith('/') || !isWanted(name)) return false;
      if (sizes.has(name)) throw new ZipError(`The zip holds two files named ${name}.`);
      if (compression !== STORED && compression !== DEFLATED) {
        throw new ZipError(`${name} is packed by method ${compression}. Only deflate is read.`);
      }
      sizes.set(name, originalSize);
      return false;
    },
  });
  return sizes;
}

/** As a stream, since the directory may lie about a size. */
function inflateEntries(archive: Uint8Array, sizes: ReadonlyMap<string, number>): ZipEntry[] {
  const entries: ZipEntry[] = [];
  const awaited = new Map(sizes);
  const unzip = new Unzip((file) => {
    const size = awaited.get(file.name);
    if (size === undefined) return;
    awaited.delete(file.name);
    const bytes = new Uint8Array(size);
    let filled = 0;
    file.ondata = (error, piece, isLast) => {
      if (error) throw error;
      if (filled + piece.length > size) throw new ZipError(`The zip is damaged: ${file.name} is larger than it says.`);
      bytes.set(piece, filled);
      filled += piece.length;
      if (isLast && filled === size) entries.push({ name: file.name.replaceAll('\\', '/'), bytes });
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  for (let at = 0; at < archive.length && entries.length < sizes.size; at += PIECE_BYTES) {
    unzip.push(archive.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= archive.length);
  }
  if (entries.length < sizes.size) throw new ZipError(DAMAGED);
  return entries;
}
