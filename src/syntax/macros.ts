// Macros that stand for a statement, a type or an attribute, in files that we read without running the preprocessor.
import type { LogicalLine } from '../source/logical-line.ts';
import type { Piece } from '../source/pieces.ts';
import { findClosest } from '../source/spelling.ts';
import { LEADING_KEYWORDS } from './keywords.ts';
import { blankBrackets } from './mask.ts';
import { findWords } from './read-verbatim.ts';

export interface MacroKnowledge {
  /** Defined in this file, in their own letter case. */
  readonly defined: ReadonlySet<string>;
  /** An include may define any name. The compiler's command line, by habit, defines upper-case ones. */
  readonly mayBeDefined: 'any' | 'upper-case' | 'none';
}

export function gatherMacros(fileName: string, pieces: readonly Piece[]): MacroKnowledge {
  const hashes = pieces.filter((piece) => piece.kind === 'hash');
  const defines = hashes.filter(({ command }) => command === 'define');
  const defined = new Set(defines.map(({ argument }) => /^\w*/.exec(argument)?.[0] ?? ''));
  const includes = hashes.some(({ command, argument }) => command === 'include' && !/\.intfb\.h/.test(argument));
  const isPreprocessed = hashes.length > 0 || /\.(F\w*|fpp|h)$/.test(fileName);
  return { defined, mayBeDefined: includes ? 'any' : isPreprocessed ? 'upper-case' : 'none' };
}

/** A word that is one slip away from a keyword is taken for that slip. */
export function mayBeMacro({ defined, mayBeDefined }: MacroKnowledge, word: string): boolean {
  // No name of Fortran's starts with an underscore.
  if (defined.has(word) || word.startsWith('_')) return true;
  if (mayBeDefined === 'none' || (mayBeDefined === 'upper-case' && word !== word.toUpperCase())) return false;
  return word.length > 1 && !findClosest(word, LEADING_KEYWORDS, word.includes('_') || word.length < 3 ? 0 : 1);
}

/** The mask with the macros among a declaration's or heading's leading words in upper case, as the grammar wants them. */
export function markLeadingMacros(
  line: LogicalLine,
  masked: string,
  knowledge: MacroKnowledge,
): { masked: string; macros: string[] } {
  const outline = blankBrackets(masked);
  const words = findWords(line).filter(([, at]) => outline[at] !== ' ');
  const procedureWord = words.find(([word]) => /^(subroutine|function)$/i.test(word));
  const end = outline.includes('::') ? outline.indexOf('::') : (procedureWord?.[1] ?? 1);
  const macros = words.filter(([word, at]) => at < end && mayBeMacro(knowledge, word));
  const marked = macros.reduce(
    (text, [word, at]) => text.slice(0, at) + 'M'.repeat(word.length) + text.slice(at + word.length),
    masked,
  );
  return { masked: marked, macros: macros.map(([word]) => word) };
}
