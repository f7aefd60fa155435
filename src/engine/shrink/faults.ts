import type { Analysis } from '../../analysis/analysis.ts';
import { findNameFaults } from '../../analysis/name-faults.ts';
import { resolve } from '../../analysis/resolve.ts';
import { unitOfScope, walkScoped } from '../../analysis/scope.ts';
import { keyOf, unitName } from '../../ir/kinds.ts';
import type { SourceFile } from '../../ir/nodes.ts';
import type { Outcome } from '../runner.ts';
import { findStructureFaults } from '../verify-structure.ts';
import { listLooseDirectives } from './directives.ts';
import { blurLineNumbers } from './line-numbers.ts';

/** What is wrong or unknown in a workspace, without saying where. A smaller one may have no fault that is new. */
export function listFaults({ input, stages }: Outcome): Set<string> {
  const { analysis, diagnostics } = input;
  const failures = stages.flatMap(({ report }) => report.failure ?? []);
  return new Set([
    ...[...diagnostics.map(({ message }) => message), ...failures].map((text) => blurLineNumbers(text).toLowerCase()),
    ...analysis.program.files.flatMap((file) => [
      ...findStructureFaults(file).map(({ message }) => message),
      ...findNameFaults(analysis, file).map(({ kind, name }) => `${kind} ${name.toLowerCase()}`),
      ...listUndeclared(analysis, file),
      ...listLooseDirectives(file),
    ]),
  ]);
}

/** Implicit typing, or some missing module, would hide that a name has lost its declaration. */
function listUndeclared(analysis: Analysis, file: SourceFile): string[] {
  const found: string[] = [];
  walkScoped(file, analysis.scopeOf(file), (node, scope) => {
    if (node.kind !== 'name') return;
    const { declarations, cause, category } = resolve(node, scope);
    if (declarations.length > 0) return;
    const unit = unitOfScope(scope);
    found.push(`${unit ? unitName(unit) : ''} ${keyOf(node)} ${cause?.kind} ${category === 'intrinsic'}`);
  });
  return found;
}
