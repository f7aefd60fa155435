// The parallel constructs around a statement.
import { phraseOf } from '../../../analysis/directive-words.ts';
import { memoise } from '../../../analysis/memo.ts';
import { forEachChild } from '../../../ir/children.ts';
import { isLine, isRemark } from '../../../ir/kinds.ts';
import type { Directive, Node, Unit } from '../../../ir/nodes.ts';

export interface Surroundings {
  /** Several threads or lanes may run it at once, and share the unit's variables. */
  readonly isParallel: boolean;
  /** There, not even the index of a DO loop is sure to be private. */
  readonly sharesIndices: boolean;
  readonly isInComputeRegion: boolean;
  readonly isInForall: boolean;
}

const SERIAL: Surroundings = { isParallel: false, sharesIndices: false, isInComputeRegion: false, isInForall: false };
const LOOP_WORDS = /\b(do|loop|simd|distribute|taskloop)\b/;
const OPENMP_REGION = /^(end )?(parallel|task|teams|target(?! (data|enter|exit|update)))\b/;
const OPENACC_REGION = /^(end )?(parallel|kernels|serial)\b/;

function enterConstruct(node: Node, outer: Surroundings, directives: readonly Directive[]): Surroundings {
  if (node.kind === 'forall' || node.kind === 'forall-statement') return { ...outer, isInForall: true };
  if (node.kind !== 'do') return outer;
  const { control } = node.head;
  const concurrent = control?.kind === 'concurrent-control' ? control : undefined;
  const says = (sentinel: string, pattern: RegExp): boolean =>
    directives.some((directive) => directive.sentinel === sentinel && pattern.test(phraseOf(directive)));
  return {
    ...outer,
    isParallel: outer.isParallel || directives.length > 0 || concurrent !== undefined,
    sharesIndices: outer.sharesIndices || says('$omp', /\b(simd|loop)\b/) || !!concurrent?.localities.length,
    isInComputeRegion: outer.isInComputeRegion || says('$acc', /^(parallel|kernels|serial|loop)\b/),
  };
}

const surroundingsIn = memoise((unit: Unit): ReadonlyMap<Node, Surroundings> => {
  const found = new Map<Node, Surroundings>();
  let openRegions = 0;
  let isOffloaded = false;
  let loopDirectives: Directive[] = [];
  const note = (directive: Directive): void => {
    const words = phraseOf(directive);
    const isEnd = words.startsWith('end ');
    if (LOOP_WORDS.test(words)) {
      if (!isEnd) loopDirectives.push(directive);
    } else if (directive.sentinel === '$acc') {
      if (OPENACC_REGION.test(words)) isOffloaded = !isEnd;
    } else if (OPENMP_REGION.test(words)) openRegions = Math.max(0, openRegions + (isEnd ? -1 : 1));
  };
  const visit = (node: Node, outer: Surroundings): void => {
    if (node.kind === 'directive' && /^\$(omp|acc)$/.test(node.sentinel)) return note(node);
    if (isRemark(node) || node.kind === 'preprocessor-line') return;
    const inner = enterConstruct(node, outer, loopDirectives);
    if (node.kind === 'do' || isLine(node)) loopDirectives = [];
    if (node.kind === 'assignment' || node.kind === 'where-statement' || node.kind === 'where') {
      const isParallel = outer.isParallel || isOffloaded || openRegions > 0;
      found.set(node, { ...outer, isParallel, isInComputeRegion: outer.isInComputeRegion || isOffloaded });
    } else if (!isLine(node) || 'action' in node) forEachChild(node, (child) => visit(child, inner));
  };
  for (const item of unit.body) visit(item, SERIAL);
  return found;
});

export const surroundingsOf = (statement: Node, unit: Unit): Surroundings =>
  surroundingsIn(unit).get(statement) ?? SERIAL;
