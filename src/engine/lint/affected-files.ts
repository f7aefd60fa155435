// Which files an edit may change the problems of. Names stand in for resolution, so it errs towards too many.
import { append, memoise } from '../../analysis/memo.ts';
import { includedPath, keyOf, unitName } from '../../ir/kinds.ts';
import type { SourceFile } from '../../ir/nodes.ts';
import { flattenConditionals, walk } from '../../ir/walk.ts';

interface Links {
  /** Its units, entries and macros, and its own name. What needs one passes a change on. */
  readonly provides: ReadonlySet<string>;
  /** What it includes and the modules that it extends: they are read in its light. */
  readonly surrounds: ReadonlySet<string>;
  readonly needs: ReadonlySet<string>;
}

const fileKey = (path: string): string => `file ${path.slice(path.search(/[^/\\]*$/)).toLowerCase()}`;

const linksOf = memoise((file: SourceFile): Links => {
  const provides = new Set([fileKey(file.name)]);
  const surrounds = new Set<string>();
  const needs = new Set<string>();
  for (const unit of flattenConditionals(file.body)) if (unit.kind === 'unit') provides.add(unitName(unit));
  walk(file, (node) => {
    if (node.kind === 'name' || node.kind === 'identifier') needs.add(keyOf(node));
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
  return { provides, surrounds, needs };
});

/** Of the new files: those that differ from the old ones, and those that depend on what came, went or changed. */
export function findAffectedFiles(old: readonly SourceFile[], files: readonly SourceFile[]): Set<SourceFile> {
  const [before, now] = [new Set(old), new Set(files)];
  const changed = new Set([...old.filter((file) => !now.has(file)), ...files.filter((file) => !before.has(file))]);
  const kept = files.filter((file) => before.has(file));
  if (changed.size === 0 || kept.length === 0) return changed;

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
  return new Set([...changed, ...surrounded]);
}

function take(lists: Map<string, SourceFile[]>, key: string): SourceFile[] {
  const list = lists.get(key) ?? [];
  lists.delete(key);
  return list;
}
