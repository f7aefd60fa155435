import { ancestorsOf } from '../../../analysis/context.ts';
import { guardsOf } from '../../../analysis/guards.ts';
import { findNameFaults } from '../../../analysis/name-faults.ts';
import { referencesReaching } from '../../../analysis/references/references.ts';
import { mayBeUnseenMacro, testedWordsIn } from '../../../analysis/references/unseen-macros.ts';
import { resolve } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { declaredSymbols } from '../../../analysis/symbol-table.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import type { Node } from '../../../ir/nodes.ts';
import { defineRule } from '../../rule.ts';
import { usesTemplates } from './locals.ts';

export const undeclaredName = defineRule({
  id: 'UndeclaredNameRule',
  presets: ['general'],
  severity: 'error',
  summary: 'Under IMPLICIT NONE, every name is declared.',
  why:
    'It is most often a typing error, and a compiler refuses it. A name that a missing module or include could ' +
    'declare is not reported, nor one that looks like a macro from the command line.',
  options: {},
  example: {
    text: `program area
  implicit none
  real :: radius
  radius = 2
  print *, 3.14 * raduis**2
end program area
`,
  },
  checkFile(_, { analysis, file, report }) {
    if (usesTemplates(file)) return;
    for (const { kind, name, node } of findNameFaults(analysis, file)) {
      if (kind !== 'undeclared' || node.kind !== 'name' || ancestorsOf(analysis, node).some(isMacroUse)) continue;
      if (isBareSpecifier(node, analysis.parentOf(node))) continue;
      const scope = analysis.scopeOf(node);
      const symbol = resolve(node, scope);
      // A statement that we can't read may be its declaration.
      if (referencesReaching(symbol.key, symbol.scope).some(({ role }) => role === 'text')) continue;
      const use = symbol.cause?.node && analysis.parentOf(symbol.cause.node);
      if (use?.kind !== 'use') {
        if (!looksLikeMacro(symbol, scope)) report(node, `\`${name}\` is not declared, and IMPLICIT NONE applies.`);
      } else if (guardsOf(analysis, use).length === 0) {
        // A build that has a USE under `#if` often has another version of the module too.
        report(node, `The module \`${use.module.name}\` gives out no \`${symbol.name}\`.`);
      }
    }
  },
});

/** The arguments of a macro may be any text: one that stands for a type or an attribute, or a compiler's own. */
function isMacroUse(node: Node): boolean {
  if ((node.kind === 'type-spec' && node.base === 'macro') || (node.kind === 'attribute' && node.macro)) return true;
  const target = node.kind === 'apply' ? node.target : node.kind === 'type-spec' ? node.of : undefined;
  return target?.kind === 'name' && target.name.startsWith('_');
}

/** DEC's OPEN takes words such as READONLY after its unit. */
const isBareSpecifier = (node: Node, parent: Node | undefined): boolean =>
  parent?.kind === 'io' && parent.verb === 'open' && parent.controls?.[0] !== node;

/** Capitals say nothing where the variables around it are in capitals too. */
function looksLikeMacro(symbol: FortranSymbol, scope: Scope): boolean {
  if (testedWordsIn(scope.file).has(symbol.name)) return true;
  const verdict = symbol.name === symbol.name.toUpperCase() ? mayBeUnseenMacro(symbol) : undefined;
  if (verdict?.answer !== 'unknown') return false;
  for (let current: Scope | undefined = scope; current; current = current.outer) {
    for (const { name, category } of declaredSymbols(current).values()) {
      if (category === 'variable') return name !== name.toUpperCase();
    }
  }
  return true;
}
