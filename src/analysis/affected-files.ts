// Which files an edit may change the answers about. Names stand in for resolution, so it errs towards too many.
import { contentsOf } from '../ir/contents.ts';
import { includedPath, isLine, isStatement, keyOf, unitName } from '../ir/kinds.ts';
import type { Node, SourceFile } from '../ir/nodes.ts';
import { flattenConditionals, walk } from '../ir/walk.ts';
import { append, memoise } from './memo.ts';

interface Links {
  /** Its units, entries and macros, the modules that it extends, and its own name. What needs one passes a change on. */
  readonly provides: ReadonlySet<string>;
  /** What it includes and the modules that it extends: they are read in its light. */
  readonly surrounds: ReadonlySet<string>;
  readonly needs: ReadonlySet<string>;
  /** The names by which other files may reach its procedures. */
  readonly callable: readonly string[];
}

const fileKey = (path: string): string => `file ${path.split(/[/\\]/).at(-1)?.toLowerCase()}`;

const linksOf = memoise((file: SourceFile): Links => {
  const provides = new Set([fileKey(file.name)]);
  const surrounds = new Set<string>();
  const needs = new Set<string>();
  for (const unit of flattenConditionals(file.body)) if (unit.kind === 'unit') provides.add(unitName(unit));
  const callable: string[] = [];
  const words = new Set<string>();
  const note = (node: Node): void => {
    if (node.kind === 'name' || node.kind === 'identifier') return void words.add(node.name);
    for (const name of listCallableNames(node)) callable.push(name);
    if (node.kind === 'entry') provides.add(keyOf(node.name));
    for (const ancestor of (node.kind === 'unit-heading' && node.ancestors) || []) {
      surrounds.add(keyOf(ancestor));
      provides.add(keyOf(ancestor));
    }
    if (node.kind === 'preprocessor-line' && node.command === 'define') {
      const [name = '', ...body] = node.argument.toLowerCase().match(/\w+/g) ?? [];
      provides.add(name);
      for (const word of body) needs.add(word);
    }
    const path = includedPath(node);
    if (path === undefined) return;
    needs.add(fileKey(path));
    surrounds.add(fileKey(path));
  };
  walk(file, (node) => {
    note(node);
    if (isStatement(node)) contentsOf(node).nodes.forEach(note);
    return !isLine(node) || node.kind === 'directive';
  });
  for (const word of words) needs.add(word.toLowerCase());
  provides.delete('');
  return { provides, surrounds, needs, callable };
});

function listCallableNames(node: Node): string[] {
  if (node.kind === 'unit') return [unitName(node)];
  if (node.kind === 'interface-heading' && node.generic) return [keyOf(node.generic)];
  if (node.kind === 'generic') return [keyOf(node.spec)];
  if (node.kind === 'entry' || node.kind === 'type-heading') return [keyOf(node.name)];
  return node.kind === 'binding' ? node.entities.map(({ name }) => keyOf(name)) : [];
}

export interface Affected {
  /** Those that came, went or changed, and those that depend on them. */
  readonly files: ReadonlySet<SourceFile>;
  /** Those that may have gained or lost a caller. */
  readonly callees: readonly SourceFile[];
}

export function findAffectedFiles(old: readonly SourceFile[], files: readonly SourceFile[]): Affected {
  const [before, now] = [new Set(old), new Set(files)];
  const changed = new Set([...old.filter((file) => !now.has(file)), ...files.filter((file) => !before.has(file))]);
  const kept = files.filter((file) => before.has(file));
  if (changed.size === 0 || kept.length === 0) return { files: changed, callees: [] };
  const called = new Set([...changed].flatMap((file) => [...linksOf(file).needs]));
  const callees = kept.filter((file) => linksOf(file).callable.some((name) => called.has(name)));

  const users = new Map<string, SourceFile[]>();
  const provided = new Set([...changed, ...kept].flatMap((file) => [...linksOf(file).provides]));
  for (const file of kept) for (const key of linksOf(file).needs) if (provided.has(key)) append(users, key, file);
  // The loop also reaches the files that it adds. Each key is followed once.
  for (const file of changed)
    for (const key of linksOf(file).provides) for (const user of take(users, key)) changed.add(user);
  return { files: followLinks(kept, changed, 'surrounds'), callees };
}

/** The given files, and those of `files` that they depend on. */
export const findNeededFiles = (files: readonly SourceFile[], from: ReadonlySet<SourceFile>): Set<SourceFile> =>
  followLinks(files, from, 'needs');

function followLinks(
  files: readonly SourceFile[],
  from: ReadonlySet<SourceFile>,
  link: 'needs' | 'surrounds',
): Set<SourceFile> {
  const providers = new Map<string, SourceFile[]>();
  for (const file of files) for (const key of linksOf(file).provides) append(providers, key, file);
  const reached = new Set(from);
  for (const file of reached)
    for (const key of linksOf(file)[link]) for (const found of take(providers, key)) reached.add(found);
  return reached;
}

function take(lists: Map<string, SourceFile[]>, key: string): SourceFile[] {
  const list = lists.get(key) ?? [];
  lists.delete(key);
  return list;
}
