import { resolve } from 'node:path';
import type { Engine } from '../../engine/engine.ts';
import { listDefines, parseWorkspace, type Workspace, type WorkspaceFile } from '../../engine/workspace.ts';
import type { SourceEncoding } from '../../source/encoding.ts';
import { isFortranName } from '../../source/file-kinds.ts';
import { isPlainFile, nameFrom } from '../paths.ts';
import { readDiskFiles, type DiskFile, type DiskOptions } from './disk-files.ts';
import { CommandError } from '../errors.ts';
import { addPlugins, requireSoundPlugins } from './plugin-files.ts';
import { readConfig } from './read-config.ts';
import { readPath, type PathContent } from './read-path.ts';
import { buildPipelineEntry } from './step-options.ts';
import { splitSetting, type WorkspaceFlags } from './workspace-flags.ts';

export interface Inputs {
  readonly workspace: Workspace;
  /** By their names in the workspace. The files of a link or a saved workspace are not among them. */
  readonly diskFiles: ReadonlyMap<string, DiskFile>;
  /** The files that are there only for others to include: from the disk, or the headers of a zip. */
  readonly included: ReadonlySet<string>;
  /** What was read from the disk: sources, zips, saved workspaces, the config and plugins. Absolute. */
  readonly readPaths: readonly string[];
  /** A file of the workspace as the user would name it from the current folder. */
  pathOf(name: string): string;
  encodingOf(name: string): SourceEncoding;
}

interface InputOptions extends Pick<DiskOptions, 'isWanted'> {
  /** The config, where the command has read it in its own way. */
  readonly config?: Workspace;
}

/** Makes one workspace of a call's PATHs and flags. A config overrides a link's settings, and flags override both. */
export async function readInputs(
  paths: readonly string[],
  flags: WorkspaceFlags,
  engine: Engine,
  options: InputOptions = {},
): Promise<Inputs> {
  const contents: PathContent[] = [];
  for (const path of paths) contents.push(await readPath(path));

  const saved = contents.flatMap((content) => (content.kind === 'workspace' ? [content.workspace] : []));
  const layers = flags.config === undefined ? saved : [...saved, options.config ?? readConfig(flags.config)];
  const { workspace: base, pluginPaths } = addPlugins(Object.assign({}, ...layers, { version: 1, files: [] }), flags);
  const settings = applyFlags(base, flags, engine);
  requireSoundPlugins({ workspace: settings, pluginPaths }, engine);

  // Includes are looked for only from files on disk, and not by a link's macros,
  // so that a stranger's link can't have any file read.

  const onDisk = readDiskFiles(contents, {
    isWanted: options.isWanted,
    includeFolders: flags.include ?? [],
    defines: settings.preprocess && saved.length === 0 ? listDefines(settings) : undefined,
    out: flags.out === undefined ? undefined : resolve(flags.out),
  });
  const loose = contents.flatMap((content) => (content.kind === 'loose' ? content.files : []));
  const decoded = [...loose, ...onDisk];
  const files: WorkspaceFile[] = [
    ...saved.flatMap((workspace) => workspace.files),
    ...decoded.map(({ name, text }) => ({ name, text })),
  ];
  requireDistinctNames(files);

  const diskFiles = new Map(onDisk.map((file) => [file.name, file]));
  const encodings = new Map(decoded.map(({ name, encoding }) => [name, encoding]));
  const included = [
    ...onDisk.filter(({ isIncluded }) => isIncluded),
    ...loose.filter(({ name }) => !isFortranName(name)),
  ];
  const named = [...paths, flags.config ?? '', ...pluginPaths.values()]
    .filter(isPlainFile)
    .map((path) => resolve(path));
  return {
    workspace: { ...settings, files },
    diskFiles,
    included: new Set(included.map(({ name }) => name)),
    readPaths: [...named, ...onDisk.map(({ path }) => path)],
    pathOf(name) {
      const path = diskFiles.get(name)?.path;
      return path === undefined ? (pluginPaths.get(name) ?? name) : nameFrom('.', path);
    },
    encodingOf: (name) => encodings.get(name) ?? 'utf-8',
  };
}

function applyFlags(base: Workspace, flags: WorkspaceFlags, engine: Engine): Workspace {
  const { step = [], define, style, width } = flags;
  const workspace = { ...base };
  if (step.length > 0) {
    const descriptions = new Map(engine.steps(base).map((description) => [description.id, description]));
    const added = step.map((each) => buildPipelineEntry(each, descriptions.get(each.id)));
    workspace.pipeline = [...(base.pipeline ?? []), ...added];
  }
  if (define || flags.preprocess) {
    const defines = Object.fromEntries((define ?? []).map((setting) => splitSetting(setting, '1')));
    workspace.preprocess = { ...base.preprocess, defines: { ...base.preprocess?.defines, ...defines } };
  }
  const graph = dropUndefined({ seeds: flags.seed, disable: flags.disable, block: flags.block, ignore: flags.ignore });
  if (Object.keys(graph).length > 0) workspace.graph = { ...workspace.graph, ...graph };
  if (style !== undefined) workspace.output = { ...workspace.output, style };
  if (width !== undefined) workspace.output = { ...workspace.output, width };
  return checkFlags(workspace);
}

/** For a workspace that flags have changed: a fault in it is one of the call. */
export function checkFlags(workspace: Workspace): Workspace {
  try {
    return parseWorkspace(workspace);
  } catch (error) {
    throw new CommandError('wrongCall', (error as Error).message);
  }
}

/** So that a flag that was not given leaves the workspace's setting as it is. */
export function dropUndefined<Fields extends object>(fields: Fields): Partial<Fields> {
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)) as Partial<Fields>;
}

function requireDistinctNames(files: readonly { readonly name: string }[]): void {
  const names = new Set<string>();
  for (const { name } of files) {
    if (names.has(name)) throw new CommandError('badInput', `Two files are named ${name}.`);
    names.add(name);
  }
}
