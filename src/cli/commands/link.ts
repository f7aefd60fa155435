import type { Command } from 'commander';
import { version } from '../../../package.json';
import { encodePermalink } from '../../engine/permalink.ts';
import { createEngine } from '../../index.ts';
import { LIMITS } from '../../source/limits.ts';
import { printMessage, requireSoundSteps } from '../output/messages.ts';
import { readInputs } from '../input/read-inputs.ts';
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
  // A link is made to be passed on, so nothing goes into it unannounced.
  for (const { name, isIncluded } of inputs.diskFiles.values()) {
    if (isIncluded) printMessage(`The link also holds the included file ${inputs.pathOf(name)}.`);
  }
  for (const { name } of inputs.workspace.plugins ?? [])
    printMessage(`The link also holds the plugin ${inputs.pathOf(name)}.`);
  if (Buffer.byteLength(JSON.stringify(inputs.workspace)) > LIMITS.pageWorkspaceSize) {
    const megabytes = LIMITS.pageWorkspaceSize / 2 ** 20;
    printMessage(
      `refort: warning: The link holds more than ${megabytes} MB, so the command opens it but not the page.`,
    );
  }
  const fragment = encodePermalink({ ...inputs.workspace, madeWith: version });
  process.stdout.write(`${flags.base.replace(/#.*/s, '')}${fragment}\n`);
}
