// What the tree calls the parts of a statement, and their types.
import { classifyApply, symbolOfPart, type ApplyKind } from '../../analysis/designators.ts';
import { rankOf } from '../../analysis/ranks.ts';
import { resolve } from '../../analysis/resolve.ts';
import type { Scope } from '../../analysis/scope.ts';
import type { Category } from '../../analysis/symbol.ts';
import { typeOf, type Type } from '../../analysis/types.ts';
import type * as ir from '../../ir/nodes.ts';
import { binaryPrecedence, PRECEDENCE } from '../../ir/operators.ts';
import { toPascalCase } from './labels.ts';

const APPLY_KINDS: Record<ApplyKind, string> = {
  element: 'ArrayElement',
  section: 'ArraySection',
  substring: 'Substring',
  part: 'ArrayPart',
  function: 'InlineCall',
  intrinsic: 'IntrinsicCall',
  constructor: 'StructureConstructor' as const,
  'statement-function': 'InlineCall',
  macro: 'MacroCall',
  unknown: 'ArrayOrCall',
};

const OPERATION_KINDS = new Map<number, string>([
  [PRECEDENCE.equivalence, 'LogicalEquivalence'],
  [PRECEDENCE.or, 'LogicalOr'],
  [PRECEDENCE.and, 'LogicalAnd'],
  [PRECEDENCE.relation, 'Comparison'],
  [PRECEDENCE.concatenation, 'Concatenation'],
  [PRECEDENCE.sum, 'Sum'],
  [PRECEDENCE.product, 'Product'],
  [PRECEDENCE.power, 'Power'],
]);

const NAME_KINDS: Partial<Record<Category, string>> = {
  variable: 'Variable',
  associate: 'Variable',
  index: 'Variable',
  constant: 'Constant',
};

export function kindOfPart(node: ir.Node, scope: Scope): string {
  switch (node.kind) {
    case 'name':
      return NAME_KINDS[resolve(node, scope).category] ?? 'Name';
    case 'literal':
      return `${toPascalCase(node.type)}Literal`;
    case 'complex':
      return 'ComplexLiteral';
    case 'apply':
      return APPLY_KINDS[classifyApply(node, scope)];
    case 'operation':
      return OPERATION_KINDS.get(binaryPrecedence(node.operators[0] ?? '')) ?? 'DefinedOperation';
    case 'unary':
      return { '-': 'Negation', '+': 'Plus', '.not.': 'LogicalNot' }[node.operator] ?? 'DefinedOperation';
    case 'conditional':
      return 'InlineConditional';
    default:
      return toPascalCase(node.kind);
  }
}

const VALUE_KINDS =
  /^(name|literal|complex|operation|unary|parentheses|apply|component|coindex|array-constructor|conditional)$/;

const isValue = (node: ir.Node): node is ir.Expression => VALUE_KINDS.test(node.kind);

export function describeType({ base, kind, derived, isPolymorphic }: Type): string {
  if (base === 'derived' || base === 'any') return `${isPolymorphic ? 'class' : 'type'}(${derived?.name ?? '*'})`;
  return base === 'character' && kind === 1 ? base : `${base}(${kind ?? '?'})`;
}

/** Such as `real(8), rank 2`. Empty for what has no value. */
export function describeValue(node: ir.Node, scope: Scope): string {
  if (!isValue(node)) return '';
  const category = symbolOfPart(node, scope)?.category;
  if (category && /^(procedure|intrinsic|statement-function|generic|type|namelist|binding|macro)$/.test(category))
    return category.replace('-', ' ');
  const type = typeOf(node, scope);
  const rank = rankOf(node, scope);
  return (type ? describeType(type) : 'unknown type') + (rank ? `, rank ${rank}` : '');
}
