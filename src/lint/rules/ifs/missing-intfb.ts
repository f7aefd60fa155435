import { formOfApply } from '../../../analysis/designators.ts';
import { findIntrinsic } from '../../../analysis/intrinsics.ts';
import { hasExplicitInterface } from '../../../analysis/procedures.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { walkScoped, type Scope } from '../../../analysis/scope.ts';
import { specificationOf } from '../../../analysis/specification.ts';
import { includedPath, keyOf } from '../../../ir/kinds.ts';
import type { Name, Node, Unit } from '../../../ir/nodes.ts';
import { defineRule } from '../../rule.ts';
import { hostsOf, walkOwn } from './units.ts';

export const missingIntfb = defineRule({
  id: 'MissingIntfbRule',
  presets: ['ifs'],
  code: 'L9',
  severity: 'error',
  summary: 'A procedure that is called has an explicit interface.',
  why:
    'Only then does the compiler check the arguments. The interface may come from a module, CONTAINS, an interface ' +
    'block, or an included `NAME.intfb.h` or `NAME.func.h`. A module that the workspace lacks counts where its USE ' +
    'statement lists the name. Subroutines that only some compilers build in, such as FLUSH, are reported too. Each ' +
    'procedure is reported once in a routine.',
  options: {},
  example: {
    text: `subroutine step(t)
  implicit none
  real :: t
#include "advect.intfb.h"
  call advect(t)
  call diffuse(t)
end subroutine step
`,
  },
  check(unit, _options, { analysis, report }) {
    const references = listReferences(unit, analysis.scopeOf(unit));
    if (references.length === 0) return;
    const settled = new Set([unit, ...hostsOf(analysis, unit)].flatMap(listIncludedInterfaces));
    for (const reference of references) {
      const { name } = reference;
      if (settled.has(keyOf(name)) || hasInterface(reference)) continue;
      settled.add(keyOf(name));
      const { cause } = resolve(name, reference.scope);
      const hint = cause?.kind === 'missing-module' ? ` If it comes from \`${cause.name}\`, list it after ONLY.` : '';
      report(name, `No import or interface block names the procedure \`${name.name}\`.${hint}`);
    }
  },
});

interface Reference {
  readonly name: Name;
  readonly scope: Scope;
  readonly isCall: boolean;
}

const STANDARD_SUBROUTINE =
  /^(atomic_|co_|random_|get_(command|environment)|cpu_time$|date_and_time$|event_query$|execute_command_line$|move_alloc$|mvbits$|split$|system_clock$|tokenize$)/;

function listReferences(unit: Unit, unitScope: Scope): Reference[] {
  const references: Reference[] = [];
  for (const item of unit.body) {
    walkScoped(item, unitScope, (node: Node, scope) => {
      if (node.kind === 'call' && node.callee.kind === 'name')
        references.push({ name: node.callee, scope, isCall: true });
      if (node.kind === 'apply' && node.target.kind === 'name' && formOfApply(node, scope) === 'function') {
        references.push({ name: node.target, scope, isCall: false });
      }
      return node.kind !== 'directive' && node.kind !== 'interface' && node.kind !== 'macro';
    });
  }
  return references;
}

function listIncludedInterfaces(unit: Unit): string[] {
  const keys: string[] = [];
  walkOwn(unit, (node) => {
    const [, name] = /(\w+)\.(?:intfb|func)\.h$/i.exec(includedPath(node) ?? '') ?? [];
    if (name !== undefined) keys.push(name.toLowerCase());
  });
  return keys;
}

function hasInterface({ name, scope, isCall }: Reference): boolean {
  const symbol = resolve(name, scope);
  if (symbol.category === 'intrinsic') {
    return !isCall || STANDARD_SUBROUTINE.test(symbol.key) || !findIntrinsic(symbol.key, 'subroutine');
  }
  if (symbol.category === 'generic' || symbol.category === 'macro' || hasExplicitInterface(symbol) === 'yes')
    return true;
  const isDescribed = symbol.declarations.some(
    ({ statement }) => statement.kind === 'declaration' && statement.type.base === 'procedure' && statement.type.of,
  );
  return isDescribed || isListedInUse(keyOf(name), scope);
}

function isListedInUse(key: string, scope: Scope): boolean {
  for (let at: Scope | undefined = scope; at; at = at.outer) {
    if (specificationOf(at).uses.some(({ items }) => items.some(({ local }) => keyOf(local) === key))) return true;
  }
  return false;
}
