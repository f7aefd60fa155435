// Constructs nest, and labels and construct names resolve.
import { constructNameOf, takesJump } from '../analysis/jumps.ts';
import { memoise } from '../analysis/memo.ts';
import { forEachChild } from '../ir/children.ts';
import { contentsOf } from '../ir/contents.ts';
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

  const open: Construct[] = [];
  const isUnder = (kind: Construct['kind']): boolean => open.some((construct) => construct.kind === kind);

  const visitPart = (node: Node): void => {
    if (isStatement(node) && node.label !== undefined) define(node, node.label, isUnder('preprocessor-if'));
    if (node.kind === 'label') references.push(node);
    if (node.kind === 'cycle' || node.kind === 'exit') {
      if (!open.some((construct) => takesJump(construct, node)))
        report('jump', node, `${quote(node)} stands outside its construct`);
    }
    forEachChild(node, (child, key) => key !== 'variants' && visitPart(child));
  };

  const visitItem = (node: Node): void => {
    if (isStatement(node)) {
      if (node.label !== undefined || contentsOf(node).hasJump) visitPart(node);
    } else if (node.kind === 'branch') forEachChild(node, visitItem);
    else if (isConstruct(node) && (node.kind !== 'unit' || node === unit)) {
      const name = constructNameOf(node);
      if (name) define(node, name, isUnder('preprocessor-if') || isUnder('block'));
      for (const message of nestingFaultsOf(node)) report('nesting', node, message);
      open.push(node);
      forEachChild(node, visitItem);
      open.pop();
    }
  };

  visitItem(unit);
  for (const label of references) {
    if (!defined.has(label.value)) report('label', label, `no statement has the label ${label.value}`);
  }
  return faults;
}

const nestingFaultsOf = memoise((construct: Construct): readonly string[] => [...checkConstruct(construct)]);

function* checkConstruct(construct: Construct): Generator<string> {
  const sections = sectionsOf(construct);
  for (const { items } of sections) {
    for (const item of items) {
      if (isHeading(item) || isDivider(item) || item.kind === 'end') yield `${quote(item)} stands alone`;
    }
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
