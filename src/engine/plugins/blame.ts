import { lineOf } from '../../analysis/context.ts';
import { firstLineOf, positionOf } from '../../ir/walk.ts';
import { PluginError } from '../../plugins/plugin-error.ts';
import { startOf, type StepRun } from '../step-run.ts';
import type { Fault } from '../verify-structure.ts';

/** A fault in a plugin's new code is shown at the line of the plugin that wrote it, and any other where it stands. */
export function blamePlugin({ analysis, authors }: StepRun, { node, message }: Fault): PluginError {
  const source = ('origin' in node ? node : firstLineOf(node))?.origin?.line.chunk.source;
  const author = source && authors.get(source);
  // New code has no position of its own, but its statement has that of what it replaced.
  const position = positionOf(lineOf(analysis, node) ?? node);
  const place = position?.file ? position : undefined;
  const fault = `After it, ${message.replace('no longer', 'not')}`;
  if (!author) return new PluginError(`${fault}.`, place ?? startOf(analysis.program));
  return new PluginError(`${fault}${place ? ` (${place.file}:${place.line})` : ''}.`, author);
}
