// From a workspace's files to what the parser is given: each in its source form, and preprocessed if that is asked for.
import type { Diagnostic } from '../source/diagnostic.ts';
import { listIncludes } from '../source/file-kinds.ts';
import { listFormChoices } from '../source/form-detection.ts';
import { createIncludeFinder } from '../source/preprocess/find-include.ts';
import { preprocess } from '../source/preprocess/preprocess.ts';
import type { FileInput } from '../syntax/parse-file.ts';
import { listDefines, type Workspace, type WorkspaceFile } from './workspace.ts';

export interface PreparedInputs {
  /** For each file of the workspace. None where the preprocessor copied it into others. */
  readonly inputs: readonly (FileInput | undefined)[];
  readonly included: ReadonlySet<string>;
  readonly diagnostics: readonly Diagnostic[];
}

interface Request {
  readonly path: string;
  readonly from: string;
  readonly found: WorkspaceFile | undefined;
}

interface Preprocessed {
  readonly defines: string;
  /** The includes that it looked for, and what it found. */
  readonly requests: readonly Request[];
  readonly result: ReturnType<typeof preprocess>;
}

/** What is known of one text, each part from when it is first needed. */
interface Facts {
  readonly file: WorkspaceFile;
  includedPaths?: readonly string[];
  form?: FileInput['form'];
  preprocessed?: Preprocessed;
}

type FindFile = (path: string, from: string) => WorkspaceFile | undefined;

export const isSameFile = (a: FileInput | undefined, b: FileInput | undefined): boolean =>
  a?.name === b?.name &&
  a?.text === b?.text &&
  a?.form === b?.form &&
  a?.columns === b?.columns &&
  (a?.lineOrigins === b?.lineOrigins || JSON.stringify(a?.lineOrigins) === JSON.stringify(b?.lineOrigins));

/** Looks again only at the files that differ from last time. */
export class InputPreparer {
  #facts = new Map<string, Facts>();

  prepare(workspace: Workspace): PreparedInputs {
    const { files, preprocess: options } = workspace;
    const byName = new Map(files.map((file) => [file.name, file]));
    for (const name of this.#facts.keys()) if (!byName.has(name)) this.#facts.delete(name);
    const findName = createIncludeFinder([...byName.keys()]);
    const findFile: FindFile = (path, from) => byName.get(findName(path, from) ?? '');
    const includers = new Map<string, WorkspaceFile>();
    const noteIncluded = (found: WorkspaceFile | undefined, file: WorkspaceFile): void => {
      if (found && found.name !== file.name && !includers.has(found.name)) includers.set(found.name, file);
    };
    for (const file of files.length > 1 ? files : []) {
      for (const path of this.#includedPathsOf(file)) noteIncluded(findFile(path, file.name), file);
    }
    const diagnostics = new Map<string, readonly Diagnostic[]>();
    const defines = listDefines(workspace);
    const inputs = files.map((file): FileInput | undefined => {
      const { name, text, form, columns } = file;
      const root = findRoot(file, includers);
      // An included file is read in the form of the file that includes it.
      if (!options) return { name, text, columns, form: form ?? (root === file ? undefined : this.#formOf(root)) };
      if (root !== file) return undefined;
      const { result, requests } = this.#preprocess(file, defines, findFile);
      diagnostics.set(name, result.diagnostics);
      for (const { found } of requests) noteIncluded(found, file);
      return { name, text: result.text, form, columns, lineOrigins: result.lineOrigins };
    });
    // Which file `#include MACRO` names is known only now, and it may have come before the file that includes it.
    const kept = files.map((file, index) =>
      options && findRoot(file, includers) !== file ? undefined : inputs[index],
    );
    return {
      inputs: kept,
      included: new Set(includers.keys()),
      diagnostics: kept.flatMap((input) => (input && diagnostics.get(input.name)) ?? []),
    };
  }

  #factsOf(file: WorkspaceFile): Facts {
    const known = this.#facts.get(file.name);
    const facts = known && isSameFile(known.file, file) ? known : { file };
    this.#facts.set(file.name, facts);
    return facts;
  }

  #includedPathsOf(file: WorkspaceFile): readonly string[] {
    return (this.#factsOf(file).includedPaths ??= listIncludes(file.text));
  }

  #formOf(file: WorkspaceFile): FileInput['form'] {
    return (this.#factsOf(file).form ??= listFormChoices(file.name, file.text, file.form, file.columns)[0]?.form);
  }

  #preprocess(file: WorkspaceFile, defines: Record<string, string>, findFile: FindFile): Preprocessed {
    const facts = this.#factsOf(file);
    const key = JSON.stringify(defines);
    const isFoundAgain = ({ path, from, found }: Request): boolean => isSameFile(findFile(path, from), found);
    if (facts.preprocessed?.defines === key && facts.preprocessed.requests.every(isFoundAgain))
      return facts.preprocessed;
    const requests: Request[] = [];
    const findInclude: FindFile = (path, from) => {
      const found = findFile(path, from);
      requests.push({ path, from, found });
      return found;
    };
    const result = preprocess(file, { defines, findInclude, form: this.#formOf(file) ?? 'free' });
    return (facts.preprocessed = { defines: key, requests, result });
  }
}

function findRoot(file: WorkspaceFile, includers: ReadonlyMap<string, WorkspaceFile>): WorkspaceFile {
  const seen = new Set<WorkspaceFile>();
  let root = file;
  for (let next = includers.get(root.name); next && !seen.has(next); next = includers.get(root.name)) {
    seen.add(next);
    root = next;
  }
  return seen.has(file) ? file : root;
}
