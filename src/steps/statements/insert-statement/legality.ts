// Whether a procedure can take some new statements.
import { commonBlockOf, hasAttribute, intentOf } from '../../../analysis/attributes.ts';
import { isDeclaredPure, resolveCall } from '../../../analysis/calls.ts';
import { formOfApply } from '../../../analysis/designators.ts';
import { effectsOf } from '../../../analysis/effects.ts';
import { implicitRuleFor } from '../../../analysis/implicit.ts';
import { hasExplicitInterface, type Procedure } from '../../../analysis/procedures.ts';
import { findHiddenSource, resolve } from '../../../analysis/resolve.ts';
import { isWithin, walkScoped, type Scope } from '../../../analysis/scope.ts';
import { baseNameOf } from '../../../analysis/symbol.ts';
import { isAction, isTrivia, keyOf, unitName } from '../../../ir/kinds.ts';
import { labelOf } from '../../../ir/labels.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findAll, linesOf } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';

/** The reason why the items can't stand in the procedure, if there is one. */
export function whyIllegal(items: readonly ir.Item[], procedure: Procedure): string | undefined {
  let reason: string | undefined;
  for (const item of items) {
    walkScoped(item, procedure.scope, (node, scope, parent) => {
      reason ??= whyNameFails(node, parent, scope, procedure);
      const impurity = procedure.isPure ? whyImpure(node, scope, procedure) : undefined;
      if (impurity) reason ??= `\`${procedure.name}\` is pure, so it can't hold ${quote(node)}: ${impurity}.`;
      return reason === undefined && node.kind !== 'directive';
    });
  }
  return reason;
}

function whyNameFails(
  node: ir.Node,
  parent: ir.Node | undefined,
  scope: Scope,
  procedure: Procedure,
): string | undefined {
  if (node.kind !== 'name' || node.name.startsWith('_')) return undefined;
  const symbol = resolve(node, scope);
  if (parent?.kind === 'call' && parent.callee === node) {
    const isItself = keyOf(node) === unitName(procedure.unit);
    if (isItself) return `\`${procedure.name}\` would call itself without end.`;
    return symbol.category === 'variable' && symbol.declarations.length > 0
      ? `${quote(node)} is a variable in \`${procedure.name}\`, so it can't be called.`
      : undefined;
  }
  // Without brackets, the name of an intrinsic that the procedure doesn't use would be a new variable.
  const isNew = symbol.category === 'intrinsic' && !(parent?.kind === 'apply' && parent.target === node);
  const lacksType = isNew && implicitRuleFor(symbol.key, scope) === 'none' && !findHiddenSource(symbol.key, scope);
  if (lacksType || symbol.cause?.kind === 'undeclared')
    return `${quote(node)} is not declared in \`${procedure.name}\`.`;
  const target = parent?.kind === 'assignment' ? baseNameOf(parent.target) : undefined;
  const isFixed =
    symbol.category === 'constant' || (intentOf(symbol) === 'in' && hasAttribute(symbol, 'pointer') === 'no');
  return target === node && isFixed ? `\`${procedure.name}\` may not change ${quote(node)}.` : undefined;
}

function whyImpure(node: ir.Node, scope: Scope, procedure: Procedure): string | undefined {
  if (node.kind === 'stop' && node.verb !== 'error stop') return 'that stops the program';
  if (node.kind === 'image-control') return 'that controls images';
  if (node.kind === 'io' && effectsOf(node, scope).io.length > 0) return 'that uses a file';
  if (node.kind === 'call' || (node.kind === 'apply' && /^(function|intrinsic)$/.test(formOfApply(node, scope)))) {
    const invocation = resolveCall(node, scope);
    const isSeen = invocation.callees.every(({ symbol }) => hasExplicitInterface(symbol) === 'yes');
    if (!isSeen || isDeclaredPure(invocation) !== 'yes') return `\`${invocation.name}\` is not known to be pure there`;
  }
  if (!/^(assignment|pointer-assignment|allocation|io|call)$/.test(node.kind)) return undefined;
  const isOutside = effectsOf(node, scope).accesses.find(({ mode, storage: { root } }) => {
    const isOwn =
      isWithin(root.scope, procedure.scope) && root.category !== 'unknown' && commonBlockOf(root) === undefined;
    return mode === 'write' && !isOwn;
  });
  return isOutside && `that changes \`${isOutside.storage.root.name}\`, which is not its own`;
}

/** Labels and construct names can stand only once in a procedure, and declarations not among its statements. */
export function findUnfitLine(items: readonly ir.Item[]): ir.Node | undefined {
  const isExecutable = (item: ir.Item): boolean =>
    isAction(item) ||
    isTrivia(item) ||
    /^(do|if|select|where|forall|associate|block|macro|preprocessor-if|include)$/.test(item.kind);
  const isNamed = (line: ir.Line): boolean =>
    labelOf(line) !== undefined || ('constructName' in line && line.constructName !== undefined);
  return items.find((item) => !isExecutable(item)) ?? linesOf(items).find(isNamed) ?? findAll(items, 'label')[0];
}
