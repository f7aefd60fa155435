import { Option, type Command } from 'commander';
import { createEngine } from '../../index.ts';
import { IR_FORMATS, type IrOptions } from '../../print/outline/options.ts';
import { CommandError } from '../errors.ts';
import { reportDiagnostics, requireSoundSteps } from '../output/messages.ts';
import { checkFlags, dropUndefined, readInputs } from '../input/read-inputs.ts';
import { addWorkspaceFlags, parseWholeNumber, type WorkspaceFlags } from '../input/workspace-flags.ts';
import { printResult } from '../output/print-result.ts';

type IrFlags = WorkspaceFlags & Omit<IrOptions, 'after' | 'root'> & { readonly after?: string; readonly root?: string };

const isWholeNumber = (text: string): boolean => /^\d+$/.test(text);

export function addIrCommand(program: Command): void {
  addWorkspaceFlags(program.command('ir'))
    .description('print the IR, after the pipeline unless --after says otherwise')
    .addOption(new Option('--format <format>', 'the form to print (default: tree)').choices(IR_FORMATS))
    .option('--after <step>', "a step's id, or how many steps have run; 0 is the input")
    .option('--root <node>', 'only this subtree: the name of a unit or type, or an id from --format list')
    .option('--indent <columns>', 'of each level (default: 2)', parseWholeNumber)
    .option('--short', 'fold long lists and runs of comments')
    .option('--comments', 'show comments (default)')
    .option('--no-comments', 'leave comments out')
    .option('--expressions', 'open expressions into subtrees, with their types')
    .action(printIr);
}

async function printIr(paths: string[], flags: IrFlags): Promise<void> {
  const engine = await createEngine();
  const inputs = await readInputs(paths, flags, engine);
  const { workspace } = inputs;
  const { format, indent, width, short, comments, expressions } = flags;
  const after = flags.after === undefined ? undefined : countSteps(flags.after, workspace.pipeline ?? []);
  const root = flags.root !== undefined && isWholeNumber(flags.root) ? Number(flags.root) : flags.root;
  const ir = {
    ...workspace.ir,
    ...dropUndefined({ format, after, root, indent, width, short, comments, expressions }),
  };
  const { text, steps, diagnostics } = engine.ir(checkFlags({ ...workspace, ir }));
  requireSoundSteps(steps);
  reportDiagnostics(diagnostics, inputs);
  printResult(text);
}

function countSteps(after: string, pipeline: readonly { readonly step: string }[]): number {
  const position = pipeline.findIndex(({ step }) => step === after);
  if (position >= 0) return position + 1;
  if (isWholeNumber(after) && Number(after) <= pipeline.length) return Number(after);
  const steps = pipeline.length > 0 ? `Its steps are ${pipeline.map(({ step }) => step).join(', ')}.` : 'It is empty.';
  throw new CommandError('wrongCall', `The pipeline has no step ${after}. ${steps}`);
}
