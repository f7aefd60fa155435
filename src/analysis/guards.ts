// Which builds hold a node, and what in it we can't read.
import { dividesConditional, isConditionalLine, isLine, isStatement, opensConditional } from '../ir/kinds.ts';
import type { Line, Node, PreprocessorLine, SourceFile } from '../ir/nodes.ts';
import { firstLineOf, linesOf, walk } from '../ir/walk.ts';
import type { Analysis } from './analysis.ts';
import { unreadable, type Cause } from './answer.ts';
import { lineOf } from './context.ts';
import { findIncluded, isInterfaceInclude, preprocessorLinesOf } from './includes.ts';
import { memoise } from './memo.ts';

export interface Guard {
  /** The `#if`, `#ifdef` or `#ifndef`. */
  readonly opener: PreprocessorLine;
  /** The line that opens the branch: the opener, an `#elif` or the `#else`. */
  readonly branch: PreprocessorLine;
}

const guardsIn = memoise((file: SourceFile): ReadonlyMap<Line, readonly Guard[]> => {
  const guarded = new Map<Line, readonly Guard[]>();
  if (!preprocessorLinesOf(file).some(isConditionalLine)) return guarded;
  let open: readonly Guard[] = [];
  for (const line of linesOf(file)) {
    const innermost = open.at(-1);
    if (isConditionalLine(line) && !opensConditional(line)) open = open.slice(0, -1);
    if (open.length > 0) guarded.set(line, open);
    if (line.kind !== 'preprocessor-line') continue;
    if (opensConditional(line)) open = [...open, { opener: line, branch: line }];
    else if (innermost && dividesConditional(line)) open = [...open, { opener: innermost.opener, branch: line }];
  }
  return guarded;
});

/** The `#if` branches that a node stands in, outermost first, whether they nest with the constructs or not. */
export function guardsOf(analysis: Analysis, node: Node): readonly Guard[] {
  const file = analysis.fileOf(node);
  if (!file || guardsIn(file).size === 0) return [];
  const line = lineOf(analysis, node) ?? firstLineOf(node);
  return (line && guardsIn(file).get(line)) ?? [];
}

/** Whether the node's statement, or the opening line of a construct, stands behind `!$`. */
export function isOpenMpOnly(analysis: Analysis, node: Node): boolean {
  const line = lineOf(analysis, node) ?? firstLineOf(node);
  return line !== undefined && isStatement(line) && line.conditional === true;
}

/** Whether every build that has `other` has `node` too, as far as the nesting of `#if` and `!$` shows. */
export function isBuiltWhenever(analysis: Analysis, node: Node, other: Node): boolean {
  if (isOpenMpOnly(analysis, node) && !isOpenMpOnly(analysis, other)) return false;
  const others = guardsOf(analysis, other);
  return guardsOf(analysis, node).every((guard, index) => others[index]?.branch === guard.branch);
}

/** The first `#if`, `#else` or `#endif` in the nodes that doesn't nest with the constructs. */
export function findLooseConditional(roots: Node | readonly Node[]): PreprocessorLine | undefined {
  let found: PreprocessorLine | undefined;
  walk(roots, (node, parent) => {
    const isNested = parent?.kind === 'preprocessor-if' || (parent?.kind === 'branch' && parent.head === node);
    if (!isNested && isConditionalLine(node)) found ??= node;
    return !found && !isLine(node);
  });
  return found;
}

/**
 * The line that ties a construct or unit to the preprocessor, so that it can't be moved, copied or rebuilt as a
 * whole: a loose conditional line within it, or its END, where that is in another branch than its heading.
 */
export function findEntanglement(analysis: Analysis, node: Node): Line | undefined {
  const loose = findLooseConditional(node);
  if (loose || !('end' in node) || !node.end) return loose;
  return isBuiltWhenever(analysis, node, node.end) && isBuiltWhenever(analysis, node.end, node) ? undefined : node.end;
}

/** Why a line can't be read, if so: it is unparsed, a macro, or a missing include other than an `.intfb.h`. */
export function whyUnreadable(analysis: Analysis, node: Node): Cause | undefined {
  if (node.kind === 'unparsed') return unreadable(node);
  if (node.kind === 'template' || node.kind === 'instantiation') return { kind: 'template', name: '', node };
  if (isStatement(node) && node.isIncomplete) return unreadable(node);
  if (node.kind === 'macro') return { kind: 'macro', name: node.name.name, node };
  const included = findIncluded(analysis, node);
  if (!included || included.file || isInterfaceInclude(included.path)) return undefined;
  return { kind: 'missing-include', name: included.path, node };
}

/** All that can't be read in the nodes and in the files that they include. */
export function findUnreadable(analysis: Analysis, roots: Node | readonly Node[]): Cause[] {
  const causes: Cause[] = [];
  const seen = new Set<SourceFile>();
  const visit = (node: Node): boolean => {
    const cause = whyUnreadable(analysis, node);
    if (cause) causes.push(cause);
    const file = findIncluded(analysis, node)?.file;
    if (file && !seen.has(file)) {
      seen.add(file);
      walk(file, visit);
    }
    return !isLine(node) || node.kind === 'if-statement';
  };
  walk(roots, visit);
  return causes;
}
