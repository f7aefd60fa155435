import type { Analysis } from '../../analysis/analysis.ts';
import { findIncluded, includeLinesOf } from '../../analysis/includes.ts';
import { append, obtain } from '../../analysis/memo.ts';
import { keyOf, unitName } from '../../ir/kinds.ts';
import type { SourceFile } from '../../ir/nodes.ts';
import { flattenConditionals, walk } from '../../ir/walk.ts';
import type { Workspace } from '../workspace.ts';

/** A module, an external procedure or an included file. Several files may define the same. */
interface Provision {
  readonly providers: Set<SourceFile>;
  readonly users: Set<SourceFile>;
}

/** Gives a function that removes some files, and with them those that need them. */
export function createFileCutter(
  workspace: Workspace,
  analysis: Analysis,
): (files: readonly SourceFile[]) => Workspace {
  const provisions = listProvisions(analysis);
  return (files) => {
    const removed = new Set(files);
    // A set's iterator also meets what is added on the way.
    for (const file of removed) {
      for (const { providers, users } of provisions.get(file) ?? []) {
        if ([...providers].every((provider) => removed.has(provider))) for (const user of users) removed.add(user);
      }
    }
    const names = new Set([...removed].map(({ name }) => name));
    return { ...workspace, files: workspace.files.filter(({ name }) => !names.has(name)) };
  };
}

/** The files that the named one does not need, even through others. */
export function listUnneededFiles(analysis: Analysis, name: string): SourceFile[] {
  const { files } = analysis.program;
  const needs = new Map<SourceFile, SourceFile[]>();
  for (const [provider, provisions] of listProvisions(analysis)) {
    for (const { users } of provisions) for (const user of users) append(needs, user, provider);
  }
  const needed = new Set(files.filter((file) => file.name === name));
  for (const file of needed) for (const provider of needs.get(file) ?? []) needed.add(provider);
  return files.filter((file) => !needed.has(file));
}

function listProvisions(analysis: Analysis): Map<SourceFile, Provision[]> {
  const { files } = analysis.program;
  const byFile = new Map<SourceFile, Provision[]>();
  const byName = new Map<string, Provision>();
  for (const file of files) {
    for (const unit of flattenConditionals(file.body).filter((item) => item.kind === 'unit')) {
      const provision = obtain(byName, unitName(unit), (): Provision => ({ providers: new Set(), users: new Set() }));
      provision.providers.add(file);
      append(byFile, file, provision);
    }
  }
  for (const file of files) {
    walk(file, (node) => {
      if (node.kind === 'name' || node.kind === 'identifier') byName.get(keyOf(node))?.users.add(file);
    });
    for (const line of includeLinesOf(file)) {
      const included = findIncluded(analysis, line)?.file;
      if (included) append(byFile, included, { providers: new Set([included]), users: new Set([file]) });
    }
  }
  return byFile;
}
