// Statements that the reader keeps where they stand, although Fortran does not allow them there.
import { isAction, isLine, isSpecificationStatement } from '../ir/kinds.ts';
import type { Item, Node } from '../ir/nodes.ts';
import { flattenConditionals, linesOf, walk } from '../ir/walk.ts';

/** The items of a construct that has no part for declarations. */
function listExecutableItems(node: Node): readonly Item[] {
  if (node.kind === 'if' || node.kind === 'select') return node.branches.flatMap(({ body }) => body);
  return node.kind === 'do' || node.kind === 'associate' ? node.body : [];
}

const isDeclaring = (item: Item): boolean =>
  isSpecificationStatement(item) && !/^(format|data|include)$/.test(item.kind);

/** The first statement that runs after CONTAINS, or that declares within a loop, a branch or an ASSOCIATE. */
export function findMisplaced(root: Node): Node | undefined {
  let found: Node | undefined;
  walk(root, (node) => {
    const strays = node.kind === 'unit' ? flattenConditionals(node.members).filter(({ kind }) => kind !== 'unit') : [];
    found ??= linesOf(strays).find(isAction) ?? listExecutableItems(node).find(isDeclaring);
    return !found && !isLine(node);
  });
  return found;
}
