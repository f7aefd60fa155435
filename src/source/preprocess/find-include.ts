/** The name of the file that `#include "path"` or INCLUDE means, where it stands in the file named `from`. */
export type IncludeFinder = (path: string, from: string) => string | undefined;

/** Folders, from the top down. Each knows the first of the least deep files below it. */
interface FolderTree {
  readonly nearest: IndexedFile;
  readonly folders: Map<string, FolderTree>;
}

interface IndexedFile {
  readonly name: string;
  readonly parts: readonly string[];
}

/**
 * A workspace has no include path, so a file is looked for beside the including one, then by its exact name, then by
 * the end of its name. Of several that end alike, the one that shares most folders with the including file wins.
 * Last comes a file that is named by the end of the path alone, as when a header was pasted without its folder.
 */
export function createIncludeFinder(names: readonly string[]): IncludeFinder {
  const byPath = new Map<string, string>();
  const byBaseName = new Map<string, IndexedFile[]>();
  for (const name of names) {
    const parts = splitPath(name);
    const key = parts.join('/');
    if (byPath.has(key)) continue;
    byPath.set(key, name);
    const baseName = parts.at(-1) ?? '';
    const namesakes = byBaseName.get(baseName) ?? [];
    namesakes.push({ name, parts });
    byBaseName.set(baseName, namesakes);
  }

  const trees = new Map<string, FolderTree | undefined>();
  function findByEnding(ending: readonly string[], folder: readonly string[]): string | undefined {
    const key = ending.join('/');
    if (!trees.has(key)) {
      const namesakes = byBaseName.get(ending.at(-1) ?? '') ?? [];
      trees.set(key, buildTree(namesakes.filter(({ parts }) => parts.slice(-ending.length).join('/') === key)));
    }
    let tree = trees.get(key);
    for (const part of folder) {
      const below = tree?.folders.get(part);
      if (!below) break;
      tree = below;
    }
    return tree?.nearest.name;
  }

  return (path, from) => {
    const folder = splitPath(from).slice(0, -1);
    const parts = splitPath(path);
    const ending = parts.filter((part) => part !== '..');
    return (
      byPath.get(splitPath(`${folder.join('/')}/${path}`).join('/')) ??
      byPath.get(parts.join('/')) ??
      findByEnding(ending, folder) ??
      byPath.get(ending.at(-1) ?? '')
    );
  };
}

function buildTree(files: readonly IndexedFile[]): FolderTree | undefined {
  let root: FolderTree | undefined;
  for (const file of files.toSorted((a, b) => a.parts.length - b.parts.length)) {
    root ??= { nearest: file, folders: new Map() };
    let tree = root;
    for (const part of file.parts.slice(0, -1)) {
      const below = tree.folders.get(part) ?? { nearest: file, folders: new Map<string, FolderTree>() };
      tree.folders.set(part, below);
      tree = below;
    }
  }
  return root;
}

/** Without `.`, and with `..` only at the start. */
function splitPath(path: string): string[] {
  const parts: string[] = [];
  for (const part of path.split(/[\\/]/)) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '' && part !== '.') parts.push(part);
  }
  return parts;
}
