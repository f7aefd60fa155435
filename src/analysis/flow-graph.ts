// The control flow of one unit, over all builds at once.
import { isStatement } from '../ir/kinds.ts';
import { labelReferencesIn, labelReferencesOf, type LabelReference } from '../ir/labels.ts';
import type * as ir from '../ir/nodes.ts';
import { readingsOf } from '../ir/walk.ts';
import { createCollector, type Effects } from './access.ts';
import { effectsOf } from './effects.ts';
import { findLooseConditional, guardsOf } from './guards.ts';
import { findIncluded, itemsOfIncluded } from './includes.ts';
import { takesJump } from './jumps.ts';
import { append, memoise } from './memo.ts';
import { scopeInside, scopeOfChild, type Scope } from './scope.ts';
import { tripCountOf } from './shapes.ts';
import { collectFinalizers, collectSpecification } from './statement-effects.ts';

export interface FlowNode {
  /** Its place in `FlowGraph.nodes`. */
  readonly index: number;
  /** The statement or construct that it is part of. */
  readonly node: ir.Node;
  readonly effects: Effects;
  readonly successors: FlowNode[];
  readonly predecessors: FlowNode[];
}

/** The flow nodes of an item are those from `first` to `last`. */
export interface Span {
  readonly entry: FlowNode;
  readonly first: number;
  readonly last: number;
  /** What runs after its end. */
  readonly next: FlowNode;
}

export interface FlowGraph {
  readonly scope: Scope;
  readonly nodes: readonly FlowNode[];
  /** The start of the unit, then each ENTRY. */
  readonly entries: readonly FlowNode[];
  /** Where it returns or ends. A STOP has no successor. */
  readonly exit: FlowNode;
  /** For each item of the executable part, at any depth, and for the action of each one-line IF. */
  readonly spans: ReadonlyMap<ir.Node, Span>;
}

interface Enclosing {
  readonly construct: ir.Node;
  readonly next: FlowNode;
  /** Where CYCLE goes. */
  readonly turn?: FlowNode;
}

const NO_EFFECTS: Effects = createCollector();

/** Most questions are settled by a few nodes, so a node's effects are worked out when first asked for. */
class LazyFlowNode implements FlowNode {
  readonly index: number;
  readonly node: ir.Node;
  readonly successors: FlowNode[];
  readonly predecessors: FlowNode[] = [];
  #effects: Effects | (() => Effects);

  constructor(index: number, node: ir.Node, effects: Effects | (() => Effects), successors: FlowNode[]) {
    this.index = index;
    this.node = node;
    this.successors = successors;
    this.#effects = effects;
  }

  get effects(): Effects {
    if (typeof this.#effects === 'function') this.#effects = this.#effects();
    return this.#effects;
  }
}

/** Builds backwards: each method takes the node that follows an item, and returns the item's first. */
class Builder {
  readonly nodes: FlowNode[] = [];
  readonly entries: FlowNode[] = [];
  readonly spans = new Map<ir.Node, Span>();
  readonly exit: FlowNode;
  private readonly unit: ir.Unit;
  private readonly labels = new Map<number, FlowNode[]>();
  private readonly jumps: [FlowNode, number][] = [];
  private readonly around: Enclosing[] = [];
  private readonly openFiles = new Set<ir.SourceFile>();
  private readonly hasLooseLines: boolean;

  constructor(unit: ir.Unit) {
    this.unit = unit;
    this.exit = this.add(unit.end ?? unit, NO_EFFECTS);
    this.mark(unit.end, this.exit);
    this.hasLooseLines = findLooseConditional([...unit.specification, ...unit.body]) !== undefined;
  }

  add(node: ir.Node, effects: Effects | (() => Effects), ...successors: FlowNode[]): FlowNode {
    return this.addChoice(node, effects, successors);
  }

  /** For more successors than a call takes arguments. */
  private addChoice(node: ir.Node, effects: Effects | (() => Effects), successors: FlowNode[]): FlowNode {
    const flowNode = new LazyFlowNode(this.nodes.length, node, effects, successors);
    this.nodes.push(flowNode);
    return flowNode;
  }

  finish(): void {
    for (const [from, label] of this.jumps) {
      for (const target of this.labels.get(label) ?? [this.exit]) from.successors.push(target);
    }
    for (const node of this.nodes) for (const successor of node.successors) successor.predecessors.push(node);
  }

  /** The declarations of a unit or BLOCK, which evaluate their bounds on the way in. */
  buildScopingUnit(node: ir.Unit | ir.Block, scope: Scope, next: FlowNode): FlowNode {
    const start = (): Effects => {
      const into = createCollector();
      for (const item of node.specification) collectSpecification(item, scope, into);
      return into;
    };
    const end = createCollector();
    if (node.kind === 'block') collectFinalizers(scope, end);
    return this.add(node, start, this.buildList(node.body, scope, this.add(node, end, next)));
  }

  private mark(statement: ir.Node | undefined, node: FlowNode): FlowNode {
    if (statement && isStatement(statement) && statement.label !== undefined)
      append(this.labels, statement.label, node);
    return node;
  }

  private buildList(items: readonly ir.Item[], scope: Scope, next: FlowNode): FlowNode {
    return items.reduceRight((following, item) => this.buildItem(item, scope, following), next);
  }

  /** Whether some builds, or some elements under a mask, go past the line without running it. */
  private isOptional(line: ir.Node, scope: Scope): boolean {
    if (isStatement(line) && line.conditional) return true;
    if (this.around.at(-1)?.construct.kind === 'where') return true;
    return this.hasLooseLines && guardsOf(scope.analysis, line).length > guardsOf(scope.analysis, this.unit).length;
  }

  private buildItem(item: ir.Item, scope: Scope, next: FlowNode): FlowNode {
    const first = this.nodes.length;
    const start = this.buildParts(item, scope, next);
    const head =
      'head' in item ? item.head : item.kind === 'if' || item.kind === 'where' ? item.branches[0]?.head : item;
    const mayBeSkipped = head !== undefined && this.isOptional(head, scope);
    const entry = mayBeSkipped || start.index < first ? this.add(item, NO_EFFECTS, start, next) : start;
    this.spans.set(item, { entry, first, last: this.nodes.length - 1, next });
    return this.mark(head, entry);
  }

  private buildParts(item: ir.Item, scope: Scope, next: FlowNode): FlowNode {
    switch (item.kind) {
      case 'preprocessor-if': {
        const starts = item.branches.map(({ body }) => this.buildList(body, scope, next));
        const hasElse = item.branches.at(-1)?.head.command === 'else';
        return this.addChoice(item, NO_EFFECTS, hasElse ? starts : [...starts, next]);
      }
      case 'do':
      case 'forall':
        return this.buildLoop(item, scope, next);
      case 'if':
      case 'select':
      case 'where':
      case 'associate':
      case 'block':
      case 'image-construct': {
        const end = this.mark(item.end, this.add(item.end ?? item, NO_EFFECTS, next));
        this.around.push({ construct: item, next: end });
        const start = this.buildConstruct(item, scope, end);
        this.around.pop();
        return start;
      }
      default:
        return this.buildLine(item, scope, next);
    }
  }

  private buildConstruct(
    item: ir.If | ir.Select | ir.Where | ir.Associate | ir.Block | ir.ImageConstruct,
    scope: Scope,
    end: FlowNode,
  ): FlowNode {
    if (item.kind === 'block') return this.buildScopingUnit(item, scopeInside(item, scope), end);
    if (item.kind === 'associate' || item.kind === 'image-construct') {
      return this.add(
        item.head,
        () => effectsOf(item.head, scope),
        this.buildList(item.body, scopeInside(item.head, scope), end),
      );
    }
    // What runs where no later branch is taken, and what the branch before runs into.
    let otherwise = end;
    let following = end;
    const starts: FlowNode[] = [];
    for (const branch of item.branches.toReversed()) {
      const { head } = branch;
      const body = this.buildList(branch.body, scopeOfChild(item, branch, scope), following);
      const isAlwaysTaken = head.kind === 'else' && !head.condition && !this.isOptional(head, scope);
      otherwise = this.add(
        head,
        () => effectsOf(head, scope),
        body,
        ...(isAlwaysTaken || item.kind === 'select' ? [] : [otherwise]),
      );
      if (branch !== item.branches[0] || item.kind === 'select') this.mark(head, end);
      starts.push(otherwise);
      following =
        item.kind === 'where' || this.isOptional(head, scope) ? this.add(head, NO_EFFECTS, end, otherwise) : end;
    }
    if (item.kind !== 'select') return otherwise;
    const hasDefault = item.branches.some(
      ({ head }) => head.guard.endsWith('default') && !this.isOptional(head, scope),
    );
    const choice = this.addChoice(item.head, () => effectsOf(item.head, scope), hasDefault ? starts : [...starts, end]);
    return this.buildList(item.body, scope, choice);
  }

  private buildLoop(loop: ir.Do | ir.Forall, scope: Scope, next: FlowNode): FlowNode {
    const { head } = loop;
    const { control } = head;
    const heading = (): Effects => effectsOf(head, scope);
    const isCounted = control?.kind === 'loop-control' && !head.variants;
    const stepping = isCounted
      ? (): Effects => effectsOf(control.index, scope)
      : control?.kind === 'loop-control'
        ? NO_EFFECTS
        : heading;
    const after = this.add(loop, NO_EFFECTS, next);
    const turn = this.mark(loop.end, this.add(head, stepping));
    this.around.push({ construct: loop, next: after, turn });
    const body = this.buildList(
      loop.body,
      control?.kind === 'concurrent-control' ? scopeInside(control, scope) : scope,
      turn,
    );
    this.around.pop();
    const mayEnd = control !== undefined || head.variants !== undefined || this.isOptional(head, scope);
    turn.successors.push(body, ...(mayEnd ? [after] : []));
    const runsOnce = !control || (isCounted && (tripCountOf(control, scope) ?? 0) > 0);
    const start = this.add(head, heading, body, ...(runsOnce ? [] : [after]));
    // A build without the heading runs the body all the same.
    return this.isOptional(head, scope) ? this.add(head, NO_EFFECTS, start, body) : start;
  }

  private buildLine(item: ir.Item, scope: Scope, next: FlowNode): FlowNode {
    if (item.kind === 'comment' || item.kind === 'blank') return this.add(item, NO_EFFECTS, next);
    const file = findIncluded(scope.analysis, item)?.file;
    if (file && !this.openFiles.has(file)) {
      this.openFiles.add(file);
      const start = this.buildList(itemsOfIncluded(file), scope, next);
      this.openFiles.delete(file);
      return start;
    }
    if (item.kind === 'if-statement' && !item.variants) {
      return this.add(item, () => effectsOf(item.condition, scope), this.buildItem(item.action, scope, next), next);
    }
    const node = this.add(item, item.kind === 'unit' ? NO_EFFECTS : () => effectsOf(item, scope));
    if (item.kind === 'entry') this.entries.push(node);
    if (isStatement(item)) for (const reading of readingsOf(item)) this.link(reading, node, next);
    else node.successors.push(next);
    return node;
  }

  /** An assigned GO TO without a list may go to any label that is assigned. ASSIGN itself goes nowhere. */
  private listTargets(statement: ir.Statement): LabelReference[] {
    if (statement.kind === 'assign-label' || statement.kind === 'assignment') return [];
    if (statement.kind !== 'assigned-goto' || statement.targets.length > 0) return labelReferencesOf(statement);
    const references = [...labelReferencesIn(this.unit).values()].flat();
    return references.filter((reference) => reference.statement.kind === 'assign-label');
  }

  private link(statement: ir.Statement, node: FlowNode, next: FlowNode): void {
    const { kind } = statement;
    if (kind === 'if-statement') this.link(statement.action, node, next);
    if (kind === 'exit' || kind === 'cycle') {
      const target = this.around.findLast(({ construct }) => takesJump(construct, statement));
      node.successors.push((kind === 'exit' ? target?.next : target?.turn) ?? this.exit);
      return;
    }
    if (kind === 'return') return void node.successors.push(this.exit);
    for (const { label, use } of this.listTargets(statement)) if (use === 'jump') this.jumps.push([node, label.value]);
    const stops = kind === 'stop' && statement.verb !== 'pause';
    if (!stops && kind !== 'goto' && kind !== 'assigned-goto' && kind !== 'arithmetic-if') node.successors.push(next);
  }
}

/** For the scope of a unit. */
export const flowGraphOf = memoise((scope: Scope): FlowGraph => {
  const { node: unit } = scope;
  if (unit.kind !== 'unit') throw new Error(`A flow graph was asked for a ${unit.kind}, which is no unit.`);
  const builder = new Builder(unit);
  const start = builder.buildScopingUnit(unit, scope, builder.exit);
  builder.finish();
  const { nodes, exit, spans } = builder;
  return { scope, nodes, entries: [start, ...builder.entries], exit, spans };
});

/** Whether some way through a unit ends without a STOP. */
export function canReturn(scope: Scope): boolean {
  const { entries, exit } = flowGraphOf(scope);
  const reached = new Set(entries);
  for (const { successors } of reached) for (const successor of successors) reached.add(successor);
  return reached.has(exit);
}
