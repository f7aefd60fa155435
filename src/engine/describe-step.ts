import { z } from 'zod';
import type { Step } from '../steps/step.ts';
import type { StepDescription } from './results.ts';

export function describeStep({
  id,
  group,
  summary,
  why,
  changesBehaviour = false,
  schema,
  example,
  plugin,
}: Step): StepDescription {
  const options = z.toJSONSchema(schema, { io: 'input' });
  return { id, group, summary, why, changesBehaviour, options, example, ...(plugin && { plugin: plugin.file }) };
}
