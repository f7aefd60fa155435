// Cuts in the executable part, and in the layout. None of them takes a declaration from a name that stays.
import type { Analysis } from '../../analysis/analysis.ts';
import { workspaceMacros } from '../../analysis/macros.ts';
import { isConditionalLine, isConstruct, isRemark, isStatement, keyOf } from '../../ir/kinds.ts';
import type { Associate, Item, Node, PreprocessorIf } from '../../ir/nodes.ts';
import { findAll, linesOf, walk } from '../../ir/walk.ts';
import type { Cut } from './cut.ts';

export const cutRemarks = (analysis: Analysis): Cut[] =>
  linesOf(analysis.program)
    .filter(isRemark)
    .map((line) => ({ remove: [line] }));

/** The statements, constructs and later branches that stand `depth` constructs deep in an executable part. */
export function cutStatements(analysis: Analysis, depth: number): Cut[] {
  let level: readonly Node[] = findAll(analysis.program, 'unit').flatMap(({ body }) => body);
  for (let at = 0; at < depth; at++) level = level.flatMap(listInside);
  return level.filter(canGoAlone).map((node) => ({ remove: [node] }));
}

function listInside(node: Node): readonly Node[] {
  if (node.kind === 'branch') return node.body;
  if (!isConstruct(node)) return [];
  const branches = 'branches' in node ? node.branches : [];
  if (node.kind === 'select') return branches;
  const [first, ...later] = branches;
  return 'body' in node ? node.body : [...(first?.body ?? []), ...later];
}

const canGoAlone = (node: Node): boolean => !/^(directive|entry|format)$/.test(node.kind) && !isConditionalLine(node);

/** Puts what a construct holds in its place. */
export function cutWrappers(analysis: Analysis): Cut[] {
  const cuts: Cut[] = [];
  walk(analysis.program, (node) => {
    const contents = findContents(analysis, node);
    if (contents) cuts.push({ unwrap: { node, contents } });
    return !isStatement(node);
  });
  return cuts;
}

function findContents(analysis: Analysis, node: Node): readonly Item[] | undefined {
  switch (node.kind) {
    case 'do':
    case 'forall':
    case 'image-construct':
      return node.body;
    case 'block':
      return node.specification.length === 0 ? node.body : undefined;
    case 'associate':
      return listIdleAssociations(node).length === node.head.associations.length ? node.body : undefined;
    case 'select':
      return node.head.selects === 'case' ? node.branches.flatMap(({ body }) => body) : undefined;
    case 'if':
    case 'where':
      return node.branches.flatMap(({ body }) => body);
    case 'if-statement':
    case 'where-statement':
      return [node.action];
    case 'preprocessor-if':
      return findPlainBranch(analysis, node);
    default:
      return undefined;
  }
}

/** The branch that a build without `-D` takes. Another might never have compiled. */
function findPlainBranch(analysis: Analysis, { branches }: PreprocessorIf): readonly Item[] | undefined {
  if (branches.every(({ body }) => body.length === 0)) return [];
  for (const { head, body } of branches) {
    if (head.command === 'else') return body;
    const [, negation, name] = /^(!?)\s*(?:defined[\s(]+)?([a-z]\w*)[\s)]*$/i.exec(head.argument) ?? [];
    if (name === undefined || workspaceMacros(analysis).has(name)) return undefined;
    if (head.command.endsWith('ndef') || negation) return body;
  }
  return [];
}

function listIdleAssociations({ head, body }: Associate): Node[] {
  const used = new Set(findAll(body, 'name').map(keyOf));
  return head.associations.filter(({ name }) => name && !used.has(keyOf(name)));
}

export const cutAssociations = (analysis: Analysis): Cut[] =>
  findAll(analysis.program, 'associate').flatMap((construct) => {
    const idle = listIdleAssociations(construct);
    const spare = idle.length === construct.head.associations.length ? idle.slice(1) : idle;
    return spare.map((association) => ({ remove: [association] }));
  });

/** Joins continued lines, drops the comments on them, and drops a CONTAINS that nothing follows. */
export function cutLayout(analysis: Analysis): Cut[] {
  const cuts: Cut[] = [];
  walk(analysis.program, (node) => {
    if ('contains' in node && node.contains && node.members.length === 0) cuts.push({ remove: [node.contains] });
    if (!isStatement(node)) return true;
    const chunk = node.origin?.line.chunk;
    const isContinued = chunk !== undefined && chunk.endLine - chunk.firstLine > 1;
    if ((isContinued || node.comment !== undefined) && !node.variants) {
      cuts.push({ update: { node, change: () => ({ ...node, origin: undefined, comment: undefined }) } });
    }
    return false;
  });
  return cuts;
}
