// The command line that gives what the page shows, for a POSIX shell.
import type { StepDescription } from '../../engine/results.ts';
import type { PipelineEntry, Workspace, WorkspaceFile } from '../../engine/workspace.ts';
import { isRecord } from '../state/values.ts';

const OUT_FOLDER = 'refort-out';
const LINE_WIDTH = 100;

/** A terminal may act on these as they are pasted, and a command line can't hold them all. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029]/u;
/** The command takes such a value for a number, a truth value or JSON, unless the option is a string. */
const TYPED_VALUE = /^(true$|false$|-?\d+(\.\d+)?$|[[{])/;

/** Words that stay together on a line. */
type Phrase = readonly string[];

/**
 * To be run in the folder that holds the files. What no flag can say goes to standard input as JSON.
 * `catalogue` tells how the command will read each option.
 */
export function formatCommand(workspace: Workspace, catalogue: readonly StepDescription[] = []): string {
  const { files } = workspace;
  const areOnDisk = files.length > 0 && files.every(isGivenByPath);
  const paths = areOnDisk ? files.map(({ name }) => [name.startsWith('-') ? `./${name}` : name]) : [];
  const out = files.length > 1 ? [['--out', OUT_FOLDER]] : [];
  const flags = areOnDisk ? spellFlags(workspace, catalogue) : undefined;
  if (flags) return joinPhrases([['refort', 'transform'], ...paths, ...flags, ...out]);

  const { preprocess, output, graph, plugins } = workspace;
  const pipeline = listEnabled(workspace);
  const piped = { files: areOnDisk ? [] : files, pipeline, preprocess, output, graph, plugins };
  return pipeInto([['refort', 'transform', '-'], ...paths, ...out], piped);
}

export function formatLintCommand({ files, preprocess, lint, plugins }: Workspace): string {
  return pipeInto([['refort', 'lint', '-']], { files, preprocess, lint, plugins });
}

function pipeInto(command: readonly Phrase[], piped: Workspace): string {
  return `printf '%s\\n' ${quoteWord(spellJson(piped))} |\n  ${joinPhrases(command)}`;
}

/** No flag sets a file's form, and the command takes some files for saved workspaces. */
function isGivenByPath({ name, text, form, columns }: WorkspaceFile): boolean {
  const isOddPart = (part: string): boolean => part === '' || part === '.' || part === '..';
  const isOddName = UNPRINTABLE.test(name) || name.split('/').some(isOddPart) || /\.json$/i.test(name);
  return form === undefined && columns === undefined && !isOddName && !/^\s*(\{|\S*#v\d)/.test(text);
}

const listEnabled = ({ pipeline = [] }: Workspace): PipelineEntry[] =>
  pipeline.filter(({ enabled }) => enabled !== false);

/** Undefined where flags can't say it all. */
function spellFlags(workspace: Workspace, catalogue: readonly StepDescription[]): Phrase[] | undefined {
  const { preprocess, output = {}, graph = {}, plugins = [] } = workspace;
  const entries = listEnabled(workspace);
  const defines = Object.entries(preprocess?.defines ?? {});
  const schemaOf = ({ step }: PipelineEntry): unknown => catalogue.find(({ id }) => id === step)?.options;
  const fitsFlags = (entry: PipelineEntry): boolean =>
    Object.keys(entry.options ?? {}).every(isPlainKey) && keepsType(entry.options ?? {}, schemaOf(entry));
  if (plugins.length > 0 || defines.some(([name]) => name.includes('=')) || !entries.every(fitsFlags)) return undefined;

  const repeat = (flag: string, values: readonly string[] = []): Phrase[] => values.map((value) => [flag, value]);
  const reach = [
    ...repeat('--seed', graph.seeds),
    ...repeat('--disable', graph.disable),
    ...repeat('--block', graph.block),
  ];
  const phrases = [
    ...entries.map((entry) => spellStep(entry, schemaOf(entry))),
    ...(entries.some(({ reachedOnly }) => reachedOnly) ? reach : []),
    ...repeat('--ignore', graph.ignore),
    ...(preprocess && defines.length === 0 ? [['--preprocess']] : []),
    ...defines.map(([name, value]) => ['-D', `${name}=${value}`]),
    ...(output.style ? [['--style', output.style]] : []),
    ...(output.width ? [['--width', String(output.width)]] : []),
  ];
  return phrases.flat().some((word) => UNPRINTABLE.test(word)) ? undefined : phrases;
}

function spellStep({ step, options = {}, routines = [], reachedOnly, trust }: PipelineEntry, schema: unknown): Phrase {
  return [
    ...['--step', step],
    ...spellFields(options, schema).flatMap((setting) => ['--option', setting]),
    ...routines.flatMap((routine) => ['--routine', routine]),
    ...(reachedOnly ? ['--reached-only'] : []),
    ...(trust ? ['--trust'] : []),
  ];
}

const isPlainKey = (key: string): boolean => /^[^.=]+$/.test(key);
const readField = (schema: unknown, key: string): unknown => (isRecord(schema) ? schema[key] : undefined);

const findSchema = (schema: unknown, key: string): unknown =>
  readField(readField(schema, 'properties'), key) ?? readField(schema, 'additionalProperties');

/** Whether the command, which goes by the schema, reads the spelling of a value as a value of that type. */
function keepsType(value: unknown, schema: unknown): boolean {
  const type = readField(schema, 'type');
  if (value === undefined || type === 'string') return value === undefined || typeof value === 'string';
  if (type === 'array') return Array.isArray(value);
  if (isRecord(value)) return Object.entries(value).every(([key, field]) => keepsType(field, findSchema(schema, key)));
  return (typeof value === 'string') !== TYPED_VALUE.test(typeof value === 'string' ? value : JSON.stringify(value));
}

/** Such as `factor=4`, `names=a,b` and `map.old=new`. */
function spellFields(fields: Record<string, unknown>, schema: unknown): string[] {
  return Object.entries(fields).flatMap(([key, value]) => {
    const own = findSchema(schema, key);
    if (value === undefined) return [];
    const keys = isRecord(value) ? Object.keys(value) : [];
    if (isRecord(value) && keys.length > 0 && keys.every(isPlainKey)) {
      return spellFields(value, own).map((setting) => `${key}.${setting}`);
    }
    return `${key}=${spellValue(value, own)}`;
  });
}

function spellValue(value: unknown, schema: unknown): string {
  if (typeof value === 'string') return value;
  const isPlainItem = (item: unknown): boolean =>
    typeof item === 'string' && /^[^,\s]+$/.test(item) && !TYPED_VALUE.test(item);
  const isPlainList = readField(schema, 'type') === 'array' && Array.isArray(value) && value.every(isPlainItem);
  return isPlainList ? value.join(',') : spellJson(value);
}

function spellJson(value: unknown): string {
  const escape = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(value).replace(new RegExp(UNPRINTABLE, 'gu'), escape);
}

/** zsh expands a word that starts with `=`. */
const quoteWord = (word: string): string =>
  /^(?!=)[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;

function joinPhrases(phrases: readonly Phrase[]): string {
  const lines: string[] = [];
  for (const phrase of phrases.map((words) => words.map(quoteWord).join(' '))) {
    const last = lines.at(-1);
    if (last === undefined || last.length + phrase.length >= LINE_WIDTH) lines.push(phrase);
    else lines[lines.length - 1] = `${last} ${phrase}`;
  }
  return lines.join(' \\\n  ');
}
