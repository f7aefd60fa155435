import type { Analysis } from '../../analysis/analysis.ts';
import { workspaceMacros } from '../../analysis/macros.ts';
import { obtain } from '../../analysis/memo.ts';
import { childAt, isList } from '../../ir/children.ts';
import { Edits } from '../../ir/edits.ts';
import { isRemark } from '../../ir/kinds.ts';
import type { Kind, Node, SourceFile } from '../../ir/nodes.ts';
import { printFile } from '../../print/print-file.ts';
import type { Workspace } from '../workspace.ts';

/** One way to make the code smaller. Its nodes are those of the tree in which it was found. */
export interface Cut {
  readonly remove?: readonly Node[];
  /** A construct, and what it held that takes its place. */
  readonly unwrap?: { readonly node: Node; readonly contents: readonly Node[] };
  /** `change` gets the node as earlier cuts left it. */
  readonly update?: { readonly node: Node; readonly change: (current: Node) => Node };
}

/** The nodes that can't stand once this list of theirs is empty. */
const ESSENTIAL_LISTS: Partial<Record<Kind, string>> = {
  declaration: 'entities',
  binding: 'entities',
  parameter: 'entities',
  'attribute-statement': 'items',
  'common-block': 'entities',
  common: 'blocks',
  namelist: 'groups',
  data: 'sets',
  equivalence: 'sets',
  import: 'names',
  final: 'names',
  'procedure-list': 'names',
  enum: 'body',
};

export function applyCuts(workspace: Workspace, analysis: Analysis, cuts: readonly Cut[]): Workspace {
  const edits = new Map<SourceFile | undefined, Edits>();
  const editOf = (node: Node): ReturnType<Edits['for']> =>
    obtain(edits, analysis.fileOf(node), () => new Edits()).for(node);
  for (const { unwrap, update } of cuts) {
    if (unwrap) editOf(unwrap.node).replacement = unwrap.contents;
    if (update) editOf(update.node).updates.push(update.change);
  }
  for (const node of addEmptied(analysis, new Set(cuts.flatMap(({ remove = [] }) => remove)))) {
    editOf(node).replacement = [];
  }
  const macros = new Set(workspaceMacros(analysis).keys());
  const files = workspace.files.map((given, index) => {
    const file = analysis.program.files[index];
    const edited = file && edits.get(file)?.applyTo(file);
    return edited ? { ...given, text: printFile(edited, { macros }).text } : given;
  });
  return { ...workspace, files };
}

/** Adds the nodes that the removed ones leave empty. */
function addEmptied(analysis: Analysis, removed: Set<Node>): Set<Node> {
  // A set's iterator also meets what is added on the way.
  for (const node of removed) {
    const parent = analysis.parentOf(node);
    if (!parent || removed.has(parent)) continue;
    const key = parent.kind === 'use' && parent.only ? 'items' : ESSENTIAL_LISTS[parent.kind];
    const list = key === undefined ? undefined : childAt(parent, key);
    if (isList(list) && list.every((sibling) => removed.has(sibling) || isRemark(sibling))) removed.add(parent);
  }
  return removed;
}
