import { findEnclosing } from '../../../analysis/context.ts';
import { findNameFaults } from '../../../analysis/name-faults.ts';
import { mayBeUnseenMacro, testedWordsIn } from '../../../analysis/references/unseen-macros.ts';
import { resolve } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { declaredSymbols } from '../../../analysis/symbol-table.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { defineRule } from '../../rule.ts';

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
    for (const { kind, name, node } of findNameFaults(analysis, file)) {
      if (kind !== 'undeclared' || node.kind !== 'name' || findEnclosing(analysis, node, 'template')) continue;
      const scope = analysis.scopeOf(node);
      const symbol = resolve(node, scope);
      const use = symbol.cause?.node && analysis.parentOf(symbol.cause.node);
      if (use?.kind === 'use') report(node, `The module \`${use.module.name}\` gives out no \`${symbol.name}\`.`);
      else if (!looksLikeMacro(symbol, scope)) report(node, `\`${name}\` is not declared, and IMPLICIT NONE applies.`);
    }
  },
});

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
