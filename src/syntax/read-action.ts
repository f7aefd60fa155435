import type * as ir from '../ir/nodes.ts';
import type { SyntaxNode } from './grammar.ts';
import { readArgument, readArguments, readExpression, splitTypePrefix } from './read-expression.ts';
import { childOf, findChild, findChildren, ifPresent, type StatementReaders, type TreeReader } from './tree-reader.ts';

const POSITIONING_VERBS = ['rewind', 'backspace', 'end file', 'flush'] as const;
const IO_VERBS = ['print', 'read', 'write', 'open', 'close', 'inquire', 'wait', ...POSITIONING_VERBS] as const;
const SYNC_VERBS = ['sync all', 'sync images', 'sync memory', 'sync team'];
const IMAGE_VERBS = [
  ...SYNC_VERBS,
  'event post',
  'event wait',
  'notify wait',
  'form team',
  'lock',
  'unlock',
  'fail image',
];

export const ACTION_READERS: StatementReaders = {
  assignment: readAssignment,
  call: readCall,
  io: (reader, node) => {
    const verb = reader.phrase(childOf(node, 0), IO_VERBS);
    const controls = readArguments(reader, childOf(node, 1)).map((control, at) => markLabel(control, verb, at));
    return { kind: 'io', verb, controls, items: readItems(reader, node) };
  },
  short_io: (reader, node) => {
    const verb = reader.phrase(childOf(node, 0), IO_VERBS);
    const operand = markLabel(readArgument(reader, childOf(node, 1)), verb, 1);
    return { kind: 'io', verb, operand, items: readItems(reader, node) };
  },
  // DEC's spelling of PRINT.
  type_io: (reader, node) => ({
    kind: 'io',
    verb: 'print',
    operand: asLabel(readArgument(reader, childOf(node, 0))),
    items: node.children.slice(1).map((item) => readExpression(reader, item)),
  }),
  allocation: (reader, node) => {
    const verb = reader.phrase(childOf(node, 0), ['allocate', 'deallocate', 'nullify'] as const);
    const [type, items] = splitTypePrefix(reader, childOf(node, 1));
    return { kind: 'allocation', verb, type, args: items.map((item) => readArgument(reader, item)) };
  },
  image_control: (reader, node) => ({
    kind: 'image-control',
    verb: reader.phrase(childOf(node, 0), IMAGE_VERBS),
    args: ifPresent(node.children[1], (brackets) => readArguments(reader, brackets)),
  }),
  stop: (reader, node) => {
    const quiet = findChild(node, 'keyword_argument');
    if (quiet && reader.word(childOf(quiet, 0)) !== 'quiet') reader.fail(quiet, '`QUIET=`');
    const code = node.children[1] === quiet ? undefined : node.children[1];
    return {
      kind: 'stop',
      verb: reader.phrase(childOf(node, 0), ['stop', 'error stop', 'pause'] as const),
      code: code && readExpression(reader, code),
      quiet: quiet && readExpression(reader, childOf(quiet, 1)),
    };
  },
  return: (reader, node) => ({
    kind: 'return',
    alternate: ifPresent(node.children[0], (value) => readExpression(reader, value)),
  }),
  continue: () => ({ kind: 'continue' }),
  loop_jump: (reader, node) => ({
    kind: reader.phrase(childOf(node, 0), ['cycle', 'exit'] as const),
    target: ifPresent(node.children[1], (name) => reader.identifier(name)),
  }),
  goto: (reader, node) => ({ kind: 'goto', target: reader.label(childOf(node, 0)) }),
  computed_goto: (reader, node) => ({
    kind: 'computed-goto',
    targets: readLabels(reader, childOf(node, 0)),
    selector: readExpression(reader, childOf(node, 1)),
  }),
  assigned_goto: (reader, node) => ({
    kind: 'assigned-goto',
    variable: reader.name(childOf(node, 0)),
    targets: ifPresent(node.children[1], (labels) => readLabels(reader, labels)) ?? [],
  }),
  assign_label: (reader, node) => ({
    kind: 'assign-label',
    target: reader.label(childOf(node, 0)),
    variable: reader.name(childOf(node, 1)),
  }),
  arithmetic_if: (reader, node) => ({
    kind: 'arithmetic-if',
    value: readExpression(reader, childOf(node, 0)),
    targets: readLabels(reader, node),
  }),
};

const readItems = (reader: TreeReader, node: SyntaxNode): ir.Expression[] =>
  node.children.slice(2).map((item) => readExpression(reader, item));

const readLabels = (reader: TreeReader, node: SyntaxNode): ir.Label[] =>
  findChildren(node, 'digits').map((digits) => reader.label(digits));

export function readAssignment(reader: TreeReader, node: SyntaxNode): ir.Assignment | ir.PointerAssignment {
  return {
    kind: node.children.length > 2 ? 'pointer-assignment' : 'assignment',
    target: readExpression(reader, childOf(node, 0)),
    value: readExpression(reader, childOf(node, -1)),
    origin: reader.origin(node),
  };
}

function readCall(reader: TreeReader, node: SyntaxNode): ir.Call {
  const [first = node, chevrons, brackets] = node.children;
  const callee = readExpression(reader, first);
  if (chevrons) {
    const args = brackets ? readArguments(reader, brackets) : [];
    const emptyBrackets = brackets && args.length === 0;
    return { kind: 'call', callee, launch: readArguments(reader, chevrons), args, emptyBrackets };
  }
  if (callee.kind !== 'apply') return { kind: 'call', callee, args: [] };
  return { kind: 'call', callee: callee.target, args: callee.args, emptyBrackets: callee.args.length === 0 };
}

/** A number is a label where it is the format, or says where to go on an error or at an end. */
function markLabel(control: ir.Expression, verb: string, position: number): ir.Expression {
  if (control.kind === 'keyword-argument') {
    return /^(fmt|err|end|eor)$/i.test(control.keyword.name) ? { ...control, value: asLabel(control.value) } : control;
  }
  return position === 1 && /^(print|read|write)$/.test(verb) ? asLabel(control) : control;
}

const asLabel = (value: ir.Expression): ir.Expression =>
  value.kind === 'literal' && value.type === 'integer' && !value.kindParameter
    ? { kind: 'label', value: Number(value.text), origin: value.origin }
    : value;
