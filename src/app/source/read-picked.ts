import { decodePermalink } from '../../engine/permalink.ts';
import { parseWorkspace, type Workspace } from '../../engine/workspace.ts';
import { decodeSource, type DecodedSource } from '../../source/encoding.ts';
import { isFortranName, isHiddenPath, isSourcePath, listIncludes } from '../../source/file-kinds.ts';
import { LIMITS } from '../../source/limits.ts';
import { makeSafeNames } from '../../source/safe-names.ts';
import { describeError } from '../../source/wording.ts';
import { isZip, readZip } from '../../source/zip.ts';
import { checkFileCount, checkTotalSize } from '../state/workspace.ts';
import type { Picked } from './picking.ts';

export type ReadFile = DecodedSource & { readonly name: string };

export type PickedContent =
  | { readonly kind: 'workspace'; readonly name: string; readonly workspace: Workspace }
  /** `tree`: from a folder or a zip. */
  | { readonly kind: 'files' | 'tree'; readonly files: readonly ReadFile[] };

/** Reads the wanted files of a folder or a zip. */
type TreeReader = (isWanted: (path: string) => boolean) => Promise<ReadFile[]>;

/** An archive may hold much beside its Fortran, but is read into memory whole. */
const LARGEST_ZIP = 500 * 2 ** 20;
const SAVED_LINK = /^(?:(?:https?|file):\S*)?#v\d/;

/** Throws an error that names the file and the cause. */
export async function readPicked(picked: readonly Picked[]): Promise<PickedContent> {
  const files = picked.filter((each) => each instanceof File);
  const folders = picked.filter((each): each is FileSystemDirectoryEntry => !(each instanceof File));
  if (files[0]?.webkitRelativePath) {
    const paths = files.map((file) => [file.webkitRelativePath.replace(/^[^/]*\//, ''), () => file] as const);
    return { kind: 'tree', files: await readTree(makeFolderReader(new Map(paths)), 'this folder') };
  }

  const loose: File[] = [];
  const trees: ReadFile[][] = [];
  for (const file of files) {
    if (isZip(await readBytes(file.slice(0, 4), file.name))) trees.push(await readArchive(file));
    else loose.push(file);
  }
  for (const folder of folders) {
    const paths = await listFolder(folder, picked.length > 1 ? `${folder.name}/` : '');
    trees.push(await readTree(makeFolderReader(new Map(paths)), folder.name));
  }
  const read = await readFiles(loose.map((file) => [file.name, file]));
  const saved = read.flatMap((file) => readSavedWorkspace(file) ?? [])[0];
  if (saved && picked.length > 1) throw new Error(`${saved.name} is a saved workspace. Open it alone.`);
  return saved ?? { kind: trees.length > 0 ? 'tree' : 'files', files: [...read, ...trees.flat()] };
}

/** Fortran, headers, and whatever else those include. */
async function readTree(read: TreeReader, name: string): Promise<ReadFile[]> {
  const findBase = (path: string): string => path.replace(/.*[\\/]/, '');
  const wanted = new Set<string>();
  const batches = [await read(isSourcePath)];
  // The loop also reaches the batches that it adds.
  for (const batch of batches) {
    const included = batch.flatMap(({ text }) => listIncludes(text).map(findBase));
    const fresh = new Set(included.filter((base) => !wanted.has(base) && !isSourcePath(base)));
    for (const base of fresh) wanted.add(base);
    if (fresh.size > 0) batches.push(await read((path) => fresh.has(findBase(path)) && !isHiddenPath(path)));
  }
  const files = batches.flat();
  if (!files.some((file) => isFortranName(file.name))) throw new Error(`There is no Fortran file in ${name}.`);
  files.sort((left, right) => (left.name < right.name ? -1 : 1));
  const names = makeSafeNames(files.map((file) => file.name));
  return files.map((file, index) => ({ ...file, name: names[index] ?? file.name }));
}

async function readArchive(file: File): Promise<ReadFile[]> {
  if (file.size > LARGEST_ZIP)
    throw new Error(`${file.name} is over ${LARGEST_ZIP / 2 ** 20} MB. Open its folder instead.`);
  const archive = await readBytes(file, file.name);
  return readTree(async (isWanted) => {
    try {
      const entries = readZip(archive, isWanted, LIMITS.pageWorkspaceSize);
      return entries.map(({ name, bytes }) => ({ name, ...decodeSource(bytes) }));
    } catch (cause) {
      throw new Error(`${file.name}: ${describeError(cause)}`, { cause });
    }
  }, file.name);
}

type FileGetter = () => File | Promise<File>;

function makeFolderReader(getters: ReadonlyMap<string, FileGetter>): TreeReader {
  return async (isWanted) => {
    const wanted = [...getters].filter(([path]) => isWanted(path));
    checkFileCount(wanted.length);
    return readFiles(await Promise.all(wanted.map(async ([path, getFile]) => [path, await getFile()] as const)));
  };
}

async function listFolder(folder: FileSystemDirectoryEntry, prefix: string): Promise<[string, FileGetter][]> {
  const reader = folder.createReader();
  const readSome = (): Promise<FileSystemEntry[]> =>
    new Promise((resolve, reject) => reader.readEntries(resolve, reject));
  const lists: [string, FileGetter][][] = [];
  // A browser gives a hundred entries at a time.
  for (let entries = await readSome(); entries.length > 0; entries = await readSome()) {
    for (const entry of entries.filter(({ name }) => !isHiddenPath(name))) {
      const path = prefix + entry.name;
      const getFile: FileGetter = () =>
        new Promise((resolve, reject) => (entry as FileSystemFileEntry).file(resolve, reject));
      lists.push(entry.isFile ? [[path, getFile]] : await listFolder(entry as FileSystemDirectoryEntry, `${path}/`));
    }
  }
  return lists.flat();
}

async function readFiles(files: readonly (readonly [name: string, file: File])[]): Promise<ReadFile[]> {
  checkFileCount(files.length);
  checkTotalSize(files.map(([, { size }]) => size));
  return Promise.all(files.map(async ([name, file]) => ({ name, ...decodeSource(await readBytes(file, name)) })));
}

async function readBytes(blob: Blob, name: string): Promise<Uint8Array> {
  try {
    return new Uint8Array(await blob.arrayBuffer());
  } catch (cause) {
    throw new Error(`${name} could not be read. ${describeError(cause)}`, { cause });
  }
}

/** A file may also hold a link that was too long to send. */
function readSavedWorkspace({ name, text }: ReadFile): (PickedContent & { kind: 'workspace' }) | undefined {
  if (isFortranName(name)) return undefined;
  const content = text.trim();
  try {
    if (SAVED_LINK.test(content)) return { kind: 'workspace', name, workspace: decodePermalink(content) };
    if (content.startsWith('{') || /\.json$/i.test(name)) {
      return { kind: 'workspace', name, workspace: parseWorkspace(JSON.parse(content)) };
    }
  } catch (cause) {
    const fault = cause instanceof SyntaxError ? `${name} is not valid JSON:` : `${name}:`;
    throw new Error(`${fault} ${describeError(cause)}`, { cause });
  }
  if (text.includes('\0')) throw new Error(`${name} is not text. Of archives, only a zip can be opened.`);
  return undefined;
}
