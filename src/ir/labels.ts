import { childrenOf } from './children.ts';
import { isConstruct, isStatement } from './kinds.ts';
import type { Do, Item, Node, Unit } from './nodes.ts';
import { walk } from './walk.ts';

export const LARGEST_LABEL = 99_999;

export interface LabelUses {
  /** By a jump, a call or an I/O statement; or perhaps by text that we can't read. */
  readonly referenced: ReadonlySet<number>;
  /** By a DO statement, as the end of its loop. */
  readonly terminal: ReadonlySet<number>;
}

const known = new WeakMap<Unit, LabelUses>();

export function labelUsesOf(unit: Unit): LabelUses {
  const cached = known.get(unit);
  if (cached) return cached;
  const uses = { referenced: new Set<number>(), terminal: new Set<number>() };
  const addNumbers = (text: string): void => {
    for (const [digits] of text.matchAll(/\d+/g)) uses.referenced.add(Number(digits));
  };
  walk(childrenOf(unit), (node, parent) => {
    if (node.kind === 'label') uses[parent?.kind === 'do-heading' ? 'terminal' : 'referenced'].add(node.value);
    if (node.kind === 'unparsed' || node.kind === 'macro') addNumbers(node.origin?.line.text ?? '');
    if (node.kind === 'preprocessor-line' && node.command === 'define') addNumbers(node.argument);
    return node.kind !== 'unit';
  });
  known.set(unit, uses);
  return uses;
}

export const labelOf = (node: Node | undefined): number | undefined =>
  node && isStatement(node) ? node.label : undefined;

/** The label of the last line of an item. */
function closingLabelOf(item: Item | undefined): number | undefined {
  if (!item || !isConstruct(item)) return labelOf(item);
  return item.kind === 'do' && !item.end ? closingLabelOf(item.body.at(-1)) : labelOf(item.end);
}

/** Whether a labelled DO still ends on its label. */
export const endsOnTerminal = (loop: Do): boolean => closingLabelOf(loop) === loop.head.terminal?.value;
