// Additions to a unit, each in the part where it belongs.
import { findImports } from '../../analysis/use-association.ts';
import * as build from '../../ir/build.ts';
import { isRemark, isTrivia, keyOf } from '../../ir/kinds.ts';
import type { Item, Node, Unit } from '../../ir/nodes.ts';
import { rewrite } from '../../ir/rewrite.ts';
import { findAll } from '../../ir/walk.ts';
import { quote } from '../../print/print-node.ts';
import { findDeclarationPlace, findUsePlace, importOf, withImports } from '../../steps/support/declare.ts';
import type { NodeHandle } from './api.ts';
import type { Cell } from './cell.ts';
import { addToBody } from './construct-handles.ts';
import { separate } from './container-handles.ts';
import { assertEditable, countEdit, insertAt } from './edit.ts';
import { isDeclarative, isExecutable } from './fitting.ts';
import { makeCells } from './new-code.ts';
import type { Tree } from './tree.ts';
import { noteWords, readName } from './words.ts';

function readItems(tree: Tree, unit: Cell, code: unknown): Cell[] {
  assertEditable(tree, unit);
  return makeCells(tree, code, { parent: unit, key: 'body' });
}

function assertRuns(unit: Cell, cells: readonly Cell[]): void {
  const statement = cells.find(({ shell }) => isExecutable(shell));
  const { head } = unit.shell as Unit;
  if (statement && head && /module|block data/.test(head.opens))
    throw new Error(`${quote(head)} has no executable part to put ${quote(statement.node)} in.`);
}

export function prependToUnit(tree: Tree, unit: Cell, code: unknown): NodeHandle[] {
  const cells = readItems(tree, unit, code);
  assertRuns(unit, cells);
  const body = unit.at('body');
  const declares = cells.some(({ shell }) => isDeclarative(shell));
  const afterBlanks = declares ? 0 : body.findIndex(({ shell }) => shell.kind !== 'blank');
  return addToBody(tree, unit, Math.max(0, afterBlanks), cells);
}

export function appendToUnit(tree: Tree, unit: Cell, code: unknown): NodeHandle[] {
  const cells = readItems(tree, unit, code);
  if (cells.some(({ shell }) => shell.kind === 'unit')) return addMembers(tree, unit, cells);
  assertRuns(unit, cells);
  const declaration = cells.find(({ shell }) => isDeclarative(shell));
  if (declaration) throw new Error(`${quote(declaration.node)} is a declaration. Give it to the unit's \`declare\`.`);
  const findEnd = (): number => unit.at('body').findLastIndex(({ shell }) => !isRemark(shell)) + 1;
  const [end] = unit.at('end');
  if (end?.node.kind === 'end' && end.node.label !== undefined) {
    // A jump to the label of END must run the new statements too.
    addToBody(tree, unit, findEnd(), readItems(tree, unit, `${end.node.label} continue`));
    end.become({ ...end.node, label: undefined });
  }
  return addToBody(tree, unit, findEnd(), cells);
}

function addMembers(tree: Tree, unit: Cell, cells: readonly Cell[]): NodeHandle[] {
  const members = unit.at('members');
  const index = members.findLastIndex(({ shell }) => !isRemark(shell)) + 1;
  insertAt(tree, { parent: unit, key: 'members' }, index, separate(tree, members[index - 1], cells));
  const node = unit.node as Unit;
  if (!node.contains) unit.become({ ...node, contains: { kind: 'contains' } });
  tree.noteEdit(unit, 'members', node.members);
  return tree.wrapAll(cells);
}

export function declareInUnit(tree: Tree, unit: Cell, code: unknown): Cell[] {
  const cells = readItems(tree, unit, code);
  const nodes = cells.map(({ node }) => node);
  const misfit = nodes.find((node) => isExecutable(node) || node.kind === 'unit');
  if (misfit) throw new Error(`${quote(misfit)} is no declaration. Give it to the unit's \`prepend\` or \`append\`.`);
  const slot = { parent: unit, key: 'specification' };
  const listItems = (): Item[] => unit.at(slot.key).map(({ node }) => node as Item);
  const opening = cells.filter(({ shell }) => shell.kind === 'use' || shell.kind === 'implicit-none');
  const rest = cells.filter((cell) => !opening.includes(cell));
  if (opening.length > 0) insertAt(tree, slot, findUsePlace(listItems()), opening);
  insertAt(tree, slot, findDeclarationPlace(listItems()), rest);
  if (nodes.every((node) => node.kind === 'declaration' || (isTrivia(node) && node.kind !== 'preprocessor-line')))
    tree.noteDeclared(
      unit,
      findAll(nodes, 'entity').map(({ name }) => name.name),
    );
  else tree.noteEdit(unit, slot.key, nodes);
  return cells;
}

export function addImport(tree: Tree, unit: Cell, module: unknown, names: unknown): void {
  assertEditable(tree, unit);
  const key = readName(module).toLowerCase();
  const isImported = (name: string): boolean =>
    findImports(name.toLowerCase(), tree.scopeOf(unit, name)).found.some(({ use }) => keyOf(use.module) === key);
  const missing = [...new Set([names].flat().map(readName))].filter((name) => !isImported(name));
  if (missing.length === 0) return;
  const items = missing.map((name) => importOf(name));
  unit.become(withImports(unit.node as Unit, { module: build.identifier(readName(module)) }, items));
  tree.noteDeclared(unit, missing);
  noteWords(unit, items);
  countEdit(tree, unit);
}

/** Its heading and END, its recursive calls, and the result variable of a function. */
export function renameUnit(unit: Unit, name: string): Unit {
  const key = unit.head?.name && keyOf(unit.head.name);
  if (key === undefined) throw new Error('A unit without a name has no copy under another.');
  const rename = <Part extends Node>(node: Part): Part => ({ ...node, name });
  const renamed = rewrite(unit, (node) => (node.kind === 'name' && keyOf(node) === key ? rename(node) : undefined));
  const { head, end } = renamed;
  return {
    ...renamed,
    head: head?.name && ({ ...head, name: rename(head.name) } as typeof head),
    end: end?.name ? { ...end, name: rename(end.name) } : end,
  };
}
