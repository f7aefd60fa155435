import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { RULES } from '../../lint/registry.ts';
import { readDefinition, type Definition } from '../../plugins/definition.ts';
import type { WorkspaceHandle } from '../../plugins/handles/api.ts';
import { openTree } from '../../plugins/handles/open-tree.ts';
import { findInPlugin, PluginError, type PluginSource } from '../../plugins/plugin-error.ts';
import type { QuickJs } from '../../plugins/sandbox/machine.ts';
import { Sandbox, type LogLine } from '../../plugins/sandbox/sandbox.ts';
import type { Diagnostic } from '../../source/diagnostic.ts';
import type { Step } from '../../steps/step.ts';
import type { Grammar } from '../../syntax/grammar.ts';
import { createStepRunner } from './built-in-steps.ts';
import { createPluginRule, type PluginRule } from './plugin-rule.ts';
import type { PluginDescription, PluginHost, PluginSet } from './plugin-set.ts';
import { createPluginStep, type Tools } from './plugin-step.ts';

interface Loaded {
  readonly source: PluginSource;
  readonly hash: string;
  readonly definition?: Definition;
  readonly failure?: Diagnostic;
  readonly logs: readonly LogLine[];
  readonly steps: readonly Step[];
  readonly rules: readonly PluginRule[];
}

/** Beyond those of the workspace at hand. */
const REMEMBERED_PLUGINS = 8;

export function createPluginHost(grammar: Grammar, steps: readonly Step[], loadQuickJs: () => QuickJs): PluginHost {
  const tools: Tools = { grammar, steps, sandbox: new Sandbox(loadQuickJs) };
  let recent: readonly Loaded[] = [];
  return {
    load(sources) {
      const loaded = sources.map(({ name, text }) => {
        const known = recent.find(({ source }) => source.name === name && source.text === text);
        return known ?? loadPlugin(tools, { name, text });
      });
      recent = [...loaded, ...recent.filter((one) => !loaded.includes(one)).slice(0, REMEMBERED_PLUGINS)];
      return register(loaded, steps);
    },
    open({ analysis, workspace, diagnostics }) {
      const runStep = createStepRunner(grammar, steps, {});
      const tree = openTree({ grammar, output: workspace.output, runStep }, analysis);
      return Object.assign(tree.wrap<WorkspaceHandle>(tree.root), { diagnostics });
    },
  };
}

function loadPlugin(tools: Tools, source: PluginSource): Loaded {
  const hash = bytesToHex(sha256(utf8ToBytes(source.text)));
  const logs: LogLine[] = [];
  try {
    const run = { plugin: source, key: hash, logs, fallback: { file: source.name, line: 1, column: 1 } };
    const definition = readDefinition(
      source,
      tools.sandbox.run(run, (guest) => guest.describe()),
    );
    const steps = definition.steps.map((step, index) => createPluginStep(tools, { source, hash, index }, step));
    const rules = definition.rules.map((rule, index) => createPluginRule(tools, { source, hash, index }, rule));
    return { source, hash, logs, definition, steps, rules };
  } catch (error) {
    if (!(error instanceof PluginError)) throw error;
    const message = `The plugin \`${source.name}\` could not be loaded. ${error.message}`;
    return { source, hash, logs, failure: { ...error.position, severity: 'error', message }, steps: [], rules: [] };
  }
}

/** The first owner of an id keeps it. */
function register(loaded: readonly Loaded[], builtIn: readonly Step[]): PluginSet {
  const listOwners = (owned: readonly { id: string }[]): Map<string, string> =>
    new Map(owned.map(({ id }) => [id, 'Refort itself']));
  const owners = { step: listOwners(builtIn), rule: listOwners(RULES) };
  const entries = loaded.map(({ source, hash, definition, failure, ...brought }) => {
    const { name = '', version = '' } = definition ?? {};
    const owner = `the plugin \`${name}\` (${source.name})`;
    const diagnostics = failure ? [failure] : [];
    const claim = (sort: 'step' | 'rule', id: string): boolean => {
      const holder = owners[sort].get(id);
      const message = `The ${sort} \`${id}\` of ${owner} was left out: its id is taken by ${holder}.`;
      if (holder === undefined) owners[sort].set(id, owner);
      else diagnostics.push({ ...findInPlugin(source, id), severity: 'error', message });
      return holder === undefined;
    };
    const steps = brought.steps.filter(({ id }) => claim('step', id));
    const rules = brought.rules.filter(({ id }) => claim('rule', id));
    const ids = { steps: steps.map(({ id }) => id), rules: rules.map(({ id }) => id) };
    const description: PluginDescription = { file: source.name, name, version, hash, ...ids, diagnostics };
    return { steps, rules, description };
  });
  const rules = entries.flatMap((entry) => entry.rules);
  return {
    descriptions: entries.map(({ description }) => description),
    diagnostics: entries.flatMap(({ description }) => description.diagnostics),
    logs: loaded.flatMap(({ logs }) => logs),
    steps: entries.flatMap(({ steps }) => steps),
    rules,
    listRuleRemarks({ files, lint }) {
      const active = rules.filter(({ id }) => lint?.rules?.[id] !== false);
      const remarks = active.flatMap((rule) => files.flatMap(({ name }) => rule.remarks.get(name) ?? []));
      const faults = remarks.flatMap(({ diagnostics }) => diagnostics);
      const diagnostics = [...new Map(faults.map((fault) => [JSON.stringify(fault), fault])).values()];
      return { diagnostics, logs: remarks.flatMap(({ logs }) => logs) };
    },
  };
}
