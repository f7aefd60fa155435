import { derivedTypeOf, resolveTypeName } from '../../analysis/derived-types.ts';
import { resolveKey } from '../../analysis/resolve.ts';
import { declaredSymbols } from '../../analysis/symbol-table.ts';
import { symbolKey, type FortranSymbol } from '../../analysis/symbol.ts';
import type { Directive } from '../../ir/nodes.ts';
import type * as api from './api.ts';
import { assertEditable, insertAt } from './edit.ts';
import { makeCells } from './new-code.ts';
import { BaseNode, listField, open } from './node-handle.ts';
import { textOf } from './text.ts';
import { findCallee } from './values.ts';

function requireField(handle: api.NodeHandle, key: string): api.ExpressionHandle {
  const [part] = listField<api.ExpressionHandle>(handle, key);
  if (!part) throw new Error(`This ${handle.kind} has no ${key}.`);
  return part;
}

export class AssignmentNode extends BaseNode implements api.AssignmentHandle {
  get target(): api.ExpressionHandle {
    return requireField(this, 'target');
  }

  get value(): api.ExpressionHandle {
    return requireField(this, 'value');
  }
}

export class CallNode extends BaseNode implements api.CallHandle {
  get target(): api.ExpressionHandle {
    return requireField(this, 'callee');
  }

  get arguments(): api.ExpressionHandle[] {
    return listField(this, 'args');
  }

  get callee(): api.UnitHandle | undefined {
    const { tree, cell } = open(this);
    return tree.wrap<api.UnitHandle>(findCallee(tree, cell));
  }

  addArgument(code: api.Code): void {
    const { tree, cell } = open(this);
    assertEditable(tree, cell);
    for (const parent of [cell, ...cell.at('variants')]) {
      const slot = { parent, key: 'args' };
      const added = insertAt(tree, slot, parent.at('args').length, makeCells(tree, code, slot));
      tree.noteEdit(
        parent,
        'args',
        added.map(({ node }) => node),
      );
    }
  }
}

export class DeclarationNode extends BaseNode implements api.DeclarationHandle {
  get symbols(): api.SymbolHandle[] {
    const { tree, cell } = open(this);
    const { node } = cell;
    const scope = tree.scopeOf(cell);
    let symbols: FortranSymbol[] = [];
    if (node.kind === 'use') symbols = node.items.map(({ local }) => resolveKey(symbolKey(local), scope, local.name));
    else if (node.kind === 'declaration') {
      const keys = node.entities.map(({ name }) => symbolKey(name));
      symbols = keys.map((key) => declaredSymbols(scope).get(key) ?? resolveKey(key, scope));
    } else if (node.kind === 'type-definition') {
      const members = derivedTypeOf(resolveTypeName(node.head.name, scope))?.members.values() ?? [];
      symbols = [...members].filter(({ category }) => category === 'component');
    }
    return symbols.map((symbol) => tree.wrapSymbol(symbol));
  }
}

export class PragmaNode extends BaseNode implements api.PragmaHandle {
  get sentinel(): string {
    return (open(this).cell.shell as Directive).sentinel.replaceAll('$', '');
  }

  get clauses(): Record<string, string[]> {
    const clauses = new Map<string, string[]>();
    for (const { name, args = [] } of (open(this).cell.node as Directive).clauses) {
      clauses.set(name.toLowerCase(), [...(clauses.get(name.toLowerCase()) ?? []), ...args.map(textOf)]);
    }
    return Object.fromEntries(clauses);
  }
}
