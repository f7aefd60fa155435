// A statement's nodes as flat lists. A statement outlives many versions of its tree, and a list is far quicker to go
// through again than the statement is to walk.
import { forEachChild } from './children.ts';
import { isStatement } from './kinds.ts';
import type { Kind, Name, Node, Statement } from './nodes.ts';

export interface Contents {
  /** All below the statement, in the order of a walk. */
  readonly nodes: readonly Node[];
  readonly names: readonly Name[];
  /** It is all Fortran that we can read, and all its names resolve in the scope that it stands in. */
  readonly isPlain: boolean;
  /** It is or holds a CYCLE or an EXIT, or refers to a label. */
  readonly hasJump: boolean;
}

const UNPLAIN_KINDS: ReadonlySet<Kind> = new Set([
  'association',
  'concurrent-control',
  'implied-do',
  'statement-function',
  'include',
  'macro',
  'unparsed',
  'verbatim',
]);

const isJump = ({ kind }: Node): boolean => kind === 'label' || kind === 'cycle' || kind === 'exit';

const NO_CONTENTS: Contents = { nodes: [], names: [], isPlain: true, hasJump: false };

const known = new WeakMap<Statement, Contents>();

export function contentsOf(statement: Statement): Contents {
  // A fifth of all statements.
  if (statement.kind === 'end' && !statement.name && !statement.args && !statement.variants) return NO_CONTENTS;
  let contents = known.get(statement);
  if (!contents) known.set(statement, (contents = listContents(statement)));
  return contents;
}

/** For a visitor that can take a plain statement whole, and so spare the walk through it. */
export function plainContentsOf(node: Node): Contents | undefined {
  const contents = isStatement(node) ? contentsOf(node) : undefined;
  return contents?.isPlain ? contents : undefined;
}

function listContents(statement: Statement): Contents {
  const nodes: Node[] = [];
  const names: Name[] = [];
  let isPlain = !UNPLAIN_KINDS.has(statement.kind);
  let hasJump = isJump(statement);
  const add = (node: Node): void => {
    nodes.push(node);
    if (node.kind === 'name') {
      names.push(node);
      return;
    }
    if (UNPLAIN_KINDS.has(node.kind)) isPlain = false;
    hasJump ||= isJump(node);
    forEachChild(node, add);
  };
  forEachChild(statement, add);
  // A list that grew by pushing has room to spare, which a copy drops.
  return { nodes: nodes.slice(), names: names.slice(), isPlain, hasJump };
}
