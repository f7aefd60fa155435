import { InvalidArgumentError, Option, type Command } from 'commander';
import type { GraphResult } from '../../engine/graph-result.ts';
import { ITEM_KINDS, type GraphOptions, type ItemKind } from '../../graph/options.ts';
import { createEngine } from '../../index.ts';
import { showUnprintable } from '../../print/outline/dot-text.ts';
import { CommandError, EXIT_STATUS } from '../errors.ts';
import { reportDiagnostics, requireSoundSteps } from '../output/messages.ts';
import { checkFlags, dropUndefined, readInputs, type Inputs } from '../input/read-inputs.ts';
import { addWorkspaceFlags, collect, parseWholeNumber, type WorkspaceFlags } from '../input/workspace-flags.ts';
import { formatJson, printResult } from '../output/print-result.ts';
import { requireSpareFiles, writeNamedFiles } from '../output/write-files.ts';

const FORMATS = ['dot', 'json', 'svg', 'png', 'pdf', 'order'] as const;
type Format = (typeof FORMATS)[number];

interface GraphFlags extends WorkspaceFlags, Omit<GraphOptions, 'seeds' | 'kinds' | 'unfolded' | keyof WorkspaceFlags> {
  readonly format?: Format;
  readonly kind?: ItemKind[];
  readonly unfold?: string[];
  readonly output?: string;
}

export function addGraphCommand(program: Command): void {
  addWorkspaceFlags(program.command('graph'))
    .description('print the dependency graph, or an order in which the files compile')
    .addOption(new Option('--format <format>', 'default: by the ending of --output, or else dot').choices(FORMATS))
    .option('-o, --output <file>', 'write into this file')
    .addOption(new Option('--level <level>', 'what the nodes are (default: item)').choices(['item', 'file']))
    .option('--kind <kinds>', `keep only these: ${ITEM_KINDS.join(', ')}`, collectKinds)
    .option('--max-depth <depth>', 'leave out what lies deeper', parseWholeNumber)
    .option('--contained', 'show contained procedures apart from their hosts')
    .addOption(
      new Option('--stage <stage>', 'of the pipeline (default: after)').choices(['before', 'after', 'changes']),
    )
    .option('--focus <name>', 'draw only what this uses and is used by')
    .option('--radius <steps>', 'how far from the focus to draw (default: 1)', parseWholeNumber)
    .option('--fold', 'draw each module, or folder, as one node')
    .option('--unfold <name>', 'but leave this one open', collect)
    .option('--clusters', 'draw a box around each module or folder (default)')
    .option('--no-clusters', 'draw no such boxes')
    .action(printGraph);
}

function collectKinds(list: string, earlier: readonly ItemKind[] = []): ItemKind[] {
  const kinds = list.split(',').map((name) => {
    const kind = ITEM_KINDS.find((known) => known === name.trim());
    if (!kind) throw new InvalidArgumentError(`The kinds are ${ITEM_KINDS.join(', ')}.`);
    return kind;
  });
  return [...earlier, ...kinds];
}

async function printGraph(paths: string[], flags: GraphFlags): Promise<void> {
  const { output, level, maxDepth, contained, stage, focus, radius, fold, clusters } = flags;
  const format = flags.format ?? FORMATS.find((ending) => output?.toLowerCase().endsWith(`.${ending}`)) ?? 'dot';
  if ((format === 'pdf' || format === 'png') && output === undefined && process.stdout.isTTY) {
    throw new CommandError('wrongCall', `${format.toUpperCase()} is not for a terminal, so give --output FILE.`);
  }
  const engine = await createEngine();
  const inputs = await readInputs(paths, flags, engine);
  if (output !== undefined) requireSpareFiles([output], inputs);
  const given = { level, maxDepth, contained, stage, focus, radius, fold, clusters };
  const graph = {
    ...inputs.workspace.graph,
    ...dropUndefined({ ...given, kinds: flags.kind, unfolded: flags.unfold }),
  };
  const result = engine.graph(checkFlags({ ...inputs.workspace, graph }));
  requireSoundSteps(result.steps);
  reportDiagnostics(result.diagnostics, inputs);
  if (result.warnings.length > 0) process.exitCode = EXIT_STATUS.badInput;

  const content = await render(result, format, inputs);
  if (output === undefined) printResult(content);
  else await writeNamedFiles([{ path: output, bytes: Buffer.from(content) }]);
}

async function render(result: GraphResult, format: Format, inputs: Inputs): Promise<string | Uint8Array> {
  const { nodes, edges, order, dot, diagnostics } = result;
  if (format === 'dot') return dot;
  if (format === 'json') return formatJson({ nodes, edges, order, dot, diagnostics });
  if (format === 'order') return order.map((name) => `${showUnprintable(inputs.pathOf(name))}\n`).join('');
  const { layOutAsPdf, layOutAsSvg } = await import('../../graph/render.ts');
  try {
    if (format === 'pdf') return await layOutAsPdf(dot);
    const svg = await layOutAsSvg(dot);
    return format === 'svg' ? svg : await (await import('../output/png.ts')).drawPng(svg);
  } catch (error) {
    throw new CommandError('badInput', (error as Error).message);
  }
}
