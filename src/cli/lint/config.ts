// The config of `refort lint`: the fields of a workspace, those of Loki's linter, or both.
import { z } from 'zod';
import type { RuleDescription } from '../../engine/lint/linter.ts';
import { workspaceSchema, type Workspace } from '../../engine/workspace.ts';
import { joinBaselines } from '../../lint/baseline.ts';
import { lintOptionsShape, type LintSettings, type Preset } from '../../lint/options.ts';
import { suggest } from '../../source/spelling.ts';
import { describeFieldFaults } from '../../steps/option-faults.ts';
import { printMessage } from '../output/messages.ts';
import { convertConfig, explainConfigFault, readConfigFields } from '../input/read-config.ts';

const patterns = z.union([z.string().transform((pattern) => [pattern]), z.array(z.string())]).nullish();

const lokiSchema = z.object({
  rules: z.array(z.string()).nullish(),
  disable: lintOptionsShape.disable.nullable(),
  basedir: z.string().nullish(),
  include: patterns,
  exclude: patterns,
  junitxml_file: z.string().nullish(),
  violations_file: z.string().nullish(),
  use_violations_file_line_hashes: z.union([z.boolean(), z.stringbool()]).nullish(),
  backup_suffix: z.string().nullish(),
  // Loki's command overrides these two as well, so a config alone never rewrites files.
  fix: z.unknown().optional(),
  max_workers: z.unknown().optional(),
  scheduler: z.unknown().optional(),
});

export interface LintConfig {
  readonly path: string;
  readonly workspace: Workspace;
  readonly loki: z.output<typeof lokiSchema>;
  /** All other fields: the options of rules, or mistakes. */
  readonly blocks: Readonly<Record<string, unknown>>;
}

export function readLintConfig(path: string): LintConfig {
  return explainConfigFault(path, () => {
    const fields = Object.entries(readConfigFields(path));
    const isOwn = (name: string): boolean => Object.hasOwn(workspaceSchema.shape, name) || name === '$schema';
    const workspace = convertConfig(Object.fromEntries(fields.filter(([name]) => isOwn(name))), path);
    const blocks = fields.filter(([name]) => !isOwn(name) && !Object.hasOwn(lokiSchema.shape, name));
    const loki = parseFields(lokiSchema, Object.fromEntries(fields));
    if (loki.scheduler) warn(path, 'The field `scheduler` is ignored: every file is checked.');
    return { path, workspace, loki, blocks: Object.fromEntries(blocks) };
  });
}

/** A violations file. */
export function readBaseline(path: string): LintSettings['disable'] {
  return explainConfigFault(path, () => parseFields(lintOptionsShape.disable, readConfigFields(path, true)));
}

function parseFields<Schema extends z.ZodType>(schema: Schema, fields: unknown): z.output<Schema> {
  const result = schema.safeParse(fields);
  if (result.success) return result.data;
  throw new Error(describeFieldFaults(result.error));
}

const warn = (path: string, message: string): void => printMessage(`${path}: warning: ${message}`);

/** The settings that Loki's fields stand for, on top of the workspace's own. */
export function applyLokiFields(
  base: LintSettings,
  config: LintConfig,
  known: readonly RuleDescription[],
): LintSettings {
  const { path, loki, blocks } = config;
  const ids = known.map(({ id }) => id);
  // A team's own rules are written in Python. Their config should work without them.
  for (const id of loki.rules?.filter((name) => !ids.includes(name)) ?? []) {
    warn(path, `There is no rule \`${id}\`, so it is not checked.${suggest(id, ids)}`);
  }
  for (const name of Object.keys(blocks).filter((field) => !ids.includes(field) && !loki.rules?.includes(field))) {
    const choices = [...ids, ...Object.keys(lokiSchema.shape), ...Object.keys(workspaceSchema.shape)];
    warn(path, `The field \`${name}\` is ignored.${suggest(name, choices)}`);
  }

  const preset = base.preset ?? choosePreset(config, known, base.rules !== undefined);
  const rules = { ...base.rules };
  for (const { id, presets } of known) {
    const block = blocks[id];
    const isOn = loki.rules?.includes(id) ?? (preset === 'all' || presets.includes(preset ?? 'general') || !!block);
    if (loki.rules || block !== undefined) rules[id] ??= isOn && readOptions(id, block, path);
  }
  return { ...base, preset, rules, disable: joinBaselines(base.disable, loki.disable) };
}

function readOptions(id: string, block: unknown, path: string): boolean | Record<string, unknown> {
  if (block === undefined || block === null || typeof block === 'boolean') return block !== false;
  const options = explainConfigFault(path, () => parseFields(z.object({ [id]: z.looseObject({}) }), { [id]: block }));
  // Python's way to switch the list of kinds off.
  return Object.fromEntries(Object.entries(options[id] ?? {}).map(([name, value]) => [name, value ?? {}]));
}

/** A config for Loki means Loki's rules, unless its baseline shows that it was made with others. */
function choosePreset(
  { loki, blocks }: LintConfig,
  known: readonly RuleDescription[],
  hasOwn: boolean,
): Preset | undefined {
  const entries = Object.values(loki.disable ?? {}).flatMap(({ rules = [] }) => rules);
  const named = new Set([
    ...Object.keys(blocks),
    ...entries.flatMap((rule) => (typeof rule === 'string' ? rule : Object.keys(rule))),
  ]);
  const namesOnlyOf = (preset: string): boolean =>
    known.some(({ id, presets }) => named.has(id) && presets.length === 1 && presets[0] === preset);
  if (hasOwn) return undefined;
  if (namesOnlyOf('general')) return namesOnlyOf('ifs') ? 'all' : 'general';
  return namesOnlyOf('ifs') || loki.include || loki.basedir ? 'ifs' : undefined;
}
