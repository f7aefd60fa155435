// The OpenMP, OpenACC and compiler directives that a loop stands under.
import { isConditionalLine, isRemark } from '../../ir/kinds.ts';
import type * as ir from '../../ir/nodes.ts';
import { findAll, linesOf } from '../../ir/walk.ts';
import type { Analysis } from '../analysis.ts';
import { foldInteger } from '../constants.ts';
import { ancestorsOf, unitOf } from '../context.ts';
import { wordsOf } from '../directive-words.ts';
import { memoise } from '../memo.ts';

interface LoopDirectives {
  /** Those that apply to the loop itself: `!$omp do`, a COLLAPSE from further out, or a hint such as `!dir$ ivdep`. */
  readonly own: readonly ir.Directive[];
  /** The parallel regions and parallel loops that it stands in. */
  readonly around: readonly ir.Directive[];
}

export const isParallelDirective = ({ sentinel }: ir.Directive): boolean => /^\$(ompx?|acc|cuf)$/.test(sentinel);

/** Whether it is an OpenMP or OpenACC directive that a DO loop must follow. */
export function isLoopDirective(directive: ir.Directive): boolean {
  const words = wordsOf(directive);
  if (!isParallelDirective(directive) || /^(end|declare|ordered|cancel|cancellation)$/.test(words[0] ?? ''))
    return false;
  return words.some((word) => /^(do|dosimd|simd|loop|distribute|taskloop|unroll|tile)$/.test(word));
}

const isHint = (directive: ir.Directive): boolean =>
  !directive.sentinel.startsWith('$') &&
  !/^(attributes|if|else|endif|define|optimize)$/.test(wordsOf(directive)[0] ?? '');

/** The word that its END repeats, where it opens code that several threads or a device run. */
function findRegionWord(directive: ir.Directive): string | undefined {
  const [first = '', second = ''] = wordsOf(directive);
  if (first === 'target' && /^(data|enter|exit|update)$/.test(second)) return undefined;
  const opens = /^(parallel|target|teams|task|kernels|serial|workshare|critical|single|master|masked|sections)$/.test(
    first,
  );
  return opens && isParallelDirective(directive) ? first : undefined;
}

const placesIn = memoise((unit: ir.Unit): ReadonlyMap<ir.Line, LoopDirectives> => {
  const places = new Map<ir.Line, LoopDirectives>();
  let around: readonly ir.Directive[] = [];
  let own: ir.Directive[] = [];
  for (const line of linesOf([...unit.specification, ...unit.body])) {
    if (line.kind === 'directive') {
      const [first, ...rest] = wordsOf(line);
      if (isLoopDirective(line) || isHint(line)) own.push(line);
      else if (findRegionWord(line)) around = [...around, line];
      else if (first === 'end' && !rest.some((word) => /^(do|loop|simd|distribute|data)$/.test(word))) {
        const opener = around.findLast((one) => one.sentinel === line.sentinel && findRegionWord(one) === rest[0]);
        around = around.filter((one) => one !== opener);
      }
    } else if (!isRemark(line) && !isConditionalLine(line)) {
      if (own.length + around.length > 0) places.set(line, { own, around });
      own = [];
    }
  }
  return places;
});

/** How many nested loops a directive takes as one. */
function countLoopsOf(analysis: Analysis, directive: ir.Directive): number {
  const counts = directive.clauses.map(({ name, args }) => {
    if (/^(tile|sizes)$/i.test(name)) return args?.length ?? 1;
    if (!/^(collapse|ordered|do)$/i.test(name) || !args?.[0]) return 1;
    return foldInteger(args[0], analysis.scopeOf(directive)) ?? Infinity;
  });
  return counts.reduce((most, count) => Math.max(most, count), 1);
}

/** For a loop or a statement. */
export function directivesOf(analysis: Analysis, item: ir.Do | ir.Line): LoopDirectives {
  const unit = unitOf(analysis, item);
  const places = unit && placesIn(unit);
  if (!places?.size) return { own: [], around: [] };
  const place = places.get(item.kind === 'do' ? item.head : item);
  const own = [...(place?.own ?? [])];
  const around = [...(place?.around ?? [])];
  const outerLoops = ancestorsOf(analysis, item).filter((ancestor) => ancestor.kind === 'do');
  outerLoops.forEach(({ head }, distance) => {
    for (const directive of places.get(head)?.own.filter(isParallelDirective) ?? []) {
      const isCollapsed = item.kind === 'do' && countLoopsOf(analysis, directive) > distance + 1;
      (isCollapsed ? own : around).push(directive);
    }
  });
  return { own, around };
}

/** The names in a directive's clauses of some kinds. */
export const namesInClauses = ({ clauses }: ir.Directive, kinds: RegExp): ir.Name[] =>
  findAll(
    clauses.filter(({ name }) => kinds.test(name)),
    'name',
  );
