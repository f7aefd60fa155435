import { z } from 'zod';
import { hasAttribute, intentOf } from '../../analysis/attributes.ts';
import { resolveCall } from '../../analysis/calls.ts';
import { designatorOf, formOfApply } from '../../analysis/designators.ts';
import { effectsOf, hasSideEffects } from '../../analysis/effects.ts';
import { rankOf } from '../../analysis/ranks.ts';
import { scopeOfChild, type Scope } from '../../analysis/scope.ts';
import { DEFAULT_KIND, typeOf } from '../../analysis/types.ts';
import * as build from '../../ir/build.ts';
import { forEachChild } from '../../ir/children.ts';
import { keyOf } from '../../ir/kinds.ts';
import type * as ir from '../../ir/nodes.ts';
import { findInUnit } from '../../ir/walk.ts';
import { quote } from '../../print/print-node.ts';
import { defineStep, type StepContext } from '../step.ts';
import { simplifyAround, simplifyOption } from '../support/simplify/simplify.ts';
import { listSpellings, normaliseName } from './designator-names.ts';

const EXAMPLE = `program rainfall
  implicit none
  logical :: budget = .false.
  real :: rain = 10, before
  if (budget) before = rain
  rain = rain * 0.8
  if (budget .and. rain > 0) then
    print *, 'evaporated', before - rain
  end if
  print *, rain
end program rainfall
`;

export const setFalse = defineStep({
  id: 'set-false',
  group: 'statements',
  summary: 'Makes some flags read as false in IF conditions.',
  why:
    'A version of the code without a run-time option is shorter, and may run where that option cannot. Only IF and ' +
    'ELSE IF conditions change, and not inside PRESENT or other inquiries; everywhere else the flag keeps its value.',
  changesBehaviour: true,
  options: {
    flags: z.array(z.string().min(1)).describe('The logical variables. Name a component in full: `cfg%debug`.'),
    simplify: simplifyOption.describe(
      'Also fold those conditions, and remove the dead branches and the variables and imports that only they used.',
    ),
  },
  example: { text: EXAMPLE, options: { flags: ['budget'], simplify: true } },
  runOnProgram({ flags, simplify }, context) {
    const search = { context, wanted: new Set(flags.map(normaliseName)), found: new Set<string>() };
    simplifyAround(context, simplify, () => {
      for (const unit of context.units) {
        const heads = [
          ...findInUnit(unit, 'if-statement'),
          ...findInUnit(unit, 'if-heading'),
          ...findInUnit(unit, 'else'),
        ];
        for (const { condition } of heads) {
          if (condition && replaceFlags(search, condition, context.analysis.scopeOf(condition))) context.countApplied();
        }
      }
    });
    for (const flag of flags) {
      if (!search.found.has(normaliseName(flag)))
        context.warn(undefined, `set-false found no condition that tests \`${flag}\`.`);
    }
  },
});

interface Search {
  readonly context: StepContext;
  readonly wanted: ReadonlySet<string>;
  readonly found: Set<string>;
}

/** Says whether it replaced any. `call` is the function reference that the node is an argument of. */
function replaceFlags(search: Search, node: ir.Node, scope: Scope, call?: ir.Apply): boolean {
  const { context, wanted, found } = search;
  const isReference = node.kind === 'name' || node.kind === 'component' || node.kind === 'apply';
  const matches =
    isReference && designatorOf(node, scope) ? listSpellings(node, scope).filter((one) => wanted.has(one)) : [];
  if (isReference && matches.length > 0) {
    for (const name of matches) found.add(name);
    const reason = whyFlagStays(node, scope, call);
    if (reason) context.skip(node, reason);
    else context.replace(node, spellFalse(node, scope, call));
    return !reason;
  }
  if (node.kind === 'apply' && takesNoValue(node, scope)) return false;
  let isChanged = false;
  forEachChild(node, (child, key) => {
    const inner = node.kind === 'apply' ? node : node.kind === 'keyword-argument' ? call : undefined;
    // In `debug%level` and `debug(i)`, `debug` is no value of its own, though its subscripts are.
    const parts = key === 'target' || key === 'parent' ? listSubscripts(child) : [child];
    for (const part of parts)
      isChanged = replaceFlags(search, part, scopeOfChild(node, child, scope), inner) || isChanged;
  });
  return isChanged;
}

function listSubscripts(node: ir.Node): readonly ir.Node[] {
  if (node.kind === 'apply') return [...listSubscripts(node.target), ...node.args];
  return node.kind === 'component' ? listSubscripts(node.parent) : [];
}

/** An inquiry asks about the variable itself, and a macro may do anything with its name. */
function takesNoValue(apply: ir.Apply, scope: Scope): boolean {
  const form = formOfApply(apply, scope);
  if (form === 'macro' || (apply.target.kind === 'name' && keyOf(apply.target) === 'present')) return true;
  return form === 'intrinsic' && resolveCall(apply, scope).intrinsic?.class === 'inquiry';
}

function whyFlagStays(flag: ir.Expression, scope: Scope, call: ir.Apply | undefined): string | undefined {
  if ((typeOf(flag, scope)?.base ?? 'logical') !== 'logical')
    return `${quote(flag)} is not logical, so it can't be false.`;
  if (rankOf(flag, scope)) return `${quote(flag)} is an array, and a single \`.false.\` can't stand for it.`;
  if (hasSideEffects(effectsOf(flag, scope)).answer === 'yes') return `Evaluating ${quote(flag)} has a side effect.`;
  if (!call || formOfApply(call, scope) !== 'function') return undefined;
  const isChanged = effectsOf(call, scope).accesses.some(
    ({ mode, node, cause }) => mode === 'write' && node === flag && !cause,
  );
  const dummies = resolveCall(call, scope)
    .callees.flatMap(({ associations }) => associations)
    .flatMap(({ actual, dummy }) => (actual.expression === flag && dummy ? dummy : []));
  const needsVariable = dummies.some(
    (dummy) =>
      /out$/.test(intentOf(dummy) ?? '') ||
      ['pointer', 'allocatable'].some((name) => hasAttribute(dummy, name) === 'yes'),
  );
  return isChanged || needsVariable
    ? `${quote(call)} needs the variable ${quote(flag)}, not just its value.`
    : undefined;
}

/** An argument must keep its kind. */
function spellFalse(flag: ir.Expression, scope: Scope, call: ir.Apply | undefined): ir.Literal {
  const kind = (call && typeOf(flag, scope)?.kind) ?? DEFAULT_KIND;
  const kindParameter =
    kind === DEFAULT_KIND ? undefined : ({ kind: 'literal', type: 'integer', text: String(kind) } as const);
  return { ...build.logical(false), kindParameter };
}
