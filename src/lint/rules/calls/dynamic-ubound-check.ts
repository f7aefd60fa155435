import { resolveCall } from '../../../analysis/calls.ts';
import { foldInteger } from '../../../analysis/constants.ts';
import { formOfApply } from '../../../analysis/designators.ts';
import { argumentsOfIntrinsic } from '../../../analysis/intrinsic-results.ts';
import { obtain } from '../../../analysis/memo.ts';
import { procedureOfScope } from '../../../analysis/procedures.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { shapeOf } from '../../../analysis/shapes.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import type { Analysis } from '../../../analysis/analysis.ts';
import type { Unit } from '../../../ir/nodes.ts';
import { findAll, findInUnit } from '../../../ir/walk.ts';
import { defineRule } from '../../rule.ts';

export const dynamicUboundCheck = defineRule({
  id: 'DynamicUboundCheckRule',
  presets: ['ifs'],
  summary: 'An assumed-shape argument does not have all its upper bounds tested at run time.',
  why:
    'A procedure that tests every UBOUND of an argument knows its shape, and could declare it, which compiles to ' +
    'faster code. There is no fix: with an explicit shape the tests would go, and a larger array would be misread.',
  options: {},
  example: {
    text: `subroutine clear(field, n, m)
  integer, intent(in) :: n, m
  real, intent(out) :: field(:, :)
  if (ubound(field, 1) < n .or. ubound(field, 2) < m) error stop 'field is too small'
  field(:n, :m) = 0
end subroutine clear
`,
  },
  check(unit, _, { analysis, report }) {
    const procedure = procedureOfScope(analysis.scopeOf(unit));
    if (!procedure) return;
    const tested = findTestedDimensions(analysis, unit);
    for (const dummy of procedure.dummies) {
      const shape = dummy && shapeOf(dummy);
      if (!dummy || shape?.form !== 'assumed-shape') continue;
      if (!shape.dimensions.every((_, index) => tested.get(dummy)?.has(index + 1))) continue;
      report(
        procedure.heading,
        `Each upper bound of \`${dummy.name}\` is tested at run time. Declare its shape instead.`,
      );
    }
  },
});

function findTestedDimensions(analysis: Analysis, unit: Unit): Map<FortranSymbol, Set<number | undefined>> {
  const tests = [...findInUnit(unit, 'if-heading'), ...findInUnit(unit, 'else'), ...findInUnit(unit, 'if-statement')];
  const tested = new Map<FortranSymbol, Set<number | undefined>>();
  const conditions = tests.flatMap(({ condition }) => condition ?? []);
  for (const apply of findAll(conditions, 'apply')) {
    const scope = analysis.scopeOf(apply);
    const intrinsic = formOfApply(apply, scope) === 'intrinsic' ? resolveCall(apply, scope).intrinsic : undefined;
    if (intrinsic?.name !== 'ubound') continue;
    const args = argumentsOfIntrinsic(intrinsic, apply, scope);
    const [array, dimension] = [args.get('array'), args.get('dim')];
    if (array?.kind !== 'name' || !dimension) continue;
    obtain(tested, resolve(array, scope), () => new Set()).add(foldInteger(dimension, scope));
  }
  return tested;
}
