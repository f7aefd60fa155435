import type * as ir from '../ir/nodes.ts';
import type { SyntaxNode } from './grammar.ts';
import {
  INTRINSIC_TYPES,
  onlyChild,
  readArgument,
  readArguments,
  readExpression,
  readOnlyItem,
  readSize,
  readTypeExpression,
} from './read-expression.ts';
import { childOf, findChild, findChildren, ifPresent, type TreeReader } from './tree-reader.ts';

const TYPE_WORDS = [
  ...INTRINSIC_TYPES,
  'type',
  'class',
  'typeof',
  'classof',
  'record',
  'procedure',
  'enumerator',
] as const;
/** Attributes whose first argument, or all, are keywords. */
const KEYWORD_COUNTS: Readonly<Record<string, number>> = { bind: 1, attributes: Infinity, default: 1 };
const ATTRIBUTE_TYPES = ['attribute', 'other_attribute', 'intent', 'macro'];

export function readTypeSpec(reader: TreeReader, node: SyntaxNode): ir.TypeSpec {
  const [first = node, detail] = node.children;
  const origin = reader.origin(node);
  if (node.type === 'macro') {
    const args = detail && readArguments(reader, detail);
    return { kind: 'type-spec', base: 'macro', of: reader.identifier(first), args, origin };
  }
  const spec = { kind: 'type-spec', base: reader.phrase(first, TYPE_WORDS), origin } as const;
  if (!detail) return spec;
  if (detail.type === 'star_size') return { ...spec, size: readSize(reader, childOf(detail, 1)) };
  switch (spec.base) {
    case 'record':
      return { ...spec, of: reader.name(onlyChild(reader, detail)) };
    case 'typeof':
    case 'classof':
      return { ...spec, of: readOnlyItem(reader, detail) };
    case 'procedure':
      return detail.children.length === 0 ? { ...spec, args: [] } : readInnerType(reader, spec, detail);
    case 'type':
    case 'class':
      return readInnerType(reader, spec, detail);
    default:
      return { ...spec, args: readArguments(reader, detail) };
  }
}

function readInnerType(reader: TreeReader, spec: ir.TypeSpec, brackets: SyntaxNode): ir.TypeSpec {
  const only = onlyChild(reader, brackets);
  if (only.type === 'star') return { ...spec, of: readArgument(reader, only) };
  const inner = readTypeExpression(reader, only);
  return inner.base === 'derived' ? { ...spec, of: inner.of, args: inner.args } : { ...spec, of: inner };
}

export function readAttribute(reader: TreeReader, node: SyntaxNode): ir.Attribute {
  const origin = reader.origin(node);
  const [first = node, brackets] = node.children;
  if (node.type === 'intent') return { kind: 'attribute', name: 'intent', words: [reader.word(first)], origin };
  if (node.type === 'macro') {
    const args = brackets && readArguments(reader, brackets);
    return { kind: 'attribute', name: reader.text(first), args, macro: true, origin };
  }
  return readNamedAttribute(reader, node, reader.word(first), brackets?.children);
}

export function readNamedAttribute(
  reader: TreeReader,
  node: SyntaxNode,
  name: string,
  items: readonly SyntaxNode[] | undefined,
): ir.Attribute {
  const origin = reader.origin(node);
  if (!items) return { kind: 'attribute', name, origin };
  const keywordCount = KEYWORD_COUNTS[name] ?? 0;
  const words = items.slice(0, keywordCount).map((item) => reader.name(item).name.toLowerCase());
  const args = items
    .slice(keywordCount)
    .map((item) => (name === 'pass' ? reader.identifier(item) : readArgument(reader, item)));
  return { kind: 'attribute', name, words: keywordCount > 0 ? words : undefined, args, origin };
}

/** The attributes among a statement's children, from `from` on. */
export const readAttributes = (reader: TreeReader, node: SyntaxNode, from = 0): ir.Attribute[] =>
  node.children
    .filter((child, index) => index >= from && ATTRIBUTE_TYPES.includes(child.type))
    .map((child) => readAttribute(reader, child));

export function readEntity(reader: TreeReader, node: SyntaxNode): ir.Entity {
  const name = reader.name(childOf(node, 0));
  const origin = reader.origin(node);
  if (node.children.length === 1) return { kind: 'entity', name, origin };
  const initializer = findChild(node, 'initializer');
  return {
    kind: 'entity',
    name,
    shape: ifPresent(findChild(node, 'brackets'), (brackets) => readArguments(reader, brackets)),
    coshape: ifPresent(findChild(node, 'square_brackets'), (brackets) => readArguments(reader, brackets)),
    length: ifPresent(findChild(node, 'star_size'), (size) => readSize(reader, childOf(size, 1))),
    initial: initializer && readExpression(reader, childOf(initializer, -1)),
    pointsTo: initializer && findChild(initializer, 'arrow') && true,
    data: ifPresent(findChild(node, 'data_values'), (values) => readDataValues(reader, values)),
    origin,
  };
}

export const readEntities = (reader: TreeReader, node: SyntaxNode): ir.Entity[] =>
  findChildren(node, 'entity', 'bare_entity').map((child) => readEntity(reader, child));

export function readDataValues(reader: TreeReader, values: SyntaxNode): ir.DataValue[] {
  return values.children.map((node) => {
    const repeat = findChild(node, 'star') && readExpression(reader, childOf(node, 0));
    const sign = findChild(node, 'sign');
    const operand = readExpression(reader, childOf(node, -1));
    const value: ir.Expression = sign
      ? { kind: 'unary', operator: reader.text(sign), operand, origin: reader.origin(sign, node) }
      : operand;
    return { kind: 'data-value', repeat, value, origin: reader.origin(node) };
  });
}

export const readGenericSpec = (reader: TreeReader, node: SyntaxNode): ir.GenericSpec => ({
  kind: 'generic-spec',
  name: reader.word(node),
  origin: reader.origin(node),
});

export const readGenericName = (reader: TreeReader, node: SyntaxNode): ir.Name | ir.GenericSpec =>
  node.type === 'generic_spec' ? readGenericSpec(reader, node) : reader.name(node);

export const readGenericIdentifier = (reader: TreeReader, node: SyntaxNode): ir.Identifier | ir.GenericSpec =>
  node.type === 'generic_spec' ? readGenericSpec(reader, node) : reader.identifier(node);

export const readNames = (reader: TreeReader, node: SyntaxNode): ir.Name[] =>
  findChildren(node, 'name').map((child) => reader.name(child));

export const hasDoubleColon = (node: SyntaxNode): boolean => findChild(node, 'double_colon') !== undefined;
