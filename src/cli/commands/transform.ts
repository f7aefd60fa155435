import { isAbsolute, posix } from 'node:path';
import { Option, type Command } from 'commander';
import type { OutputFile } from '../../engine/results.ts';
import { createNodeEngine } from '../../node-engine.ts';
import type { FileChange } from '../../print/unified-diff.ts';
import { encodeSource, type SourceEncoding } from '../../source/encoding.ts';
import { CommandError } from '../errors.ts';
import { addJobsFlag, type JobFlags } from '../jobs/job-count.ts';
import { spreadTransform } from '../jobs/spread-transform.ts';
import { printMessage, reportDiagnostics, reportLogs, reportSteps, requireSoundSteps } from '../output/messages.ts';

import { readInputs, type Inputs } from '../input/read-inputs.ts';
import { addWorkspaceFlags, type WorkspaceFlags } from '../input/workspace-flags.ts';
import { printPatch, printResult } from '../output/print-result.ts';
import { placeInFolder, writeFiles } from '../output/write-files.ts';

interface TransformFlags extends WorkspaceFlags, JobFlags {
  readonly diff?: boolean;
  readonly quiet?: boolean;
}

interface Rewrite {
  /** Absent for a file that a step made. */
  readonly before: OutputFile | undefined;
  readonly after: OutputFile;
  readonly encoding: SourceEncoding;
}

export function addTransformCommand(program: Command): void {
  addJobsFlag(addWorkspaceFlags(program.command('transform')))
    .description('rewrite Fortran; with one file and neither --out nor --diff, print the result')
    .addOption(new Option('--out <folder>', 'write the files into this folder').conflicts('diff'))
    .option('--diff', 'print a patch for `git apply`')
    .option('-q, --quiet', 'report only errors and warnings, not what each step did or skipped')
    .action(transform);
}

async function transform(paths: string[], flags: TransformFlags): Promise<void> {
  const engine = await createNodeEngine();
  const inputs = await readInputs(paths, flags, engine);
  const { files } = inputs.workspace;
  const givenCount = files.filter(({ name }) => !inputs.diskFiles.get(name)?.isIncluded).length;
  if (flags.out === undefined && !flags.diff && givenCount > 1) {
    throw new CommandError('wrongCall', `There are ${givenCount} files, so give --out FOLDER or --diff.`);
  }

  const result = await spreadTransform(engine, inputs.workspace, flags);
  requireSoundSteps(result.steps);
  reportLogs(result.logs);
  reportDiagnostics(result.diagnostics, inputs);
  if (!flags.quiet) reportSteps(result.steps, inputs);

  const rewrites = result.files.map((after, index): Rewrite => {
    const before = files[index];
    return { before, after, encoding: before ? inputs.encodingOf(before.name) : 'utf-8' };
  });
  if (flags.out !== undefined) await writeToFolder(rewrites, flags.out, inputs);
  else if (flags.diff) printPatch(listFileChanges(rewrites, inputs));
  else printFirst(rewrites);
}

const isChanged = ({ before, after }: Rewrite): boolean => before?.text !== after.text || before.name !== after.name;

async function writeToFolder(rewrites: readonly Rewrite[], folder: string, inputs: Inputs): Promise<void> {
  const wanted = rewrites.filter((each) => isChanged(each) || !inputs.diskFiles.get(each.after.name)?.isForeign);
  await writeFiles(
    wanted.map(({ after, encoding }) => ({
      path: placeInFolder(folder, after.name),
      bytes: encodeSource(after.text, encoding),
    })),
  );
}

/** Paths are from the current folder if all the files lie below it, and otherwise from the folder that they share. */
function listFileChanges(rewrites: readonly Rewrite[], inputs: Inputs): FileChange[] {
  const given = [...inputs.diskFiles.values()].filter(({ isIncluded }) => !isIncluded);
  const isFromHere = given.every(({ name }) => !isAbsolute(inputs.pathOf(name)));
  const [first] = given;
  const root = first && isFromHere ? inputs.pathOf(first.name).slice(0, -first.name.length) : '';

  return rewrites.filter(isChanged).map(({ before, after, encoding }) => {
    const oldPath = before && (isFromHere ? inputs.pathOf(before.name) : before.name);
    const newPath = oldPath ? posix.join(posix.dirname(oldPath), posix.basename(after.name)) : root + after.name;

    const oldSide = before && oldPath ? { path: oldPath, bytes: encodeSource(before.text, encoding) } : undefined;
    return { before: oldSide, after: { path: newPath, bytes: encodeSource(after.text, encoding) } };
  });
}

function printFirst([first, ...others]: readonly Rewrite[]): void {
  if (first) printResult(encodeSource(first.after.text, first.encoding));
  const unseen = others.filter(isChanged).map(({ after }) => after.name);
  if (unseen.length > 0) printMessage(`refort: warning: Only --out or --diff gives the new ${unseen.join(', ')}.`);
}
