import type { Expression, Literal, LoopControl, Name, Origin, TypeSpec } from '../ir/nodes.ts';
import { LIMITS } from '../source/limits.ts';
import type { SyntaxNode } from './grammar.ts';
import { readOperation } from './read-operation.ts';
import { childOf, type TreeReader } from './tree-reader.ts';

export const INTRINSIC_TYPES = [
  'integer',
  'real',
  'complex',
  'logical',
  'character',
  'double precision',
  'double complex',
  'byte',
  'unsigned',
] as const;

/** A value: none of the things that only an argument list may hold. */
export function readExpression(reader: TreeReader, node: SyntaxNode): Expression {
  switch (node.type) {
    case 'name':
      return reader.name(node);
    case 'designator':
      return readDesignator(reader, node);
    case 'operation':
      return readOperation(reader, node, (operand) => readExpression(reader, operand));
    case 'digits':
    case 'number':
    case 'string':
    case 'boz':
    case 'logical':
      return readLiteral(reader, node);
    case 'brackets':
      return readBrackets(reader, node);
    case 'square_brackets':
    case 'slash_brackets':
      return readConstructor(reader, node);
    case 'passing': {
      const value = readOnlyItem(reader, childOf(node, 1));
      return { kind: 'passing', mode: reader.word(childOf(node, 0)), value, origin: reader.origin(node) };
    }
    default:
      return reader.fail(node, 'an expression');
  }
}

export function readArgument(reader: TreeReader, node: SyntaxNode): Expression {
  switch (node.type) {
    case 'range':
      return readRange(reader, node);
    case 'star':
      return { kind: 'star', origin: reader.origin(node) };
    case 'assumed_rank':
      return { kind: 'assumed-rank', origin: reader.origin(node) };
    case 'alternate_return':
      return { kind: 'alternate-return', target: reader.label(childOf(node, 1)), origin: reader.origin(node) };
    case 'keyword_argument': {
      const keyword = reader.identifier(childOf(node, 0));
      const value = readArgument(reader, childOf(node, 1));
      return { kind: 'keyword-argument', keyword, value, origin: reader.origin(node) };
    }
    // Only a template's arguments can be an operator.
    case 'generic_spec': {
      const origin = reader.origin(node);
      return { kind: 'verbatim', parts: [{ kind: 'text', text: reader.text(node), origin }], origin };
    }
    default:
      return readExpression(reader, node);
  }
}

export const readArguments = (reader: TreeReader, brackets: SyntaxNode): Expression[] =>
  brackets.children.map((child) => readArgument(reader, child));

export function onlyChild(reader: TreeReader, brackets: SyntaxNode): SyntaxNode {
  const [only, extra] = brackets.children;
  if (extra) reader.fail(extra, '`)`');
  return only ?? reader.fail(brackets, 'something in the brackets');
}

export const readOnlyItem = (reader: TreeReader, brackets: SyntaxNode): Expression =>
  readExpression(reader, onlyChild(reader, brackets));

export function readLiteral(reader: TreeReader, node: SyntaxNode): Literal {
  const origin = reader.origin(node);
  const text = reader.text(node);
  if (node.type === 'boz') return { kind: 'literal', type: 'boz', text, origin };
  if (node.type === 'string') {
    const quote = reader.mask(node).indexOf('"');
    const type = /\d/.test(text.charAt(quote)) ? 'hollerith' : 'character';
    const start = origin.start + quote;
    const kindParameter = quote > 0 ? readKind(origin, origin.start, start - 1) : undefined;
    return { kind: 'literal', type, text: text.slice(quote), kindParameter, origin: { ...origin, start } };
  }
  const underscore = text.indexOf('_');
  const value = underscore < 0 ? text : text.slice(0, underscore);
  const type = literalType(node, value);
  if (underscore < 0) return { kind: 'literal', type, text, origin };
  const end = origin.start + underscore;
  return {
    kind: 'literal',
    type,
    text: value,
    kindParameter: readKind(origin, end + 1, origin.end),
    origin: { ...origin, end },
  };
}

function literalType(node: SyntaxNode, value: string): Literal['type'] {
  if (node.type === 'logical') return value.toLowerCase() === '.nil.' ? 'nil' : 'logical';
  if (/u$/i.test(value)) return 'unsigned';
  return /^\d+$/.test(value) ? 'integer' : 'real';
}

function readKind({ line }: Origin, start: number, end: number): Name | Literal {
  const text = line.text.slice(start, end);
  const origin = { line, start, end };
  return /^\d+$/.test(text) ? { kind: 'literal', type: 'integer', text, origin } : { kind: 'name', name: text, origin };
}

function readDesignator(reader: TreeReader, node: SyntaxNode): Expression {
  const [first = node, ...parts] = node.children;
  if (parts.length > LIMITS.nestingDepth) reader.fail(node, `at most ${LIMITS.nestingDepth} components and brackets`);
  let result = readExpression(reader, first);
  let previous = first;
  for (const part of parts) {
    const origin = reader.origin(first, part);
    if (part.type === 'name') {
      const dotted = reader.mask({ ...part, start: previous.end, end: part.start }).includes('.') || undefined;
      result = { kind: 'component', parent: result, member: reader.identifier(part), dotted, origin };
    } else if (part.type === 'braces') {
      result = { kind: 'apply', target: result, args: readArguments(reader, part), braces: true, origin };
    } else {
      const kind = part.type === 'brackets' ? 'apply' : 'coindex';
      result = { kind, target: result, args: readArguments(reader, part), origin };
    }
    previous = part;
  }
  return result;
}

function readRange(reader: TreeReader, node: SyntaxNode): Expression {
  const parts: (Expression | undefined)[] = [];
  let colons = 0;
  for (const child of node.children) {
    if (child.type === 'colon') colons++;
    else parts[colons] = readArgument(reader, child);
  }
  return { kind: 'range', lower: parts[0], upper: parts[1], stride: parts[2], origin: reader.origin(node) };
}

/** Parentheses, a complex literal, a conditional expression or an implied DO. */
function readBrackets(reader: TreeReader, node: SyntaxNode): Expression {
  const origin = reader.origin(node);
  const index = node.children.findIndex((child) => child.type === 'keyword_argument');
  if (index > 0) return readImpliedDo(reader, node, index);
  if (node.children.length === 2) {
    const real = readExpression(reader, childOf(node, 0));
    return { kind: 'complex', real, imaginary: readExpression(reader, childOf(node, 1)), origin };
  }
  const only = onlyChild(reader, node);
  if (only.type !== 'conditional') return { kind: 'parentheses', inner: readExpression(reader, only), origin };
  const parts = only.children.filter((child) => child.type !== 'colon').map((child) => readExpression(reader, child));
  const isCondition = (_: Expression, at: number): boolean => at % 2 === 0 && at < parts.length - 1;
  const values = parts.filter((part, at) => !isCondition(part, at));
  return { kind: 'conditional', conditions: parts.filter(isCondition), values, origin };
}

function readImpliedDo(reader: TreeReader, node: SyntaxNode, index: number): Expression {
  const before = node.children.slice(0, index);
  const prefix = before.at(-1)?.type === 'type_prefix' ? before.pop() : undefined;
  const first = childOf(node, index);
  const [stop, step, extra] = node.children.slice(index + 1);
  if (extra) reader.fail(extra, '`)`');
  const control: LoopControl = {
    kind: 'loop-control',
    index: reader.name(childOf(first, 0)),
    start: readExpression(reader, childOf(first, 1)),
    stop: readExpression(reader, stop ?? reader.fail(first, 'a start and an end')),
    step: step && readExpression(reader, step),
    origin: reader.origin(first, childOf(node, -1)),
  };
  const items = before.map((item) => readExpression(reader, item));
  const type = prefix && readTypeExpression(reader, childOf(prefix, 0));
  return { kind: 'implied-do', items, type, control, origin: reader.origin(node) };
}

/** The type before `::` in a bracket, if any, and the items after it. */
export function splitTypePrefix(reader: TreeReader, node: SyntaxNode): [TypeSpec | undefined, readonly SyntaxNode[]] {
  const first = node.children[0];
  if (first?.type !== 'type_prefix') return [undefined, node.children];
  return [readTypeExpression(reader, childOf(first, 0)), node.children.slice(1)];
}

function readConstructor(reader: TreeReader, node: SyntaxNode): Expression {
  const [type, rest] = splitTypePrefix(reader, node);
  const items = rest.map((item) => readExpression(reader, item));
  const slashes = node.type === 'slash_brackets';
  return { kind: 'array-constructor', type, items, slashes, origin: reader.origin(node) };
}

/** Inside brackets the grammar takes `real(8)`, `character*3` and `point` for expressions. */
export function readTypeExpression(reader: TreeReader, node: SyntaxNode): TypeSpec {
  const origin = reader.origin(node);
  const [first = node, second, third, extra] = node.children;
  const sized = node.type === 'operation' && second && third && reader.text(second) === '*';
  const applied = node.type === 'designator' && second?.type === 'brackets' && !third;
  const bare = node.type === 'name' || node.type === 'two_word_type';
  if (extra || !(sized || applied || bare)) reader.fail(node, 'a type');
  const args = applied ? readArguments(reader, second) : undefined;
  // BYTE is an extension, and in brackets far likelier the name of a derived type.
  const base = INTRINSIC_TYPES.find((type) => type !== 'byte' && type.replace(' ', '') === reader.word(first));
  if (!base) return { kind: 'type-spec', base: 'derived', of: reader.name(sized ? node : first), args, origin };
  return { kind: 'type-spec', base, args, size: sized ? readSize(reader, third) : undefined, origin };
}

/** What follows the star of a length: digits, or one value in brackets. */
export const readSize = (reader: TreeReader, node: SyntaxNode): Expression =>
  node.type === 'brackets'
    ? { kind: 'parentheses', inner: readArgument(reader, onlyChild(reader, node)), origin: reader.origin(node) }
    : readExpression(reader, node);
