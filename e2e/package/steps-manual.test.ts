// docs/steps.md is made from the steps' declarations. `npm run docs` writes it anew.
import { fileURLToPath } from 'node:url';
import { structuredPatch } from 'diff';
import { it } from 'vitest';
import { createEngine } from '../../src/index.ts';
import { code, expectPage, table, tabulateOptions } from './manual.ts';

const PATH = fileURLToPath(new URL('../../docs/steps.md', import.meta.url));
const GROUPS = { statements: 'Statements', names: 'Names and declarations', layout: 'Layout', loops: 'Loops' };

const INTRODUCTION = `# Steps

A step keeps the program's behaviour, or leaves a place as it is and reports it as skipped, with the reason. Steps marked
⚠ change behaviour on purpose, and change only what they were asked to. Every step also takes \`routines\` and \`trust\`:
see [the workspace](library.md#the-workspace). [Loops](loops.md) says how the loop steps pick loops and decide what is
legal. \`npm run docs\` makes this page from the steps' declarations.`;

const engine = await createEngine();

const mark = ({ changesBehaviour }) => (changesBehaviour ? ' ⚠' : '');

function showExample({ id, example: { name = 'example.f90', text, options } }) {
  const { files } = engine.transform({ files: [{ name, text }], pipeline: [{ step: id, options }] });
  const lines = files.flatMap((file, index) => {
    const { hunks } = structuredPatch('', '', index === 0 ? text : '', file.text, '', '', { context: 2 });
    return hunks.flatMap((hunk, at) => [...(at > 0 ? ['@@'] : index > 0 ? [`@@ ${file.name}`] : []), ...hunk.lines]);
  });
  return [options && `With ${code(options)}:`, ['```diff', ...lines.map((line) => line.trimEnd()), '```'].join('\n')];
}

function describeStep(step) {
  return [
    `### ${step.id}`,
    `${step.summary}${mark(step)} ${step.why}`,
    tabulateOptions(step.options),
    ...showExample(step),
  ];
}

it('docs/steps.md is up to date', async () => {
  const steps = engine.steps();
  const index = table([
    ['step', 'does'],
    ...steps.map((step) => [`[${step.id}](#${step.id})${mark(step)}`, step.summary]),
  ]);
  const sections = Object.entries(GROUPS).flatMap(([group, title]) => [
    `## ${title}`,
    ...steps.filter((step) => step.group === group).flatMap(describeStep),
  ]);
  await expectPage(PATH, [INTRODUCTION, index, ...sections]);
});
