// The procedures that some code calls, by name or through a defined operator or assignment.
import type { Node } from '../ir/nodes.ts';
import { resolveCall, type Invocation } from './calls.ts';
import { formOfApply } from './designators.ts';
import { resolveAssignment, resolveOperation } from './operators.ts';
import { definitionsOf } from './procedures.ts';
import { walkScoped, type Scope } from './scope.ts';

/** Those that the node itself makes, without its operands and arguments. */
export function invocationsAt(node: Node, scope: Scope): readonly Invocation[] {
  switch (node.kind) {
    case 'call':
      return [resolveCall(node, scope)];
    case 'apply':
      return formOfApply(node, scope) === 'function' ? [resolveCall(node, scope)] : [];
    case 'operation':
    case 'unary':
      return resolveOperation(node, scope).invocations;
    case 'assignment': {
      const defined = resolveAssignment(node, scope);
      return defined ? [defined] : [];
    }
    default:
      return [];
  }
}

/** Without the calls of intrinsics, and without those of the procedures that a unit contains. */
export function listInvocations(root: Node, rootScope: Scope): Invocation[] {
  const invocations: Invocation[] = [];
  walkScoped(root, rootScope, (node, scope) => {
    for (const invocation of invocationsAt(node, scope)) invocations.push(invocation);
    return node.kind !== 'unit' || node === root;
  });
  return invocations.filter(({ callees, intrinsic }) => callees.length > 0 || !intrinsic);
}

/** The scopes of the workspace's procedures that it may run. */
export const bodiesOf = ({ callees }: Invocation): Scope[] =>
  callees.flatMap(({ symbol }) => definitionsOf(symbol) ?? []).map(({ scope }) => scope);
