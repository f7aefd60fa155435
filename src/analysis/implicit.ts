import * as build from '../ir/build.ts';
import type { TypeSpec } from '../ir/nodes.ts';
import { unitScopeOf, type Scope } from './scope.ts';
import { specificationOf } from './specification.ts';

export interface ScopedTypeSpec {
  readonly spec: TypeSpec;
  readonly scope: Scope;
}

const INTEGER = build.typeSpec('integer');
const REAL = build.typeSpec('real');

/**
 * The type that IMPLICIT rules give a name in a scope: `none` under IMPLICIT NONE, and undefined where `#if`
 * branches have rival rules. Clone the specification before putting it in the tree.
 */
export function implicitRuleFor(key: string, scope: Scope): ScopedTypeSpec | 'none' | undefined {
  const letter = key.charAt(0);
  const covers = (range: string): boolean => range.charAt(0) <= letter && letter <= range.slice(-1);
  for (let unit: Scope | undefined = unitScopeOf(scope); unit; unit = unit.outer && unitScopeOf(unit.outer)) {
    const { implicits } = specificationOf(unit);
    const rules = implicits.flatMap((statement) => (statement.kind === 'implicit' ? statement.rules : []));
    const [rule, rival] = rules.filter(({ letters }) => letters.some(covers));
    if (rule) return rival ? undefined : { spec: rule.type, scope: unit };
    const forbids = implicits.some(
      (statement) =>
        statement.kind === 'implicit-none' && (!statement.specs?.length || statement.specs.includes('type')),
    );
    if (forbids) return 'none';
    if (unit.isInterfaceBody) break;
  }
  return { spec: covers('i-n') ? INTEGER : REAL, scope };
}
