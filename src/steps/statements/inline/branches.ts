// Leaves out the branches that can't run with the arguments of this call.
import { foldInteger } from '../../../analysis/constants.ts';
import { lineageOf, whyIncomplete } from '../../../analysis/derived-types.ts';
import { effectsOf, hasSideEffects } from '../../../analysis/effects.ts';
import { constructNameOf } from '../../../analysis/jumps.ts';
import { rankOf } from '../../../analysis/ranks.ts';
import { resolve } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { isSameType, typeOfSpec } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import { keyOf } from '../../../ir/kinds.ts';
import { labelOf } from '../../../ir/labels.ts';
import type * as ir from '../../../ir/nodes.ts';
import { clone, mapChildren } from '../../../ir/rewrite.ts';
import { findAll, findFirst, firstLineOf } from '../../../ir/walk.ts';
import { foldLogic } from '../../support/simplify/fold-logic.ts';
import type { Argument, Copy } from './copy.ts';
import { answerPresent } from './inquiries.ts';

const isLiteral = (value: ir.Expression): boolean =>
  !findFirst(value, ({ kind }) => kind === 'name' || kind === 'array-constructor');

/** The condition's value in this copy, or else what is left of it, still in the callee's terms. */
export function settleCondition(copy: Copy, condition: ir.Expression, scope: Scope): boolean | ir.Expression {
  const fillIn = (withLiterals: boolean): ir.Expression => {
    const visit = (node: ir.Node): ir.Node => {
      const presence = answerPresent(copy, node, scope);
      if (presence) return presence.kind === 'literal' ? presence : node;
      const symbol = withLiterals && node.kind === 'name' ? resolve(node, scope) : undefined;
      const argument = symbol && copy.routine.dummies.includes(symbol) ? copy.argumentOf(symbol) : undefined;
      return argument?.form === 'value' && isLiteral(argument.expression)
        ? argument.expression
        : mapChildren(node, visit);
    };
    return visit(condition) as ir.Expression;
  };
  const mayAct = (operand: ir.Expression): boolean => hasSideEffects(effectsOf(operand, scope)).answer !== 'no';
  let rest = condition;
  for (const withLiterals of [true, false]) {
    const filled = fillIn(withLiterals);
    const folded = filled === condition ? condition : foldLogic(filled, { scope, foldsNames: false, mayAct });
    if (folded.kind === 'settled' && folded.effects.length === 0) return folded.value;
    if (!withLiterals && folded.kind !== 'settled') rest = folded;
  }
  return rest;
}

/** A format holds wherever it stands. */
const formatsIn = (items: readonly ir.Item[]): ir.Item[] => findAll(items, 'format').map(clone);

/** The items in the place of a construct, with the labels of its first and last lines. */
function unwrapBranch(construct: ir.If | ir.Select, items: readonly ir.Item[]): ir.Item[] {
  const mark = (line: ir.Node | undefined): ir.Item[] =>
    labelOf(line) === undefined ? [] : [build.continueStatement(labelOf(line))];
  const name = constructNameOf(construct);
  const isLeft = name !== undefined && findAll(items, 'exit').some(({ target }) => target && keyOf(target) === name);
  return [
    ...mark(firstLineOf(construct)),
    ...(isLeft ? [build.block([], items, build.identifier(name))] : items),
    ...mark(construct.end),
  ];
}

export function pruneIfStatement(copy: Copy, statement: ir.IfStatement, scope: Scope): ir.Item[] {
  const condition = settleCondition(copy, statement.condition, scope);
  const { label, comment, conditional, place } = statement;
  if (condition === false) return label === undefined ? [] : [build.continueStatement(label)];
  const action = copy.translate(statement.action, scope);
  if (condition === true) return [{ ...action, label, comment, conditional, place }];
  return [{ ...statement, condition: copy.translate(condition, scope), action }];
}

export function pruneIf(copy: Copy, construct: ir.If, scope: Scope): ir.Item[] {
  const branches: ir.Branch<ir.IfHeading | ir.Else>[] = [];
  const formats: ir.Item[] = [];
  const opening = construct.branches[0]?.head;
  let isDecided = false;
  for (const { head, body } of construct.branches) {
    const isOptional = opening?.conditional !== head.conditional;
    const written = head.condition;
    const condition: boolean | ir.Expression = isDecided
      ? false
      : !written || (isOptional ? written : settleCondition(copy, written, scope));
    if (condition === false) {
      formats.push(...formatsIn(body));
      continue;
    }
    const items = copy.translateItems(body, scope);
    isDecided = condition === true && !isOptional;
    if (condition === true && branches.length === 0) {
      const later = construct.branches.slice(construct.branches.findIndex((branch) => branch.head === head) + 1);
      return [...unwrapBranch(construct, items), ...formats, ...formatsIn(later.flatMap((branch) => branch.body))];
    }
    const test = condition === true ? undefined : copy.translate(condition, scope);
    const isPromoted = test && branches.length === 0 && opening?.kind === 'if-heading';
    const kept = isPromoted
      ? { ...opening, comment: head.comment, condition: test }
      : ({ ...head, condition: test } as ir.Else);
    branches.push(build.branch(kept, items));
  }
  const end = construct.end && clone(construct.end);
  return [...(branches.length > 0 ? [{ ...construct, branches, end }] : unwrapBranch(construct, [])), ...formats];
}

/** The branch of SELECT TYPE or SELECT RANK that the actual argument takes: `none`, or undefined where that varies. */
export function chooseBranch(
  copy: Copy,
  construct: ir.Select,
  argument: Argument,
  scope: Scope,
): ir.Branch<ir.Case> | 'none' | undefined {
  const { branches, head } = construct;
  const fallback = branches.find((branch) => branch.head.guard.endsWith('default')) ?? 'none';
  if (head.selects === 'rank') {
    const rank = rankOf(argument.expression, copy.frame.scope);
    const isMatch = ({ head: { values } }: ir.Branch<ir.Case>): boolean =>
      !!values[0] && foldInteger(values[0], scope) === rank;
    return rank === undefined ? undefined : (branches.find(isMatch) ?? fallback);
  }
  const { type } = argument;
  if (!type || type.isPolymorphic || (type.derived && whyIncomplete(type.derived))) return undefined;
  const guards = branches.map(({ head: guard }) => guard.type && typeOfSpec(guard.type, scope));
  const answers = guards.map((guard) => (guard ? isSameType(guard, type) : 'no'));
  if (answers.includes('unknown')) return undefined;
  const exact = branches.find((branch, index) => branch.head.guard === 'type is' && answers[index] === 'yes');
  const ancestors = type.derived ? lineageOf(type.derived) : [];
  const nearest = ancestors.flatMap((ancestor) =>
    branches.filter((branch, index) => branch.head.guard === 'class is' && guards[index]?.derived === ancestor),
  );
  return exact ?? nearest[0] ?? fallback;
}

export function unwrapChosen(construct: ir.Select, chosen: ir.Branch | 'none', items: readonly ir.Item[]): ir.Item[] {
  const dead = construct.branches.filter((branch) => branch !== chosen).flatMap(({ body }) => body);
  return [...unwrapBranch(construct, items), ...formatsIn(dead)];
}
