// What each kind of statement and construct does.
import { forEachChild } from '../ir/children.ts';
import { isConstruct, isStatement, keyOf } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { readingsOf } from '../ir/walk.ts';
import { reviseAccesses, weaken, type Collector } from './access.ts';
import { hasAttribute, intentOf } from './attributes.ts';
import { collectInvocation } from './call-effects.ts';
import { resolveCall } from './calls.ts';
import { findMember, isFinalizable, typesWithin, whyIncomplete } from './derived-types.ts';
import { symbolOfPart } from './designators.ts';
import { addAccess, collectAddress, collectReads, collectWrite } from './expression-effects.ts';
import { whyUnreadable } from './guards.ts';
import { findIncluded, itemsOfIncluded } from './includes.ts';
import { collectInputOutput } from './io-effects.ts';
import { resolveAssignment } from './operators.ts';
import { rankOf } from './ranks.ts';
import { resolve } from './resolve.ts';
import { scopeInside, scopeOfChild, type Scope } from './scope.ts';
import { declaredLengthOf } from './shapes.ts';
import { storageOf } from './storage.ts';
import { declaredSymbols } from './symbol-table.ts';
import { typeOf, typeOfSymbol, type Type } from './types.ts';
import { readUnreadFunction } from './unread-functions.ts';

const NONE: ReadonlySet<ir.SourceFile> = new Set();

/** `open` holds the included files that we are inside. */
export function collectEffects(node: ir.Node, scope: Scope, into: Collector, open = NONE): void {
  if (node.kind === 'unit' || node.kind === 'block') return collectScopingUnit(node, scope, into, open);
  if (node.kind === 'interface' || node.kind === 'type-definition' || node.kind === 'enum' || node.kind === 'structure')
    return;
  if (isConstruct(node) || node.kind === 'branch') {
    const gather = (): void =>
      forEachChild(node, (child) => collectEffects(child, scopeOfChild(node, child, scope), into, open));
    return node.kind === 'where' ? reviseAccesses(into, gather, weaken) : gather();
  }
  const defined = node.kind === 'unparsed' ? readUnreadFunction(node) : undefined;
  if (defined && resolve(defined.name, scope).category === 'statement-function') return;
  const cause = whyUnreadable(scope.analysis, node);
  if (cause) return void into.unknowns.push({ node, cause, reach: 'anything' });
  const file = findIncluded(scope.analysis, node)?.file;
  if (file && !open.has(file)) {
    for (const item of itemsOfIncluded(file)) collectEffects(item, scope, into, new Set([...open, file]));
  } else if (node.kind === 'directive') collectDirective(node, scope, into);
  else if (!isStatement(node)) collectReads(node, scope, into);
  else if (!node.variants) collectStatement(node, scope, into);
  else {
    const gather = (): void => readingsOf(node).forEach((reading) => collectStatement(reading, scope, into));
    reviseAccesses(into, gather, weaken);
  }
}

function collectScopingUnit(
  node: ir.Unit | ir.Block,
  outer: Scope,
  into: Collector,
  open: ReadonlySet<ir.SourceFile>,
): void {
  const scope = outer.node === node ? outer : scopeInside(node, outer);
  for (const item of node.specification) collectSpecification(item, scope, into, open);
  for (const item of node.body) collectEffects(item, scope, into, open);
  if (node.kind === 'block') collectFinalizers(scope, into);
}

/** Among the declarations, what we can't read runs nothing. */
export function collectSpecification(item: ir.Item, scope: Scope, into: Collector, open = NONE): void {
  if (item.kind === 'preprocessor-if') {
    for (const branch of item.branches) for (const inner of branch.body) collectSpecification(inner, scope, into, open);
  } else if (!whyUnreadable(scope.analysis, item)) collectEffects(item, scope, into, open);
}

/** The FINAL procedures that run when a procedure or BLOCK ends. */
export function collectFinalizers(scope: Scope, into: Collector): void {
  for (const symbol of declaredSymbols(scope).values()) {
    const isFinalized = symbol.category === 'variable' && (!symbol.isDummy || intentOf(symbol) === 'out');
    const node = symbol.declarations[0]?.name;
    if (isFinalized && node && hasAttribute(symbol, 'pointer') === 'no')
      fearFinalizer(typeOfSymbol(symbol), node, into);
  }
}

function fearFinalizer(type: Type | undefined, node: ir.Node, into: Collector): void {
  const derived = type?.derived;
  if (!derived || isFinalizable(derived) === 'no') return;
  const missing = isFinalizable(derived) === 'yes' ? undefined : typesWithin(derived).map(whyIncomplete).find(Boolean);
  into.unknowns.push({ node, cause: missing ?? { kind: 'indirect-call', name: derived.name, node }, reach: 'shared' });
}

/** The clauses whose arguments are evaluated, rather than named. */
const EVALUATED_CLAUSES = /^(if|final|priority|schedule|grainsize|async|wait|num_\w+|vector_length|thread_limit)$/i;

function collectDirective({ sentinel, clauses }: ir.Directive, scope: Scope, into: Collector): void {
  if (sentinel !== '$omp' && sentinel !== '$acc') return;
  for (const { name, args = [] } of clauses) {
    if (EVALUATED_CLAUSES.test(name)) for (const argument of args) collectReads(argument, scope, into);
  }
}

function collectStatement(node: ir.Statement, scope: Scope, into: Collector): void {
  const read = (part: ir.Node | undefined): void => collectReads(part, scope, into);
  switch (node.kind) {
    case 'assignment':
      return collectAssignment(node, scope, into);
    case 'pointer-assignment':
      if (collectAddress(node.value, scope, into)) addAccess('inquire', node.value, scope, into);
      return collectStatusChange(node.target, scope, into);
    case 'call':
      node.launch?.forEach(read);
      return collectInvocation(resolveCall(node, scope), into);
    case 'io':
      return collectInputOutput(node, scope, into);
    case 'allocation':
      return collectAllocation(node, scope, into);
    case 'image-control':
    case 'image-heading':
      return void into.unknowns.push({ node, cause: { kind: 'volatile', name: 'coarray', node }, reach: 'anything' });
    case 'stop':
      read(node.code);
      read(node.quiet);
      return void (node.verb === 'pause' ? into.io : into.stops).push(node);
    case 'assign-label':
      return collectWrite(node.variable, scope, into, { defines: true });
    case 'if-statement':
      read(node.condition);
      return reviseAccesses(into, () => collectEffects(node.action, scope, into), weaken);
    case 'where-statement':
    case 'forall-statement':
      if (node.kind === 'where-statement') read(node.mask);
      else collectControl(node.control, scope, into);
      return reviseAccesses(
        into,
        () => collectEffects(node.action, scopeOfChild(node, node.action, scope), into),
        weaken,
      );
    case 'do-heading':
    case 'forall-heading':
      return collectControl(node.control, scope, into);
    case 'select-heading':
      return node.selects === 'case'
        ? read(node.association.selector)
        : collectSelectors([node.association], scope, into);
    case 'associate-heading':
      return collectSelectors(node.associations, scope, into);
    case 'declaration':
      read(node.type);
      for (const { name, args } of node.attributes) if (name === 'dimension') args?.forEach(read);
      for (const { shape, length } of node.entities) {
        shape?.forEach(read);
        read(length);
      }
      return;
    case 'attribute-statement':
      for (const item of node.items) if (item.kind === 'entity') item.shape?.forEach(read);
      return;
    case 'return':
      return read(node.alternate);
    case 'computed-goto':
      return read(node.selector);
    case 'assigned-goto':
      return read(node.variable);
    case 'arithmetic-if':
      return read(node.value);
    case 'if-heading':
    case 'else':
      return read(node.condition);
    case 'where-heading':
    case 'else-where':
      return read(node.mask);
    default:
      // The other statements declare, mark a place or jump, and touch no data.
      return;
  }
}

function collectControl(control: ir.DoHeading['control'], scope: Scope, into: Collector): void {
  if (!control || control.kind === 'while-control') return collectReads(control, scope, into);
  const inner = control.kind === 'concurrent-control' ? scopeInside(control, scope) : scope;
  for (const { index, start, stop, step } of control.kind === 'loop-control' ? [control] : control.ranges) {
    for (const bound of [start, stop, step]) collectReads(bound, scope, into);
    collectWrite(index, inner, into, { defines: true });
  }
  if (control.kind === 'concurrent-control') collectReads(control.mask, inner, into);
}

/** A variable is not read by being given a name; its uses under that name are. */
function collectSelectors(associations: readonly ir.Association[], scope: Scope, into: Collector): void {
  for (const { selector } of associations) {
    if (collectAddress(selector, scope, into)) addAccess('inquire', selector, scope, into);
  }
}

/** Whether assigning to a whole variable may allocate it anew. */
export function mayReallocate({ target, value }: ir.Assignment, scope: Scope): boolean {
  if (target.kind !== 'name' && target.kind !== 'component') return false;
  const symbol = symbolOfPart(target, scope);
  if (symbol && hasAttribute(symbol, 'allocatable') === 'no') return false;
  // An array that is given a scalar keeps its shape, but not a deferred length or a dynamic type.
  const type = typeOf(target, scope);
  const keepsLength = type?.base !== 'character' || (symbol && declaredLengthOf(symbol)?.length.kind) !== 'range';
  return !(rankOf(target, scope) && rankOf(value, scope) === 0 && keepsLength && !type?.isPolymorphic);
}

function collectAssignment(node: ir.Assignment, scope: Scope, into: Collector): void {
  const defined = resolveAssignment(node, scope);
  if (defined) collectInvocation(defined, into);
  else collectReads(node.value, scope, into);
  if (defined && !defined.cause && defined.callees.length === 1 && typeOf(node.target, scope)?.derived === undefined)
    return;
  collectWrite(node.target, scope, into, { defines: !defined, reshapes: mayReallocate(node, scope) });

  const type = typeOf(node.target, scope);
  if (defined || !type?.derived) return;
  fearFinalizer(type, node, into);
  // An intrinsic assignment of a structure calls the bound assignments of its components.
  const bound = typesWithin(type.derived).find((inner) => inner !== type.derived && findMember(inner, 'assignment(=)'));
  if (bound) into.unknowns.push({ node, cause: { kind: 'indirect-call', name: bound.name, node }, reach: 'shared' });
}

/** The bounds in `p(1:n) => x` and `allocate (a(n))` are read, and pick no elements. */
function collectStatusChange(written: ir.Expression, scope: Scope, into: Collector): void {
  let object = written;
  while (object.kind === 'apply' || object.kind === 'coindex') {
    for (const bound of object.args) collectReads(bound, scope, into);
    object = object.target;
  }
  collectWrite(object, scope, into, { storage: storageOf(object, scope, true), defines: true, reshapes: true });
}

function collectAllocation(node: ir.Allocation, scope: Scope, into: Collector): void {
  collectReads(node.type, scope, into);
  const options = node.args.filter((argument) => argument.kind === 'keyword-argument');
  const isReturned = ({ keyword }: ir.KeywordArgument): boolean => /^(stat|errmsg)$/.test(keyOf(keyword));
  for (const option of options) if (!isReturned(option)) collectReads(option.value, scope, into);
  for (const object of node.args) {
    if (object.kind === 'keyword-argument') continue;
    if (node.verb === 'deallocate') {
      const type = typeOf(object, scope);
      // A finalizer sees the value.
      if (type?.derived && isFinalizable(type.derived) !== 'no') collectReads(object, scope, into);
      fearFinalizer(type, node, into);
    }
    // Whether it is allocated decides whether the statement succeeds.
    if (node.verb !== 'nullify') addAccess('inquire', object.kind === 'apply' ? object.target : object, scope, into);
    collectStatusChange(object, scope, into);
  }
  for (const option of options.filter(isReturned)) {
    collectWrite(option.value, scope, into, { defines: keyOf(option.keyword) === 'stat' });
  }
}
