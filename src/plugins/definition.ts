// What a plugin exports: the types for its author, and the check of what it gave.
import { z } from 'zod';
import { findClosest } from '../source/spelling.ts';
import { describeIssue } from '../steps/option-faults.ts';
import type { PluginRuleContext, PluginStepContext, UnitHandle, WorkspaceHandle } from './handles/api.ts';
import { findInPlugin, PluginError, type PluginSource } from './plugin-error.ts';

type OptionValue = string | number | boolean | readonly (string | number)[];

/** A default value alone, or a description in the words of JSON Schema. */
export type PluginOption =
  | OptionValue
  | {
      readonly type?: 'string' | 'number' | 'integer' | 'boolean' | 'array';
      readonly description?: string;
      readonly default?: OptionValue;
      readonly required?: boolean;
      readonly enum?: readonly (string | number)[];
      readonly items?: { readonly type: 'string' | 'number' | 'integer' };
      readonly minimum?: number;
      readonly maximum?: number;
    };

interface Described {
  readonly id: string;
  readonly summary?: string;
  readonly why?: string;
  readonly options?: Readonly<Record<string, PluginOption>>;
}

export interface PluginStep extends Described {
  readonly changesBehaviour?: boolean;
  /** Once for each program unit and procedure that the pipeline's entry selects, hosts first. */
  run?(unit: UnitHandle, options: Record<string, unknown>, context: PluginStepContext): void;
  /** Once, after those. */
  runOnWorkspace?(workspace: WorkspaceHandle, options: Record<string, unknown>, context: PluginStepContext): void;
}

export interface PluginRule extends Described {
  readonly severity?: 'error' | 'warning';
  /** Once for each program unit and procedure. */
  check(unit: UnitHandle, options: Record<string, unknown>, context: PluginRuleContext): void;
}

/** The default export of a plugin. */
export interface Plugin {
  readonly name: string;
  readonly version?: string;
  readonly steps?: readonly PluginStep[];
  readonly rules?: readonly PluginRule[];
}

const MOST_ENTRIES = 200;

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the types are inferred from the schema
function createSchemas() {
  const text = z
    .string()
    .max(2000)
    .regex(/^[\P{Cc}\n\t]*$/u, 'expected no control characters');
  const scalar = z.union([text, z.number()]);
  const value = z.union([scalar, z.boolean(), z.array(scalar)]);
  const details = z.strictObject({
    type: z.enum(['string', 'number', 'integer', 'boolean', 'array']).optional(),
    description: text.optional(),
    default: value.optional(),
    required: z.boolean().optional(),
    enum: z.array(scalar).min(1).optional(),
    items: z.strictObject({ type: z.enum(['string', 'number', 'integer']) }).optional(),
    minimum: z.number().optional(),
    maximum: z.number().optional(),
  });
  const option = z.preprocess((given) => (value.safeParse(given).success ? { default: given } : given), details);
  const action = z.object({ line: z.number() }, 'expected a function');
  const described = {
    id: z.string().regex(/^[a-z][\w-]{0,99}$/i, 'expected letters, digits and dashes, as in `time-calls`'),
    summary: text.default(''),
    why: text.default(''),
    options: z.record(z.string().regex(/^[a-z][\w-]*$/i), option).default({}),
  };
  const step = z
    .object({
      ...described,
      changesBehaviour: z.boolean().optional(),
      run: action.optional(),
      runOnWorkspace: action.optional(),
    })
    .refine(({ run, runOnWorkspace }) => run ?? runOnWorkspace, 'expected a function `run` or `runOnWorkspace`');
  const rule = z.object({ ...described, severity: z.enum(['error', 'warning']).optional(), check: action });
  const plugin = z.object({
    name: text.min(1).max(100),
    version: z.union([text.max(100), z.number().transform(String)], 'expected a text such as `1.0.0`').default(''),
    steps: z.array(step).max(MOST_ENTRIES).default([]),
    rules: z.array(rule).max(MOST_ENTRIES).default([]),
  });
  return { plugin, details };
}

type Schemas = ReturnType<typeof createSchemas>;
export type Definition = z.output<Schemas['plugin']>;
type OptionDetails = z.output<Schemas['details']>;

/** Made on first need, so that a run without plugins does not pay for them. */
let schemas: Schemas | undefined;

export function readDefinition(source: PluginSource, exported: unknown): Definition {
  const fail = (message: string, word: string): PluginError => new PluginError(message, findInPlugin(source, word));
  if (typeof exported !== 'object' || exported === null || Array.isArray(exported) || 'line' in exported)
    throw fail('A plugin ends in `export default { name, version, steps: [...] }`.', 'export');
  const { data, error } = (schemas ??= createSchemas()).plugin.safeParse(exported);
  const [issue] = error?.issues ?? [];
  if (issue) {
    const key = issue.path.findLast((part) => typeof part === 'string' && source.text.includes(part));
    throw fail(describeIssue(issue), key ? `${String(key)}:` : 'export default');
  }
  if (!data || data.steps.length + data.rules.length === 0) {
    const slip = Object.keys(exported).find(
      (key) => findClosest(key, ['steps', 'rules']) && !/^(steps|rules)$/.test(key),
    );
    throw fail(`It has no \`steps\` and no \`rules\`${slip ? `, but \`${slip}\`` : ''}.`, slip ?? 'export default');
  }
  for (const { id, options } of [...data.steps, ...data.rules]) {
    for (const [name, details] of Object.entries(options)) {
      if (details.default !== undefined && !buildValueSchema(details).safeParse(details.default).success)
        throw fail(`The default of the option \`${name}\` of \`${id}\` is not a value that it allows.`, `${name}:`);
    }
  }
  return data;
}

function buildValueSchema(details: OptionDetails): z.ZodType {
  const { default: sample, enum: choices, minimum, maximum, items } = details;
  if (choices) return choices.every((choice) => typeof choice === 'string') ? z.enum(choices) : z.literal(choices);
  const type = details.type ?? (Array.isArray(sample) ? 'array' : typeof (sample ?? ''));
  if (type === 'array') return z.array(buildValueSchema(items ?? { default: Array.isArray(sample) ? sample[0] : '' }));
  if (type === 'string') return z.string();
  if (type === 'boolean') return z.boolean();
  const number = type === 'integer' ? z.int() : z.number();
  const bounded = minimum === undefined ? number : number.min(minimum);
  return maximum === undefined ? bounded : bounded.max(maximum);
}

export function buildOptionsSchema(options: Readonly<Record<string, OptionDetails>>): z.ZodObject {
  const fields = Object.entries(options).map(([name, details]) => {
    const value = buildValueSchema(details);
    const field =
      details.default !== undefined ? value.default(details.default) : details.required ? value : value.optional();
    return [name, field.describe(details.description ?? '')] as const;
  });
  return z.strictObject(Object.fromEntries(fields));
}
