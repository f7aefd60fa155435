// Where scopes begin and end. What they declare is in symbol-table.ts.
import { forEachChild } from '../ir/children.ts';
import type * as ir from '../ir/nodes.ts';
import type { Analysis } from './analysis.ts';
import { memoise, obtain, type Remembering } from './memo.ts';

/** A branch is one of SELECT TYPE or SELECT RANK. */
export type ScopeNode =
  | ir.SourceFile
  | ir.Unit
  | ir.Block
  | ir.TypeDefinition
  | ir.AssociateHeading
  | ir.ImageHeading
  | ir.SelectHeading
  | ir.Branch
  | ir.ConcurrentControl
  | ir.ImpliedDo
  | ir.StatementFunction;

export interface Scope extends Remembering {
  readonly analysis: Analysis;
  readonly node: ScopeNode;
  /** The scope around it in the text. A file's has none. */
  readonly outer?: Scope;
  /** For what an include brings in, the file that includes it. */
  readonly file: ir.SourceFile;
  readonly isInterfaceBody: boolean;
  /** For resolve.ts alone: the symbols by spelling. Nothing is asked more often, so it has a field of its own. */
  readonly resolved: Map<string, unknown>;
}

export const createFileScope = (analysis: Analysis, file: ir.SourceFile): Scope => ({
  analysis,
  node: file,
  file,
  isInterfaceBody: false,
  resolved: new Map(),
  memo: [],
});

const innerScopes = memoise<Scope, Map<ScopeNode, Scope>>(() => new Map());

/** The scope that a node opens. The node may be newly built. */
export function scopeInside(node: ScopeNode, outer: Scope): Scope {
  return obtain(innerScopes(outer), node, () => {
    const { analysis, file } = outer;
    return {
      analysis,
      node,
      outer,
      file,
      isInterfaceBody: standsInInterface(node, outer),
      resolved: new Map(),
      memo: [],
    };
  });
}

function standsInInterface(node: ScopeNode, outer: Scope): boolean {
  if (node.kind !== 'unit' || node.head?.kind !== 'procedure-heading' || outer.node.kind === 'file') return false;
  let parent = outer.analysis.parentOf(node);
  while (parent?.kind === 'branch' || parent?.kind === 'preprocessor-if') parent = outer.analysis.parentOf(parent);
  return parent?.kind === 'interface';
}

/** The scope of a child, given that of its parent. Only an associate name needs the `grandparent`. */
export function scopeOfChild(parent: ir.Node, child: ir.Node, scope: Scope, grandparent?: ir.Node): Scope {
  if (child.kind === 'unit') return scopeInside(child, scope);
  switch (parent.kind) {
    case 'block':
    case 'type-definition':
      return scopeInside(parent, scope);
    case 'associate':
    case 'image-construct':
      return child === parent.head ? scope : scopeInside(parent.head, scope);
    case 'select':
      if (child.kind !== 'branch' || parent.head.selects === 'case') return scope;
      return scopeInside(child, scopeInside(parent.head, scope));
    case 'association':
      return child === parent.name && grandparent ? scopeInside(grandparent as ScopeNode, scope) : scope;
    case 'do':
    case 'forall': {
      const { control } = parent.head;
      return child !== parent.head && control?.kind === 'concurrent-control' ? scopeInside(control, scope) : scope;
    }
    case 'forall-statement':
      return child === parent.action ? scopeInside(parent.control, scope) : scope;
    case 'concurrent-control':
      return child.kind === 'loop-control' || child === parent.mask ? scopeInside(parent, scope) : scope;
    case 'statement-function':
      return child === parent.name ? scope : scopeInside(parent, scope);
    case 'array-constructor':
    case 'data-set':
      return child.kind === 'implied-do' ? scopeInside(child, scope) : scope;
    case 'implied-do':
      // In an I/O list the index is the variable of the scope.
      return child.kind === 'implied-do' && scope.node === parent ? scopeInside(child, scope) : scope;
    default:
      return scope;
  }
}

/** `walk` with each node's scope, also for newly built nodes. `scope` is that of the root. */
export function walkScoped(
  root: ir.Node,
  scope: Scope,
  visit: (node: ir.Node, scope: Scope, parent: ir.Node | undefined) => unknown,
): void {
  if (visit(root, scope, undefined) === false) return;
  let parent = root;
  let outerScope = scope;
  let grandparent: ir.Node | undefined;
  const enter = (node: ir.Node): void => {
    const own = scopeOfChild(parent, node, outerScope, grandparent);
    if (visit(node, own, parent) === false || node.kind === 'name') return;
    const above = grandparent;
    const holder = parent;
    const holderScope = outerScope;
    grandparent = holder;
    parent = node;
    outerScope = own;
    forEachChild(node, enter);
    grandparent = above;
    parent = holder;
    outerScope = holderScope;
  };
  forEachChild(root, enter);
}

/** The scope of the nearest unit, or of the file outside any. */
export function unitScopeOf(scope: Scope): Scope {
  let current = scope;
  while (current.node.kind !== 'unit' && current.outer) current = current.outer;
  return current;
}

export function unitOfScope(scope: Scope): ir.Unit | undefined {
  const { node } = unitScopeOf(scope);
  return node.kind === 'unit' ? node : undefined;
}

/** Whether `scope` is `outer` or lies inside it. */
export function isWithin(scope: Scope, outer: Scope): boolean {
  for (let current: Scope | undefined = scope; current; current = current.outer) if (current === outer) return true;
  return false;
}

/** Whether the scope is that of a module or submodule. */
export function isModuleScope({ node }: Scope): boolean {
  return node.kind === 'unit' && (node.head?.opens === 'module' || node.head?.opens === 'submodule');
}
