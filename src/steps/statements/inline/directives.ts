// The callee's directives in the caller's terms.
import { isPrivatising } from '../../../analysis/directive-regions.ts';
import { lookUp, resolve } from '../../../analysis/resolve.ts';
import { isWithin, type Scope } from '../../../analysis/scope.ts';
import { declaredSymbols } from '../../../analysis/symbol-table.ts';
import { baseNameOf, type FortranSymbol } from '../../../analysis/symbol.ts';
import { usageOf } from '../../../analysis/usage.ts';
import * as build from '../../../ir/build.ts';
import { isStandardDirective, keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { mapChildren } from '../../../ir/rewrite.ts';
import { findAll } from '../../../ir/walk.ts';
import { viewOf } from './array-view.ts';
import type { Copy } from './copy.ts';
import type { FindDummy } from './inquiries.ts';
import { NeedsVariable } from './retries.ts';
import { wordsIn } from './routine.ts';

/** The words of a directive that name nothing in sight stay as they are. */
export function translateDirective(
  copy: Copy,
  directive: ir.Directive,
  scope: Scope,
  findDummy: FindDummy,
): ir.Directive {
  const isExpansion = directive.sentinel.startsWith('$mnh_');
  const isKnown = (name: ir.Name | ir.Identifier): boolean => {
    if ((isExpansion || isStandardDirective(directive)) && lookUp(keyOf(name), scope)) return true;
    const symbol = resolve(name.name, scope);
    const isOwnData =
      isWithin(symbol.scope, copy.routine.scope) && /^(variable|constant|associate)$/.test(symbol.category);
    return isOwnData && (symbol.declarations.length > 0 || usageOf(build.name(name.name), scope) !== undefined);
  };
  const visit = (node: ir.Node, clause: ir.Clause): ir.Node => {
    const base = baseNameOf(node);
    if (base && isKnown(base)) {
      const dummy = findDummy(base, scope);
      if (dummy && isStandardDirective(directive)) checkListed(copy, dummy, directive, clause);
      return copy.translate(node, scope);
    }
    const mapped = { ...mapChildren(node, (child) => visit(child, clause)) };
    // `!$mnh_expand_array(ji = 1:n)` names its index as a keyword.
    if (mapped.kind !== 'keyword-argument' || !isExpansion || !isKnown(mapped.keyword)) return mapped;
    const index = copy.translate<ir.Expression>(build.name(mapped.keyword.name), scope);
    return index.kind === 'name' ? { ...mapped, keyword: { ...mapped.keyword, name: index.name } } : mapped;
  };
  return { ...mapChildren(directive, (clause) => (clause.kind === 'clause' ? visit(clause, clause) : clause)) };
}

const TAKES_VALUES =
  /^(if|final|priority|\w*schedule|grainsize|async|wait|num_\w+|vector\w*|thread_limit|collapse|depend)$/i;

/** A clause lists whole variables, each once, and what it says holds for every use of them in the region. */
function checkListed(copy: Copy, dummy: FortranSymbol, directive: ir.Directive, clause: ir.Clause): void {
  const { routine, actuals } = copy;
  const argument = copy.argumentOf(dummy);
  if (!argument || argument.form === 'own' || TAKES_VALUES.test(clause.name)) return;
  const { expression, form } = argument;
  if (form === 'variable' && directive.sentinel === '$acc' && !isPrivatising(clause)) return;
  if (form === 'value' || expression.kind !== 'name') throw new NeedsVariable(dummy, directive);
  const key = keyOf(expression);
  const mentions = (actual: ir.Expression): boolean => findAll(actual, 'name').some((name) => keyOf(name) === key);
  const isPassedTwice = [...actuals].some(([other, actual]) => other !== dummy && mentions(actual));
  const isAlsoHosts = wordsIn(routine.node).has(key) && !declaredSymbols(routine.scope).has(key);
  if (isPassedTwice || isAlsoHosts || viewOf(copy, dummy, argument)?.hasSameShape === false)
    throw new NeedsVariable(dummy, directive);
}
