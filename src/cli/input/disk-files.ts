import { dirname, relative, resolve } from 'node:path';
import type { DecodedSource } from '../../source/encoding.ts';
import { listIncludes } from '../../source/file-kinds.ts';
import { LIMITS } from '../../source/limits.ts';
import { createIncludeFinder, type IncludeFinder } from '../../source/preprocess/find-include.ts';
import { preprocess } from '../../source/preprocess/preprocess.ts';
import { CommandError } from '../errors.ts';
import { isInside, isPlainFile, withSlashes } from '../paths.ts';
import { describeTooLarge, readText, type PathContent } from './read-path.ts';

export interface DiskFile extends DecodedSource {
  /** Its name in the workspace. */
  readonly name: string;
  readonly path: string;
  /** No PATH names it: another file includes it. */
  readonly isIncluded: boolean;
  /** It lies outside the folder that the PATHs share. */
  readonly isForeign: boolean;
}

export interface DiskOptions {
  readonly includeFolders: readonly string[];
  /** Present where the preprocessor will run. */
  readonly defines: Readonly<Record<string, string>> | undefined;
  /** A folder whose files are results, not sources. */
  readonly out: string | undefined;
  /** Which of the Fortran files of a folder to read. Absent: all. */
  readonly isWanted?: (path: string) => boolean;
}

const INCLUDE_BY_MACRO = /^#[ \t]*include[ \t]+\w/m;

/** The sources that the PATHs name and the files that they include, each named from the deepest folder of them all. */
export function readDiskFiles(contents: readonly PathContent[], options: DiskOptions): DiskFile[] {
  const given = contents.filter((content) => content.kind === 'file' || content.kind === 'folder');
  if (given.length === 0) return [];
  const root = findCommonFolder(given.map(({ kind, path }) => (kind === 'file' ? dirname(path) : path)));

  const sources = new Map<string, DecodedSource | undefined>();
  const others: string[] = [];
  for (const content of given) {
    if (content.kind === 'file') {
      sources.set(content.path, content.source);
      continue;
    }
    const { out, isWanted = () => true } = options;
    const isSource = (path: string): boolean => !out || isInside(out, content.path) || !isInside(out, path);
    for (const path of content.sources.filter(isSource).filter(isWanted)) sources.set(path, sources.get(path));
    for (const path of content.others.filter(isSource)) others.push(path);
  }
  if (sources.size > LIMITS.fileCount) {
    throw new CommandError('badInput', `There are more than ${LIMITS.fileCount} files, the limit for a workspace.`);
  }

  const files = new DiskFiles(root, createIncludeFinder(others), options);
  for (const [path, source] of sources) files.add(path, withSlashes(relative(root, path)), false, source);
  return files.readIncludes();
}

function findCommonFolder(folders: readonly string[]): string {
  let common = folders[0] ?? '';
  for (const folder of folders) {
    while (!isInside(common, folder) && common !== dirname(common)) common = dirname(common);
  }
  return common;
}

class DiskFiles {
  private readonly root: string;
  private readonly findInFolders: IncludeFinder;
  private readonly options: DiskOptions;
  private readonly byPath = new Map<string, DiskFile>();
  private readonly byName = new Map<string, DiskFile>();
  private size = 0;

  constructor(root: string, findInFolders: IncludeFinder, options: DiskOptions) {
    this.root = root;
    this.findInFolders = findInFolders;
    this.options = options;
  }

  add(path: string, name: string, isIncluded: boolean, source = readText(path)): DiskFile {
    this.size += source.text.length;
    if (this.size > LIMITS.commandWorkspaceSize) throw describeTooLarge('The files hold');
    const file = { ...source, name, path, isIncluded, isForeign: !isInside(this.root, path) };
    this.byPath.set(path, file);
    this.byName.set(name, file);
    return file;
  }

  readIncludes(): DiskFile[] {
    const { defines } = this.options;
    // The loop also reaches the files that it adds.
    for (const file of this.byPath.values()) {
      for (const spelling of listIncludes(file.text)) this.include(spelling, file.name);
    }
    const files = [...this.byPath.values()];
    if (defines && files.some(({ text }) => INCLUDE_BY_MACRO.test(text))) {
      // Only a run of the preprocessor tells which file a macro names.
      for (const file of files.filter(({ isIncluded }) => !isIncluded)) {
        preprocess(file, { defines, form: 'free', findInclude: (path, from) => this.include(path, from) });
      }
    }
    return [...this.byPath.values()];
  }

  private include(spelling: string, from: string): DiskFile | undefined {
    const includer = this.byName.get(from)?.path ?? '';
    const candidates = [dirname(includer), ...this.options.includeFolders].map((folder) => resolve(folder, spelling));
    const path = candidates.find(isPlainFile) ?? this.findInFolders(spelling, includer);
    if (path === undefined) return undefined;
    return this.byPath.get(path) ?? this.add(path, this.nameInclude(path, spelling), true);
  }

  /** A file from elsewhere is named as it is included, so that neither a link nor `--out` depends on where it lay. */
  private nameInclude(path: string, spelling: string): string {
    const asIncluded = spelling
      .split('/')
      .filter((part) => !['', '.', '..'].includes(part))
      .join('/');
    const isUsable = !this.byName.has(asIncluded) && !isPlainFile(resolve(this.root, asIncluded));
    return !isInside(this.root, path) && isUsable ? asIncluded : withSlashes(relative(this.root, path));
  }
}
