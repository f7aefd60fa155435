import type { Analysis } from '../../../analysis/analysis.ts';
import { ancestorsOf, lineOf } from '../../../analysis/context.ts';
import { append } from '../../../analysis/memo.ts';
import { symbolOf } from '../../../analysis/resolve.ts';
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
  example: {
    text: `subroutine clip(x)
  real :: x
  if (x .lt. 0.0) x = 0.0
end subroutine clip
`,
  },
  check(unit, _options, { analysis, report }) {
    const byLine = new Map<Node | undefined, Operation[]>();
    for (const operation of findInUnit(unit, 'operation')) {
      if (operation.operators.some((old) => SYMBOLS.has(old))) append(byLine, lineOf(analysis, operation), operation);
    }
    for (const operations of byLine.values()) {
      const mendable = new Set(operations.filter((operation) => !isInMacroCall(analysis, operation)));
      const fix = useSymbols(mendable);
      for (const operation of operations) {
        const old = operation.operators.find((operator) => SYMBOLS.has(operator)) ?? '';
        const message = `Write \`${SYMBOLS.get(old)}\` for \`${old.toUpperCase()}\`.`;
        report(operation, message, { fix: mendable.has(operation) ? fix : undefined });
      }
    }
  },
});

/** A macro may turn its argument into a string, and print it. */
const isInMacroCall = (analysis: Analysis, operation: Operation): boolean =>
  ancestorsOf(analysis, operation).some((node) => {
    const target = node.kind === 'apply' ? node.target : node.kind === 'call' ? node.callee : undefined;
    return node.kind === 'macro' || (target?.kind === 'name' && symbolOf(analysis, target).category === 'macro');
  });

const useSymbols = (operations: ReadonlySet<Operation>): Fix => ({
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
