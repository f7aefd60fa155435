import { z } from 'zod';
import { hasAttribute } from '../../../analysis/attributes.ts';
import { inferIntent } from '../../../analysis/inferred-intent.ts';
import { hasRole, type FortranSymbol } from '../../../analysis/symbol.ts';
import * as build from '../../../ir/build.ts';
import type { Node } from '../../../ir/nodes.ts';
import { findFirst } from '../../../ir/walk.ts';
import { defineRule } from '../../rule.ts';
import { listVariables, placeOf } from './locals.ts';
import { planAttributes } from './statement-fixes.ts';

export const missingIntent = defineRule({
  id: 'MissingIntentRule',
  readsCallers: true,
  presets: ['general'],
  summary: 'Each data argument has an INTENT, or VALUE.',
  why:
    'It tells the reader which way data flows, and lets the compiler check the procedure and its calls. There is a ' +
    'fix where the body and the calls in the workspace prove the intent, and no interface there must match it.',
  canFix: true,
  options: {
    fortran77: z
      .boolean()
      .default(false)
      .describe('Also check fixed-form external procedures without any INTENT, which FORTRAN 77 does not have.'),
  },
  example: {
    text: `function mean(values, count)
  implicit none
  integer :: count
  real :: values(count), mean
  mean = sum(values) / count
end function mean
`,
  },
  check(unit, { fortran77 }, { analysis, file, report }) {
    const isOld = file.form === 'fixed' && analysis.scopeOf(unit).outer?.node === file;
    if (isOld && !fortran77 && !findFirst(unit.specification, givesIntent)) return;
    const lacking = listVariables(analysis, unit).filter(lacksIntent);
    const inferred = lacking.flatMap((symbol) => {
      const intent = inferIntent(symbol);
      return intent ? { symbol, attribute: build.attribute('intent', intent) } : [];
    });
    const fixes = planAttributes(analysis, inferred);
    for (const symbol of lacking) {
      report(placeOf(symbol), `The argument \`${symbol.name}\` has no INTENT.`, { fix: fixes.get(symbol) });
    }
  },
});

const givesIntent = (node: Node): boolean =>
  node.kind === 'declaration' && node.attributes.some(({ name }) => name === 'intent');

const lacksIntent = (symbol: FortranSymbol): boolean =>
  symbol.isDummy &&
  hasAttribute(symbol, 'intent') === 'no' &&
  hasAttribute(symbol, 'value') === 'no' &&
  !hasRole(symbol, 'cray-pointer');
