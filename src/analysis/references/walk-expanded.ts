import { unitType } from '../../ir/kinds.ts';
import type { Node, SourceFile } from '../../ir/nodes.ts';
import type { Analysis } from '../analysis.ts';
import { findIncluded, hasIncluder, itemsOfIncluded } from '../includes.ts';
import { scopeOfChild, walkScoped, type Scope } from '../scope.ts';

type Visit = (node: Node, scope: Scope, parent: Node) => unknown;

/** `walkScoped` that also enters each included file, in the scope of its include line. */
export function walkExpanded(root: Node, scope: Scope, visit: Visit): void {
  const open = new Set<SourceFile>([scope.file]);
  const enter = (top: Node, topScope: Scope, topParent: Node): void => {
    walkScoped(top, topScope, (node, own, parent = topParent) => {
      if (visit(node, own, parent) === false) return false;
      const isInclude = node.kind === 'include' || node.kind === 'preprocessor-line';
      const file = isInclude ? findIncluded(scope.analysis, node)?.file : undefined;
      if (!file || open.has(file)) return true;
      open.add(file);
      for (const item of itemsOfIncluded(file)) enter(item, scopeOfChild(file, item, own), file);
      open.delete(file);
      return true;
    });
  };
  enter(root, scope, root);
}

/** Walks a file with what it includes. The bare statements of an included file are left to the files that include it. */
export function walkFile(analysis: Analysis, file: SourceFile, visit: Visit): void {
  const isPart = hasIncluder(analysis, file);
  walkExpanded(file, analysis.scopeOf(file), (node, scope, parent) =>
    isPart && node.kind === 'unit' && unitType(node) === 'fragment' ? false : visit(node, scope, parent),
  );
}
