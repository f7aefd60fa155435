#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { version } from '../../package.json';
import { WorkspaceError } from '../engine/workspace.ts';
import { CommandError, EXIT_STATUS } from './errors.ts';
import { addGraphCommand } from './commands/graph.ts';
import { addIrCommand } from './commands/ir.ts';
import { addLinkCommand } from './commands/link.ts';
import { addLintCommand } from './commands/lint.ts';
import { printMessage } from './output/messages.ts';
import { addPluginsCommand } from './commands/plugins.ts';
import { addServeCommand } from './commands/serve.ts';
import { addShrinkCommand } from './commands/shrink.ts';
import { addStepsCommand } from './commands/steps.ts';
import { addTransformCommand } from './commands/transform.ts';

// Node queues what a full pipe won't take, so a report would wait for the end of the run, and stderr would cut into it.
for (const stream of [process.stdout, process.stderr]) {
  (stream as { _handle?: { setBlocking?(isBlocking: boolean): void } })._handle?.setBlocking?.(true);
}
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may close the pipe once it has seen enough.
  if (error.code === 'EPIPE') return;
  printMessage(`refort: The result could not be written: ${error.message}`);
  process.exitCode = EXIT_STATUS.badInput;
});
process.stderr.on('error', () => undefined);

const program = new Command('refort')
  .description('Refactors Fortran. Without a command, it serves the playground.')
  .version(version)
  .helpCommand(true)
  .showHelpAfterError('(add --help for the usage)')
  .exitOverride();
addServeCommand(program);
addTransformCommand(program);
addIrCommand(program);
addGraphCommand(program);
addLintCommand(program);
addLinkCommand(program);
addShrinkCommand(program);
addStepsCommand(program);
addPluginsCommand(program);

// Commander's default command would also swallow a misspelt one, which deserves a suggestion.
const args = process.argv.slice(2);
const impliesServe = args[0] === undefined || /^--(port|no-open)\b/.test(args[0]);

try {
  await program.parseAsync(impliesServe ? ['serve', ...args] : args, { from: 'user' });
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_STATUS.wrongCall;
  } else if (error instanceof CommandError || error instanceof WorkspaceError) {
    printMessage(`refort: ${error.message}`);
    process.exitCode = error instanceof CommandError ? error.status : EXIT_STATUS.badInput;
  } else {
    // Node's own report would pass on the control characters of what the message quotes.
    printMessage(`refort: This is a bug in Refort. ${error instanceof Error ? error.stack : String(error)}`);
    process.exitCode = EXIT_STATUS.badInput;
  }
}
