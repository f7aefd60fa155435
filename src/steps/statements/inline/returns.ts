// RETURN leaves only the copy: by the shape of the IF around it where that is enough, or else by EXIT or GO TO.
import { foldInteger } from '../../../analysis/constants.ts';
import { effectsOf, hasSideEffects } from '../../../analysis/effects.ts';
import { constructNameOf } from '../../../analysis/jumps.ts';
import type { Scope } from '../../../analysis/scope.ts';
import * as build from '../../../ir/build.ts';
import { isRemark } from '../../../ir/kinds.ts';
import { labelOf } from '../../../ir/labels.ts';
import type * as ir from '../../../ir/nodes.ts';
import { clone, rewriteAll } from '../../../ir/rewrite.ts';
import { findAll, findFirst, linesOf } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import { negate } from '../../support/expressions.ts';
import { refuse } from '../../support/refusal.ts';
import { spellName, type Copy } from './copy.ts';

/** Each guard that becomes an IF nests the rest of the body one deeper. */
const MOST_GUARDS = 3;

const holdsReturn = (item: ir.Item): boolean => findFirst(item, ({ kind }) => kind === 'return') !== undefined;
const isIdle = (item: ir.Item): boolean => isRemark(item) || item.kind === 'format';
const isPlainReturn = (node: ir.Node | undefined): node is ir.Return =>
  node?.kind === 'return' && !node.alternate && !node.conditional;

/** What a statement that goes leaves behind: its label and its comment. */
function listRemains({ label, comment, place }: ir.Statement): ir.Item[] {
  if (label !== undefined) return [{ ...build.continueStatement(label), comment, place }];
  return comment === undefined ? [] : [build.comment(comment)];
}

/** For items after which the routine ends: without the RETURN statements that come last in them. */
function dropLastReturns(items: readonly ir.Item[], scope: Scope, guards: number): ir.Item[] {
  const index = items.findLastIndex((item) => !isIdle(item));
  const last = items[index];
  if (!last || !holdsReturn(last)) return [...items];
  const replace = (...others: readonly ir.Item[]): ir.Item[] => items.toSpliced(index, 1, ...others);
  if (isPlainReturn(last)) {
    const remains = listRemains(last);
    return last.label === undefined ? dropLastReturns(replace(...remains), scope, guards) : replace(...remains);
  }
  const restructure = <T extends ir.Branch | ir.Block | ir.Associate>(holder: T): T => ({
    ...holder,
    body: liftReturns(holder.body, scope, guards),
  });
  if (last.kind === 'if') return replace({ ...last, branches: last.branches.map(restructure) });
  if (last.kind === 'select') return replace({ ...last, branches: last.branches.map(restructure) });
  if (last.kind === 'block' || last.kind === 'associate') return replace(restructure(last));
  const isNeedless =
    last.kind === 'if-statement' &&
    isPlainReturn(last.action) &&
    hasSideEffects(effectsOf(last.condition, scope)).answer === 'no';
  return isNeedless ? replace(...listRemains(last)) : [...items];
}

/** Puts what follows an early RETURN under the other branch of its IF. */
function liftReturns(items: readonly ir.Item[], scope: Scope, guards: number): ir.Item[] {
  const index = items.findIndex(holdsReturn);
  const [guard, ...rest] = index < 0 ? [] : items.slice(index);
  const isTied = (line: ir.Line): boolean =>
    (line.kind !== 'format' && labelOf(line) !== undefined) || line.kind === 'preprocessor-line';
  if (!guard || rest.every(isIdle) || linesOf([guard, ...rest]).some(isTied))
    return dropLastReturns(items, scope, guards);
  const before = items.slice(0, index);
  if (isPlainReturn(guard)) return [...before, ...listRemains(guard), ...findAll(rest, 'format')];
  const lifted = guards < MOST_GUARDS ? liftGuard(guard, rest, scope) : undefined;
  return dropLastReturns(lifted ? [...before, lifted] : items, scope, guards + 1);
}

function liftGuard(guard: ir.Item, rest: readonly ir.Item[], scope: Scope): ir.If | undefined {
  if (guard.kind === 'if-statement' && isPlainReturn(guard.action) && !guard.conditional) {
    const head = { kind: 'if-heading', condition: negate(guard.condition, scope), comment: guard.comment } as const;
    return { kind: 'if', branches: [build.branch(head, rest)], end: build.end('if') };
  }
  if (guard.kind !== 'if' || constructNameOf(guard) || guard.branches.some(({ head }) => head.conditional))
    return undefined;
  const hasElse = guard.branches.at(-1)?.head.condition === undefined;
  const branches = hasElse ? guard.branches : [...guard.branches, build.branch<ir.Else>({ kind: 'else' }, [])];
  const [staying, other] = branches.filter(({ body }) => !isPlainReturn(body.findLast((item) => !isIdle(item))));
  if (!staying || other) return undefined;
  return {
    ...guard,
    branches: branches.map((branch) => (branch === staying ? { ...branch, body: [...branch.body, ...rest] } : branch)),
  };
}

/** The body without RETURN. `alternates` are the labels that the call gives for RETURN 1, RETURN 2 and so on. */
export function replaceReturns(copy: Copy, body: readonly ir.Item[], alternates: readonly ir.Label[]): ir.Item[] {
  const { additions, routine, scope, frame } = copy;
  const items = liftReturns(body, frame.scope, 0);
  // Code in fixed form is likely to be meant for compilers without BLOCK.
  const jumps = scope.file.form === 'fixed';
  let label: number | undefined;
  let name: string | undefined;
  const leave = (): ir.ActionStatement => {
    if (jumps) return { kind: 'goto', target: build.label((label ??= additions.claimLabel(999))) };
    name ??= additions.claim(routine.name + spellName(copy, '_body'), undefined, false).name;
    return { kind: 'exit', target: build.identifier(name) };
  };
  const replaced = rewriteAll(items, (node) => {
    if (node.kind !== 'return') return undefined;
    const { alternate, comment, conditional, place } = node;
    const number = alternate ? foldInteger(alternate, frame.scope) : 0;
    if (number === undefined || (number > 0 && frame.finish.length > 0))
      refuse(`${quote(node)} can't be turned into one jump.`);
    const target = alternates[number - 1];
    return {
      ...(target ? { kind: 'goto', target: clone(target) } : leave()),
      label: node.label,
      comment,
      conditional,
      place,
    };
  });
  if (name !== undefined) return [build.block([], replaced, build.identifier(name))];
  return label === undefined ? [...replaced] : [...replaced, build.continueStatement(label)];
}
