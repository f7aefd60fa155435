// Whose fault a rollback is. Steps take the program to be valid, and may copy or trip over what is not.
import type { Analysis } from '../analysis/analysis.ts';
import { findMisplaced } from '../analysis/misplaced.ts';
import { findNameFaults } from '../analysis/name-faults.ts';
import { findFirst } from '../ir/walk.ts';
import { quote } from '../print/print-node.ts';
import { findStructureFaults } from './verify-structure.ts';

/** The sentence that ends the message of a rollback. */
export function adviseOnRollback(analysis: Analysis): string {
  const { program } = analysis;
  if (program.files.some((file) => findStructureFaults(file).length + findNameFaults(analysis, file).length > 0)) {
    return 'The code already lacks an END, a label or a declaration, or has one twice: mend that first.';
  }
  if (findFirst(program, ({ kind }) => kind === 'unparsed'))
    return "The code has a statement that can't be read: mend that first.";
  const misplaced = findMisplaced(program);
  return misplaced
    ? `${quote(misplaced)} stands where Fortran does not allow it: mend that first.`
    : 'This is a bug in Refort.';
}
