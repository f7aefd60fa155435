import { walkScoped, type Scope } from '../../analysis/scope.ts';
import { isLine } from '../../ir/kinds.ts';
import type { Node, Unit } from '../../ir/nodes.ts';
import type { StepContext } from '../step.ts';

/** Visits the lines and constructs of a unit and of its interface bodies, but not those of contained procedures. */
export function forEachOwnItem(
  context: Pick<StepContext, 'analysis'>,
  unit: Unit,
  visit: (item: Node, scope: Scope) => void,
): void {
  walkScoped(unit, context.analysis.scopeOf(unit), (node, scope) => {
    if (node.kind === 'unit' && node !== unit && !scope.isInterfaceBody) return false;
    visit(node, scope);
    return !isLine(node);
  });
}
