// What the tree calls each statement and construct. The words are those that users of Loki know.
import { unitType, unreachable } from '../../ir/kinds.ts';
import type * as ir from '../../ir/nodes.ts';
import { flattenConditionals } from '../../ir/walk.ts';
import { group, join, leaf, line, list, space, type Doc } from '../doc.ts';
import { nodeDoc } from '../print-node.ts';

/** `<kind:: text>`, or for the branch of a construct `<kind text>`. */
export interface Label {
  readonly kind: string;
  readonly text?: Doc;
  readonly isBranch?: boolean;
}

const listed = (nodes: readonly ir.Node[]): Doc => nodes.length > 0 && list(nodes.map(nodeDoc));
const optional = (node: ir.Node | undefined): Doc => node && nodeDoc(node);

export const toPascalCase = (words: string): string =>
  words.replace(/(?:^|[ -])(\w)/g, (_, letter: string) => letter.toUpperCase());

export function labelConstruct(node: ir.Construct): Label {
  switch (node.kind) {
    case 'unit':
      return { kind: toPascalCase(unitType(node)), text: optional(node.head?.name) };
    case 'do':
      return labelLoop(node.head);
    case 'if':
      return { kind: 'Conditional', text: optional(node.branches[0]?.head.constructName) };
    case 'select': {
      const kind = { case: 'MultiConditional', type: 'TypeConditional', rank: 'RankConditional' }[node.head.selects];
      return { kind, text: nodeDoc(node.head.association) };
    }
    case 'where':
      return { kind: 'MaskedStatement', text: optional(node.branches[0]?.head.mask) };
    case 'forall':
      return { kind: 'Forall', text: rangesDoc(node.head.control) };
    case 'associate':
      return { kind: 'Associate', text: listed(node.head.associations) };
    case 'block':
      return { kind: 'Block', text: optional(node.head.constructName) };
    case 'image-construct':
      return { kind: toPascalCase(node.head.opens), text: listed(node.head.args ?? []) };
    case 'preprocessor-if':
      return { kind: 'PreprocessorConditional' };
    case 'interface': {
      const names = flattenConditionals(node.body).flatMap((item) => (item.kind === 'unit' && item.head?.name) || []);
      return { kind: 'Interface', text: optional(node.head.generic) ?? listed(names) };
    }
    case 'type-definition':
      return { kind: 'TypeDef', text: nodeDoc(node.head.name) };
    case 'enum':
      return { kind: 'Enumeration', text: optional(node.head.name) };
    case 'structure':
    case 'template':
      return { kind: toPascalCase(node.head.opens), text: optional(node.head.name) };
    default:
      return unreachable(node);
  }
}

function rangeDoc({ index, start, stop, step }: ir.LoopControl): Doc {
  return [nodeDoc(index), '=', nodeDoc(start), ':', nodeDoc(stop), step && [':', nodeDoc(step)]];
}

const rangesDoc = ({ ranges, mask }: ir.ConcurrentControl): Doc =>
  list([...ranges.map(rangeDoc), ...(mask ? [nodeDoc(mask)] : [])]);

function labelLoop({ control, constructName }: ir.DoHeading): Label {
  const name = constructName && [nodeDoc(constructName), control && space];
  if (!control) return { kind: 'Loop', text: name };
  if (control.kind === 'loop-control') return { kind: 'Loop', text: [name, rangeDoc(control)] };
  if (control.kind === 'while-control') return { kind: 'WhileLoop', text: [name, nodeDoc(control.condition)] };
  return { kind: 'ConcurrentLoop', text: [name, rangesDoc(control)] };
}

export function labelBranch(head: ir.BranchHead): Label {
  const branch = (kind: string, text?: Doc): Label => ({ kind, text, isBranch: true });
  switch (head.kind) {
    case 'if-heading':
    case 'else':
      return branch(head.kind === 'if-heading' ? 'If' : head.condition ? 'Else If' : 'Else', optional(head.condition));
    case 'where-heading':
    case 'else-where':
      return branch(head.kind === 'where-heading' ? 'Where' : 'Elsewhere', optional(head.mask));
    case 'preprocessor-line':
      return branch('Branch', directiveDoc(head));
    case 'case': {
      if (head.guard.endsWith('default')) return branch('Default');
      const kind = head.guard.split(' ').map(toPascalCase).join(' ');
      return branch(kind, ['(', optional(head.type) ?? listed(head.values), ')']);
    }
    default:
      return unreachable(head);
  }
}

/** Text that may break at its blanks. */
export const proseDoc = (text: string): Doc =>
  group(
    join(
      line,
      text
        .trim()
        .split(/\s+/)
        .map((word) => leaf(word)),
    ),
  );

const directiveDoc = ({ command, argument, lines }: ir.PreprocessorLine): Doc =>
  proseDoc(command === 'comment' || command === 'disabled' ? lines.join(' ') : `#${command} ${argument}`);

function importDoc({ module, only, items }: ir.Use): Doc {
  const names = items.length > 0 && [space, listed(items)];
  return [nodeDoc(module), (only || names) && ',', only && [space, leaf('only:')], names];
}

export function labelLine(node: ir.Line): Label {
  switch (node.kind) {
    case 'comment':
      return { kind: 'Comment', text: proseDoc(node.text) };
    case 'directive':
      return { kind: 'Pragma', text: nodeDoc(node) };
    case 'preprocessor-line':
      return { kind: 'PreprocessorDirective', text: directiveDoc(node) };
    case 'call':
      return { kind: 'Call', text: nodeDoc(node.callee) };
    case 'use':
      return { kind: 'Import', text: importDoc(node) };
    case 'import':
      return { kind: 'HostImport', text: listed(node.names) };
    case 'declaration': {
      const kind = node.type.base === 'procedure' ? 'ProcedureDeclaration' : 'VariableDeclaration';
      return { kind, text: listed(node.entities) };
    }
    case 'binding':
      return { kind: 'Binding', text: listed(node.entities) };
    case 'data':
      return { kind: 'DataDeclaration', text: listed(node.sets) };
    case 'implicit':
      return { kind: 'Implicit', text: listed(node.rules) };
    case 'implicit-none':
      return { kind: 'Implicit', text: leaf('none') };
    case 'attribute-statement':
      return { kind: 'Attribute', text: nodeDoc(node) };
    case 'allocation': {
      const kind = { allocate: 'Allocation', deallocate: 'Deallocation', nullify: 'Nullify' }[node.verb];
      return { kind, text: listed(node.args) };
    }
    case 'io':
    case 'stop':
      return { kind: toPascalCase(node.verb), text: nodeDoc(node) };
    case 'return':
      return { kind: 'Return', text: optional(node.alternate) };
    case 'continue':
    case 'sequence':
      return { kind: toPascalCase(node.kind) };
    case 'cycle':
    case 'exit':
    case 'goto':
      return { kind: toPascalCase(node.kind), text: optional(node.target) };
    case 'if-statement':
      return { kind: 'Conditional' };
    case 'where-statement':
      return { kind: 'MaskedStatement', text: nodeDoc(node.mask) };
    case 'forall-statement':
      return { kind: 'Forall', text: rangesDoc(node.control) };
    default:
      return { kind: toPascalCase(node.kind), text: nodeDoc(node) };
  }
}
