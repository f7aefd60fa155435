// Which files `refort lint` looks at, and with which settings.
import { accessSync, constants, existsSync, lstatSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Engine } from '../../engine/engine.ts';
import type { RuleDescription } from '../../engine/lint/linter.ts';
import type { Workspace } from '../../engine/workspace.ts';
import { joinBaselines } from '../../lint/baseline.ts';
import type { LintSettings, Preset } from '../../lint/options.ts';
import { compilePathPattern } from '../../lint/path-pattern.ts';
import { isFortranName } from '../../source/file-kinds.ts';

import { CommandError, describeCause } from '../errors.ts';
import { nameFrom } from '../paths.ts';
import { isBackup, readBackupSuffix } from './backups.ts';
import { applyLokiFields, readBaseline, type LintConfig } from './config.ts';
import { readInputs, type Inputs } from '../input/read-inputs.ts';
import type { WorkspaceFlags } from '../input/workspace-flags.ts';

/** Loki's modules of rules, each told by the numbers of its rules. */
export const RULE_MODULES = {
  ifs_arpege_coding_standards: /^L/,
  ifs_coding_standards_2011: /^\d/,
  debug_rules: /^$/,
};

export interface SelectionFlags extends WorkspaceFlags {
  readonly preset?: Preset;
  readonly rule?: readonly string[];
  readonly skipRule?: readonly string[];
  readonly rulesModule?: keyof typeof RULE_MODULES;
  readonly baseline?: string;
  readonly basedir?: string;
  readonly exclude?: readonly string[];
  readonly backupSuffix?: string;
}

export interface LintInputs extends Inputs {
  /** The files to check: not those that were only read because others include them. */
  readonly checked: readonly string[];
  /** For each file that could not be opened, by its path in reports: why. */
  readonly unopened: ReadonlyMap<string, string>;
  readonly backupSuffix: string | undefined;
  /** A file of the workspace as reports name it. */
  reportedPathOf(name: string): string;
}

export async function readLintInputs(
  paths: readonly string[],
  flags: SelectionFlags,
  config: LintConfig | undefined,
  engine: Engine,
): Promise<LintInputs> {
  const basedir = flags.basedir ?? config?.loki.basedir ?? '.';
  if (findKind(basedir) !== 'folder') {
    throw new CommandError('wrongCall', `The base folder ${basedir} is no folder.`);
  }
  const toReported = (path: string): string => nameFrom(basedir, path);
  const include = paths.length === 0 ? config?.loki.include : undefined;
  if (paths.length === 0 && !include) throw new CommandError('wrongCall', 'Give a PATH, or a config with `include`.');
  const isIncluded = include ? matchAny(include) : (): boolean => true;
  const isExcluded = matchAny([...(config?.loki.exclude ?? []), ...(flags.exclude ?? [])]);

  const backupSuffix = readBackupSuffix(flags.backupSuffix ?? config?.loki.backup_suffix);
  const unopened = new Map<string, string>();
  function isWanted(path: string): boolean {
    const reported = toReported(resolve(path));
    if (!isIncluded(reported) || isExcluded(reported)) return false;
    // Fixing an earlier run's backup would lose it.
    if (backupSuffix && isBackup(path, backupSuffix)) return false;
    const obstacle = findObstacle(path);
    if (obstacle !== undefined) unopened.set(reported, obstacle);
    return obstacle === undefined;
  }
  const given = include ? [basedir] : paths.filter((path) => findKind(path) !== 'file' || isWanted(path));
  const folders = given.filter((path) => findKind(path) === 'folder');
  // Asking notes each among the unopened.
  for (const link of folders.flatMap(listBrokenLinks)) isWanted(link);
  const inputs = await readInputs(given, flags, engine, { config: config?.workspace, isWanted });
  const { workspace, diskFiles } = inputs;
  // The files of a zip or a link are read even if they are excluded.
  const isChecked = (name: string): boolean => !inputs.included.has(name) && (diskFiles.has(name) || !isExcluded(name));
  const checked = workspace.files.map(({ name }) => name).filter(isChecked);
  if (include && checked.length + unopened.size === 0) {
    throw new CommandError('wrongCall', `No Fortran file in ${basedir} matches ${include.join(' or ')}.`);
  }
  return {
    ...inputs,
    workspace: { ...workspace, lint: gatherSettings(workspace, flags, config, engine.rules(workspace)) },
    // A new baseline lacks what the given one allows, so it must not take its place.
    readPaths: flags.baseline === undefined ? inputs.readPaths : [...inputs.readPaths, resolve(flags.baseline)],
    checked,
    unopened,
    backupSuffix,
    reportedPathOf(name) {
      const path = diskFiles.get(name)?.path;
      return path === undefined ? name : toReported(path);
    },
  };
}

/** A pattern that names a folder stands for all below it. */
function matchAny(patterns: readonly string[]): (path: string) => boolean {
  const tests = patterns.flatMap((pattern) => [pattern, `${pattern.replace(/\/+$/, '')}/**`]).map(compilePathPattern);
  return (path) => tests.some((matches) => matches(path));
}

function findKind(path: string): 'folder' | 'file' | undefined {
  try {
    lstatSync(path);
    return existsSync(path) && statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    // It may be a permalink, or `-`.
    return undefined;
  }
}

/** Sources that are symbolic links to nothing. The listing of a folder passes over them in silence. */
function listBrokenLinks(folder: string): string[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.name.startsWith('.')) return [];
      if (entry.isDirectory()) return listBrokenLinks(path);
      return entry.isSymbolicLink() && isFortranName(path) && !existsSync(path) ? path : [];
    });
  } catch {
    return [];
  }
}

function findObstacle(path: string): string | undefined {
  try {
    accessSync(path, constants.R_OK);
    return undefined;
  } catch (error) {
    return describeCause(error);
  }
}

/** Flags override the config. */
function gatherSettings(
  { lint }: Workspace,
  flags: SelectionFlags,
  config: LintConfig | undefined,
  known: readonly RuleDescription[],
): LintSettings {
  const { rulesModule, preset = rulesModule ? 'ifs' : lint?.preset } = flags;
  const settings = config ? applyLokiFields({ ...lint, preset }, config, known) : { ...lint, preset };
  const rules = { ...settings.rules };
  for (const { id, code = '', presets } of known) {
    if (rulesModule && presets.includes('ifs') && !RULE_MODULES[rulesModule].test(code)) rules[id] = false;
  }
  for (const id of flags.rule ?? []) rules[id] ||= true;
  for (const id of flags.skipRule ?? []) rules[id] = false;
  const baseline = flags.baseline === undefined ? undefined : readBaseline(flags.baseline);
  return { ...settings, rules, disable: joinBaselines(settings.disable, baseline) };
}
