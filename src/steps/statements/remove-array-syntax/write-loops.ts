// Nests as DO loops, with the directives that the options ask for.
import { isDeclaredPure, resolveCall } from '../../../analysis/calls.ts';
import { foldInteger } from '../../../analysis/constants.ts';
import { formOfApply } from '../../../analysis/designators.ts';
import { phraseOf } from '../../../analysis/directive-words.ts';
import { isOpenMpOnly } from '../../../analysis/guards.ts';
import { invocationsAt } from '../../../analysis/invocations.ts';
import { tidyInteger } from '../../../analysis/linear.ts';
import { memoise } from '../../../analysis/memo.ts';
import { procedureOfScope } from '../../../analysis/procedures.ts';
import { unitScopeOf, walkScoped, type Scope } from '../../../analysis/scope.ts';
import * as build from '../../../ir/build.ts';
import type { Directive, Expression, Item, LoopControl, Node } from '../../../ir/nodes.ts';
import { linesOf } from '../../../ir/walk.ts';
import { spellIntrinsic } from '../../support/declare.ts';
import { nestLoops } from './order.ts';
import type { Nest, Part } from './parts.ts';
import type { Place } from './place.ts';

function reverse(loop: LoopControl, scope: Scope): LoopControl {
  const { start, stop, step = build.integer(1) } = loop;
  const backwards = tidyInteger(build.unary('-', step), scope);
  const stride = foldInteger(step, scope);
  if (stride === 1 || stride === -1)
    return { ...loop, start: stop, stop: start, step: stride === 1 ? backwards : undefined };
  // A triplet may end beyond its last element. Counting the turns also keeps an empty one empty.
  const [from, to, pace] = (stride ?? 1) < 0 ? [stop, start, backwards] : [start, stop, step];
  const turns = build.binary(tidyInteger(build.binary(build.binary(to, '-', from), '+', pace), scope), '/', pace);
  const last = tidyInteger(build.binary(build.binary(build.binary(step, '*', turns), '+', start), '-', step), scope);
  return { ...loop, start: last, stop: start, step: backwards };
}

/** DO CONCURRENT asks for more than independence: all that it calls must be declared pure. */
function callsOnlyPure(body: readonly Item[], scope: Scope): boolean {
  let isPure = true;
  const visit = (node: Node, own: Scope): void => {
    const mayBeCall = node.kind === 'apply' && /^(unknown|statement-function)$/.test(formOfApply(node, own));
    const invocations = mayBeCall ? [resolveCall(node, own)] : invocationsAt(node, own);
    isPure &&= invocations.every((invocation) => isDeclaredPure(invocation) === 'yes');
  };
  for (const item of body) walkScoped(item, scope, visit);
  return isPure;
}

/** The words are clauses without arguments. */
export function buildDirective(
  sentinel: string,
  words: string,
  { context, scope }: Pick<Place, 'context' | 'scope'>,
): Directive {
  const clauses = words.split(' ').map((word) => build.clause(spellIntrinsic(context, word, scope)));
  return build.directive(sentinel, clauses);
}

const openAccWordsIn = memoise((root: Node): readonly string[] =>
  linesOf(root).flatMap((line) => (line.kind === 'directive' && line.sentinel === '$acc' ? phraseOf(line) : [])),
);
const managesDeviceData = memoise((file: Node): boolean =>
  openAccWordsIn(file).some((words) => /^(data|enter|declare|update)\b/.test(words)),
);

/** `!$acc loop` is an error outside compute regions and device routines. */
function findAccMarking({ options, scope, statement, surroundings }: Place): 'loop' | 'kernels' | undefined {
  if (!options.accCollapse || isOpenMpOnly(scope.analysis, statement)) return undefined;
  const unit = unitScopeOf(scope);
  if (surroundings.isInComputeRegion) return 'loop';
  const specification = unit.node.kind === 'unit' ? unit.node.specification : [];
  const routine = specification.flatMap(openAccWordsIn).find((words) => words.startsWith('routine'));
  if (routine) return /\b(gang|worker|vector)\b/.test(routine) ? 'loop' : undefined;
  const isBarred = surroundings.isParallel || procedureOfScope(unit)?.isPure || managesDeviceData(scope.file);
  return isBarred ? undefined : 'kernels';
}

function writeNest(nest: Nest, scope: Scope, place: Place): readonly Item[] {
  const { body, isIndependent, reversed } = nest;
  const loops = nest.loops.map((loop, dimension) => (reversed[dimension] ? reverse(loop, scope) : loop));
  const marking = isIndependent ? findAccMarking(place) : undefined;
  if (marking) {
    const { sentinel, clauses } = buildDirective('$acc', 'loop independent collapse', place);
    const args: Expression[] = [build.integer(loops.length)];
    const counted = clauses.map((clause) => (clause === clauses.at(-1) ? { ...clause, args } : clause));
    const marked = [build.directive(sentinel, counted), ...nestLoops(loops, body)];
    if (marking === 'loop') return marked;
    return [buildDirective('$acc', 'kernels', place), ...marked, buildDirective('$acc', 'end kernels', place)];
  }
  if (!place.options.concurrent || !isIndependent || !callsOnlyPure(body, scope)) return nestLoops(loops, body);
  return [build.doLoop({ kind: 'concurrent-control', ranges: loops.toReversed(), localities: [] }, body)];
}

export function writeParts(parts: readonly Part[], scope: Scope, place: Place): Item[] {
  return parts.flatMap((part): readonly Item[] => {
    if (part.kind === 'nest') return writeNest(part, scope, place);
    if (part.kind !== 'associated') return [part];
    const head = { kind: 'associate-heading', associations: part.associations } as const;
    return [{ kind: 'associate', head, body: writeParts(part.parts, scope, place), end: build.end('associate') }];
  });
}
