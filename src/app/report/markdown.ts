// The text of a bug report. All that comes from a workspace stands in code spans and fences, where it stays text.
import { version } from '../../../package.json';
import type { OutputFile, StepDescription, TransformResult } from '../../engine/results.ts';
import type { Symptom } from '../../engine/shrink/symptom.ts';
import type { Workspace } from '../../engine/workspace.ts';
import { formatCommand, formatLintCommand } from '../share/command-text.ts';
import { LINK_LIMITS, SAVED_NAME } from '../share/limits.ts';

interface Report {
  readonly workspace: Workspace;
  readonly link: string;
  readonly catalogue?: readonly StepDescription[];
  /** The run's result, or why there was none. */
  readonly result: TransformResult | string;
  readonly symptom?: Symptom;
  /** The user's own Markdown. */
  readonly expected?: string;
}

const SYMPTOM_LEADS: Record<Symptom['kind'], string> = {
  diagnostic: 'Refort gives this diagnostic:',
  skip: 'A step skips a place for this reason:',
  problem: 'Lint reports this problem:',
  output: 'The output holds this text:',
};

/** The link must leave room for the rest. */
export const fitsReport = (link: string): boolean => link.length <= LINK_LIMITS.issue / 2;

export function writeReport({ workspace, link, catalogue, result, symptom, expected = '' }: Report): string {
  const { files, plugins = [] } = workspace;
  const where = !fitsReport(link)
    ? `too long for an issue; see the attached ${span(SAVED_NAME)}`
    : `[open in the playground](<${link}>)`;
  const blocks = [
    `**Version:** Refort ${version}\n\n**Link:** ${where}`,
    ...(symptom?.text ? ['### What goes wrong', SYMPTOM_LEADS[symptom.kind], fence(symptom.text, 'text')] : []),
    '### What I expected',
    expected.trim() || '_Say here what should have happened._',
    '### Command',
    fence(symptom?.kind === 'problem' ? formatLintCommand(workspace) : formatCommand(workspace, catalogue), 'sh'),
    '### Input',
    ...files.flatMap((file) => showFile(file, 'fortran')),
    ...plugins.flatMap((file) => showFile(file, 'js')),
    '### Output',
    ...(typeof result === 'string' ? ['The run gave no result:', fence(result, 'text')] : showResult(files, result)),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function showResult(given: readonly OutputFile[], { files, steps, diagnostics }: TransformResult): string[] {
  const changed = files.filter(({ name, text }, index) => name !== given[index]?.name || text !== given[index].text);
  const messages = [
    ...diagnostics.map(
      ({ file, line, column, severity, message }) => `${file}:${line}:${column}: ${severity}: ${message}`,
    ),
    ...steps.flatMap(({ step, status, applied, skipped }) => [
      ...skipped.map(({ file, line, column, reason }) => `${file}:${line}:${column}: skipped by ${step}: ${reason}`),
      status === 'ran' ? `${step}: ${applied} rewritten, ${skipped.length} skipped` : `${step}: ${status}`,
    ]),
  ];
  const unchanged = changed.length === 0 ? 'The same as the input.' : 'The other files are unchanged.';
  return [
    ...changed.flatMap((file) => showFile(file, 'fortran')),
    ...(changed.length < files.length ? [unchanged] : []),
    '### Diagnostics',
    messages.length > 0 ? fence(messages.join('\n'), 'text') : 'None.',
  ];
}

const showFile = ({ name, text }: OutputFile, language: string): string[] => [
  `File ${span(name)}:`,
  fence(text, language),
];

/** More backticks than any run of them in the text. */
function makeDelimiter(text: string, least: number): string {
  const runs: readonly string[] = text.match(/`+/g) ?? [];
  return '`'.repeat(runs.reduce((length, run) => Math.max(length, run.length + 1), least));
}

function fence(text: string, language: string): string {
  const delimiter = makeDelimiter(text, 3);
  return `${delimiter}${language}\n${text.replace(/\r?\n$/, '')}\n${delimiter}`;
}

/** A line break would end the paragraph, and the span with it. */
function span(text: string): string {
  const delimiter = makeDelimiter(text, 1);
  const padding = delimiter.length > 1 ? ' ' : '';
  return delimiter + padding + text.replace(/[\p{Cc}\u2028\u2029]/gu, '\uFFFD') + padding + delimiter;
}
