// The arithmetic IF and the computed GO TO.
import { lineOf, listPositionOf } from '../../../analysis/context.ts';
import { effectsOf, hasSideEffects } from '../../../analysis/effects.ts';
import { typeOf } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import { isRemark, isStatement } from '../../../ir/kinds.ts';
import { labelOf } from '../../../ir/labels.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findFirst, findInUnit, firstLineOf } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import type { StepContext } from '../../step.ts';
import { makeName } from '../../support/declare.ts';

export function replaceOldJumps(unit: ir.Unit, context: StepContext): void {
  for (const jump of [...findInUnit(unit, 'arithmetic-if'), ...findInUnit(unit, 'computed-goto')]) {
    const line = lineOf(context.analysis, jump);
    if (line && isStatement(line) && line.variants) {
      context.skip(line, `Preprocessor lines cut ${quote(line)}. Turn on preprocessing to have it rewritten.`);
      continue;
    }
    context.replace(jump, jump.kind === 'computed-goto' ? selectByIndex(jump) : branchOnSign(jump, context));
    context.countApplied(1, jump);
  }
}

const goTo = (label: number): ir.GoTo => ({ kind: 'goto', target: build.label(label) });

function selectCase(selector: ir.Expression, cases: Iterable<readonly [number, readonly ir.Expression[]]>): ir.Select {
  return {
    kind: 'select',
    head: { kind: 'select-heading', selects: 'case', association: { kind: 'association', selector } },
    body: [],
    branches: [...cases].map(([label, values]) => build.branch({ kind: 'case', guard: 'case', values }, [goTo(label)])),
    end: build.end('select'),
  };
}

/** An index out of range goes on to the next statement, as it does with no CASE DEFAULT. */
function selectByIndex({ targets, selector }: ir.ComputedGoTo): ir.Select {
  const cases = new Map<number, ir.Expression[]>();
  targets.forEach(({ value }, index) => cases.set(value, [...(cases.get(value) ?? []), build.integer(index + 1)]));
  return selectCase(selector, cases);
}

function findNextLabel(jump: ir.Statement, { analysis }: StepContext): number | undefined {
  const { list = [], index = 0 } = listPositionOf(analysis, jump) ?? {};
  for (let at = index + 1, item = list[at]; item; item = list[++at]) {
    const line = firstLineOf(item);
    if (!isRemark(item)) return line && isStatement(line) && !line.conditional ? labelOf(line) : undefined;
  }
  return undefined;
}

/** The tests are those that gfortran makes, so a NaN takes the same way as before. */
function branchOnSign(jump: ir.ArithmeticIf, context: StepContext): ir.Item[] {
  const { value } = jump;
  const [below = 0, at = 0, above = 0] = jump.targets.map((target) => target.value);
  const scope = context.analysis.scopeOf(jump);
  const isInteger = typeOf(value, scope)?.base === 'integer';
  const isPure = hasSideEffects(effectsOf([value], scope)).answer === 'no';
  const next = findNextLabel(jump, context);
  const compare = (operator: string, operand: ir.Expression = value): ir.Expression =>
    build.binary(operand, operator, build.integer(0));
  const fallTo = (label: number): ir.Item[] => (label === next ? [] : [goTo(label)]);
  const choose = (operator: string, opposite: string, yes: number, no: number): ir.Item[] => {
    if (yes === no && isPure) return [goTo(yes)];
    const canInvert = yes === next && (isInteger || operator === '==');
    return canInvert
      ? [build.ifStatement(compare(opposite), goTo(no))]
      : [build.ifStatement(compare(operator), goTo(yes)), ...fallTo(no)];
  };
  if (below === at) return choose('<=', '>', below, above);
  if (at === above) return choose('<', '>=', below, at);
  if (below === above) return choose('==', '/=', at, below);

  const testTwice = (operand: ir.Expression): ir.Item[] => [
    build.ifStatement(compare('<', operand), goTo(below)),
    build.ifStatement(compare('==', operand), goTo(at)),
  ];
  const isVariable = isPure && !findFirst(value, ({ kind }) => kind === 'operation' || kind === 'apply');
  if (isVariable) return [...testTwice(value), ...fallTo(above)];
  if (isInteger) {
    const [negative, positive] = [build.range(undefined, build.integer(-1)), build.range(build.integer(1))];
    return [
      selectCase(value, [
        [below, [negative]],
        [at, [build.integer(0)]],
        [above, [positive]],
      ]),
    ];
  }
  // An associate name holds the value once, whatever its type, and needs no declaration.
  const name = makeName(context, 'test', scope);
  const associations = [{ kind: 'association', name: build.name(name), selector: value }] as const;
  const head = { kind: 'associate-heading', associations } as const;
  return [
    { kind: 'associate', head, body: testTwice(build.name(name)), end: build.end('associate') },
    ...fallTo(above),
  ];
}
