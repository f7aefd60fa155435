import type { Analysis } from '../../analysis/analysis.ts';
import { isConstruct } from '../../ir/kinds.ts';
import type { Node } from '../../ir/nodes.ts';
import { ConstructNode, LoopNode } from './construct-handles.ts';
import { FileNode, WorkspaceNode } from './container-handles.ts';
import { ExpressionNode } from './expression-handle.ts';
import { isExpression } from './kinds.ts';
import { BaseNode } from './node-handle.ts';
import { AssignmentNode, CallNode, DeclarationNode, PragmaNode } from './statement-handles.ts';
import { SymbolView } from './symbol-handle.ts';
import { Tree, type Host } from './tree.ts';
import { UnitNode } from './unit-handle.ts';

export const HANDLE_CLASSES: Partial<Record<Node['kind'], typeof BaseNode>> = {
  program: WorkspaceNode,
  file: FileNode,
  unit: UnitNode,
  assignment: AssignmentNode,
  'pointer-assignment': AssignmentNode,
  call: CallNode,
  do: LoopNode,
  branch: ConstructNode,
  'if-statement': ConstructNode,
  'where-statement': ConstructNode,
  'forall-statement': ConstructNode,
  declaration: DeclarationNode,
  use: DeclarationNode,
  'type-definition': DeclarationNode,
  directive: PragmaNode,
  'type-spec': ExpressionNode,
};

function classOf(node: Node): typeof BaseNode {
  const own = HANDLE_CLASSES[node.kind];
  if (own) return own;
  if (isExpression(node)) return ExpressionNode;
  return isConstruct(node) ? ConstructNode : BaseNode;
}

export const openTree = (host: Host, analysis: Analysis): Tree =>
  new Tree(host, analysis, {
    node: (tree, cell) => new (classOf(cell.shell))(tree, cell),
    symbol: (tree, symbol, owner) => new SymbolView(tree, symbol, owner),
  });
