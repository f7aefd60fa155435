// Whose fault a rollback is. Steps take the program to be valid, and may copy or trip over what is not.
import type { Analysis } from '../analysis/analysis.ts';
import { findNameFaults } from '../analysis/name-faults.ts';
import { isAction, isSpecificationStatement, unitType } from '../ir/kinds.ts';
import { type Item, type Node } from '../ir/nodes.ts';
import { findFirst, flattenConditionals, linesOf } from '../ir/walk.ts';
import { quote } from '../print/print-node.ts';
import { findStructureFaults } from './verify-structure.ts';

/** A statement that runs where nothing can, or one that declares in the middle of a loop or a branch. */
function findMisplaced(node: Node): Node | undefined {
  if (node.kind === 'unit') {
    const idle = [...node.members, ...(/module/.test(unitType(node)) ? node.body : [])];
    return linesOf(flattenConditionals(idle).filter(({ kind }) => kind !== 'unit')).find(isAction);
  }
  return listInnerItems(node).find(
    (item) => isSpecificationStatement(item) && !/^(format|data|include)$/.test(item.kind),
  );
}

function listInnerItems(node: Node): readonly Item[] {
  if (node.kind === 'if' || node.kind === 'select') return node.branches.flatMap(({ body }) => body);
  return node.kind === 'do' || node.kind === 'associate' ? node.body : [];
}

/** The sentence that ends the message of a rollback. */
export function adviseOnRollback(analysis: Analysis): string {
  const { program } = analysis;
  if (program.files.some((file) => findStructureFaults(file).length + findNameFaults(analysis, file).length > 0)) {
    return 'The code already lacks an END, a label or a declaration, or has one twice: mend that first.';
  }
  if (findFirst(program, ({ kind }) => kind === 'unparsed'))
    return "The code has a statement that can't be read: mend that first.";
  const holder = findFirst(program, (node) => findMisplaced(node) !== undefined);
  const misplaced = holder && findMisplaced(holder);
  return misplaced
    ? `${quote(misplaced)} stands where Fortran does not allow it: mend that first.`
    : 'This is a bug in Refort.';
}
