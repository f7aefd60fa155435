import type { Analysis } from '../../analysis/analysis.ts';
import type { Unit } from '../../ir/nodes.ts';
import type { Fix, Rule, RuleContext } from '../../lint/rule.ts';
import { RuleTools } from '../../plugins/contexts.ts';
import { buildOptionsSchema, type Definition } from '../../plugins/definition.ts';
import type { Cell } from '../../plugins/handles/cell.ts';
import { assertFit } from '../../plugins/handles/fitting.ts';
import { openTree } from '../../plugins/handles/open-tree.ts';
import { readCode } from '../../plugins/handles/read-code.ts';
import type { Tree } from '../../plugins/handles/tree.ts';
import { PluginError } from '../../plugins/plugin-error.ts';
import type { LogLine } from '../../plugins/sandbox/sandbox.ts';
import type { Diagnostic } from '../../source/diagnostic.ts';
import type { Remarks } from './plugin-set.ts';
import { createAllowance, type Provenance, type Tools } from './plugin-step.ts';

export interface PluginRule extends Rule {
  /** By file, from the last run on it. */
  readonly remarks: ReadonlyMap<string, Remarks>;
}

const READ_ONLY = 'A lint rule only reads the code. Give `report` a `fix`, or write a step.';
const LONGEST_TITLE = 60;

export function createPluginRule(
  { grammar, sandbox }: Tools,
  { source, hash, index }: Provenance,
  definition: Definition['rules'][number],
): PluginRule {
  const { id, summary, why, severity } = definition;
  const schema = buildOptionsSchema(definition.options);
  const fallback = { file: source.name, line: definition.check.line, column: 1 };
  const remarks = new Map<string, Remarks>();
  /** The files of one version of the workspace make up one run, and share its limits. */
  const runs = new WeakMap<Analysis, { readonly tree: Tree; readonly checked: Set<string>; milliseconds: number }>();

  function execute(given: unknown, units: readonly Unit[], context: RuleContext): void {
    const options = schema.parse(given);
    const { analysis, file } = context;
    const known = runs.get(analysis);
    const state = known && !known.checked.has(file.name) ? known : startRun(analysis);
    runs.set(analysis, state);
    state.checked.add(file.name);
    const { tree, milliseconds: spentMilliseconds } = state;
    const logs: LogLine[] = [];
    const diagnostics: Diagnostic[] = [];
    remarks.set(file.name, { logs, diagnostics });
    const tools = new RuleTools(context, (cell, text) => prepareFix(tree, cell, text));
    const cells = units.flatMap((unit) => tree.findCell(unit, analysis) ?? []);
    const start = performance.now();
    try {
      sandbox.run({ plugin: source, key: `${hash} rule ${id}`, logs, fallback, spentMilliseconds }, (guest) => {
        for (const cell of cells) guest.call(['rules', index, 'check'], tree.wrap(cell), options, tools);
      });
    } catch (error) {
      if (!(error instanceof PluginError)) throw error;
      diagnostics.push({
        ...error.position,
        severity: 'error',
        message: `The rule \`${id}\` failed. ${error.message}`,
      });
      throw new Error(`${error.message} (${source.name}:${error.position.line})`, { cause: error });
    } finally {
      state.milliseconds += performance.now() - start;
    }
  }

  function startRun(analysis: Analysis): NonNullable<ReturnType<typeof runs.get>> {
    const runStep = (): never => {
      throw new Error(READ_ONLY);
    };
    const tree = openTree({ grammar, whyReadOnly: READ_ONLY, runStep, charge: createAllowance(analysis) }, analysis);
    return { tree, checked: new Set(), milliseconds: 0 };
  }

  const canFix = /\bfix\b/.test(source.text);
  return {
    id,
    presets: ['general', 'ifs'],
    summary,
    why,
    severity,
    canFix,
    example: { text: '' },
    schema,
    remarks,
    execute,
  };
}

function prepareFix(tree: Tree, { parent, key, node }: Cell, text: string): Fix {
  if (!parent || parent === tree.root) throw new Error('A `fix` replaces code within a file.');
  const slot = { parent, key, old: node };
  const nodes = readCode(tree, text, slot);
  assertFit(slot, nodes, nodes.length);
  const [line = ''] = text.trim().split('\n');
  const shown = line.length > LONGEST_TITLE || line !== text.trim() ? `${line.slice(0, LONGEST_TITLE)}…` : line;
  return { title: shown === '' ? 'Remove it' : `Write ${shown}`, apply: (context) => context.replace(node, nodes) };
}
