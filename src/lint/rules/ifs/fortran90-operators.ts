import { lineOf } from '../../../analysis/context.ts';
import { append } from '../../../analysis/memo.ts';
import type { Node, Operation } from '../../../ir/nodes.ts';
import { findInUnit } from '../../../ir/walk.ts';
import { defineRule, type Fix } from '../../rule.ts';

const SYMBOLS = new Map([
  ['.eq.', '=='],
  ['.ne.', '/='],
  ['.lt.', '<'],
  ['.le.', '<='],
  ['.gt.', '>'],
  ['.ge.', '>='],
]);

export const fortran90Operators = defineRule({
  id: 'Fortran90OperatorsRule',
  presets: ['ifs'],
  code: '4.15',
  summary: 'Comparisons are written `==` and `<`, not `.EQ.` and `.LT.`.',
  why: 'The symbols mean the same, also where the operator is overloaded, and read as they do in mathematics.',
  canFix: true,
  options: {},
  example: { text: 'subroutine clip(x)\n  real :: x\n  if (x .lt. 0.0) x = 0.0\nend subroutine clip\n' },
  check(unit, _options, { analysis, report }) {
    const byLine = new Map<Node | undefined, Operation[]>();
    for (const operation of findInUnit(unit, 'operation')) {
      if (operation.operators.some((old) => SYMBOLS.has(old))) append(byLine, lineOf(analysis, operation), operation);
    }
    for (const operations of byLine.values()) {
      const fix = useSymbols(operations);
      for (const operation of operations) {
        for (const old of operation.operators) {
          report(operation, `Write \`${SYMBOLS.get(old)}\` for \`${old}\`.`, { fix });
        }
      }
    }
  },
});

const useSymbols = (operations: readonly Operation[]): Fix => ({
  title: 'Use the symbols in this statement',
  apply(context) {
    for (const operation of operations) {
      context.update(operation, (current) => ({
        ...current,
        operators: current.operators.map((old) => SYMBOLS.get(old) ?? old),
      }));
    }
  },
});
