import type { Command } from 'commander';
import type { StepDescription } from '../../engine/results.ts';
import { createEngine } from '../../index.ts';
import { suggest } from '../../source/spelling.ts';
import { CommandError } from '../errors.ts';
import { addPluginFlag, loadPluginsAlone, type PluginFlags } from '../input/plugin-files.ts';
import type { OptionSchema } from '../input/step-options.ts';
import { formatJson, printResult } from '../output/print-result.ts';

const WARNING_MARK = '⚠';

export function addStepsCommand(program: Command): void {
  addPluginFlag(program.command('steps'))
    .description('list the steps with their options, or explain one')
    .argument('[id]', 'the step to explain')
    .option('--json', 'print JSON, with the schema of the options')
    .action(printSteps);
}

async function printSteps(id: string | undefined, flags: PluginFlags & { readonly json?: boolean }): Promise<void> {
  const engine = await createEngine();
  const steps = engine.steps(loadPluginsAlone(flags, engine));
  const chosen = steps.find((step) => step.id === id);
  if (id !== undefined && !chosen) {
    const ids = steps.map((step) => step.id);
    throw new CommandError(
      'wrongCall',
      `There is no step \`${id}\`.${suggest(id, ids) || ' `refort steps` lists them.'}`,
    );
  }
  if (flags.json) printResult(formatJson(chosen ?? steps));
  else printResult(`${chosen ? explainStep(chosen) : listSteps(steps)}\n`);
}

const nameStep = ({ id, changesBehaviour }: StepDescription): string =>
  changesBehaviour ? `${id} ${WARNING_MARK}` : id;

function listSteps(steps: readonly StepDescription[]): string {
  const width = Math.max(...steps.map((step) => nameStep(step).length));
  const groups = [...new Set(steps.map(({ group }) => group))].map((group) => {
    const members = steps.filter((step) => step.group === group);
    const lines = members.flatMap((step) => {
      const options = Object.keys((step.options as OptionSchema).properties ?? {});
      const summary = `  ${nameStep(step).padEnd(width)}  ${step.summary}`;
      return options.length > 0 ? [summary, `  ${' '.repeat(width)}    options: ${options.join(', ')}`] : summary;
    });
    return [group, ...lines].join('\n');
  });
  return [...groups, `${WARNING_MARK} changes behaviour on purpose. \`refort steps ID\` explains a step.`].join('\n\n');
}

function explainStep(step: StepDescription): string {
  const paragraphs = [`${step.id}: ${step.summary}`, step.why];
  if (step.changesBehaviour) paragraphs.push(`${WARNING_MARK} It changes behaviour on purpose.`);
  return [...paragraphs, ...explainOptions(step.options, '')].join('\n\n');
}

function explainOptions(schema: OptionSchema, prefix: string): string[] {
  return Object.entries(schema.properties ?? {}).flatMap(([field, option]) => {
    const name = prefix + field;
    if (option.properties) return explainOptions(option, `${name}.`);
    let usage = `  --option ${name}${option.type === 'object' ? '.KEY=VALUE' : `=${describeValue(option)}`}`;
    if (option.default !== undefined) usage += `  (default: ${JSON.stringify(option.default)})`;
    else if (schema.required?.includes(field)) usage += '  (required)';
    return option.description ? `${usage}\n      ${option.description}` : usage;
  });
}

function describeValue(option: OptionSchema): string {
  if (option.enum) return option.enum.join('|');
  if (option.type === 'boolean') return 'true|false';
  if (option.type === 'array') return `${describeValue(option.items ?? {})},...`;
  return option.type === 'integer' || option.type === 'number' ? 'NUMBER' : 'TEXT';
}
