// The names that a workspace holds outside its files.
import type { GraphOptions } from '../../graph/options.ts';
import type { StepDescription } from '../results.ts';
import type { PipelineEntry, Workspace } from '../workspace.ts';
import type { Masks } from './masks.ts';
import { squeeze } from './rewrite-file.ts';

/** As much of a JSON Schema as tells the names in an option from its fixed words. */
interface Schema {
  readonly properties?: Readonly<Record<string, Schema>>;
  readonly additionalProperties?: Schema | boolean;
  readonly items?: Schema | boolean;
  readonly anyOf?: readonly Schema[];
  readonly type?: string;
  readonly enum?: readonly unknown[];
  readonly const?: unknown;
  readonly default?: unknown;
}

interface SettingsContext {
  readonly masks: Masks;
  readonly steps: readonly StepDescription[];
  /** See `RewrittenFile`. */
  readonly statements: ReadonlyMap<string, string>;
}

const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Only the fields that are known to be harmless, or were made so. */
function pick<Fields extends object>(fields: Fields, keys: readonly (keyof Fields)[]): Partial<Fields> {
  return Object.fromEntries(
    keys.flatMap((key) => (fields[key] === undefined ? [] : [[key, fields[key]]])),
  ) as Partial<Fields>;
}

export function rewriteSettings(workspace: Workspace, context: SettingsContext): Omit<Workspace, 'files'> {
  const { version, pipeline, preprocess, output, graph, lint, plugins } = workspace;
  const { masks } = context;
  const defines = Object.entries(preprocess?.defines ?? {}).map(([name, value]) => [
    masks.maskLoose(name),
    typeof value === 'string' ? masks.maskLoose(value) : value,
  ]);
  const settings = {
    version,
    pipeline: pipeline?.map((entry) => rewriteEntry(entry, context)),
    preprocess: preprocess && (defines.length > 0 ? { defines: Object.fromEntries(defines) } : {}),
    output: output && pick(output, ['style', 'width']),
    graph: graph && rewriteGraph(graph, workspace, masks),
    lint: lint && pick(lint, ['preset', 'rules']),
    plugins,
  };
  return pick(settings, ['version', 'pipeline', 'preprocess', 'output', 'graph', 'lint', 'plugins']);
}

function rewriteEntry(entry: PipelineEntry, context: SettingsContext): PipelineEntry {
  const schema: Schema = context.steps.find(({ id }) => id === entry.step)?.options ?? {};
  const options = rewriteFields(entry.options ?? {}, schema, context);
  return {
    step: entry.step,
    ...(Object.keys(options).length > 0 && { options }),
    ...(entry.routines && { routines: entry.routines.map((name) => context.masks.maskLoose(name)) }),
    ...pick(entry, ['reachedOnly', 'enabled', 'trust']),
  };
}

function rewriteFields(
  fields: Record<string, unknown>,
  schema: Schema,
  context: SettingsContext,
): Record<string, unknown> {
  const { properties = {}, additionalProperties: others } = schema;
  const entries = Object.entries(fields).map(([key, value]): [string, unknown] => {
    if (!isRecord(others) || Object.hasOwn(properties, key))
      return [key, rewriteValue(value, properties[key] ?? {}, context)];
    // A map of numbers is by keyword, such as the indentation of each construct.
    return [others.type === 'integer' ? key : context.masks.maskLoose(key), rewriteValue(value, others, context)];
  });
  // A default may be a name of the code, which is now spelled in another way.
  for (const [key, property] of Object.entries(properties)) {
    if (fields[key] !== undefined || !holdsOwnName(property, context.masks)) continue;
    entries.push([key, rewriteValue(property.default, property, context)]);
  }
  return Object.fromEntries(entries);
}

function holdsOwnName({ default: value, enum: choices, properties = {} }: Schema, masks: Masks): boolean {
  if (isRecord(value)) return Object.values(properties).some((property) => holdsOwnName(property, masks));
  return !choices && [value].flat().some((item) => typeof item === 'string' && masks.names.isOwn(item));
}

function rewriteValue(value: unknown, schema: Schema, context: SettingsContext): unknown {
  const choices = [schema, ...(schema.anyOf ?? [])];
  if (Array.isArray(value)) {
    const items = choices.map((choice) => choice.items).find(isRecord) ?? {};
    return value.map((item) => rewriteValue(item, items, context));
  }
  if (isRecord(value))
    return rewriteFields(value, choices.find(({ type }) => type === 'object') ?? { additionalProperties: {} }, context);
  if (typeof value !== 'string' || choices.some((choice) => choice.const === value || choice.enum?.includes(value)))
    return value;
  const statement = /^\w+$/.test(value) ? undefined : context.statements.get(squeeze(value));
  return statement ?? context.masks.maskLoose(value);
}

function rewriteGraph(graph: GraphOptions, { files }: Workspace, masks: Masks): GraphOptions {
  const isPath = (item: string): boolean =>
    item.includes('/') || files.some(({ name }) => `/${name}`.endsWith(`/${item}`));
  const spell = (item: string): string => (isPath(item) ? masks.names.spellPath(item) : masks.maskLoose(item));
  const named = {
    seeds: graph.seeds?.map(spell),
    disable: graph.disable?.map(spell),
    block: graph.block?.map(spell),
    ignore: graph.ignore?.map(spell),
    unfolded: graph.unfolded?.map(spell),
    focus: graph.focus === undefined ? undefined : spell(graph.focus),
  };
  return {
    ...pick(named, ['seeds', 'disable', 'block', 'ignore', 'unfolded', 'focus']),
    ...pick(graph, ['level', 'kinds', 'maxDepth', 'contained', 'stage', 'clusters', 'fold', 'radius']),
  };
}
