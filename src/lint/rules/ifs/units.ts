// The units that the IFS rules speak of.
import type { Analysis } from '../../../analysis/analysis.ts';
import { ancestorsOf } from '../../../analysis/context.ts';
import { childrenOf } from '../../../ir/children.ts';
import { unitType } from '../../../ir/kinds.ts';
import type { Node, ProcedureHeading, Unit } from '../../../ir/nodes.ts';
import { walk } from '../../../ir/walk.ts';

export const isRoutine = (unit: Unit): unit is Unit & { readonly head: ProcedureHeading } =>
  unit.head?.kind === 'procedure-heading';

export const isModule = (unit: Unit): boolean => ['module', 'submodule'].includes(unitType(unit));

/** A routine, a main program or a bare fragment. */
export const hasBody = (unit: Unit): boolean => !isModule(unit) && unitType(unit) !== 'block data';

/** From the nearest outwards. */
export const hostsOf = (analysis: Analysis, unit: Unit): Unit[] =>
  ancestorsOf(analysis, unit).filter((node) => node.kind === 'unit');

/** Walks a unit's own statements: not its directives, nor the procedures, interfaces and types that it holds. */
export function walkOwn(unit: Unit, visit: (node: Node, parent: Node | undefined) => unknown): void {
  const isForeign = ({ kind }: Node): boolean => ['unit', 'interface', 'type-definition', 'directive'].includes(kind);
  walk(childrenOf(unit), (node, parent) => !isForeign(node) && visit(node, parent));
}
