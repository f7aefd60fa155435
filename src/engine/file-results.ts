// What a step did to each file, so that after an edit it need only run on the files that the edit may affect.
import { findAffectedFiles, findNeededFiles } from '../analysis/affected-files.ts';
import { macroTextOf } from '../analysis/macros.ts';
import { areImportsSpelledAlike } from '../analysis/import-spellings.ts';
import type { Program, SourceFile } from '../ir/nodes.ts';
import type { Tally } from './tally.ts';

export interface FileResult {
  readonly output: SourceFile;
  readonly tally: Tally;
  /** The step changed it and then went on, so other files may have seen it half done. */
  readonly isChangedEarly: boolean;
}

/** One run of a step that stays in its file. */
export interface FileResults {
  readonly input: Program;
  /** One for each file of the input. */
  readonly results: readonly FileResult[];
}

/** The part of a run that one thread does, by the names of the files. */
export interface Share {
  readonly own: ReadonlySet<string>;
  /** Also what those depend on, since later steps must see it rewritten. */
  readonly worked: ReadonlySet<string>;
}

export interface Rerun {
  /** For each file, its earlier result if that still holds. */
  readonly kept: readonly (FileResult | undefined)[];
  /** The names of the files to run the step on. Undefined: all. */
  readonly names?: ReadonlySet<string>;
}

export function planRerun(earlier: FileResults | undefined, program: Program): Rerun {
  const { files } = program;
  if (!earlier || !haveSameSetting(earlier.input, program)) return { kept: [] };
  const affected = findAffectedFiles(earlier.input.files, files).files;
  const kept = files.map((file, index) => (affected.has(file) ? undefined : earlier.results[index]));
  const early = files.filter((_, index) => kept[index]?.isChangedEarly);
  const needed = early.length > 0 ? findNeededFiles(files, affected) : undefined;
  const chosen = [...files.filter((file) => affected.has(file)), ...early.filter((file) => needed?.has(file))];
  return { kept, names: new Set(chosen.map(({ name }) => name)) };
}

/** What all files are read in the light of: the files' names, the macros, and how missing names are spelled. */
function haveSameSetting(first: Program, second: Program): boolean {
  const isAlike = (file: SourceFile, other: SourceFile | undefined): boolean =>
    file === other || (file.name === other?.name && macroTextOf(file) === macroTextOf(other));
  return (
    first.files.length === second.files.length &&
    first.files.some((file, index) => file === second.files[index]) &&
    first.files.every((file, index) => isAlike(file, second.files[index])) &&
    areImportsSpelledAlike(first, second)
  );
}
