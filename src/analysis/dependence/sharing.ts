// How a loop is marked parallel, and which variables its turns then share.
import { isTrivia } from '../../ir/kinds.ts';
import type * as ir from '../../ir/nodes.ts';
import { linesOf } from '../../ir/walk.ts';
import type { Analysis } from '../analysis.ts';
import { commonBlockOf, isSaved } from '../attributes.ts';
import { listPositionOf, lineOf } from '../context.ts';
import { directivesAround, isPrivatising } from '../directive-regions.ts';
import { namesListedIn, wordsOf } from '../directive-words.ts';
import { memoise } from '../memo.ts';
import { unitScopeOf } from '../scope.ts';
import type { FortranSymbol } from '../symbol.ts';
import { directivesOf, isLoopDirective } from './directives.ts';

export interface Marking {
  readonly model: 'threads' | 'simd' | 'openacc' | 'concurrent';
  /** The loops whose turns are shared out together, outermost first. */
  readonly loops: readonly [ir.Do, ...ir.Do[]];
  readonly own: readonly ir.Directive[];
  readonly around: readonly ir.Directive[];
}

export const hasWord = (directives: readonly ir.Directive[], word: RegExp): boolean =>
  directives.some((directive) => wordsOf(directive).some((one) => word.test(one)));

/** Undefined unless the programmer vouches that the turns may run at once. Loops that COLLAPSE takes in have none. */
export function findMarking(analysis: Analysis, loop: ir.Do): Marking | undefined {
  const { own: all, around } = directivesOf(analysis, loop);
  if (loop.head.control?.kind === 'concurrent-control') return { model: 'concurrent', loops: [loop], own: [], around };
  const parent = analysis.parentOf(loop);
  const inherited = parent?.kind === 'do' ? directivesOf(analysis, parent).own : [];
  const marks = all.filter((one) => isLoopDirective(one) && !inherited.includes(one));
  const [first] = marks.filter((one) => vouches(one, around));
  if (!first || loop.head.control?.kind !== 'loop-control') return undefined;
  const own = marks.filter(({ sentinel }) => sentinel === first.sentinel);
  const loops: [ir.Do, ...ir.Do[]] = [loop];
  for (const outer of loops) {
    const [inner, sibling] = outer.body.filter((item) => !isTrivia(item) && item.kind !== 'continue');
    if (inner?.kind === 'do' && !sibling && directivesOf(analysis, inner).own.includes(first)) loops.push(inner);
  }
  const threads = hasWord([first], /^(do|dosimd|loop|distribute|taskloop)$/) ? 'threads' : 'simd';
  const model = first.sentinel === '$acc' ? 'openacc' : threads;
  return { model, loops, own, around: around.filter(({ sentinel }) => sentinel === first.sentinel) };
}

function vouches(directive: ir.Directive, around: readonly ir.Directive[]): boolean {
  if (directive.sentinel === '$acc') {
    if (hasWord([directive], /^(seq|auto)$/) || hasWord([directive, ...around], /^serial$/)) return false;
    // Under KERNELS the compiler decides.
    return hasWord([directive], /^independent$/) || !hasWord([directive, ...around], /^kernels$/);
  }
  const isDoAcross = directive.clauses.some(({ name, args }) => /^ordered$/i.test(name) && args);
  return directive.sentinel === '$omp' && !isDoAcross && !hasWord([directive], /^(unroll|tile|inscan)$/);
}

const copiedBy = memoise(({ clauses }: ir.Directive) => namesListedIn(clauses.filter(isPrivatising)));

/** Whether a clause of one of the directives, or their default, gives each thread a copy of the variable, here named `key`. */
export function isCopied(symbol: FortranSymbol, directives: readonly ir.Directive[], key: string): boolean {
  return directives.some((directive) => {
    const words = copiedBy(directive);
    if (words.has(commonBlockOf(symbol) ?? '') || words.has(symbol.key) || words.has(key)) return true;
    const isDefault = directive.clauses.some(
      ({ name, modifier = '' }) => /^default$/i.test(name) && /private/i.test(modifier),
    );
    return isDefault && !namesListedIn(directive.clauses.filter(({ name }) => /^shared$/i.test(name))).has(symbol.key);
  });
}

/** Whether it comes into being in each thread: in a BLOCK of the region, or in a procedure that the threads call. */
export function belongsToThread(symbol: FortranSymbol, { own, around, loops }: Marking): boolean {
  const { node, analysis } = symbol.scope;
  if (symbol.isDummy || isSaved(symbol) !== 'no') return false;
  if (node.kind === 'block' && directivesAround(analysis, node).length > 0) return true;
  const isOrphaned = !hasWord([...own, ...around], /^(parallel|teams|kernels)$/);
  return isOrphaned && unitScopeOf(symbol.scope) === unitScopeOf(analysis.scopeOf(loops[0]));
}

/** Whether only one turn at a time runs the node's statement. */
export function isGuarded(analysis: Analysis, node: ir.Node): boolean {
  const regions = directivesAround(analysis, node).filter((one) => !isLoopDirective(one));
  if (hasWord(regions, /^(critical|ordered|atomic|single|master|masked)$/)) return true;
  const line = lineOf(analysis, node);
  const { list = [], index = 0 } = (line && listPositionOf(analysis, line)) ?? {};
  for (let at = index - 1; at >= 0; at--) {
    const lines = linesOf(list.slice(at, at + 1));
    if (lines.some((one) => one.kind === 'directive' && wordsOf(one)[0] === 'atomic')) return true;
    if (!lines.every(isTrivia)) return false;
  }
  return false;
}
