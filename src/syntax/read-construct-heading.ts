// Statements that open or divide executable constructs.
import type * as ir from '../ir/nodes.ts';
import type { SyntaxNode } from './grammar.ts';
import { readAssignment } from './read-action.ts';
import {
  onlyChild,
  readArgument,
  readArguments,
  readExpression,
  readTypeExpression,
  splitTypePrefix,
} from './read-expression.ts';
import { readNamedAttribute } from './read-parts.ts';
import { childOf, findChild, ifPresent, type StatementReaders, type TreeReader } from './tree-reader.ts';

const GUARDS = ['case', 'type is', 'class is', 'rank', 'case default', 'class default', 'rank default'] as const;

export const CONSTRUCT_HEADING_READERS: StatementReaders = {
  if_heading: (reader, node) => ({ kind: 'if-heading', condition: readExpression(reader, childOf(node, 0)) }),
  else: (reader, node) => ({
    kind: 'else',
    condition: readGuard(reader, node),
    constructName: readEndName(reader, node),
  }),
  else_where: (reader, node) => ({
    kind: 'else-where',
    mask: readGuard(reader, node),
    constructName: readEndName(reader, node),
  }),
  do_heading: (reader, node) => {
    const control = node.children.find((child) => child.type !== 'digits');
    const terminal = ifPresent(findChild(node, 'digits'), (digits) => reader.label(digits));
    return { kind: 'do-heading', terminal, control: control && readControl(reader, control) };
  },
  select_heading: (reader, node) => {
    const selects = reader.word(childOf(node, 0)).slice('select'.length) as ir.SelectHeading['selects'];
    const only = onlyChild(reader, childOf(node, 1));
    const association: ir.Association =
      only.type === 'association' && selects !== 'case'
        ? readAssociation(reader, only)
        : { kind: 'association', selector: readExpression(reader, only), origin: reader.origin(only) };
    return { kind: 'select-heading', selects, association };
  },
  case: (reader, node) => {
    const guard = reader.phrase(childOf(node, 0), GUARDS);
    const brackets = findChild(node, 'bracket_rest');
    const type =
      brackets && guard.endsWith(' is') ? readTypeExpression(reader, onlyChild(reader, brackets)) : undefined;
    const values = brackets && !type ? readArguments(reader, brackets) : [];
    return { kind: 'case', guard, values, type, constructName: readEndName(reader, node) };
  },
  where: (reader, node) => {
    const mask = readExpression(reader, childOf(node, 0));
    const action = ifPresent(node.children[1], (assignment) => readAssignment(reader, assignment));
    if (action?.kind === 'pointer-assignment') reader.fail(childOf(node, 1), 'an assignment');
    return action?.kind === 'assignment' ? { kind: 'where-statement', mask, action } : { kind: 'where-heading', mask };
  },
  forall: (reader, node) => {
    const control = readConcurrentControl(reader, childOf(node, 0), []);
    const action = ifPresent(node.children[1], (assignment) => readAssignment(reader, assignment));
    return action ? { kind: 'forall-statement', control, action } : { kind: 'forall-heading', control };
  },
  associate_heading: (reader, node) => ({
    kind: 'associate-heading',
    associations: childOf(node, 0).children.map((item) => readAssociation(reader, item)),
  }),
  block_heading: () => ({ kind: 'block-heading' }),
  image_heading: (reader, node) => ({
    kind: 'image-heading',
    opens: reader.word(childOf(node, 0)) === 'critical' ? 'critical' : 'team',
    args: node.children[1]?.children.map((item) =>
      item.type === 'association' ? readAssociation(reader, item) : readArgument(reader, item),
    ),
  }),
};

const readEndName = (reader: TreeReader, node: SyntaxNode): ir.Identifier | undefined =>
  ifPresent(findChild(node, 'construct_name'), (name) => reader.identifier(childOf(name, 0)));

function readGuard(reader: TreeReader, node: SyntaxNode): ir.Expression | undefined {
  const guard = node.children.find((child) => child.type !== 'construct_name');
  return guard && readExpression(reader, guard);
}

function readAssociation(reader: TreeReader, node: SyntaxNode): ir.Association {
  if (node.type !== 'association') reader.fail(node, 'a name, `=>` and a selector');
  const left = childOf(node, 0);
  const cobrackets = left.children.length === 2 ? findChild(left, 'square_brackets') : undefined;
  return {
    kind: 'association',
    name: reader.name(cobrackets ? childOf(left, 0) : left),
    coshape: cobrackets && readArguments(reader, cobrackets),
    selector: readExpression(reader, childOf(node, -1)),
    origin: reader.origin(node),
  };
}

function readControl(reader: TreeReader, node: SyntaxNode): ir.DoHeading['control'] {
  const origin = reader.origin(node);
  if (node.type === 'while_control') {
    return { kind: 'while-control', condition: readExpression(reader, childOf(node, 0)), origin };
  }
  if (node.type === 'concurrent_control')
    return readConcurrentControl(reader, childOf(node, 0), node.children.slice(1));
  return {
    kind: 'loop-control',
    index: reader.name(childOf(node, 0)),
    start: readExpression(reader, childOf(node, 1)),
    stop: readExpression(reader, childOf(node, 2)),
    step: ifPresent(node.children[3], (step) => readExpression(reader, step)),
    origin,
  };
}

function readConcurrentControl(
  reader: TreeReader,
  brackets: SyntaxNode,
  localities: readonly SyntaxNode[],
): ir.ConcurrentControl {
  const [type, items] = splitTypePrefix(reader, brackets);
  const hasMask = items.length > 1 && items.at(-1)?.type !== 'keyword_argument';
  if (items.length === 0) reader.fail(brackets, 'an index with its range');
  return {
    kind: 'concurrent-control',
    type,
    ranges: (hasMask ? items.slice(0, -1) : items).map((item) => readIndexRange(reader, item)),
    mask: hasMask ? readExpression(reader, childOf(brackets, -1)) : undefined,
    localities: localities.map((locality) => {
      const [name = '', operator] = reader.word(childOf(locality, 0)).split(/[(:]/);
      const attribute = readNamedAttribute(reader, locality, name, locality.children.slice(1));
      return operator ? { ...attribute, words: [operator] } : attribute;
    }),
    origin: reader.origin(brackets),
  };
}

function readIndexRange(reader: TreeReader, node: SyntaxNode): ir.LoopControl {
  const range = node.type === 'keyword_argument' ? readArgument(reader, childOf(node, 1)) : undefined;
  if (range?.kind !== 'range' || !range.lower || !range.upper) {
    reader.fail(node, 'an index with its range, as in `i = 1:n`');
  }
  const index = reader.name(childOf(node, 0));
  const { lower: start, upper: stop, stride: step } = range;
  return { kind: 'loop-control', index, start, stop, step, origin: reader.origin(node) };
}
