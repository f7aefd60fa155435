// docs/rules.md is made from the rules' declarations. `npm run docs` writes it anew.
import { fileURLToPath } from 'node:url';
import { structuredPatch } from 'diff';
import { it } from 'vitest';
import { createEngine } from '../../src/index.ts';
import { code, expectPage, table, tabulateOptions } from './manual.ts';

const PATH = fileURLToPath(new URL('../../docs/rules.md', import.meta.url));
const GROUPS = { general: 'The preset `general`', ifs: 'The preset `ifs`', all: 'Only in the preset `all`' };

const INTRODUCTION = `# Lint rules

[Lint](lint.md) says how to choose rules and set their options. The number of a rule is its section in the IFS coding
standards. \`npm run docs\` makes this page from the rules' declarations.`;

const engine = await createEngine();
const rules = engine.rules();

const fence = (language, lines) => [`\`\`\`${language}`, ...lines.map((line) => line.trimEnd()), '```'].join('\n');

function showExample({ id, example: { name = 'example.F90', text, options } }) {
  const settings = Object.fromEntries(rules.map((rule) => [rule.id, rule.id === id && (options ?? true)]));
  const workspace = { files: [{ name, text }], lint: { rules: settings } };
  const fixed = engine.fix(workspace).files[0].text;
  const [hunk] = structuredPatch('', '', text, fixed, '', '', { context: text.length }).hunks;
  const problems = engine.lint(workspace).problems.map(({ line, message }) => `- Line ${line}: ${message}`);
  const listing = hunk ? fence('diff', hunk.lines) : fence('fortran', text.trimEnd().split('\n'));
  return [options && `With ${code(options)}:`, listing, problems.join('\n')];
}

function describeRule(rule) {
  const { id, code: number, summary, why, options } = rule;
  return [
    `### ${id}`,
    `${summary} ${why}${number ? ` Number: ${number}.` : ''}`,
    tabulateOptions(options),
    ...showExample(rule),
  ];
}

it('docs/rules.md is up to date', async () => {
  const groupOf = ({ presets }) => presets[0] ?? 'all';
  const index = table([
    ['rule', 'preset', 'severity', 'fix', 'demands'],
    ...rules.map((rule) => [
      `[${rule.id}](#${rule.id.toLowerCase()})`,
      rule.presets.join(', ') || 'all',
      rule.severity,
      rule.canFix ? 'yes' : '',
      rule.summary,
    ]),
  ]);
  const sections = Object.entries(GROUPS).flatMap(([group, title]) => [
    `## ${title}`,
    ...rules.filter((rule) => groupOf(rule) === group).flatMap(describeRule),
  ]);
  await expectPage(PATH, [INTRODUCTION, index, ...sections]);
});
