// What a directive needs in order to compile: its END, and its loop.
import type { Analysis } from '../../analysis/analysis.ts';
import { phraseOf } from '../../analysis/directive-words.ts';
import { isStandardDirective, isStatement } from '../../ir/kinds.ts';
import type { Directive, SourceFile } from '../../ir/nodes.ts';
import { linesOf } from '../../ir/walk.ts';
import { clauseOf } from '../../steps/loops/pragmas.ts';
import type { Cut } from './cut.ts';

const LOOP_WORDS = /^(?!end|declare|cancel|ordered).*\b(do|loop|simd|distribute|taskloop)\b/;
const GCC_LOOP_HINTS = /^(ivdep|unroll|vector|novector)\b/;

/** A directive goes together with its END. */
export function cutDirectives(analysis: Analysis): Cut[] {
  const groups: Directive[][] = [];
  for (const file of analysis.program.files) {
    const open = new Map<string, Directive[][]>();
    for (const directive of linesOf(file).filter((line) => line.kind === 'directive')) {
      const words = `${directive.sentinel} ${phraseOf(directive)}`;
      const opening = words.replace(/(?<=^\S+ )end ?|(?<=^\$mnh_)end_/, '');
      // The first word does not tell PARALLEL from PARALLEL DO.
      const key = /^\S+ \S*(?: (?:do|loop|data)\b)?/.exec(opening)?.[0] ?? '';
      const unclosed = open.get(key) ?? [];
      open.set(key, unclosed);
      const opener = opening === words ? undefined : unclosed.pop();
      if (opener) {
        opener.push(directive);
        continue;
      }
      const group = [directive];
      groups.push(group);
      if (opening === words) unclosed.push(group);
    }
  }
  return groups.map((remove) => ({ remove }));
}

/** Those that lack the loops or the assignment that they apply to. */
export function listLooseDirectives(file: SourceFile): string[] {
  const lines = linesOf(file).filter((line) => line.kind === 'directive' || isStatement(line));
  return lines.flatMap((line, index) => {
    if (line.kind !== 'directive') return [];
    const needed = listNeededKinds(line);
    const isServed = needed.every((kind, offset) => lines[index + 1 + offset]?.kind === kind);
    return isServed ? [] : `${line.sentinel} ${phraseOf(line)}`;
  });
}

function listNeededKinds(directive: Directive): string[] {
  const words = phraseOf(directive);
  if (directive.sentinel === 'gcc$') return GCC_LOOP_HINTS.test(words) ? ['do-heading'] : [];
  if (!isStandardDirective(directive)) return [];
  if (words.startsWith('atomic')) return ['assignment'];
  if (!LOOP_WORDS.test(words)) return [];
  const [collapse] = clauseOf(directive, 'collapse')?.args ?? [];
  const depth = collapse?.kind === 'literal' && /^\d$/.test(collapse.text) ? Number(collapse.text) : 1;
  return Array.from({ length: depth }, () => 'do-heading');
}
