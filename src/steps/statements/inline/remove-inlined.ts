// Removes the contained procedures and statement functions whose last call was inlined.
import { isInside, listPositionOf } from '../../../analysis/context.ts';
import type { Reference } from '../../../analysis/references/reference.ts';
import { mayHideUses, referencesTo } from '../../../analysis/references/references.ts';
import { isModuleScope } from '../../../analysis/scope.ts';
import { declaredSymbols } from '../../../analysis/symbol-table.ts';
import { declarersOf, type FortranSymbol } from '../../../analysis/symbol.ts';
import type * as ir from '../../../ir/nodes.ts';
import type { StepContext } from '../../step.ts';
import { weigh } from '../../support/obstacles.ts';
import { placeKeyOf } from '../../support/place-key.ts';
import { removeVariables } from '../../support/remove-names.ts';
import { listDescription } from './copy-body.ts';

/** `inlined` holds the `placeKeyOf` of each routine that was copied. */
export function removeInlined(context: StepContext, hosts: readonly ir.Unit[], inlined: ReadonlySet<string>): void {
  const { analysis } = context;
  const functions: FortranSymbol[] = [];
  for (const host of hosts) {
    const scope = analysis.scopeOf(host);
    for (const symbol of isModuleScope(scope) ? [] : declaredSymbols(scope).values()) {
      const [declarer] = [...declarersOf(symbol, 'procedure'), ...declarersOf(symbol, 'statement-function')];
      if (!declarer || !inlined.has(placeKeyOf(declarer.statement)) || !isUnwanted(context, symbol, declarer.statement))
        continue;
      const { statement } = declarer;
      context.remove(statement);
      if (statement.kind === 'unit') removeSurroundings(context, statement);
      else functions.push(symbol);
    }
  }
  removeVariables(context, functions);
}

function isUnwanted(context: StepContext, symbol: FortranSymbol, definition: ir.Node): boolean {
  const isUse = ({ role, node }: Reference): boolean =>
    role !== 'declaration' && !isInside(context.analysis, node, definition);
  if (symbol.declarations.some(({ include }) => include) || referencesTo(symbol).some(isUse)) return false;
  return !weigh(context, definition, mayHideUses(symbol.scope), () => `\`${symbol.name}\` may still be used`);
}

/** Its description went with the copies, and the blank lines before it would pile up. */
function removeSurroundings(context: StepContext, unit: ir.Unit): void {
  const description = listDescription(unit, context.analysis);
  const { list = [], index = 0 } = listPositionOf(context.analysis, unit) ?? {};
  for (const comment of description) context.remove(comment);
  for (let at = index - description.length - 1, blank = list[at]; blank?.kind === 'blank'; blank = list[--at]) {
    context.remove(blank);
  }
}
