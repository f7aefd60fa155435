import { append } from '../../analysis/memo.ts';
import type { FileReport, Problem } from '../problem.ts';
import { describeProblem, showControlsInLine } from './text.ts';

/** A suite for each file, a case for each rule, and in it a failure for each problem. */
export function writeJunit(files: readonly FileReport[]): string {
  const suites = files.map((report) => ({ file: report.file, cases: groupByRule(report) }));
  const totals = count(suites.flatMap(({ cases }) => [...cases.values()]));
  const lines = suites.flatMap(({ file, cases }) => [
    `  <testsuite${writeAttributes({ name: file, ...count([...cases.values()]), skipped: 0 })}>`,
    ...[...cases].flatMap(([rule, problems]) => writeCase(file, rule, problems)),
    '  </testsuite>',
  ]);
  const opening = `<testsuites${writeAttributes({ name: 'refort lint', ...totals })}>`;
  return ['<?xml version="1.0" encoding="UTF-8"?>', opening, ...lines, '</testsuites>\n'].join('\n');
}

function groupByRule({ rules, problems }: FileReport): Map<string, Problem[]> {
  const cases = new Map<string, Problem[]>(rules.map((rule) => [rule, []]));
  for (const problem of problems) append(cases, problem.rule, problem);
  return cases;
}

const count = (cases: readonly (readonly Problem[])[]): Record<string, number> => ({
  tests: cases.length,
  failures: cases.filter((problems) => problems.length > 0).length,
  errors: 0,
});

function writeCase(file: string, rule: string, problems: readonly Problem[]): string[] {
  const opening = `    <testcase${writeAttributes({ name: rule, classname: file.replace(/\.[^./]*$/, ''), file })}`;
  if (problems.length === 0) return [`${opening}/>`];
  const failures = problems.map((problem) => {
    const message = describeProblem(problem);
    return `      <failure${writeAttributes({ type: problem.severity, message })}>${escape(message)}</failure>`;
  });
  return [`${opening}>`, ...failures, '    </testcase>'];
}

const writeAttributes = (attributes: Record<string, string | number>): string =>
  Object.entries(attributes)
    .map(([name, value]) => ` ${name}="${escape(String(value))}"`)
    .join('');

const ENTITIES: Readonly<Record<string, string>> = { '&': 'amp', '<': 'lt', '>': 'gt', '"': 'quot', '\t': '#9' };

const escape = (text: string): string =>
  showControlsInLine(text).replace(/[&<>"\t]/g, (special) => `&${ENTITIES[special]};`);
