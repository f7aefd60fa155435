// Whether nodes can stand in a place. An edit asks before it changes anything.
import {
  isAction,
  isConstruct,
  isItem,
  isLine,
  isSpecificationStatement,
  isStatement,
  isTrivia,
} from '../../ir/kinds.ts';
import type { Node } from '../../ir/nodes.ts';
import { childrenOf } from '../../ir/children.ts';
import { isDivider, isHeading } from '../../ir/roles.ts';
import { quote } from '../../print/print-node.ts';
import { LIMITS } from '../../source/limits.ts';
import type { Cell } from './cell.ts';
import { isExpression, kindOf } from './kinds.ts';
import { findOwner, holdsItems, type Slot } from './read-code.ts';

/** Fields that can be left empty. */
const OPTIONAL = /^(step|initial|bind|result|kindParameter|lower|upper|stride|size|length|code|constructName)$/;
/** Lists whose length something else depends on. */
const COUNTED = /^(operands|conditions|values|branches|variants|files)$/;
const NAME_FIELDS = /^(name|index|local|dummies|names|result|variable|members|generic|kindParameter)$/;

export const isDeclarative = (node: Node): boolean =>
  (isSpecificationStatement(node) && !/^(format|data|include|namelist)$/.test(node.kind)) ||
  /^(interface|type-definition|enum|structure)$/.test(node.kind);

export const isExecutable = (node: Node): boolean =>
  isAction(node) || /^(do|if|select|where|forall|associate|block|image-construct)$/.test(node.kind);

/** Whether only a bare name can stand there, as in a declaration or as a loop's index. */
export const takesOnlyNames = (key: string): boolean => NAME_FIELDS.test(key);

/** `count` is how many nodes will stand for the slot's old one. */
export function assertFit(slot: Slot, nodes: readonly Node[], count: number): void {
  const { parent, key, old } = slot;
  const depth = countLevelsAround(parent);
  if (nodes.some((node) => isDeeperThan(node, LIMITS.nestingDepth - depth)))
    throw new Error(`This would nest the code past the limit of ${LIMITS.nestingDepth} levels.`);
  if (holdsItems(key) || (key === 'action' && parent.shell.kind === 'if-statement')) {
    for (const node of nodes) assertItemFits(findOwner(slot), node);
    return;
  }
  const isSpareBranch = old?.kind === 'branch' && (parent.shell.kind === 'select' || parent.at(key)[0]?.node !== old);
  if (isSpareBranch && count === 0) return;
  const showPlace = (): string => `${old ? quote(old) : 'That'} in ${quote(parent.node)}`;
  const isList = parent.holdsList(key) && !(COUNTED.test(key) && parent.shell.kind !== 'case');
  if (!isList && count > 1) throw new Error(`${showPlace()} has room for one node only.`);
  if (!isList && count === 0 && !OPTIONAL.test(key)) throw new Error(`${showPlace()} can't be left out.`);
  const misfit = old && nodes.find((node) => !canStandFor(node, old, key));
  if (misfit) throw new Error(`${quote(misfit)} (${kindOf(misfit)}) can't stand for ${showPlace()}.`);
}

function canStandFor(node: Node, old: Node, key: string): boolean {
  if (node.kind === old.kind || (key === 'prefixes' && /^(attribute|type-spec)$/.test(node.kind))) return true;
  if (key === 'kindParameter') return node.kind === 'name' || node.kind === 'literal';
  return !isLine(old) && isExpression(old) && isExpression(node) && !takesOnlyNames(key);
}

function assertItemFits({ parent, key }: Slot, node: Node): void {
  if (!isItem(node) || isHeading(node) || isDivider(node) || node.kind === 'end')
    throw new Error(`${quote(node)} (${kindOf(node)}) is no whole statement or construct.`);
  if (isTrivia(node) || /^(preprocessor-if|macro|include|unparsed)$/.test(node.kind)) return;
  const holder = parent.shell.kind;
  if (holder === 'select') throw new Error(`${quote(node)} can't stand before the first CASE. Give it to a branch.`);
  const takesUnits = holder === 'file' || (holder === 'unit' && key === 'members');
  if (takesUnits && node.kind !== 'unit') throw new Error(`${quote(node)} can't stand between units or procedures.`);
  if (node.kind === 'unit' && !takesUnits && holder !== 'interface')
    throw new Error(`${quote(node)} can't stand among statements. Give it to \`append\` of a unit or a file.`);
  const holdsStatementsOnly = /^(do|branch|associate|forall|image-construct|if-statement)$/.test(holder);
  if (holdsStatementsOnly && isDeclarative(node))
    throw new Error(`${quote(node)} can't stand among executable statements. Give it to the unit's \`declare\`.`);
}

/** A statement that `#if` lines cut has several readings, of which new text would have one. */
export function assertUncut(node: Node): void {
  if (isStatement(node) && node.variants)
    throw new Error(`Preprocessor lines cut ${quote(node)}, so only its parts can be replaced.`);
}

/** Constructs and brackets count, and so does a part of an expression that the printer may put in brackets. */
const nests = (node: Node): boolean => isConstruct(node) || isExpression(node);

function countLevelsAround(cell: Cell): number {
  let count = 0;
  for (let outer: Cell | undefined = cell; outer; outer = outer.parent) if (nests(outer.shell)) count++;
  return count;
}

function isDeeperThan(node: Node, levels: number): boolean {
  const children = childrenOf(node);
  const left = nests(node) && children.length > 0 ? levels - 1 : levels;
  return left < 0 || children.some((child) => isDeeperThan(child, left));
}
