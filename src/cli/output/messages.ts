import type { StepReport } from '../../engine/results.ts';
import { showControlsInLine } from '../../lint/reports/text.ts';
import type { LogLine } from '../../plugins/sandbox/sandbox.ts';
import type { Diagnostic } from '../../source/diagnostic.ts';
import { CommandError, EXIT_STATUS } from '../errors.ts';
import type { Inputs } from '../input/read-inputs.ts';

/** Names and code may come from a stranger's link, and must not steer the terminal. */
export function showControls(text: string): string {
  return text.split('\n').map(showControlsInLine).join('\n');
}

export function printMessage(message: string): void {
  process.stderr.write(`${showControls(message)}\n`);
}

/** In the compilers' format, which editors can follow. An error sets the exit status. */
export function reportDiagnostics(diagnostics: readonly Diagnostic[], inputs: Pick<Inputs, 'pathOf'>): void {
  for (const { file, line, column, severity, message } of diagnostics) {
    printMessage(`${inputs.pathOf(file)}:${line}:${column}: ${severity}: ${message}`);
    if (severity === 'error') process.exitCode = EXIT_STATUS.badInput;
  }
}

/** A step with a wrong id or wrong options ends the command before it writes anything. */
export function requireSoundSteps(reports: readonly StepReport[]): void {
  const faults = reports.filter(({ isMisconfigured }) => isMisconfigured).map(({ failure }) => failure);
  if (faults.length > 0) throw new CommandError('wrongCall', faults.join('\n'));
}

export function reportSteps(reports: readonly StepReport[], inputs: Inputs): void {
  for (const { step, status, applied, skipped } of reports) {
    if (status !== 'ran') continue;
    for (const { file, line, column, reason } of skipped) {
      printMessage(`${inputs.pathOf(file)}:${line}:${column}: skipped by ${step}: ${reason}`);
    }
    printMessage(`${step}: ${applied} rewritten, ${skipped.length} skipped`);
  }
}

export function reportLogs(logs: readonly LogLine[] = []): void {
  for (const { plugin, level, text } of logs) printMessage(`${plugin}: ${level === 'log' ? '' : `${level}: `}${text}`);
}
