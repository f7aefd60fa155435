// Constructs nest, and labels and construct names resolve.
import { constructNameOf, takesJump } from '../analysis/jumps.ts';
import { childrenOf } from '../ir/children.ts';
import { isAction, isConstruct, isSpecificationStatement, isStatement } from '../ir/kinds.ts';
import { endsOnTerminal } from '../ir/labels.ts';
import type { Construct, Node, SourceFile, Unit } from '../ir/nodes.ts';
import { closingWord, endCloses, headingName, isDivider, isHeading } from '../ir/roles.ts';
import { sectionsOf } from '../ir/sections.ts';
import { findAll, flattenConditionals } from '../ir/walk.ts';
import { quote } from '../print/print-node.ts';

export interface Fault {
  /** Faults of one kind are counted against those that the code had before. */
  readonly kind: string;
  readonly message: string;
  readonly node: Node;
}

const known = new WeakMap<Unit, readonly Fault[]>();

export function findStructureFaults(file: SourceFile): Fault[] {
  return findAll(file, 'unit').flatMap((unit) => {
    const faults = known.get(unit) ?? checkUnit(unit);
    known.set(unit, faults);
    return faults;
  });
}

function checkUnit(unit: Unit): Fault[] {
  const faults: Fault[] = [];
  const report = (kind: string, node: Node, message: string): unknown => faults.push({ kind, node, message });
  const defined = new Set<number | string>();
  const references: (Node & { kind: 'label' })[] = [];
  const define = (node: Node, key: number | string, underConditional: boolean): void => {
    if (defined.has(key) && !underConditional) report('twice', node, `\`${key}\` is defined twice`);
    defined.add(key);
  };

  const visit = (node: Node, open: readonly Construct[]): void => {
    const underConditional = open.some(({ kind }) => kind === 'preprocessor-if');
    if (isStatement(node) && node.label !== undefined) define(node, node.label, underConditional);
    if (node.kind === 'label') references.push(node);
    if (node.kind === 'cycle' || node.kind === 'exit') {
      if (!open.some((construct) => takesJump(construct, node)))
        report('jump', node, `${quote(node)} stands outside its construct`);
    }
    if (!isConstruct(node)) {
      for (const child of childrenOf(node))
        if (!isStatement(child) || !isStatement(node) || !node.variants?.includes(child)) visit(child, open);
      return;
    }
    const name = constructNameOf(node);
    const inBlock = open.some(({ kind }) => kind === 'block');
    if (name) define(node, name, underConditional || inBlock);
    for (const message of checkConstruct(node)) report('nesting', node, message);
    const inside = [...open, node];
    for (const child of childrenOf(node)) if (child.kind !== 'unit') visit(child, inside);
  };

  visit(unit, []);
  for (const label of references) {
    if (!defined.has(label.value)) report('label', label, `no statement has the label ${label.value}`);
  }
  return faults;
}

function* checkConstruct(construct: Construct): Generator<string> {
  const sections = sectionsOf(construct);
  for (const item of sections.flatMap(({ items }) => items)) {
    if (isHeading(item) || isDivider(item) || item.kind === 'end') yield `${quote(item)} stands alone`;
  }
  if (construct.kind === 'unit' || construct.kind === 'block') {
    for (const item of flattenConditionals(construct.specification).filter(isAction))
      yield `${quote(item)} stands among the declarations`;
    for (const item of flattenConditionals(construct.body).filter(isSpecificationStatement)) {
      if (!/^(format|data|include|namelist)$/.test(item.kind))
        yield `${quote(item)} stands among the executable statements`;
    }
  }
  const head = sections[0]?.head;
  const { end } = construct;
  if (construct.kind === 'preprocessor-if' || (construct.kind === 'unit' && !head)) return;
  if (!head || !isHeading(head)) yield `a ${construct.kind} construct has no opening statement`;
  else if (construct.kind === 'do' && construct.head.terminal) {
    if (!endsOnTerminal(construct)) yield `${quote(head)} does not end on its label`;
  } else if (end?.kind !== 'end' || !endCloses(end, closingWord(head))) yield `${quote(head)} has no matching END`;
  else if (end.name?.kind !== 'generic-spec' && (end.name ?? constructNameOf(construct))) {
    if (end.name?.name.toLowerCase() !== headingName(head)?.toLowerCase())
      yield `${quote(end)} does not name ${quote(head)}`;
  }
}
