// What evaluating an expression reads, and what it calls.
import { forEachChild } from '../ir/children.ts';
import type * as ir from '../ir/nodes.ts';
import { reviseAccesses, type Access, type Collector } from './access.ts';
import { unreadable } from './answer.ts';
import { collectInvocation } from './call-effects.ts';
import { resolveCall } from './calls.ts';
import { designatorOf, formOfApply, whyUnknown, type Designator } from './designators.ts';
import { findIntrinsic } from './intrinsics.ts';
import { mentionsOfMacro, visibleMacros } from './macros.ts';
import { resolveOperation } from './operators.ts';
import { resolve } from './resolve.ts';
import { scopeOfChild, type Scope } from './scope.ts';
import { holdsData, storageOf, storageOfDesignator, storageOfSymbol } from './storage.ts';
import { baseNameOf, hasRole, type FortranSymbol } from './symbol.ts';

/** Evaluates any part of a statement. */
export function collectReads(node: ir.Node | undefined, scope: Scope, into: Collector): void {
  if (!node) return;
  switch (node.kind) {
    case 'literal':
      return;
    case 'name':
    case 'apply':
    case 'component':
    case 'coindex':
      return collectReference(node, scope, into);
    case 'verbatim':
      return void into.unknowns.push({ node, cause: unreadable(node), reach: 'anything' });
    case 'operation':
    case 'unary':
      collectChildren(node, scope, into);
      for (const invocation of resolveOperation(node, scope).invocations) collectInvocation(invocation, into, true);
      return;
    case 'implied-do':
      // Its index is its own, and is gone afterwards.
      return reviseAccesses(
        into,
        () => collectChildren(node, scope, into),
        (access) => (access.storage.root.scope.node === node ? undefined : access),
      );
    case 'type-spec':
      // A kind is a constant, even where its name comes from a missing module.
      return node.base === 'character' || node.of?.kind === 'apply'
        ? collectTypeParameters(node, scope, into)
        : undefined;
    default:
      return collectChildren(node, scope, into);
  }
}

function collectChildren(node: ir.Node, scope: Scope, into: Collector): void {
  forEachChild(node, (child) => collectReads(child, scopeOfChild(node, child, scope), into));
}

function collectTypeParameters({ args = [], size, of }: ir.TypeSpec, scope: Scope, into: Collector): void {
  for (const parameter of [...args, size, ...(of?.kind === 'apply' ? of.args : [])])
    collectReads(parameter, scope, into);
}

function collectReference(node: ir.Name | ir.Apply | ir.Component | ir.Coindex, scope: Scope, into: Collector): void {
  const designator = designatorOf(node, scope);
  if (designator) {
    collectSubscripts(designator, scope, into);
    const last = designator.parts.at(-1);
    const isParameter = last?.symbol?.category === 'type-parameter';
    const storage = storageOfDesignator(designator, scope);
    const isPlain = storage && !isParameter && !storage.pointer;
    if (isPlain) into.accesses.push({ mode: 'read', storage, node, designator: node, scope });
    else addAccess(isParameter ? 'inquire' : 'read', node, scope, into);
    return;
  }
  if (node.kind !== 'apply') return collectChildren(node, scope, into);
  const form = formOfApply(node, scope);
  const isCall = form === 'function' || form === 'intrinsic' || form === 'constructor' || form === 'statement-function';
  if (isCall) collectInvocation(resolveCall(node, scope), into);
  else collectChildren(node, scope, into);
}

/** Evaluates what picks the elements of a designator. */
function collectSubscripts({ parts, substring, coindex }: Designator, scope: Scope, into: Collector): void {
  for (const { subscripts } of parts) {
    if (!subscripts) continue;
    for (const subscript of subscripts.args) collectReads(subscript, scope, into);
    if (formOfApply(subscripts, scope) === 'unknown') fearFunction(subscripts, scope, into);
  }
  substring?.args.forEach((range) => collectReads(range, scope, into));
  coindex?.args.forEach((image) => collectReads(image, scope, into));
}

/** `x(i)` may be a function, which may change its arguments and whatever is shared. */
function fearFunction(apply: ir.Apply, scope: Scope, into: Collector): void {
  const cause = whyUnknown(apply.target, scope) ?? { kind: 'undeclared', name: baseNameOf(apply)?.name ?? '' };
  into.unknowns.push({ node: apply, cause, reach: 'shared' });
  for (const argument of apply.args) {
    const storage = storageOf(argument, scope);
    if (storage) into.accesses.push({ mode: 'write', storage, node: argument, scope, cause });
  }
}

/** Records the access itself, without its subscripts. Anything but a variable is passed over. */
export function addAccess(
  mode: Access['mode'],
  expression: ir.Expression,
  scope: Scope,
  into: Collector,
  details: Partial<Access> = {},
): void {
  const name = baseNameOf(expression);
  const base = name && resolve(name, scope);
  if (base?.category === 'macro') return collectMacro(base, mode, expression, scope, into);
  const storage = details.storage ?? storageOf(expression, scope);
  if (!storage) return;
  if (base && hasRole(base, 'cray-pointee')) addCrayPointerRead(base, expression, scope, into);
  into.accesses.push({ mode, storage, node: expression, designator: expression, scope, ...details });
}

function addCrayPointerRead(pointee: FortranSymbol, node: ir.Node, scope: Scope, into: Collector): void {
  const group = pointee.declarations.find(({ role }) => role === 'cray-pointee')?.group;
  const pointer = group?.kind === 'object-set' ? group.objects[0] : undefined;
  if (pointer?.kind !== 'name') return;
  into.accesses.push({ mode: 'read', storage: storageOfSymbol(resolve(pointer, pointee.scope)), node, scope });
}

/** A macro that is only read, and mentions only data and pure intrinsics, reads that data. Any other is feared. */
function collectMacro(macro: FortranSymbol, mode: Access['mode'], node: ir.Node, scope: Scope, into: Collector): void {
  const macros = visibleMacros(scope);
  const pastes = macros.get(macro.name)?.some(({ body }) => body.includes('##'));
  let isUnderstood = mode !== 'write' && !pastes;
  for (const word of mentionsOfMacro(macro.name, macros)) {
    const symbol = resolve(word, scope);
    if (symbol.category === 'intrinsic') isUnderstood &&= findIntrinsic(symbol.key, 'function')?.isPure === true;
    else if (symbol.category !== 'constant') isUnderstood &&= holdsData(symbol) && symbol.declarations.length > 0;
    if (holdsData(symbol)) into.accesses.push({ mode: 'read', storage: storageOfSymbol(symbol), node, scope });
  }
  if (!isUnderstood) into.unknowns.push({ node, cause: { kind: 'macro', name: macro.name, node }, reach: 'anything' });
}

/** Evaluates what picks a variable, but not the variable. An expression that is no variable is evaluated whole. */
export function collectAddress(expression: ir.Expression, scope: Scope, into: Collector): boolean {
  const designator = designatorOf(expression, scope);
  if (designator) collectSubscripts(designator, scope, into);
  else collectReads(expression, scope, into);
  return designator !== undefined;
}

/** Defines a variable, as an assignment or a READ does. */
export function collectWrite(
  target: ir.Expression,
  scope: Scope,
  into: Collector,
  details: Partial<Access> = {},
): void {
  if (collectAddress(target, scope, into)) return addAccess('write', target, scope, into, details);
  // What is left is a macro with arguments, or a function that returns a pointer.
  const name = baseNameOf(target);
  const isMacro = name !== undefined && resolve(name, scope).category === 'macro';
  const cause = { kind: isMacro ? 'macro' : 'aliasing', name: name?.name ?? '', node: target } as const;
  into.unknowns.push({ node: target, cause, reach: isMacro ? 'anything' : 'shared' });
}
