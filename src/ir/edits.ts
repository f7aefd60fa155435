import * as build from './build.ts';
import { fitItems } from './fit.ts';
import { isAction, isItem, isStatement } from './kinds.ts';
import { endsOnTerminal, labelUsesOf, type LabelUses } from './labels.ts';
import type { Do, If, IfStatement, Item, Node, SourceFile, Statement, Unit } from './nodes.ts';
import { parentsIn, type Parents } from './parents.ts';
import { mapChildren } from './rewrite.ts';
import { separateSharedNodes } from './separate.ts';
import { linesOf } from './walk.ts';

interface Edit {
  replacement?: readonly Node[];
  keepIndentation?: boolean;
  readonly before: Item[];
  readonly after: Item[];
  readonly updates: ((current: Node) => Node)[];
}

const NO_LABELS: LabelUses = { referenced: new Set(), terminal: new Set() };
const LIST_KEYS = /^(body|specification|members)$/;

/** Changes to one file, noted against its nodes and then made in one pass. Changes inside a replacement apply too. */
export class Edits {
  readonly #edits = new Map<Node, Edit>();
  /** Nodes whose replacement is being built, and may hold the node itself. */
  readonly #active = new Set<Node>();
  /** The edited nodes and all that holds them. */
  readonly #touched = new Set<Node>();
  #before: Parents | undefined;
  #unit: Unit | undefined;
  readonly #findLabelUses: (unit: Unit) => LabelUses;

  /** @param findLabelUses For a caller that also sees into includes and macros. */
  constructor(findLabelUses = labelUsesOf) {
    this.#findLabelUses = findLabelUses;
  }

  for(node: Node): Edit {
    const edit = this.#edits.get(node) ?? { before: [], after: [], updates: [] };
    this.#edits.set(node, edit);
    return edit;
  }

  applyTo(file: SourceFile): SourceFile {
    // A file that a step built comes without edits, and may hold a node twice.
    this.#before = this.#edits.size > 0 ? parentsIn(file) : undefined;
    for (const edited of this.#edits.keys()) {
      for (let node: Node | undefined = edited; node && !this.#touched.has(node); node = this.#before?.get(node)) {
        this.#touched.add(node);
      }
    }
    return separateSharedNodes(this.#descend(file) as SourceFile, this.#before);
  }

  #visit(node: Node, key: string): Node | readonly Node[] {
    if (this.#before?.hasItem(node) && !this.#touched.has(node)) return node;
    const edit = this.#active.has(node) ? undefined : this.#edits.get(node);
    if (!edit || (!edit.replacement && edit.before.length + edit.after.length === 0)) return this.#descend(node);
    this.#active.add(node);
    const nodes = [...edit.before, ...(edit.replacement ?? [node]), ...edit.after].flatMap((one) =>
      this.#visit(one, key),
    );
    this.#active.delete(node);
    if (!isItem(node) || !LIST_KEYS.test(key)) return nodes;
    assertVariantsSurvive(node, nodes);
    const unit = this.#unit;
    const labelUses = (): LabelUses => (unit ? this.#findLabelUses(unit) : NO_LABELS);
    return fitItems(node, nodes.filter(isItem), { labelUses, keepIndentation: edit.keepIndentation });
  }

  #descend(node: Node): Node {
    const outer = this.#unit;
    if (node.kind === 'unit') this.#unit = node;
    let result =
      node.kind === 'if-statement' ? this.#descendIf(node) : mapChildren(node, (child, key) => this.#visit(child, key));
    this.#unit = outer;
    for (const update of this.#edits.get(node)?.updates ?? []) result = update(result);
    return result !== node && result.kind === 'do' ? mendLabelledLoop(result) : result;
  }

  /** A one-line IF whose action becomes anything but one action becomes a construct. */
  #descendIf(node: IfStatement): IfStatement | If {
    const actions = [this.#visit(node.action, 'action')].flat().filter(isItem);
    const [only = build.continueStatement(), extra] = actions;
    const fits = !extra && (only.kind === 'macro' || (isAction(only) && only.kind !== 'if-statement'));
    const statement = mapChildren(node, (child, key) =>
      key === 'action' ? (fits ? only : child) : this.#visit(child, key),
    );
    if (fits) return statement;
    if (node.variants) throw new Error(describeSplit(node));
    return expandIfStatement(statement, actions);
  }
}

/** The construct for a one-line IF, with other items for its action. */
export function expandIfStatement(statement: IfStatement, actions: readonly Item[]): If {
  const { label, comment, conditional, origin, place, condition } = statement;
  const head = { kind: 'if-heading', label, comment, conditional, origin, place, condition } as const;
  const bare = { ...statement, label: undefined, comment: undefined, origin: undefined };
  const inner = { ...bare, place: place && { ...place, indent: place.listIndent, parent: undefined } };
  const body = fitItems(inner, actions, { labelUses: () => NO_LABELS });
  return { kind: 'if', branches: [build.branch(head, body)], end: { ...build.end('if'), conditional } };
}

const describeSplit = ({ place }: Statement): string =>
  `it rebuilt the statement on line ${place?.line ?? 0}, which preprocessor lines cut`;

function assertVariantsSurvive(old: Item, nodes: readonly Node[]): void {
  if (!isStatement(old) || !old.variants) return;
  const statements = linesOf(nodes).filter(isStatement);
  if (statements.some(({ kind }) => kind !== 'continue') && !statements.some(({ variants }) => variants)) {
    throw new Error(describeSplit(old));
  }
}

export function mendLabelledLoop(loop: Do): Do {
  if (!loop.head.terminal || endsOnTerminal(loop)) return loop;
  const end = loop.end ?? { ...build.end('do', loop.head.constructName), conditional: loop.head.conditional };
  return { ...loop, head: { ...loop.head, terminal: undefined }, end };
}
