// The OpenMP, OpenACC and `!$mnh_expand` regions that a statement stands in.
import { isRemark, isStandardDirective, isStatement, keyOf } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { findAll, findInUnit, firstLineOf, linesOf } from '../ir/walk.ts';
import type { Analysis } from './analysis.ts';
import { ancestorsOf, lineOf, listPositionOf, unitOf } from './context.ts';
import { wordsOf } from './directive-words.ts';
import { append, memoise } from './memo.ts';

const LOOP_WORDS = /^(do|loop|simd|distribute|taskloop)$/;
const THREAD_WORDS = /^(parallel|teams|task|taskloop|target|kernels|serial|simd|loop|do|distribute)$/;
const PRIVATISING = /^(private|firstprivate|lastprivate|linear|(in_|task_)?reduction)$/i;

/** A directive and its END have the same key. */
function readBracket(directive: ir.Directive): { key: string; closes: boolean } | undefined {
  const { sentinel } = directive;
  if (sentinel.startsWith('$mnh_')) return { key: sentinel.replace('end_', ''), closes: sentinel.includes('end_') };
  if (!isStandardDirective(directive)) return undefined;
  const [first = '', second = ''] = wordsOf(directive);
  const closes = first === 'end';
  return { key: `${sentinel} ${closes ? second : first}`, closes };
}

/** Also the END of such a directive. */
const speaksOfLoop = (directive: ir.Directive): boolean =>
  isStandardDirective(directive) && wordsOf(directive).some((word) => LOOP_WORDS.test(word));

/** The last line that each directive governs: its END, or the end of its loop. */
function findRegionEnds(unit: ir.Unit, lines: readonly ir.Line[]): Map<ir.Directive, ir.Line> {
  const loops = new Map(findInUnit(unit, 'do').map((loop) => [loop.head, loop]));
  const ends = new Map<ir.Directive, ir.Line>();
  const open = new Map<string, ir.Directive[]>();
  let awaitingLoop: ir.Directive[] = [];
  for (const line of lines) {
    if (line.kind === 'directive') {
      const bracket = readBracket(line);
      if (bracket && !bracket.closes && speaksOfLoop(line)) awaitingLoop.push(line);
      else if (bracket && !bracket.closes) append(open, bracket.key, line);
      else if (bracket && !speaksOfLoop(line)) {
        const opener = open.get(bracket.key)?.pop();
        if (opener) ends.set(opener, line);
      }
    } else if (isStatement(line) && awaitingLoop.length > 0) {
      const loop = line.kind === 'do-heading' ? loops.get(line) : undefined;
      for (const directive of awaitingLoop) ends.set(directive, (loop && linesOf(loop).at(-1)) ?? line);
      awaitingLoop = [];
    }
  }
  return ends;
}

const regionsIn = memoise((unit: ir.Unit): ReadonlyMap<ir.Line, readonly ir.Directive[]> => {
  const lines = linesOf([...unit.specification, ...unit.body]);
  const regions = new Map<ir.Line, readonly ir.Directive[]>();
  if (!lines.some(({ kind }) => kind === 'directive')) return regions;
  const ends = findRegionEnds(unit, lines);
  let open: readonly ir.Directive[] = [];
  for (const line of lines) {
    if (open.length > 0) regions.set(line, open);
    if (open.some((directive) => ends.get(directive) === line)) open = open.filter((one) => ends.get(one) !== line);
    if (line.kind === 'directive' && ends.has(line)) open = [...open, line];
  }
  return regions;
});

/** The directives whose regions or loops hold the node, outermost first. */
export function directivesAround(analysis: Analysis, node: ir.Node): readonly ir.Directive[] {
  const unit = unitOf(analysis, node);
  const line = lineOf(analysis, node) ?? firstLineOf(node);
  return (unit && line && regionsIn(unit).get(line)) ?? [];
}

/** Whether several threads, tasks or lanes may run what the directive governs. */
export const startsThreads = (directive: ir.Directive): boolean =>
  isStandardDirective(directive) && wordsOf(directive).some((word) => THREAD_WORDS.test(word));

export const isPrivatising = ({ name }: ir.Clause): boolean => PRIVATISING.test(name);

/** Whether a variable is shared only where the directive lists it. */
export const sharesOnlyListed = (directive: ir.Directive): boolean =>
  isStandardDirective(directive) &&
  directive.clauses.some(({ name, modifier = '' }) => /^default$/i.test(name) && !/shared|present/i.test(modifier));

/** The directive around the node under which a name, in lower case, would not mean the original variable. */
export function findUnsharing(analysis: Analysis, node: ir.Node, key: string): ir.Directive | undefined {
  const lists = (clause: ir.Clause): boolean => findAll(clause, 'name').some((name) => keyOf(name) === key);
  const countsLoopUnder = (directive: ir.Directive): boolean =>
    ancestorsOf(analysis, node).some(
      (loop) =>
        loop.kind === 'do' &&
        loop.head.control?.kind === 'loop-control' &&
        keyOf(loop.head.control.index) === key &&
        directivesAround(analysis, loop).includes(directive),
    );
  return directivesAround(analysis, node).find((directive) => {
    if (!startsThreads(directive)) return false;
    const listing = directive.clauses.filter(lists);
    if (listing.length > 0) return listing.some(isPrivatising);
    return sharesOnlyListed(directive) || countsLoopUnder(directive);
  });
}

/** The directives that stand right before an item (-1) or after it (1), nearest first. */
export function findAdjacentDirectives(analysis: Analysis, item: ir.Item, direction: 1 | -1): ir.Directive[] {
  const { list = [], index = 0 } = listPositionOf(analysis, item) ?? {};
  const directives: ir.Directive[] = [];
  for (let at = index + direction; ; at += direction) {
    const neighbour = list[at];
    // A directive often stands alone between `#ifdef` and `#endif`.
    const lines = neighbour?.kind === 'preprocessor-if' ? linesOf(neighbour) : neighbour ? [neighbour] : [];
    const isQuiet = (line: ir.Item): boolean => isRemark(line) || /^(directive|preprocessor-line)$/.test(line.kind);
    if (!neighbour || !lines.every(isQuiet)) return directives;
    const found = lines.filter((line) => line.kind === 'directive');
    directives.push(...(direction < 0 ? found.reverse() : found));
  }
}
