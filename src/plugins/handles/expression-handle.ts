import { foldConstant } from '../../analysis/constants.ts';
import { formOfApply, symbolOfPart } from '../../analysis/designators.ts';
import { rankOf } from '../../analysis/ranks.ts';
import type { Scope } from '../../analysis/scope.ts';
import { typeOf, typeOfSpec } from '../../analysis/types.ts';
import { withoutKeyword } from '../../ir/kinds.ts';
import type { Expression } from '../../ir/nodes.ts';
import type * as api from './api.ts';
import { BaseNode, listField, open } from './node-handle.ts';
import { findCallee, showConstant, showShape, showType } from './values.ts';

/** Asks about an expression; about the value, for `keyword=value`. */
function ask<Answer>(
  handle: api.NodeHandle,
  question: (expression: Expression, scope: Scope) => Answer,
): Answer | undefined {
  const { tree, cell } = open(handle);
  const { node } = cell;
  if (node.kind === 'type-spec') return undefined;
  return question(withoutKeyword(node as Expression), tree.scopeOf(cell));
}

export class ExpressionNode extends BaseNode implements api.ExpressionHandle {
  get type(): api.FortranType | undefined {
    const { tree, cell } = open(this);
    return showType(cell.node.kind === 'type-spec' ? typeOfSpec(cell.node, tree.scopeOf(cell)) : ask(this, typeOf));
  }

  get rank(): number | undefined {
    return ask(this, rankOf);
  }

  get shape(): string[] | undefined {
    return ask(this, showShape);
  }

  get constant(): number | string | boolean | undefined {
    return showConstant(ask(this, foldConstant));
  }

  get symbol(): api.SymbolHandle | undefined {
    const symbol = ask(this, (expression, scope) => {
      let named = expression;
      while (named.kind === 'apply' || named.kind === 'coindex') named = named.target;
      return symbolOfPart(named, scope);
    });
    return symbol && open(this).tree.wrapSymbol(symbol);
  }

  get arguments(): api.ExpressionHandle[] {
    return listField(this, 'args');
  }

  get callee(): api.UnitHandle | undefined {
    const { tree, cell } = open(this);
    const isCall = cell.node.kind === 'apply' && formOfApply(cell.node, tree.scopeOf(cell)) === 'function';
    return isCall ? tree.wrap<api.UnitHandle>(findCallee(tree, cell)) : undefined;
  }

  get operands(): api.ExpressionHandle[] {
    return listField(this, this.kind === 'unary' ? 'operand' : 'operands');
  }

  get operators(): string[] {
    const { shell } = open(this).cell;
    return shell.kind === 'operation' ? [...shell.operators] : shell.kind === 'unary' ? [shell.operator] : [];
  }
}
