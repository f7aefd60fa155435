// Builds the one loop that stands for several.
import { directivesOf } from '../../../analysis/dependence/directives.ts';
import { differenceOf } from '../../../analysis/linear.ts';
import { resolve } from '../../../analysis/resolve.ts';
import * as build from '../../../ir/build.ts';
import { isConcurrentLoop, isRemark } from '../../../ir/kinds.ts';
import type { Do, Expression, Item, LoopControl } from '../../../ir/nodes.ts';
import { clone, rewriteAll } from '../../../ir/rewrite.ts';
import { standFor } from '../../../ir/stand-for.ts';
import type { StepContext } from '../../step.ts';
import { makeName } from '../../support/declare.ts';
import { joinConditions } from '../../support/expressions.ts';
import type { Obstacle } from '../../support/obstacles.ts';
import { BoundWriter, stepOf } from '../bounds.ts';
import { innermostOf, isNeeded, loopsOf, objectTo, plainBodyOf, rebuildLoop, type CountedLoop } from '../nests.ts';
import { clauseOf } from '../pragmas.ts';
import { removeCycles } from '../turn-jumps.ts';
import { haveSameBounds, type Fusion, type Member } from './fusion.ts';

/** Over all that any member runs over, and over a pragma's `range`. */
function joinControls(
  writer: BoundWriter,
  members: readonly Member[],
  { control, scope }: CountedLoop,
  level: number,
): LoopControl {
  const step = stepOf(control, scope);
  if (!step) return control;
  const spans = members.flatMap(({ nest, pragma }) => {
    const range =
      Math.abs(step) === 1 && !isConcurrentLoop(nest[0].loop) ? clauseOf(pragma, 'range')?.args?.[level] : undefined;
    const asked =
      range?.kind === 'range' && range.lower && range.upper ? [{ start: range.lower, stop: range.upper }] : [];
    return [nest[level]?.control ?? control, ...asked];
  });
  return {
    ...control,
    start: writer.extreme(
      step > 0 ? 'min' : 'max',
      spans.map(({ start }) => start),
      control.index,
    ),
    stop: writer.extreme(
      step > 0 ? 'max' : 'min',
      spans.map(({ stop }) => stop),
      control.index,
    ),
  };
}

function listGuards({ control, scope }: CountedLoop, joined: LoopControl): Expression[] {
  const isRising = (stepOf(control, scope) ?? 1) > 0;
  return (['start', 'stop'] as const)
    .filter((side) => differenceOf(control[side], joined[side], scope) !== 0)
    .map((side) => build.binary(joined.index, (side === 'start') === isRising ? '>=' : '<=', control[side]));
}

/** What a member's headings and outer levels say in comments. The first member's headings stay. */
function listComments({ nest }: Member, isFirst: boolean): Item[] {
  const texts = isFirst
    ? []
    : loopsOf(nest).flatMap((loop) => [loop.head.comment ?? [], loop.end?.comment ?? []].flat());
  const between = loopsOf(nest)
    .slice(0, -1)
    .flatMap((loop) => loop.body.filter(({ kind }) => kind === 'comment'));
  return [...texts.map(build.comment), ...between];
}

function buildPart(context: StepContext, member: Member, controls: readonly LoopControl[]): readonly Item[] {
  const { nest } = member;
  const { loop, scope } = innermostOf(nest);
  const names = new Map(nest.map(({ index }, level) => [index, controls[level]?.index]));
  const renamed = rewriteAll(loop.body, (_, before) => {
    const symbol = before.kind === 'name' ? resolve(before, context.analysis.scopeOf(before)) : undefined;
    const name = symbol && names.get(symbol);
    return before.kind === 'name' && name && resolve(name, scope) !== symbol
      ? { ...before, name: name.name }
      : undefined;
  });
  const body = plainBodyOf(context, loop, renamed);
  const whole = removeCycles(loop, body, () => makeName(context, 'turn', scope));
  const guard = joinConditions(
    nest.flatMap((counted, level) => listGuards(counted, controls[level] ?? counted.control)),
  );
  return guard && whole.some((item) => !isRemark(item)) ? [build.ifConstruct(guard, whole)] : whole;
}

function standForMembers(joined: Do, members: readonly Member[], level: number): Do {
  const others = members.slice(1).map(({ nest }) => nest[level]?.loop);
  const [heads, ends] = [others.map((loop) => loop?.head), others.map((loop) => loop?.end)];
  return { ...joined, head: standFor(joined.head, heads), end: joined.end && standFor(joined.end, ends) };
}

export function joinLoops(context: StepContext, { members, anchor }: Fusion): Obstacle | undefined {
  const [first] = members;
  const [leading] = first.nest;
  const writer = new BoundWriter(context, leading.scope);
  const controls = first.nest.map((counted, level) => joinControls(writer, members, counted, level));

  const lastUsers = new Map(members.map(({ nest: [outer] }) => [outer.index, outer]));
  const joined = { ...leading, control: controls[0] ?? leading.control };
  const unfinished = [...lastUsers.values()]
    .filter(({ loop }) => !isConcurrentLoop(loop))
    .filter(
      (outer) =>
        (outer.index !== leading.index || !haveSameBounds(outer, joined)) && isNeeded(context, outer.loop, outer.index),
    );
  const finishes = unfinished.map(({ control }) => writer.finish(control));
  const [region] = directivesOf(context.analysis, leading.loop).around;
  if (region && unfinished[0])
    return objectTo(unfinished[0].control.index, 'is read after the loop, within a parallel region.');
  if (writer.obstacle) return writer.obstacle;

  const body = members.flatMap((member) => [
    ...(member === first ? [] : member.preamble.filter(isRemark).map(clone)),
    ...listComments(member, member === first),
    ...buildPart(context, member, controls),
  ]);
  const nest = isConcurrentLoop(leading.loop)
    ? [standForMembers(rebuildLoop(leading.loop, body), members, 0)]
    : first.nest.reduceRight<readonly Item[]>(
        (inner, { loop }, level): Do[] => [standForMembers(rebuildLoop(loop, inner, controls[level]), members, level)],
        body,
      );
  for (const member of members) {
    const [{ loop }] = member.nest;
    context.replace(loop, member === anchor ? [...nest, ...finishes] : []);
    for (const item of member === first ? [] : member.preamble.filter(isRemark)) context.remove(item);
    if (member.pragma) context.remove(member.pragma);
  }
  context.countApplied(members.length - 1);
  return undefined;
}
