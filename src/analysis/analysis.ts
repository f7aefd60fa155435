import type { Node, Program, SourceFile } from '../ir/nodes.ts';
import { parentsIn, type Parents } from '../ir/parents.ts';
import { memoise, obtain, type Remembering } from './memo.ts';
import { createFileScope, scopeOfChild, type Scope } from './scope.ts';

/** One version of the program. All else in this folder is functions that take it, or one of its scopes. */
export interface Analysis extends Remembering {
  readonly program: Program;
  /** Undefined for a node that is not in this version of the tree. */
  parentOf(node: Node): Node | undefined;
  fileOf(node: Node): SourceFile | undefined;
  /** The scope in which the node's names resolve. For a unit, its own. Throws for a node that is not in the tree. */
  scopeOf(node: Node): Scope;
}

const filesByName = memoise((program: Program) => new Map(program.files.map((file) => [file.name, file])));

function findSourceName(node: Node): string | undefined {
  if ('origin' in node && node.origin) return node.origin.line.chunk.source.name;
  if ('head' in node && node.head) return findSourceName(node.head);
  const first = node.kind === 'unit' ? (node.specification[0] ?? node.body[0]) : 'branches' in node && node.branches[0];
  return first ? findSourceName(first) : undefined;
}

/** Costs nothing: everything is worked out when it is first asked for. */
export function analyse(program: Program): Analysis {
  const fileScopes = new Map<SourceFile, Scope>();
  let recent: { file: SourceFile; parents: Parents } | undefined;
  /** Neighbours are mostly asked about in turn. */
  let holder: { node: Node; scope: Scope } | undefined;

  function fileOf(node: Node): SourceFile | undefined {
    if (node.kind === 'file') return node;
    if (node.kind === 'program') return undefined;
    if (recent?.parents.get(node)) return recent.file;
    const holdsNode = (file: SourceFile): boolean => parentsIn(file).get(node) !== undefined;
    const likely = filesByName(program).get(findSourceName(node) ?? '');
    const file = likely && holdsNode(likely) ? likely : program.files.find(holdsNode);
    if (file) recent = { file, parents: parentsIn(file) };
    return file;
  }

  function parentOf(node: Node): Node | undefined {
    if (node.kind === 'file') return program;
    return recent?.parents.get(node) ?? (fileOf(node) && recent?.parents.get(node));
  }

  function scopeOf(node: Node): Scope {
    if (node.kind === 'file') return obtain(fileScopes, node, () => createFileScope(analysis, node));
    const parent = parentOf(node);
    if (!parent) throw new Error(`A scope was asked for a ${node.kind} that is not in the analysed program.`);
    const grandparent = parent.kind === 'association' ? parentOf(parent) : undefined;
    if (parent !== holder?.node) holder = { node: parent, scope: scopeOf(parent) };
    return scopeOfChild(parent, node, holder.scope, grandparent);
  }

  const analysis: Analysis = { program, parentOf, fileOf, scopeOf, memo: [] };
  return analysis;
}
