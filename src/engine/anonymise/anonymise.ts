import type { Analysis } from '../../analysis/analysis.ts';
import { findAll } from '../../ir/walk.ts';
import type { StepDescription } from '../results.ts';
import {
  findMatches,
  listMessages,
  showsSymptom,
  type Observation,
  type Observe,
  type Symptom,
} from '../shrink/symptom.ts';
import { parseWorkspace, type Workspace, type WorkspaceFile } from '../workspace.ts';
import { cleanArgument } from './hash-lines.ts';
import { Masks } from './masks.ts';
import { Pseudonyms } from './pseudonyms.ts';
import { measureMacros, rewriteFile, squeeze, type RewrittenFile } from './rewrite-file.ts';
import { rewriteSettings } from './settings.ts';
import { surveyNames, type Survey } from './survey.ts';

export interface AnonymiseResult {
  readonly workspace: Workspace;
  /** The symptom in the new names. Absent where it no longer shows, or none was given. */
  readonly symptom?: Symptom;
  /** What could not be cleaned, or may no longer work: a sentence each. */
  readonly warnings: readonly string[];
}

const NAMES_LISTED = 8;

export function anonymise(
  observe: Observe,
  steps: readonly StepDescription[],
  given: Workspace,
  symptom?: Symptom,
): AnonymiseResult {
  const original = parseWorkspace(given);
  const { analysis } = observe({ files: original.files }).input;
  const survey = surveyNames(analysis);
  const masks = new Masks(new Pseudonyms(survey, listWords(original)), hasLetterRange(analysis));
  const context = { analysis, survey, masks };
  const growths = measureMacros(context);
  const rewritten = analysis.program.files.map((file) => rewriteFile(file, context, growths));
  const files = original.files.map(({ name, form, columns }, index): WorkspaceFile => ({
    name: masks.names.spellPath(name),
    text: rewritten[index]?.text ?? '',
    ...(form && { form }),
    ...(columns && { columns }),
  }));
  const statements = new Map(rewritten.flatMap((file) => [...file.statements]));
  const settings = rewriteSettings(original, { masks, steps, statements });
  const workspace = { ...settings, files: pinForms(observe, files, analysis) };
  const warnings = listWarnings(original, analysis, survey);
  // Only a symptom needs the pipeline to run, which may be what hangs.
  const followed =
    symptom?.kind === 'output'
      ? followText(observe(workspace), symptom, statements.get(squeeze(symptom.text)), masks)
      : symptom && followMessage(observe(original), observe(workspace), symptom, rewritten, masks.names);
  return { workspace, ...(followed && { symptom: followed }), warnings };
}

const listWords = (workspace: Workspace): Set<string> =>
  new Set(
    [JSON.stringify(workspace.pipeline ?? []), ...workspace.files.flatMap(({ name, text }) => [name, text])].flatMap(
      (text) => [...new Set(text.toLowerCase().match(/[a-z_]\w*/g))],
    ),
  );

const hasLetterRange = (analysis: Analysis): boolean =>
  findAll(analysis.program, 'case').some(({ values }) =>
    values.some(
      (value) => value.kind === 'range' && findAll(value, 'literal').some(({ type }) => type === 'character'),
    ),
  );

/** A comment or a name's ending may have been what told a file's source form. */
function pinForms(observe: Observe, files: readonly WorkspaceFile[], old: Analysis): WorkspaceFile[] {
  const reread = observe({ files: [...files] }).input.analysis.program.files;
  return files.map((file, index) => {
    const [was, is] = [old.program.files[index]?.source, reread[index]?.source];
    if (!was || was.lastColumn === is?.lastColumn) return file;
    return { ...file, form: was.form, ...(was.form === 'fixed' && { columns: was.lastColumn }) };
  });
}

function followText(
  after: Observation,
  symptom: Symptom,
  statement: string | undefined,
  masks: Masks,
): Symptom | undefined {
  const texts = [masks.maskLoose(symptom.text), ...(statement === undefined ? [] : [statement])];
  return texts.map((text) => ({ ...symptom, text })).find((translated) => showsSymptom(after, translated));
}

/** Looks for the same wording at the same place. */
function followMessage(
  before: Observation,
  after: Observation,
  symptom: Symptom,
  rewritten: readonly RewrittenFile[],
  { words }: Pseudonyms,
): Symptom | undefined {
  const names = new Set([...words].flat());
  const wordingOf = (text: string): string =>
    text
      .replace(/`[^`]*`|\S+\.\w+\b/g, '')
      .replace(/\w+/g, (word) => (names.has(word.toLowerCase()) || /\d/.test(word) ? '' : word));
  const indices = new Map(before.workspace.files.map(({ name }, index) => [name, index]));
  const wanted = new Set(
    findMatches(before, symptom).map(({ file, line, text }) => {
      const index = indices.get(file) ?? -1;
      const newLine = rewritten[index]?.lineNumbers[line - 1] ?? line;
      return `${after.workspace.files[index]?.name} ${newLine} ${wordingOf(text)}`;
    }),
  );
  const twin = listMessages(after, symptom).find(({ file, line, text }) =>
    wanted.has(`${file} ${line} ${wordingOf(text)}`),
  );
  return twin && { ...symptom, text: twin.text };
}

function listWarnings(workspace: Workspace, analysis: Analysis, { own, kept }: Survey): string[] {
  const quoteAll = (names: readonly string[]): string =>
    names
      .slice(0, NAMES_LISTED)
      .map((name) => `\`${name}\``)
      .join(', ') + (names.length > NAMES_LISTED ? ' and more' : '');
  const declared = new Set(findAll(analysis.program, 'entity').map(({ name }) => name.name.toLowerCase()));
  const shared = [...kept].filter((word) => own.has(word) && declared.has(word));
  const plugins = workspace.plugins?.map(({ name }) => name) ?? [];
  const hashLines = findAll(analysis.program, 'preprocessor-line');
  const unread = analysis.program.files.filter(({ body: [first, second] }) => {
    return !second && first?.kind === 'preprocessor-line' && first.command === 'disabled';
  });
  const ruleOptions = Object.values(workspace.lint?.rules ?? {}).filter((options) => typeof options === 'object');
  const { graph = {} } = workspace;
  const patterns = [graph.seeds, graph.disable, graph.block, graph.ignore].flatMap((list) => list ?? []);
  return [
    plugins.length > 0 && `Plugins are not changed: read ${quoteAll(plugins)} yourself.`,
    /[:[,]"[^"]*"(?!:)/.test(JSON.stringify(ruleOptions.flatMap(Object.values))) &&
      'The options of lint rules are not changed: read them yourself.',
    shared.length > 0 && `Some names stay, since the code also uses them as Fortran's own: ${quoteAll(shared)}.`,
    unread.length > 0 && `What is not Fortran was emptied: ${quoteAll(unread.map(({ name }) => name))}.`,
    hashLines.some((line) => line.command === 'define' && /##|\/\*\*\//.test(cleanArgument(line))) &&
      'A macro joins names from parts. Those names no longer match the rest of the code.',
    patterns.some((pattern) => /\w[*?]|[*?]\w/.test(pattern)) &&
      "The graph's patterns with `*` or `?` no longer match.",
  ].filter((warning) => warning !== false);
}
