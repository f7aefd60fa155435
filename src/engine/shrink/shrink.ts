import type { Analysis } from '../../analysis/analysis.ts';
import { printWorkspace } from '../print-workspace.ts';
import { parseWorkspace, WorkspaceError, type Workspace } from '../workspace.ts';
import { cutArguments } from './cut-arguments.ts';
import { cutSpecifications, cutUnusedLocals, cutUnusedNames } from './cut-declarations.ts';
import { cutDistant } from './cut-distant.ts';
import { cutExpressions } from './cut-expressions.ts';
import { createFileCutter, listUnneededFiles } from './cut-files.ts';
import { dropSettings, listSettings, SETTING_DEPTHS } from './cut-settings.ts';
import { cutAssociations, cutLayout, cutRemarks, cutStatements, cutWrappers } from './cut-statements.ts';
import { applyCuts, type Cut } from './cut.ts';
import { cutDirectives } from './directives.ts';
import { Search, type ShrinkOptions, type ShrinkProgress } from './search.ts';
import { findMatches, showsSymptom, type Message, type Observe, type Symptom } from './symptom.ts';

export interface ShrinkResult extends ShrinkProgress {
  /** False where the signal ended the search. */
  readonly isComplete: boolean;
}

type Pass = (analysis: Analysis) => Cut[];

/** They run before the statements are looked at, since each may take much away in few trials. */
const COARSE_PASSES: readonly Pass[] = [cutRemarks, cutUnusedNames, cutDirectives];
const DECLARATION_PASSES: readonly Pass[] = [cutAssociations, cutArguments, cutUnusedLocals, cutUnusedNames];
const FINE_PASSES: readonly Pass[] = [cutSpecifications, cutWrappers, cutExpressions, cutLayout];

const ABSENT: Record<Symptom['kind'], string> = {
  diagnostic: 'No diagnostic says',
  skip: 'No skipped place has the reason',
  problem: 'No lint problem says',
  output: 'The output does not hold',
};

/** Cuts until no single cut is left that keeps the symptom and brings no new fault. */
export async function shrink(
  run: Observe,
  workspace: Workspace,
  symptom: Symptom,
  options: ShrinkOptions = {},
): Promise<ShrinkResult> {
  const start = run(workspace);
  if (symptom.text.trim() === '') throw new WorkspaceError('The text to keep is empty.');
  if (!showsSymptom(start, symptom)) {
    throw new WorkspaceError(`${ABSENT[symptom.kind]} "${symptom.text}", so there is nothing to keep.`);
  }
  const search = new Search(run, start, symptom, options);
  const [message] = symptom.kind === 'output' ? [] : findMatches(start, symptom);
  if (message) await tryFirstGuess(search, message);
  for (let before: Workspace | undefined; before !== search.best && !search.isStopped;) {
    before = search.best;
    await shrinkFiles(search);
    await shrinkSettings(search, run);
    for (const pass of COARSE_PASSES) await makeCuts(search, pass);
    let depth = 0;
    while (await makeCuts(search, (analysis) => cutStatements(analysis, depth))) depth++;
    for (const pass of [...DECLARATION_PASSES, ...FINE_PASSES]) await makeCuts(search, pass);
  }
  return { workspace: search.best, trials: search.trials, isComplete: !search.isStopped };
}

/** Most trials on the whole code are saved where only the file and the lines that the message names matter. */
async function tryFirstGuess(search: Search, message: Message): Promise<void> {
  const { best } = search;
  const whole = search.read();
  await search.reduce([listUnneededFiles(whole, message.file)], (groups) =>
    createFileCutter(best, whole)(groups.flat()),
  );
  await makeCuts(search, (analysis) => cutDistant(analysis, message));
}

/** Whether the pass had any cut to try. */
async function makeCuts(search: Search, pass: Pass): Promise<boolean> {
  if (search.isStopped) return false;
  const { best } = search;
  const analysis = search.read();
  const cuts = pass(analysis);
  await search.reduce(cuts, (some) => applyCuts(best, analysis, some));
  return cuts.length > 0;
}

async function shrinkFiles(search: Search): Promise<void> {
  const analysis = search.read();
  if (analysis.program.files.length < 2) return;
  await search.reduce(analysis.program.files, createFileCutter(search.best, analysis));
}

async function shrinkSettings(search: Search, run: Observe): Promise<void> {
  if (search.best.preprocess) await search.reduce([search.best], () => expandMacros(run, search.best));
  for (const depth of SETTING_DEPTHS) {
    const { best } = search;
    await search.reduce(listSettings(best, depth), (paths) => parseWorkspace(dropSettings(best, paths)));
  }
}

/** The preprocessor's output has one build's code, and no included files. */
function expandMacros(run: Observe, { preprocess, ...workspace }: Workspace): Workspace {
  const outcome = run({ files: workspace.files, preprocess });
  const printed = printWorkspace(outcome);
  const files = workspace.files.flatMap((file, index) =>
    outcome.input.indices[index] === undefined ? [] : { ...file, text: printed[index]?.text ?? file.text },
  );
  return { ...workspace, files };
}
