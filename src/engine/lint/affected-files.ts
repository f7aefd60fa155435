// Which files an edit may change the problems of. Names stand in for resolution, so it errs towards too many.
import { append, memoise } from '../../analysis/memo.ts';
import { includedPath, keyOf, unitName } from '../../ir/kinds.ts';
import type { Node, SourceFile } from '../../ir/nodes.ts';
import { flattenConditionals, walk } from '../../ir/walk.ts';

interface Links {
  /** Its units, entries and macros, and its own name. What needs one passes a change on. */
  readonly provides: ReadonlySet<string>;
  /** What it includes and the modules that it extends: they are read in its light. */
  readonly surrounds: ReadonlySet<string>;
  readonly needs: ReadonlySet<string>;
  /** The names by which other files may reach its procedures. */
  readonly callable: readonly string[];
}

const fileKey = (path: string): string => `file ${path.slice(path.search(/[^/\\]*$/)).toLowerCase()}`;

const linksOf = memoise((file: SourceFile): Links => {
  const provides = new Set([fileKey(file.name)]);
  const surrounds = new Set<string>();
  const needs = new Set<string>();
  const callable: string[] = [];
  for (const unit of flattenConditionals(file.body)) if (unit.kind === 'unit') provides.add(unitName(unit));
  walk(file, (node) => {
    if (node.kind === 'name' || node.kind === 'identifier') needs.add(keyOf(node));
    for (const name of listCallableNames(node)) callable.push(name);
    if (node.kind === 'entry') provides.add(keyOf(node.name));
    if (node.kind === 'unit-heading') for (const ancestor of node.ancestors ?? []) surrounds.add(keyOf(ancestor));
    if (node.kind === 'preprocessor-line' && node.command === 'define') {
      const [name = '', ...words] = node.argument.toLowerCase().match(/\w+/g) ?? [];
      provides.add(name);
      for (const word of words) needs.add(word);
    }
    const path = includedPath(node);
    if (path === undefined) return;
    needs.add(fileKey(path));
    surrounds.add(fileKey(path));
  });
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
  const providers = new Map<string, SourceFile[]>();
  const provided = new Set([...changed, ...kept].flatMap((file) => [...linksOf(file).provides]));
  for (const file of kept) {
    const { needs, provides } = linksOf(file);
    for (const key of needs) if (provided.has(key)) append(users, key, file);
    for (const key of provides) append(providers, key, file);
  }
  const surrounded = new Set<SourceFile>();
  // The loop also reaches the files that it adds. Each key is followed once.
  for (const file of changed) {
    const { provides, surrounds } = linksOf(file);
    for (const key of provides) for (const user of take(users, key)) changed.add(user);
    for (const key of surrounds) for (const inner of take(providers, key)) surrounded.add(inner);
  }
  return { files: new Set([...changed, ...surrounded]), callees };
}

function take(lists: Map<string, SourceFile[]>, key: string): SourceFile[] {
  const list = lists.get(key) ?? [];
  lists.delete(key);
  return list;
}
