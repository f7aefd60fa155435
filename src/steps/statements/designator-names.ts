// The names by which an option can pick a variable or a procedure.
import { selectorOf } from '../../analysis/attributes.ts';
import { resolve } from '../../analysis/resolve.ts';
import type { Scope } from '../../analysis/scope.ts';
import { keyOf } from '../../ir/kinds.ts';
import type { Expression } from '../../ir/nodes.ts';
import { printNode } from '../../print/print-node.ts';

/** A name from an option, as `listSpellings` spells it. */
export const normaliseName = (text: string): string => text.replace(/\s/g, '').toLowerCase();

/**
 * As written, as written without subscripts, and by the name that it has behind a renaming USE or an ASSOCIATE:
 * `cfg(i)%debug`, `cfg%debug` and `model%settings%debug`.
 */
export function listSpellings(expression: Expression, scope: Scope): string[] {
  return [normaliseName(printNode(expression)), ...listPaths(expression, scope)];
}

function listPaths(expression: Expression, scope: Scope): string[] {
  switch (expression.kind) {
    case 'name': {
      const symbol = resolve(expression, scope);
      const selector = selectorOf(symbol);
      return [keyOf(expression), ...(selector ? listPaths(selector.expression, selector.scope) : [symbol.key])];
    }
    case 'component':
      return listPaths(expression.parent, scope).map((parent) => `${parent}%${keyOf(expression.member)}`);
    case 'apply':
      return listPaths(expression.target, scope);
    default:
      return [];
  }
}
