// Simpler expressions need fewer declarations. Only those are touched whose exact type and rank don't matter.
import type { Analysis } from '../../analysis/analysis.ts';
import { walkScoped, type Scope } from '../../analysis/scope.ts';
import { isNumeric, typeOf } from '../../analysis/types.ts';
import type { Expression, Literal, Node } from '../../ir/nodes.ts';
import type { Cut } from './cut.ts';
import { invocationsOf } from './mentions.ts';

const INTERCHANGEABLE = /^([-+*/]|\*\*|\/\/|\.(and|or|eqv|neqv)\.)$/;
const COMPARISON = /^([<>]=?|[=/]=|\.(lt|le|gt|ge|eq|ne)\.)$/;
const KEEPS_TYPE = /^(first|widest|magnitude)$/;

const literal = (type: Literal['type'], text: string): Literal => ({ kind: 'literal', type, text });

const replaceBy = (node: Expression | undefined, value: Literal | undefined): Cut[] =>
  node && value && node.kind !== 'literal' ? [{ update: { node, change: () => value } }] : [];

export function cutExpressions(analysis: Analysis): Cut[] {
  const cuts: Cut[] = [];
  for (const file of analysis.program.files) {
    walkScoped(file, analysis.scopeOf(file), (node, scope) => {
      for (const cut of cutWithin(analysis, node, scope)) cuts.push(cut);
    });
  }
  return cuts;
}

function cutWithin(analysis: Analysis, node: Node, scope: Scope): Cut[] {
  switch (node.kind) {
    case 'assignment':
      if (invocationsOf(analysis).has(node)) return [];
      return [...replaceBy(node.value, findPlainValue(node.target, scope)), ...cutOperands(analysis, node.value)];
    case 'if-heading':
    case 'if-statement':
    case 'else':
    case 'while-control':
      if (!node.condition) return [];
      return [...replaceBy(node.condition, literal('logical', '.true.')), ...cutOperands(analysis, node.condition)];
    case 'do-heading':
      if (node.control?.kind !== 'loop-control') return [];
      return [
        ...replaceBy(node.control.start, literal('integer', '1')),
        ...replaceBy(node.control.stop, literal('integer', '9')),
      ];
    case 'io':
      return node.verb === 'inquire' ? [] : node.items.map((item) => ({ remove: [item] }));
    case 'allocation':
      return node.args
        .filter((object, at) => at > 0 && object.kind !== 'keyword-argument')
        .map((object) => ({ remove: [object] }));
    default:
      return [];
  }
}

function findPlainValue(target: Expression, scope: Scope): Literal | undefined {
  const type = typeOf(target, scope);
  if (type?.base === 'logical') return literal('logical', '.true.');
  if (type?.base === 'character') return literal('character', "''");
  return type && isNumeric(type) ? literal('integer', '0') : undefined;
}

/** Takes one layer off an expression. The next round sees what was below. */
function cutOperands(analysis: Analysis, node: Expression): Cut[] {
  const [invocation] = invocationsOf(analysis).get(node) ?? [];
  const hoist = (inner: Expression): Cut => ({
    update: { node, change: (current) => (current === node ? inner : current) },
  });
  if (node.kind === 'apply') {
    const { class: sort, result = '' } = invocation?.intrinsic ?? {};
    const candidates = result === 'widest' ? node.args : node.args.slice(0, 1);
    if (sort !== 'elemental' || !KEEPS_TYPE.test(result)) return [];
    return candidates.filter(({ kind }) => kind !== 'keyword-argument').map(hoist);
  }
  if (invocation) return [];
  if (node.kind === 'parentheses') return [hoist(node.inner)];
  if (node.kind === 'unary') return [hoist(node.operand)];
  if (node.kind !== 'operation') return [];
  const [operator = ''] = node.operators;
  if (COMPARISON.test(operator)) return node.operands.flatMap((operand) => cutOperands(analysis, operand));
  if (!INTERCHANGEABLE.test(operator)) return [];
  return node.operands.map((operand) => ({ update: { node, change: (current) => dropOperand(current, operand) } }));
}

function dropOperand(node: Node, operand: Expression): Node {
  if (node.kind !== 'operation') return node;
  const at = node.operands.indexOf(operand);
  if (at < 0) return node;
  const operands = node.operands.toSpliced(at, 1);
  const [only, second] = operands;
  return only && !second ? only : { ...node, operands, operators: node.operators.toSpliced(Math.max(0, at - 1), 1) };
}
