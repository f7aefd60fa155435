import type { Analysis } from '../../analysis/analysis.ts';
import type { Node, Program } from '../../ir/nodes.ts';
import { StepTools, type RemarkListener } from '../../plugins/contexts.ts';
import { buildOptionsSchema, type Definition } from '../../plugins/definition.ts';
import type { UnitHandle } from '../../plugins/handles/api.ts';
import type { Cell } from '../../plugins/handles/cell.ts';
import { isGone } from '../../plugins/handles/edit.ts';
import { locate } from '../../plugins/handles/node-handle.ts';
import { openTree } from '../../plugins/handles/open-tree.ts';
import { isUnitCell, type Tree } from '../../plugins/handles/tree.ts';
import type { PluginSource } from '../../plugins/plugin-error.ts';
import { PluginLimit, type Guest, type Sandbox } from '../../plugins/sandbox/sandbox.ts';
import { LIMITS } from '../../source/limits.ts';
import type { SourceText } from '../../source/source-text.ts';
import { formatMegabytes } from '../../source/wording.ts';
import type { Step } from '../../steps/step.ts';
import type { Grammar } from '../../syntax/grammar.ts';
import type { Stage } from '../pipeline.ts';
import { listUnits, startOf, type StepRun } from '../step-run.ts';
import { createStepRunner } from './built-in-steps.ts';

export interface Tools {
  readonly grammar: Grammar;
  readonly steps: readonly Step[];
  readonly sandbox: Sandbox;
}

/** Where a step or a rule comes from. */
export interface Provenance {
  readonly source: PluginSource;
  readonly hash: string;
  readonly index: number;
}

/** New code takes memory outside of the sandbox, a hundred times its size, so it has a limit of its own. */
export function createAllowance({ program }: Analysis): (size: number) => void {
  const inputSize = program.files.reduce((sum, { source }) => sum + (source?.text.length ?? 0), 0);
  let left = LIMITS.pluginCodeSize + inputSize;
  return (size) => {
    left -= size;
    if (left >= 0) return;
    const limit = `${formatMegabytes(LIMITS.pluginCodeSize)} more than the workspace has`;
    throw new PluginLimit(`It wrote more code than the limit of ${limit}.`);
  };
}

export function createPluginStep(
  { grammar, steps, sandbox }: Tools,
  { source, hash, index }: Provenance,
  definition: Definition['steps'][number],
): Step {
  const { id, summary, changesBehaviour } = definition;
  const why = definition.why || `It comes from the plugin ${source.name}.`;
  const schema = buildOptionsSchema(definition.options);
  const fallback = { file: source.name, line: (definition.run ?? definition.runOnWorkspace)?.line ?? 1, column: 1 };

  function execute(given: unknown, run: StepRun): void {
    const options = schema.parse(given);
    const { analysis, entry, limits: graph } = run;
    const runStep = createStepRunner(grammar, steps, { entry, graph, onStage: (stage) => passOn(stage, run) });
    let running: Guest | undefined;
    const onParse = (text: SourceText): unknown => run.authors.set(text, running?.editor);
    const tree = openTree({ grammar, runStep, onParse, charge: createAllowance(analysis) }, analysis);
    const findCells = (nodes: readonly Node[]): Cell[] => nodes.flatMap((node) => tree.findCell(node, analysis) ?? []);
    const units = findCells(run.units);
    const originals = new Map(graph ? findCells(listUnits(analysis.program)).map((cell) => [cell, cell.node]) : []);
    let unit: UnitHandle | undefined;
    const tools = new StepTools(tree, run.trust, listen(run), () => unit);
    sandbox.run({ plugin: source, key: `${hash} step ${id}`, logs: run.logs, fallback }, (guest) => {
      running = guest;
      for (const cell of definition.run ? units : []) {
        unit = tree.wrap<UnitHandle>(cell);
        if (!isGone(cell)) guest.call(['steps', index, 'run'], unit, options, tools);
      }
      unit = undefined;
      if (definition.runOnWorkspace) guest.call(['steps', index, 'runOnWorkspace'], tools.workspace, options, tools);
    });
    // An edit that changes nothing has the run check that the graph's `ignore` does not protect the unit.
    for (const cell of tree.edited) {
      const original = originals.get(cell.findOutwards(isUnitCell) ?? cell);
      if (original) run.update(original, (current) => current);
    }
    commit(tree, run);
  }

  const plugin = { file: source.name, hash };
  return { id, group: 'plugins', summary, why, changesBehaviour, example: { text: '' }, schema, plugin, execute };
}

function listen(run: StepRun): RemarkListener {
  const start = startOf(run.analysis.program);
  return {
    skip: (cell, reason) => run.noteSkipped({ ...(locate(cell) ?? start), reason }),
    warn: (cell, message) => run.noteWarning({ ...(locate(cell) ?? start), severity: 'warning', message }),
  };
}

/** What a built-in step did counts as done by the plugin's step. */
function passOn({ report, diagnostics }: Stage, run: StepRun): void {
  run.countApplied(report.applied);
  for (const place of report.skipped) run.noteSkipped(place);
  for (const warning of diagnostics) run.noteWarning(warning);
}

function commit(tree: Tree, run: StepRun): void {
  const oldFiles = run.analysis.program.files;
  (tree.root.node as Program).files.forEach((file, index) => {
    const old = oldFiles[index];
    if (!old) run.addFile(file);
    else if (old !== file) run.update(old, () => file);
  });
  run.countApplied(tree.edited.size);
  run.commit();
}
