import { parse } from 'yaml';
import type { StepDescription } from '../../engine/results.ts';
import type { PipelineEntry } from '../../engine/workspace.ts';
import { CommandError } from '../errors.ts';
import type { StepFlags } from './workspace-flags.ts';

/** As much of JSON Schema as steps use for their options. */
export interface OptionSchema {
  readonly type?: string;
  readonly enum?: readonly unknown[];
  readonly default?: unknown;
  readonly description?: string;
  readonly items?: OptionSchema;
  readonly required?: readonly string[];
  readonly properties?: Readonly<Record<string, OptionSchema>>;
  readonly additionalProperties?: OptionSchema | boolean;
}

/** The step's schema says how to read each value. Whether the value is right is for the engine to say. */
export function buildPipelineEntry(flags: StepFlags, description: StepDescription | undefined): PipelineEntry {
  let options: unknown;
  for (const [name, text] of flags.options) options = setValue(options, name.split('.'), text, description?.options);
  return {
    step: flags.id,
    ...(options !== undefined && { options: options as Record<string, unknown> }),
    ...(flags.routines.length > 0 && { routines: flags.routines }),
    ...(flags.reachedOnly && { reachedOnly: true }),
    ...(flags.trust && { trust: true }),
  };
}

function setValue(earlier: unknown, path: readonly string[], text: string, schema: OptionSchema | undefined): unknown {
  const [field, ...rest] = path;
  if (field === undefined) {
    const value = parseValue(text, schema);
    return Array.isArray(earlier) ? earlier.concat(value) : value;
  }
  const fields = new Map(typeof earlier === 'object' ? Object.entries(earlier ?? {}) : []);
  const anyField = typeof schema?.additionalProperties === 'object' ? schema.additionalProperties : undefined;
  fields.set(field, setValue(fields.get(field), rest, text, schema?.properties?.[field] ?? anyField));
  return Object.fromEntries(fields);
}

function parseValue(text: string, schema: OptionSchema | undefined): unknown {
  if (schema?.type === 'string') return text;
  if (schema?.type === 'array' && !text.startsWith('[')) {
    return text === '' ? [] : text.split(',').map((item) => parseValue(item.trim(), schema.items));
  }
  if (!/^(true$|false$|-?\d+(\.\d+)?$|[[{])/.test(text)) return text;
  try {
    return parse(text);
  } catch (error) {
    throw new CommandError('wrongCall', `The value of an --option is not valid: ${(error as Error).message.trim()}`);
  }
}
