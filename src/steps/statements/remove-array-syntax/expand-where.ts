// WHERE as one nest that holds an IF, or where that would change what is read, as masks and a nest a statement.
import { effectsOf, hasSideEffects, mayFeed } from '../../../analysis/effects.ts';
import * as build from '../../../ir/build.ts';
import { isLine, isStatement } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { mapChildren } from '../../../ir/rewrite.ts';
import type { StatementBase } from '../../../ir/statement-base.ts';
import { findFirst } from '../../../ir/walk.ts';
import { spansOf } from '../../support/array-elements.ts';
import { joinConditions } from '../../support/expressions.ts';
import { isObstacle, type Obstacle } from '../../support/obstacles.ts';
import { Ahead } from './ahead.ts';
import { Draft } from './draft.ts';
import {
  assignElement,
  describeUnindexable,
  elementAt,
  expandAssignment,
  guardWith,
  indexBy,
  takeAhead,
} from './expand-assignment.ts';
import { chooseLoops } from './index-names.ts';
import { callsImpurely, findOverwrittenReads } from './order.ts';
import { makeNest, type Part } from './parts.ts';
import { actionsOf, isPresumedHarmless, type Outcome, type Place } from './place.ts';
import { addArray, buildAllocation, type Temporary } from './temporaries.ts';

type Masked = ir.Where | ir.WhereStatement;

export interface Expansion {
  readonly parts: readonly Part[];
  readonly draft: Draft;
}

const variesByBuild = (statement: Masked): boolean =>
  findFirst(
    statement.kind === 'where' ? statement.branches.flatMap(({ body }) => body) : [],
    (node) => node.kind === 'preprocessor-if' || (isStatement(node) && !!node.conditional),
  ) !== undefined;

/** Takes all that must go ahead out of the whole construct. Undefined where some of it can't be evaluated so early. */
function takeAllAhead(statement: Masked, ahead: Ahead, place: Place): Masked | undefined {
  const { scope } = place;
  const earlier: ir.Node[] = [];
  let isTooEarly = false;
  const check = (from: number): void => {
    for (const expression of earlier.length > 0 ? ahead.taken.slice(from) : []) {
      const own = effectsOf(expression, scope);
      isTooEarly ||=
        variesByBuild(statement) ||
        [hasSideEffects(own), mayFeed(effectsOf(earlier, scope), own)].some(
          (verdict) =>
            verdict.answer === 'yes' || (verdict.answer === 'unknown' && !isPresumedHarmless(verdict.cause, place)),
        );
    }
  };
  const visit = (node: ir.Node, key: string): ir.Node => {
    if (node.kind !== 'assignment' && key !== 'mask') {
      return isLine(node) && !('mask' in node) ? node : mapChildren(node, visit);
    }
    const from = ahead.taken.length;
    const reduced = node.kind === 'assignment' ? takeAhead(node, ahead) : ahead.takeFrom(node as ir.Expression);
    check(from);
    earlier.push(node);
    return reduced;
  };
  const reduced = mapChildren(statement, visit);
  return isTooEarly || ahead.obstacle ? undefined : reduced;
}

/** What lets a line keep its comment, spacing and line breaks under another keyword. */
function looksOf({ comment, conditional, label, origin, place }: ir.Statement): Partial<StatementBase> {
  return label === undefined ? { comment, conditional, origin, place } : { comment, conditional };
}

/** The same statement for one element, or the first obstacle. */
function toCondition(statement: Masked, loops: readonly ir.LoopControl[], draft: Draft): Outcome<ir.Item> {
  let obstacle: Obstacle | undefined;
  const settle = <T extends ir.Node>(outcome: Outcome<T>, original: T): T => {
    if (!isObstacle(outcome)) return outcome;
    obstacle ??= outcome;
    return original;
  };
  const test = (mask: ir.Expression): ir.Expression => settle(elementAt(mask, loops, draft), mask);
  const assign = (assignment: ir.Assignment): ir.Assignment =>
    settle(assignElement(assignment, loops, draft), assignment);
  const convertBranch = ({ head, body }: ir.Where['branches'][number]): ir.If['branches'][number] => {
    const kept = { ...looksOf(head), constructName: head.constructName };
    const heading: ir.IfHeading | ir.Else =
      head.kind === 'where-heading'
        ? { ...kept, kind: 'if-heading', condition: test(head.mask) }
        : { ...kept, kind: 'else', condition: head.mask && test(head.mask) };
    return build.branch(heading, body.map(convert));
  };
  const convert = (item: ir.Item): ir.Item => {
    switch (item.kind) {
      case 'assignment':
        return assign(item);
      case 'where-statement':
        return { ...build.ifStatement(test(item.mask), assign(item.action)), ...looksOf(item) };
      case 'where': {
        const { name, comment, conditional } = item.end ?? {};
        const end = { ...build.end('if'), name, comment, conditional };
        return { kind: 'if', branches: item.branches.map(convertBranch), end };
      }
      case 'preprocessor-if':
        return { ...item, branches: item.branches.map((branch) => ({ ...branch, body: branch.body.map(convert) })) };
      default:
        return item;
    }
  };
  const converted = convert(statement);
  return obstacle ?? converted;
}

function expandAsOneNest(statement: Masked, place: Place): Expansion | undefined {
  const draft = new Draft(place);
  const ahead = new Ahead(draft, findOverwrittenReads(statement, place.scope, place));
  const reduced = takeAllAhead(statement, ahead, place);
  if (!reduced) return undefined;
  const [mask, first] = actionsOf(reduced);
  const leading = first?.target && !variesByBuild(statement) ? [first.target] : [];
  const spans = mask && spansOf([...leading, mask.value], draft.site);
  if (!spans) return undefined;
  const loops = chooseLoops(spans, draft);
  const condition = toCondition(reduced, loops, draft);
  if (isObstacle(condition) || callsImpurely([condition], draft.scope, place)) return undefined;
  const nest = makeNest(loops, [condition], draft.scope, place);
  return nest && { parts: ahead.putBefore([nest]), draft };
}

/** Works through a construct, and keeps each mask in an array that is false wherever its branch is not taken. */
class MaskKeeper {
  readonly masks: Temporary[] = [];
  obstacle: Obstacle | undefined;
  readonly #draft: Draft;
  readonly #loops: readonly ir.LoopControl[];
  /** The first mask, and what is left of it once the bounds of all loops are taken from it. */
  readonly #first: readonly [ir.Expression, ir.Expression];

  constructor(draft: Draft, loops: readonly ir.LoopControl[], first: readonly [ir.Expression, ir.Expression]) {
    this.#draft = draft;
    this.#loops = loops;
    this.#first = first;
  }

  expand(item: ir.Item, guard: ir.Expression | undefined): Part[] {
    if (item.kind === 'assignment')
      return this.#settle(expandAssignment(item, this.#draft, { loops: this.#loops, guard }));
    if (item.kind === 'where-statement') {
      const { held, parts } = this.#keepMask(item.mask, guard);
      return [...parts, ...this.expand({ ...item.action, comment: item.comment }, held)];
    }
    if (item.kind !== 'where') return [item];
    const pending = guard ? [guard] : [];
    const remark = (line: ir.Statement | undefined): Part[] => (line?.comment ? [build.comment(line.comment)] : []);
    const parts = item.branches.flatMap(({ head, body }) => {
      const open = joinConditions(pending);
      const { held, parts: evaluation } = head.mask ? this.#keepMask(head.mask, open) : { held: open, parts: [] };
      if (held) pending.push(build.unary('.not.', held));
      return [...remark(head), ...evaluation, ...body.flatMap((inner) => this.expand(inner, held))];
    });
    return [...parts, ...remark(item.end)];
  }

  #settle(outcome: Outcome<Part[]>): Part[] {
    if (!isObstacle(outcome)) return outcome;
    this.obstacle ??= outcome;
    return [];
  }

  #keepMask(mask: ir.Expression, guard: ir.Expression | undefined): { held?: ir.Expression; parts: Part[] } {
    const draft = this.#draft;
    const ahead = new Ahead(draft, new Set());
    const reduced = mask === this.#first[0] ? this.#first[1] : ahead.takeFrom(mask);
    const temporary = addArray(this.#loops, undefined, draft);
    const element = elementAt(reduced, this.#loops, draft);
    if (isObstacle(element)) return { parts: this.#settle(element) };
    if (!temporary) return { parts: this.#settle(describeUnindexable(mask)) };
    this.masks.push(temporary);
    const held = indexBy(temporary.name, this.#loops);
    const clearing = guard ? [build.assignment(held, build.logical(false))] : [];
    const body = [...clearing, guardWith(guard, build.assignment(held, element))];
    const nest = makeNest(this.#loops, body, draft.scope, draft.place);
    return {
      held,
      parts: this.#settle(ahead.obstacle ?? (nest ? ahead.putBefore([nest]) : describeUnindexable(mask))),
    };
  }
}

function expandWithMasks(statement: Masked, place: Place): Outcome<Expansion> {
  const mask = statement.kind === 'where' ? statement.branches[0]?.head.mask : statement.mask;
  if (!mask || variesByBuild(statement)) {
    return {
      reason:
        'This WHERE needs several loops, and its statements differ between builds. Turn on preprocessing to choose one.',
    };
  }
  const draft = new Draft(place);
  const ahead = new Ahead(draft, findOverwrittenReads(statement, place.scope, place));
  const reduced = ahead.takeFrom(mask);
  const spans = spansOf([reduced], draft.site);
  if (!spans) return describeUnindexable(mask);
  const keeper = new MaskKeeper(draft, chooseLoops(spans, draft), [mask, reduced]);
  const parts = keeper.expand(statement, undefined);
  const allocation = buildAllocation(
    'allocate',
    keeper.masks.flatMap((one) => one.allocation.args),
  );
  const deallocation = buildAllocation(
    'deallocate',
    keeper.masks.map(({ name }) => name),
  );
  return ahead.obstacle ?? keeper.obstacle ?? { parts: ahead.putBefore([allocation, ...parts, deallocation]), draft };
}

export const expandWhere = (statement: Masked, place: Place): Outcome<Expansion> =>
  expandAsOneNest(statement, place) ?? expandWithMasks(statement, place);
