import { Option, type Command } from 'commander';
import { version } from '../../../package.json';
import { writeReport } from '../../app/report/markdown.ts';
import { describeSize } from '../../app/report/size.ts';
import { SAVED_NAME } from '../../app/share/limits.ts';
import type { Engine } from '../../engine/engine.ts';
import type { StepReport } from '../../engine/results.ts';
import type { Symptom } from '../../engine/shrink/symptom.ts';
import type { Workspace } from '../../engine/workspace.ts';
import { createEngine } from '../../index.ts';
import { CommandError, EXIT_STATUS } from '../errors.ts';
import { makeLink } from '../output/make-link.ts';
import { printMessage, requireSoundSteps } from '../output/messages.ts';
import { readInputs, type Inputs } from '../input/read-inputs.ts';
import { formatJson, printResult } from '../output/print-result.ts';
import { clearProgress, showProgressLine } from '../output/progress.ts';
import { USUAL_ADDRESS } from './serve.ts';
import { addWorkspaceFlags, parseWholeNumber, type WorkspaceFlags } from '../input/workspace-flags.ts';
import { placeInFolder, requireNoInput, writeFiles } from '../output/write-files.ts';

const SYMPTOM_FLAGS = {
  diagnostic: { kind: 'diagnostic', help: 'keep an error or a warning that holds this text' },
  reason: { kind: 'skip', help: 'keep a skipped place whose reason holds this text' },
  problem: { kind: 'problem', help: 'keep a lint problem whose message holds this text' },
  output: { kind: 'output', help: 'keep this text in the output' },
} as const;
type SymptomFlag = keyof typeof SYMPTOM_FLAGS;

const FORMATS = ['code', 'json', 'link', 'report'] as const;

interface ShrinkFlags extends WorkspaceFlags, Readonly<Partial<Record<SymptomFlag, string>>> {
  readonly anonymise?: boolean;
  readonly timeLimit?: number;
  readonly format: (typeof FORMATS)[number];
  readonly base: string;
}

export function addShrinkCommand(program: Command): void {
  const command = addWorkspaceFlags(program.command('shrink'))
    .description('cut the code and the pipeline down to what still shows a bug')
    .addHelpText('after', '\nCtrl-C ends the search, and gives the smallest so far.');
  for (const [flag, { help }] of Object.entries(SYMPTOM_FLAGS)) {
    const others = Object.keys(SYMPTOM_FLAGS).filter((other) => other !== flag);
    command.addOption(new Option(`--${flag} <text>`, help).conflicts(others));
  }
  command
    .option('--anonymise', 'then rename all names, and drop comments and strings; alone, it cuts nothing')
    .option('--time-limit <seconds>', 'end the search after this long', parseWholeNumber)
    .addOption(new Option('--format <format>', 'what to print').choices(FORMATS).default('code'))
    .addOption(new Option('--out <folder>', `write the files and ${SAVED_NAME} into this folder`).conflicts('format'))
    .option('--base <url>', 'the address of the playground, for a link or a report', USUAL_ADDRESS)
    .action(shrink);
}

async function shrink(paths: string[], flags: ShrinkFlags): Promise<void> {
  let symptom = readSymptom(flags);
  if (!symptom && !flags.anonymise) {
    throw new CommandError('wrongCall', 'Say what to keep: --diagnostic, --reason, --problem or --output.');
  }
  const engine = await createEngine();
  // Files that lie in the output folder are still input, and must be seen so that they are not overwritten.
  const inputs = await readInputs(paths, { ...flags, out: undefined }, engine);
  let { workspace } = inputs;
  if (symptom && workspace.pipeline) requireMeantSteps(engine.transform(workspace).steps, symptom);
  if (symptom) workspace = await search(engine, workspace, symptom, flags);
  if (flags.anonymise) {
    const result = await engine.anonymise(workspace, symptom);
    for (const warning of result.warnings) printMessage(`refort: warning: ${warning}`);
    if (result.symptom) printMessage(`Anonymised, it still shows: ${result.symptom.text}`);
    else if (symptom) {
      printMessage('refort: Anonymised, it no longer shows. It may depend on a name, a comment or a string.');
      process.exitCode = EXIT_STATUS.badInput;
    }
    ({ workspace, symptom } = result);
  }
  const stamped = { ...workspace, madeWith: version };
  if (flags.out !== undefined) await writeToFolder(stamped, flags.out, inputs);
  else if (flags.format === 'code') printCode(stamped);
  else if (flags.format === 'json') printResult(formatJson(stamped));
  else {
    const link = makeLink(flags.base, stamped, inputs);
    printResult(flags.format === 'link' ? `${link}\n` : makeReport(engine, stamped, symptom, link));
  }
}

/** A misspelt step or option is a wrong call, unless its error is what the report is about. */
function requireMeantSteps(reports: readonly StepReport[], { kind, text }: Symptom): void {
  requireSoundSteps(reports.filter(({ failure }) => kind !== 'diagnostic' || !failure?.includes(text)));
}

function readSymptom(flags: ShrinkFlags): Symptom | undefined {
  for (const [flag, { kind }] of Object.entries(SYMPTOM_FLAGS)) {
    const text = flags[flag as SymptomFlag];
    if (text !== undefined) return { kind, text };
  }
  return undefined;
}

async function search(
  engine: Engine,
  start: Workspace,
  symptom: Symptom,
  { timeLimit }: ShrinkFlags,
): Promise<Workspace> {
  const controller = new AbortController();
  const stop = (): void => controller.abort();
  // A second Ctrl-C ends the process.
  process.once('SIGINT', stop);
  // A longer delay would overflow the timer, which then fires at once.
  if (timeLimit !== undefined) setTimeout(stop, Math.min(timeLimit * 1000, 2 ** 31 - 1)).unref();

  const { workspace, trials, isComplete } = await engine.shrink(start, symptom, {
    signal: controller.signal,
    onProgress: (progress) =>
      showProgressLine('shrinking', `${describeSize(progress.workspace)} after ${progress.trials} trials`),
  });
  process.off('SIGINT', stop);
  clearProgress();
  const ending = isComplete ? '' : ' The search was ended early.';
  printMessage(`Shrunk from ${describeSize(start)} to ${describeSize(workspace)} in ${trials} trials.${ending}`);
  return workspace;
}

function makeReport(engine: Engine, workspace: Workspace, symptom: Symptom | undefined, link: string): string {
  return writeReport({
    workspace,
    link,
    symptom,
    result: engine.transform(workspace),
    catalogue: engine.steps(workspace),
  });
}

function printCode({ files, pipeline = [] }: Workspace): void {
  if (pipeline.length > 0) printMessage(`Steps: ${pipeline.map(({ step }) => step).join(', ')}`);
  for (const { name, text } of files) {
    printResult(files.length === 1 ? text : `! ==> ${JSON.stringify(name)} <==\n${text.trimEnd()}\n`);
  }
}

async function writeToFolder(workspace: Workspace, folder: string, inputs: Inputs): Promise<void> {
  const files = [...workspace.files, { name: SAVED_NAME, text: formatJson(workspace) }].map(({ name, text }) => ({
    path: placeInFolder(folder, name),
    bytes: Buffer.from(text),
  }));
  requireNoInput(
    files.map(({ path }) => path),
    inputs,
  );
  await writeFiles(files);
}
