import { resolveCall } from '../../../analysis/calls.ts';
import { componentsOf } from '../../../analysis/derived-types.ts';
import { formOfApply } from '../../../analysis/designators.ts';
import { resolveAssignment, resolveOperation } from '../../../analysis/operators.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { walkScoped, type Scope } from '../../../analysis/scope.ts';
import { DEFAULT_KIND, typeOf, typeOfSpec, typeOfSymbol, type Type } from '../../../analysis/types.ts';
import type * as ir from '../../../ir/nodes.ts';
import { canonicalOperator } from '../../../ir/operators.ts';
import { quote } from '../../../print/print-node.ts';
import { defineRule } from '../../rule.ts';
import { findRounded } from './rounded-constants.ts';

export const literalPrecision = defineRule({
  id: 'LiteralPrecisionRule',
  presets: ['general'],
  summary: 'A constant that goes into a wider real has a kind of its own.',
  why:
    'A literal such as `0.1` has about seven digits, whatever it is assigned to or combined with, and so has ' +
    '`1.0 / 3.0`. Exact values such as `0.5`, and tolerances such as the one in `x < 1e-6`, are left alone, and so ' +
    'is a kind that the workspace does not settle. There is no fix, since a kind changes the results.',
  options: {},
  example: {
    text: `program circle
  implicit none
  double precision, parameter :: pi = 3.141592653589793
  print *, pi
end program circle
`,
  },
  checkFile(_, { analysis, file, report }) {
    walkScoped(file, analysis.scopeOf(file), (node, scope) => {
      for (const value of listWidened(node, scope)) {
        const rounded = isFloating(typeOf(value, scope), (kind) => kind === DEFAULT_KIND) && findRounded(value, scope);
        if (!rounded) continue;
        const place = analysis.parentOf(rounded) ? rounded : node;
        report(place, `${quote(rounded)} is rounded to default precision before it is widened. Give it a kind.`);
      }
      return node.kind !== 'directive' && node.kind !== 'template';
    });
  },
});

function isFloating(type: Type | undefined, hasKind: (kind: number) => boolean): boolean {
  return (type?.base === 'real' || type?.base === 'complex') && type.kind !== undefined && hasKind(type.kind);
}

const isWide = (type: Type | undefined): boolean => isFloating(type, (kind) => kind > DEFAULT_KIND);

/** The expressions within a node that it converts to a wide kind, if they don't have one. */
function listWidened(node: ir.Node, scope: Scope): readonly ir.Expression[] {
  switch (node.kind) {
    case 'assignment':
      return isWide(typeOf(node.target, scope)) && !resolveAssignment(node, scope) ? [node.value] : [];
    case 'statement-function':
      return isWide(typeOfSymbol(resolve(node.name, scope))) ? [node.value] : [];
    case 'declaration':
    case 'parameter':
      return node.entities.flatMap((entity) => listInitialValues(entity, node, scope));
    case 'data-set':
      return node.objects.every((object) => isWide(typeOf(object, scope))) ? node.values.map(({ value }) => value) : [];
    case 'array-constructor':
      return node.type && isWide(typeOfSpec(node.type, scope)) ? node.items : [];
    case 'complex':
      return isWide(typeOf(node, scope)) ? [node.real, node.imaginary] : [];
    case 'operation':
      return listOperands(node, scope);
    case 'apply':
      return listArguments(node, scope);
    default:
      return [];
  }
}

function listInitialValues(entity: ir.Entity, statement: ir.Declaration | ir.Parameter, scope: Scope): ir.Expression[] {
  const values = entity.initial ? [entity.initial] : (entity.data ?? []).map(({ value }) => value);
  if (values.length === 0) return [];
  const type =
    statement.kind === 'declaration'
      ? typeOfSpec(statement.type, scope)
      : typeOfSymbol(resolve(entity.name.name, scope));
  return isWide(type) ? values : [];
}

function listOperands(operation: ir.Operation, scope: Scope): readonly ir.Expression[] {
  const { operands, operators } = operation;
  const first = operands.findIndex((operand) => isWide(typeOf(operand, scope)));
  if (first < 0 || resolveOperation(operation, scope).invocations.length > 0) return [];
  if (/^[<>]=?$/.test(canonicalOperator(operators[0] ?? '')))
    return operands.filter((operand) => !isTolerance(operand));
  if (first < 2) return operands;
  // What stands before the first wide operand is worked out in its own precision.
  const leading: ir.Operation = {
    kind: 'operation',
    operands: operands.slice(0, first),
    operators: operators.slice(0, first - 1),
  };
  return [leading, ...operands.slice(first)];
}

/** A small, round number, whose further digits nobody cares for. */
function isTolerance(expression: ir.Expression): boolean {
  if (expression.kind === 'unary') return isTolerance(expression.operand);
  if (expression.kind === 'parentheses') return isTolerance(expression.inner);
  const value = expression.kind === 'literal' ? Number(expression.text) : NaN;
  return value <= 0.01 && Number(value.toPrecision(2)) === value;
}

function listArguments(apply: ir.Apply, scope: Scope): ir.Expression[] {
  const form = formOfApply(apply, scope);
  if (form !== 'intrinsic' && form !== 'constructor') return [];
  const { intrinsic, constructs, actuals } = resolveCall(apply, scope);
  const converts = /^(dble|real|d?cmplx|max|min)$/.test(intrinsic?.name ?? '') && isWide(typeOf(apply, scope));
  const components = constructs ? componentsOf(constructs) : [];
  return actuals.flatMap(({ expression, keyword }, position) => {
    const component = keyword ? components.find(({ key }) => key === keyword) : components[position];
    return converts || (component && isWide(typeOfSymbol(component))) ? expression : [];
  });
}
