import type { Command } from 'commander';
import { createEngine } from '../../index.ts';
import { makeLink } from '../output/make-link.ts';
import { requireSoundSteps } from '../output/messages.ts';
import { readInputs } from '../input/read-inputs.ts';
import { printResult } from '../output/print-result.ts';
import { USUAL_ADDRESS } from './serve.ts';
import { addWorkspaceFlags, type WorkspaceFlags } from '../input/workspace-flags.ts';

export function addLinkCommand(program: Command): void {
  addWorkspaceFlags(program.command('link'))
    .description('print a permalink that holds the files and settings')
    .option('--base <url>', 'the address of the playground', USUAL_ADDRESS)
    .action(printLink);
}

async function printLink(paths: string[], flags: WorkspaceFlags & { readonly base: string }): Promise<void> {
  const engine = await createEngine();
  const inputs = await readInputs(paths, flags, engine);
  if (inputs.workspace.pipeline) requireSoundSteps(engine.transform(inputs.workspace).steps);
  printResult(`${makeLink(flags.base, inputs.workspace, inputs)}\n`);
}
