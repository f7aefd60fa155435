import { isConstruct, isStatement, keyOf } from './kinds.ts';
import type { Do, Item, Label, Line, Node, Statement, Unit } from './nodes.ts';
import { forEachOwnLine, walk } from './walk.ts';

export const LARGEST_LABEL = 99_999;

export interface LabelUses {
  /** By a jump, a call or an I/O statement; or perhaps by text that we can't read. */
  readonly referenced: ReadonlySet<number>;
  /** By a DO statement, as the end of its loop. */
  readonly terminal: ReadonlySet<number>;
}

export interface LabelReference {
  readonly label: Label;
  readonly statement: Statement;
  /** ASSIGN counts as a jump. `terminal` is the label in `do 10`. */
  readonly use: 'jump' | 'format' | 'terminal';
}

/** The labels that a statement mentions, leaving aside its action and its variants. */
export function labelReferencesOf(statement: Statement): LabelReference[] {
  const references: LabelReference[] = [];
  walk(statement, (node, parent) => {
    if (node.kind !== 'label') return node === statement || !isStatement(node);
    const isBranch = parent?.kind === 'keyword-argument' && /^(err|end|eor)$/.test(keyOf(parent.keyword));
    const use = statement.kind === 'do-heading' ? 'terminal' : statement.kind === 'io' && !isBranch ? 'format' : 'jump';
    references.push({ label: node, statement, use });
    return false;
  });
  return references;
}

interface LabelIndex extends LabelUses {
  readonly references: ReadonlyMap<number, readonly LabelReference[]>;
}

const known = new WeakMap<Unit, LabelIndex>();

function indexLabels(unit: Unit): LabelIndex {
  const cached = known.get(unit);
  if (cached) return cached;
  const references = new Map<number, LabelReference[]>();
  const index = { references, referenced: new Set<number>(), terminal: new Set<number>() };
  forEachOwnLine(unit, (line) => {
    for (const digits of unreadTextOf(line)?.match(/\d+/g) ?? []) index.referenced.add(Number(digits));
    for (const reference of isStatement(line) ? labelReferencesOf(line) : []) {
      const { value } = reference.label;
      index[reference.use === 'terminal' ? 'terminal' : 'referenced'].add(value);
      if (!references.has(value)) references.set(value, []);
      references.get(value)?.push(reference);
    }
  });
  known.set(unit, index);
  return index;
}

/** Text in which any number may be a label. */
function unreadTextOf(line: Line): string | undefined {
  if (line.kind === 'unparsed' || line.kind === 'macro') return line.origin?.line.text;
  return line.kind === 'preprocessor-line' && line.command === 'define' ? line.argument : undefined;
}

export const labelUsesOf = (unit: Unit): LabelUses => indexLabels(unit);

/** By label, over a unit's own statements. Unparsed statements, macros and includes may hide others. */
export const labelReferencesIn = (unit: Unit): LabelIndex['references'] => indexLabels(unit).references;

export const labelOf = (node: Node | undefined): number | undefined =>
  node && isStatement(node) ? node.label : undefined;

/** The label of the last line of an item. */
function closingLabelOf(item: Item | undefined): number | undefined {
  if (!item || !isConstruct(item)) return labelOf(item);
  return item.kind === 'do' && !item.end ? closingLabelOf(item.body.at(-1)) : labelOf(item.end);
}

/** Whether a labelled DO still ends on its label. */
export const endsOnTerminal = (loop: Do): boolean => closingLabelOf(loop) === loop.head.terminal?.value;
