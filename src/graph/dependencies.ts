// What each item uses.
import type { Analysis } from '../analysis/analysis.ts';
import { resolveCall, type Invocation } from '../analysis/calls.ts';
import { derivedTypeOf, resolveTypeName } from '../analysis/derived-types.ts';
import { formOfApply } from '../analysis/designators.ts';
import { findSpecifics } from '../analysis/generics.ts';
import { findIncluded, itemsOfIncluded, linkingLinesOf } from '../analysis/includes.ts';
import { memoise } from '../analysis/memo.ts';
import { resolveAssignment, resolveOperation } from '../analysis/operators.ts';
import { resolve } from '../analysis/resolve.ts';
import { walkScoped, type Scope } from '../analysis/scope.ts';
import { baseNameOf, hasRole } from '../analysis/symbol.ts';
import { isLine, withoutKeyword } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import type { EdgeKind } from './graph.ts';
import { findImported, findNeededModules } from './imports.ts';
import { holdsItems, type Item } from './items.ts';
import { findBehindBinding, findDefinedProcedures, findInvoked, findProcedures, findTypes } from './targets.ts';

export interface Dependency {
  readonly target: Item;
  readonly kind: EdgeKind;
  /** The statement that gives rise to it. */
  readonly node?: ir.Node;
}

/** Those of its own statements, without the procedures that it contains. */
export const dependenciesOf = memoise((item: Item): readonly Dependency[] => {
  const { kind, scope, node, symbol, owner } = item;
  const link = (targets: readonly Item[], edge: EdgeKind): Dependency[] =>
    targets.map((target) => ({ target, kind: edge, node }));
  if (!scope || !node) return [];
  if (node.kind === 'entry' && owner) return link([owner], 'call');
  if (item.route) return link(item.route, 'binding');
  if (!symbol) return new Survey(item).run(node, scope);
  if (kind === 'binding') return link(findBehindBinding(symbol), 'binding');
  if (kind === 'interface') {
    const specifics = hasRole(symbol, 'generic') ? findSpecifics([symbol]) : [symbol];
    return link(specifics.flatMap(findProcedures), 'binding');
  }
  const finalizers = derivedTypeOf(symbol)?.finalizers ?? [];
  return [...new Survey(item).run(node, scope), ...link(finalizers.flatMap(findProcedures), 'binding')];
});

const mentionsOperators = memoise((file: ir.SourceFile): boolean =>
  linkingLinesOf(file).some(
    (line) =>
      (line.kind === 'interface-heading' && line.generic?.kind === 'generic-spec') ||
      (line.kind === 'generic' && line.spec.kind === 'generic-spec'),
  ),
);

/** Most code defines none, which spares working out the type of every operand. */
const definesOperators = memoise(({ program }: Analysis): boolean => program.files.some(mentionsOperators));

/** One walk over the statements of a unit or type. */
class Survey {
  readonly #item: Item;
  readonly #found: Dependency[] = [];
  readonly #included = new Set<ir.SourceFile>();
  #line: ir.Node | undefined;

  constructor(item: Item) {
    this.#item = item;
  }

  run(root: ir.Node, scope: Scope): Dependency[] {
    walkScoped(root, scope, (node, own, parent) => this.#visit(node, own, parent));
    return this.#found;
  }

  #add(targets: readonly Item[], kind: EdgeKind): void {
    for (const target of targets) this.#found.push({ target, kind, node: this.#line });
  }

  #visit(node: ir.Node, scope: Scope, parent: ir.Node | undefined): boolean {
    if (node.kind === 'name') return false;
    if (isLine(node)) this.#line = node;
    const isRoot = node === this.#item.node;
    switch (node.kind) {
      case 'unit':
        // An interface body only describes a procedure that is defined elsewhere.
        return isRoot;
      case 'type-definition':
        return isRoot || !holdsItems(scope);
      case 'use':
        this.#add(findImported(node, scope, this.#item), 'import');
        return false;
      case 'unit-heading':
        this.#add(findNeededModules(node, scope), 'import');
        return false;
      case 'include':
      case 'preprocessor-line':
        this.#enterInclude(node, scope);
        return false;
      case 'directive':
      case 'binding':
        return false;
      case 'type-spec':
        if (['type', 'class', 'derived', 'record'].includes(node.base)) this.#addType(node.of, scope);
        return true;
      case 'attribute':
        if (node.name === 'extends') this.#addType(node.args?.[0], scope);
        return true;
      case 'call':
        this.#addCall(node, scope);
        return true;
      case 'apply':
        if (parent?.kind !== 'type-spec' || parent.of !== node) this.#addReference(node, scope);
        return true;
      case 'pointer-assignment':
        this.#addPassed(node.value, scope);
        return true;
      case 'entity':
        if (node.pointsTo && node.initial) this.#addPassed(node.initial, scope);
        return true;
      case 'operation':
      case 'unary':
        if (definesOperators(scope.analysis)) resolveOperation(node, scope).invocations.forEach(this.#addInvocation);
        return true;
      case 'assignment':
        if (definesOperators(scope.analysis)) this.#addInvocation(resolveAssignment(node, scope));
        return true;
      default:
        return true;
    }
  }

  #enterInclude(line: ir.Line, scope: Scope): void {
    const file = findIncluded(scope.analysis, line)?.file;
    if (!file || this.#included.has(file)) return;
    this.#included.add(file);
    for (const item of itemsOfIncluded(file)) this.run(item, scope);
  }

  #addType(reference: ir.Node | undefined, scope: Scope): void {
    const name = reference && baseNameOf(reference);
    if (name) this.#add(findTypes(resolveTypeName(name, scope)), 'type');
  }

  readonly #addInvocation = (invocation: Invocation | undefined): void => {
    for (const target of invocation ? findInvoked(invocation) : []) {
      this.#add([target], target.kind === 'type' ? 'type' : 'call');
    }
  };

  #addCall(node: ir.Call | ir.Apply, scope: Scope): void {
    this.#addInvocation(resolveCall(node, scope));
    for (const argument of node.args) this.#addPassed(argument, scope);
  }

  #addReference(apply: ir.Apply, scope: Scope): void {
    const form = formOfApply(apply, scope);
    if (form === 'function' || form === 'constructor') return this.#addCall(apply, scope);
    if (form !== 'unknown' && form !== 'intrinsic') return;
    // It may as well be an array of a missing module, so it counts only if the workspace has such a function.
    if (form === 'unknown' && apply.target.kind === 'name') {
      this.#add(findDefinedProcedures(resolve(apply.target, scope)), 'call');
    }
    for (const argument of apply.args) this.#addPassed(argument, scope);
  }

  #addPassed(argument: ir.Expression, scope: Scope): void {
    const value = withoutKeyword(argument);
    if (value.kind !== 'name') return;
    const symbol = resolve(value, scope);
    const isSpecific = symbol.category === 'procedure' || hasRole(symbol, 'procedure');
    if (isSpecific) this.#add(findProcedures(symbol), 'argument');
  }
}
