// Names that may be macros although no `#define` of the workspace says so.
import type { Node, SourceFile } from '../../ir/nodes.ts';
import { linesOf } from '../../ir/walk.ts';
import { NO, type Verdict } from '../answer.ts';
import { whyUnreadable } from '../guards.ts';
import { includeLinesOf } from '../includes.ts';
import { memoise } from '../memo.ts';
import type { FortranSymbol } from '../symbol.ts';
import type { Reference } from './reference.ts';
import { homeReferencesTo } from './references.ts';

/** The words that a file's `#if` and `#undef` lines test, as spelled. */
export const testedWordsIn = memoise((file: SourceFile): ReadonlySet<string> => {
  const tests = linesOf(file).flatMap((line) =>
    line.kind === 'preprocessor-line' && /^(if|elif|undef)/.test(line.command) ? line.argument : [],
  );
  return new Set(tests.flatMap((text) => text.match(/[a-z_]\w*/gi) ?? []).filter((word) => word !== 'defined'));
});

const isPreprocessed = memoise(
  (file: SourceFile): boolean =>
    /\.(F\w*|fpp)$/.test(file.name) || linesOf(file).some(({ kind }) => kind === 'preprocessor-line'),
);

/** Whether the word stands where a value is only read: a macro for a number could stand there too. */
function isOnlyRead({ node, parent, scope }: Reference): boolean {
  if (parent.kind === 'assignment') return parent.value === node;
  if (parent.kind === 'loop-control') return parent.index !== node;
  if (parent.kind === 'io') return parent.verb === 'print';
  if (parent.kind === 'apply') return parent.target !== node && scope.analysis.parentOf(parent)?.kind === 'allocation';
  return /^(operation|unary|parentheses|range|entity|attribute|type-spec|literal|if-.*|else)$/.test(parent.kind);
}

/**
 * Whether a name without a declaration may be a macro: of a missing `#include`, or of the compiler's command line,
 * as one in capitals is likely to be where nothing declares or sets it.
 */
export const mayBeUnseenMacro = memoise((symbol: FortranSymbol): Verdict => {
  const { name, scope, category, declarations, cause } = symbol;
  if (declarations.length > 0 || category === 'intrinsic' || !isPreprocessed(scope.file)) return NO;
  // A macro holds within one file, so what other files do with the name tells nothing.
  const references = homeReferencesTo(symbol);
  if (references.some(({ role }) => role === 'import')) return NO;
  const node: Node = references[0]?.node ?? scope.node;
  const isDefined = ({ node: word, parent }: Reference): boolean =>
    (parent.kind === 'assignment' && parent.target === word) ||
    (parent.kind === 'loop-control' && parent.index === word);
  const isUnset = category === 'variable' ? references.every(isOnlyRead) : cause?.kind === 'undeclared';
  if (isUnset && name === name.toUpperCase()) return { answer: 'unknown', cause: { kind: 'undeclared', name }, node };
  if (references.some(isDefined)) return NO;
  for (const line of includeLinesOf(scope.file)) {
    const missing = line.kind === 'preprocessor-line' ? whyUnreadable(scope.analysis, line) : undefined;
    if (missing) return { answer: 'unknown', cause: missing, node };
  }
  return NO;
});
