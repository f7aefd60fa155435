// Text to nodes, read as what may stand in a given place.
import { workspaceMacros } from '../../analysis/macros.ts';
import { childAt, isList } from '../../ir/children.ts';
import { isLine, isStatement } from '../../ir/kinds.ts';
import type { Item, Line, Node } from '../../ir/nodes.ts';
import { rewriteAll } from '../../ir/rewrite.ts';
import { findAll, findFirst, linesOf } from '../../ir/walk.ts';
import { DEFAULT_LAYOUT } from '../../print/regenerate.ts';
import { lineAt } from '../../source/source-text.ts';
import { parseFile } from '../../syntax/parse-file.ts';
import type { Cell } from './cell.ts';
import { isExpression } from './kinds.ts';
import { keepGivenText } from './text.ts';
import type { Tree } from './tree.ts';

/** A field of a cell, and what stands there now, if anything. */
export interface Slot {
  readonly parent: Cell;
  readonly key: string;
  readonly old?: Node;
}

/** The code to write around a text, and the field of the first node of a kind in which the text's nodes end up. */
type Frame = readonly [before: string, after: string, kind: Node['kind'], key: string];

const ARGUMENTS: Frame = ['call x(', ')', 'call', 'args'];
const PART_FRAMES: Partial<Record<Node['kind'], Frame>> = {
  identifier: ['x = x%', '', 'component', 'member'],
  label: ['go to ', '', 'goto', 'target'],
  'type-spec': ['', ' :: x', 'declaration', 'type'],
  attribute: ['real, ', ' :: x', 'declaration', 'attributes'],
  entity: ['real :: ', '', 'declaration', 'entities'],
  'use-item': ['use x, only: ', '', 'use', 'items'],
  'loop-control': ['do ', '\nend do', 'do-heading', 'control'],
  association: ['associate (', ')\nend associate', 'associate-heading', 'associations'],
  clause: ['!$omp ', '', 'directive', 'clauses'],
};
const COMPONENT: Frame = ['type x\nreal :: ', '\nend type', 'declaration', 'entities'];
const PREFIXES: Frame = ['', ' function x()\nend', 'procedure-heading', 'prefixes'];
const LIST_FRAMES: Partial<Record<string, Frame>> = {
  'type-definition body': ['type x\n', '\nend type', 'type-definition', 'body'],
  'type-definition members': ['type x\ncontains\n', '\nend type', 'type-definition', 'members'],
  'interface body': ['interface x\n', '\nend interface', 'interface', 'body'],
  'enum body': ['enum, bind(c)\n', '\nend enum', 'enum', 'body'],
};

const LONGEST_QUOTE = 80;

export const holdsItems = (key: string): boolean => /^(body|specification|members)$/.test(key);

/** The cell and field of the list that a slot belongs to, with `#if` looked through. */
export function findOwner({ parent, key }: Slot): Slot {
  const conditional = parent.outer;
  const isGuarded = conditional?.shell.kind === 'preprocessor-if' && conditional.outer;
  return isGuarded ? findOwner({ parent: isGuarded, key: conditional.key }) : { parent, key };
}

export function readCode(tree: Tree, text: string, slot: Slot): Node[] {
  const { key, old } = slot;
  if (text.trim() === '' && !text.includes('\n')) return [];
  if (holdsItems(key) || key === 'action') return readItems(tree, text, slot);
  if (old && isLine(old)) return readLoneLines(tree, text);
  if (!old || isExpression(old)) return readExpressions(tree, text);
  const isComponent = old.kind === 'entity' && old.name.kind === 'identifier';
  const frame = key === 'prefixes' ? PREFIXES : isComponent ? COMPONENT : PART_FRAMES[old.kind];
  if (!frame) throw new Error(`A ${old.kind} can't be given as text. Replace what holds it.`);
  return readFramed(tree, text.trim(), frame);
}

export function readExpressions(tree: Tree, text: string): Node[] {
  const line = text.trim();
  if (/[\r\n]/.test(line)) throw new Error(`${cite(line)} has several lines, but an expression is wanted here.`);
  try {
    return readFramed(tree, line, ARGUMENTS);
  } catch (cause) {
    if (cause instanceof UnreadableCode) throw new Error(`${cite(line)} is not a Fortran expression.`, { cause });
    throw cause;
  }
}

function readItems(tree: Tree, given: string, slot: Slot): Node[] {
  // A template literal that opens and closes on lines of its own means no blank lines.
  const text = /^[ \t]*\r?\n([^]*\n)[ \t]*$/.exec(given)?.[1] ?? given;
  const owner = findOwner(slot);
  const frame = LIST_FRAMES[`${owner.parent.shell.kind} ${owner.key}`];
  if (frame) return readFramed(tree, text, frame);
  // Only a declaration after it shows that `f(x) = …` is a statement function.
  const defines = slot.old?.kind === 'statement-function';
  const items = parse(tree, text, '', defines ? '\nsequence' : '', slot.old).flatMap((item) =>
    item.kind === 'unit' && !item.head && !item.end ? [...item.specification, ...item.body] : item,
  );
  return defines ? items.slice(0, -1) : items;
}

function readFramed(tree: Tree, text: string, [before, after, kind, key]: Frame): Node[] {
  const items = parse(tree, text, before, after);
  const holder = findFirst(items, (node) => node.kind === kind);
  const child = holder && childAt(holder, key);
  const isWhole = before.endsWith('\n') || linesOf(items).length === (before + after).split('\n').length;
  if (!child || !isWhole) throw new UnreadableCode(`${cite(text)} can't stand here.`);
  return isList(child) ? [...child] : [child];
}

/** A heading, an ELSE or an END, which is no whole construct. */
function readLoneLines(tree: Tree, text: string): Node[] {
  tree.host.charge?.(text.length);
  const lines = linesOf(parseFile(tree.host.grammar, { name: '', text, form: 'free' }).file);
  if (!lines.every((line) => isStatement(line) && line.kind !== 'unparsed'))
    throw new UnreadableCode(`${cite(text)} can't be read as Fortran.`);
  return lines.map(unplace);
}

export class UnreadableCode extends Error {}

function cite(text: string): string {
  const line = text.trim().replace(/\s*\n\s*/g, '; ');
  return `\`${line.length > LONGEST_QUOTE ? `${line.slice(0, LONGEST_QUOTE - 1)}…` : line}\``;
}

function parse(tree: Tree, text: string, before: string, after: string, old?: Node): readonly Item[] {
  tree.host.charge?.(text.length);
  const attempt = (macros: readonly string[]): { items: readonly Item[]; fault?: string } => {
    const opening = macros.map((name) => `#define ${name}\n`).join('') + before;
    // The empty name tells reports that a position in this text is none in the user's files.
    const { file, diagnostics } = parseFile(tree.host.grammar, {
      name: '',
      text: opening + text + after,
      form: 'free',
    });
    if (file.source) tree.host.onParse?.(file.source);
    const error = diagnostics.find(({ severity }) => severity === 'error');
    const line = error && text.split('\n')[error.line - opening.split('\n').length];
    const fault = error && `${cite(line ?? text)} can't be read as Fortran. ${error.message}`;
    return { items: file.body, fault };
  };
  const plain = attempt([]);
  const macros = plain.fault ? findMacros(tree, text, old) : [];
  const { items, fault } = macros.length > 0 ? attempt(macros) : plain;
  if (fault) throw new UnreadableCode(fault);
  return rewriteAll(items, (node) => {
    if (!isLine(node)) return undefined;
    return node.place && node.place.line <= macros.length ? [] : unplace(node);
  });
}

/** The words of a text that are macros in the workspace, or in the code that the text replaces. */
function findMacros(tree: Tree, text: string, old: Node | undefined): string[] {
  const defined = workspaceMacros(tree.lastAnalysis);
  const used = new Set(findAll(old ?? [], 'macro').map(({ name }) => name.name));
  return [...new Set(text.match(/\w+/g))].filter((word) => defined.has(word) || used.has(word));
}

/** A place in the text would mislead the printer. Without its original, a line that is too long is laid out anew. */
function unplace(line: Line): Line {
  const { origin } = line;
  const chunk = origin?.line.chunk;
  const isLong = chunk && lineAt(chunk.source, chunk.firstLine).length > DEFAULT_LAYOUT.width;
  const unplaced = {
    ...line,
    place: undefined,
    origin: origin && isLong ? { ...origin, original: undefined } : origin,
  };
  keepGivenText(unplaced);
  return unplaced;
}
