// Reads code into references, with the loops and choices around each and the values of its subscripts.
import { isLine, isRemark, isStatement, keyOf } from '../../ir/kinds.ts';
import { labelReferencesOf } from '../../ir/labels.ts';
import type * as ir from '../../ir/nodes.ts';
import { walk } from '../../ir/walk.ts';
import { createCollector, type Access, type Effects } from '../access.ts';
import { isTrustable } from '../answer.ts';
import { hasAttribute, isSaved } from '../attributes.ts';
import { effectsOf } from '../effects.ts';
import { findLooseConditional } from '../guards.ts';
import { constructNameOf } from '../jumps.ts';
import { memoiseIn } from '../memo.ts';
import { resolve } from '../resolve.ts';
import { scopeInside, scopeOfChild, type Scope } from '../scope.ts';
import { collectFinalizers, collectSpecification } from '../statement-effects.ts';
import { storageOf } from '../storage.ts';
import type { FortranSymbol } from '../symbol.ts';
import { add, formOf } from './affine.ts';
import { ElementReader } from './elements.ts';
import { isInteger, readLevels } from './levels.ts';
import type { Choice, Level, Reference, Region } from './reference.ts';
import { Values } from './values.ts';

/** The items may be newly built. With `trusts`, what the workspace lacks is taken to change no subscript. */
export function readRegion(items: readonly ir.Item[], scope: Scope, trusts = false): Region {
  const [only] = items;
  const effects = effectsOf(only && items.length === 1 ? only : items, scope);
  const isStructured = runsInOrder(items);
  const reader = new RegionReader(new Values({ scope, effects, isStructured, trusts }), effects, trusts);
  reader.readItems(items, scope);
  const { references, spans, levelsByLoop } = reader;
  return {
    references,
    isStructured,
    referencesIn: (item) => references.slice(...(spans.get(item) ?? [0, 0])),
    levelsOf: (loop) => levelsByLoop.get(loop) ?? [],
    factsOfBounds: ({ elements }) =>
      elements?.parts.flatMap((part) => reader.elements.factsOfBounds(part, scope)) ?? [],
  };
}

const cautiousRegions = memoiseIn((loop: ir.Do, scope: Scope) => readRegion([loop], scope));
const trustingRegions = memoiseIn((loop: ir.Do, scope: Scope) => readRegion([loop], scope, true));

export const regionOfLoop = (loop: ir.Do, scope: Scope, trusts = false): Region =>
  (trusts ? trustingRegions : cautiousRegions)(loop, scope) ?? readRegion([loop], scope, trusts);

function runsInOrder(items: readonly ir.Item[]): boolean {
  const blockNames = new Set<string | undefined>();
  let jumps = false;
  walk(items, (node) => {
    if (!isLine(node) && node.kind !== 'do') blockNames.add(constructNameOf(node));
    if (node.kind === 'exit' && node.target) jumps ||= blockNames.has(keyOf(node.target));
    else if (isStatement(node) && node.kind !== 'assignment') {
      jumps ||= node.kind === 'assigned-goto' || labelReferencesOf(node).some(({ use }) => use === 'jump');
    }
    return !isLine(node) || node.kind === 'if-statement';
  });
  return !jumps && !findLooseConditional(items);
}

class RegionReader {
  readonly references: Reference[] = [];
  readonly spans = new Map<ir.Node, [number, number]>();
  readonly levelsByLoop = new Map<ir.Do, readonly Level[]>();
  readonly #values: Values;
  readonly elements: ElementReader;
  readonly #trusts: boolean;
  readonly #redirected: ReadonlySet<FortranSymbol>;
  readonly #localDepths = new Map<Scope, number>();
  #levels: readonly Level[] = [];
  #choices: readonly Choice[] = [];

  constructor(values: Values, { accesses }: Effects, trusts: boolean) {
    this.#values = values;
    this.elements = new ElementReader(values);
    this.#trusts = trusts;
    const reshaping = accesses.filter((access) => access.reshapes && this.#isBelieved(access));
    const isSure = ({ storage }: Access): boolean => !storage.root.cause;
    this.#redirected = new Set(reshaping.filter(isSure).map(({ storage }) => storage.root));
  }

  readItems(items: readonly ir.Item[], scope: Scope): void {
    for (const item of items) {
      if (isRemark(item)) continue;
      const start = this.references.length;
      if (isStatement(item) && item.conditional) this.#choose(item, [() => this.#readItem(item, scope)], false, scope);
      else this.#readItem(item, scope);
      this.spans.set(item, [start, this.references.length]);
    }
  }

  #readItem(item: ir.Item, scope: Scope): void {
    switch (item.kind) {
      case 'do':
        // A build without `!$` lines, or with another heading, has no such loop.
        if (item.head.conditional || item.head.variants) break;
        return this.#readLoop(item, scope);
      case 'if':
      case 'select':
      case 'preprocessor-if':
        return this.#readBranches(item, scope);
      case 'if-statement':
        if (item.variants) break;
        this.#record(item, effectsOf(item.condition, scope));
        return this.#choose(item, [() => this.#readItem(item.action, scope)], false, scope);
      case 'associate':
        return this.readItems(item.body, this.#enter(item.head, item.head.associations, scope));
      case 'block':
        return this.#readBlock(item, scope);
      case 'assignment':
        return this.#readAssignment(item, scope);
    }
    this.#record(item, effectsOf(item, scope));
  }

  #readAssignment(assignment: ir.Assignment, scope: Scope): void {
    const { target, value, variants } = assignment;
    const effects = effectsOf(assignment, scope);
    const symbol = target.kind === 'name' && !variants ? resolve(target, scope) : undefined;
    const isFollowed = symbol && this.#values.isFollowed(symbol) && !this.#isActiveIndex(symbol);
    if (!isFollowed || this.#listChanged(effects).length > 1) return this.#record(assignment, effects);
    const result = this.#values.evaluate(value, scope);
    this.#addReferences(assignment, effects);
    this.#values.set(symbol, result);
  }

  #readBranches(construct: ir.If | ir.Select | ir.PreprocessorIf, scope: Scope): void {
    if (construct.kind === 'select') {
      const { head } = construct;
      this.#enter(head, head.selects === 'case' ? [] : [head.association], scope);
    }
    const branches: readonly ir.Branch[] = construct.branches;
    const isLast = ({ head }: ir.Branch): boolean =>
      (head.kind === 'else' && !head.condition && !head.conditional) ||
      (head.kind === 'case' && head.guard.endsWith('default') && !head.conditional) ||
      (head.kind === 'preprocessor-line' && head.command === 'else');
    // The conditions come first, since what one of them changes holds for all later branches.
    for (const { head } of branches) this.#record(head, effectsOf(head, scope));
    const ways = branches.map((branch) => () => this.readItems(branch.body, scopeOfChild(construct, branch, scope)));
    const isOptional = branches.some(({ head }) => isStatement(head) && head.conditional);
    if (isOptional) this.#record(construct, effectsOf(construct, scope));
    else this.#choose(construct, ways, branches.some(isLast), scope);
  }

  #choose(construct: ir.Item, ways: readonly (() => void)[], isExhaustive: boolean, scope: Scope): void {
    const outer = this.#choices;
    const changed = [...new Set(this.#listChanged(effectsOf(construct, scope)))];
    const before = changed.map((symbol) => this.#values.get(symbol));
    const branchCount = ways.length + (isExhaustive ? 0 : 1);
    ways.forEach((read, branch) => {
      changed.forEach((symbol, index) => this.#values.set(symbol, before[index]));
      this.#choices = [...outer, { construct, branch, branchCount, depth: this.#levels.length }];
      read();
    });
    this.#choices = outer;
    for (const symbol of changed) this.#values.forget(symbol);
  }

  #enter(head: ir.AssociateHeading | ir.SelectHeading, associations: readonly ir.Association[], scope: Scope): Scope {
    this.#record(head, effectsOf(head, scope));
    const inner = scopeInside(head, scope);
    this.#localDepths.set(inner, this.#levels.length);
    for (const { name, selector } of associations) {
      this.elements.select(selector, scope);
      const isValue = name && head.kind === 'associate-heading' && !storageOf(selector, scope);
      if (isValue) this.#values.set(resolve(name, inner), this.#values.evaluate(selector, scope));
    }
    return inner;
  }

  #readBlock(block: ir.Block, outer: Scope): void {
    const scope = scopeInside(block, outer);
    this.#localDepths.set(scope, this.#levels.length);
    const [opening, closing] = [createCollector(), createCollector()];
    for (const item of block.specification) collectSpecification(item, scope, opening);
    collectFinalizers(scope, closing);
    this.#record(block.head, opening);
    this.readItems(block.body, scope);
    this.#record(block.head, closing);
  }

  #readLoop(loop: ir.Do, outer: Scope): void {
    const { control } = loop.head;
    const scope = control?.kind === 'concurrent-control' ? scopeInside(control, outer) : outer;
    const isCounted = control !== undefined && control.kind !== 'while-control';
    const around = this.#levels;
    const { levels, turn, inductions } = readLevels(loop, outer, scope, this.#values);
    const changed = new Set(this.#listChanged(effectsOf(loop, outer)));
    if (isCounted) this.#record(loop.head, effectsOf(loop.head, outer));
    for (const { index, variable } of levels) if (index && isInteger(index)) this.#values.set(index, formOf(variable));
    this.levelsByLoop.set(loop, levels);
    this.#levels = [...around, ...levels];
    this.#values.levels = this.#levels;

    for (const symbol of changed) {
      if (this.#isActiveIndex(symbol)) continue;
      const growth = inductions.get(symbol);
      const entry = this.#values.get(symbol);
      if (growth !== undefined && entry && turn) this.#values.set(symbol, add(entry, turn, growth));
      else this.#values.forget(symbol);
    }
    if (!isCounted) this.#record(loop.head, effectsOf(loop.head, outer));
    this.readItems(loop.body, scope);
    this.#levels = around;
    this.#values.levels = around;
    for (const symbol of changed) this.#values.forget(symbol);
  }

  #isActiveIndex(symbol: FortranSymbol): boolean {
    return this.#levels.some(({ index }) => index === symbol);
  }

  #isBelieved({ cause }: Access): boolean {
    return !(this.#trusts && cause && isTrustable(cause));
  }

  /** The language forbids changing the index of a running loop. */
  #listChanged({ accesses }: Effects): FortranSymbol[] {
    const writes = accesses.filter((access) => access.mode === 'write' && this.#isBelieved(access));
    return writes.map(({ storage }) => storage.root).filter((root) => !this.#isActiveIndex(root));
  }

  /** What a statement changes may have any value within it, as the index of an implied DO has. */
  #record(statement: ir.Node, effects: Effects): void {
    const changed = this.#listChanged(effects);
    for (const symbol of changed) this.#values.forget(symbol);
    this.#addReferences(statement, effects);
    for (const symbol of changed) this.#values.forget(symbol);
  }

  #addReferences(statement: ir.Node, { accesses, io, stops, unknowns }: Effects): void {
    const push = (mode: Reference['mode'], node: ir.Node, details?: Partial<Reference>): void => {
      const position = this.references.length;
      const [levels, choices] = [this.#levels, this.#choices];
      this.references.push({ mode, node, statement, position, levels, choices, localDepth: 0, ...details });
    };
    // An element that is passed may stand for those after it too, but not to a function that is trusted to be harmless.
    const trustedArguments = new Set(
      accesses.filter((one) => !one.callee && !this.#isBelieved(one)).map(({ node }) => node),
    );
    for (const unknown of unknowns) push('unknown', unknown.node, { unknown });
    for (const access of accesses) {
      const { mode, node, scope, storage } = access;
      const designator = access.designator ?? (node.kind === 'apply' && trustedArguments.has(node) ? node : undefined);
      const { root } = storage;
      if (root.category === 'index' || this.#isActiveIndex(root)) continue;
      if (hasAttribute(root, 'volatile') === 'yes') {
        push('unknown', node, { unknown: { node, cause: { kind: 'volatile', name: root.name }, reach: 'shared' } });
      }
      // A pointer that is pointed elsewhere within the region has no elements to compare.
      const isSteady = designator && !(storage.pointer && this.#redirected.has(root));
      const picked = isSteady ? this.elements.read(designator, scope) : undefined;
      const isSure = picked && this.#choices.length === 0;
      const elements = isSure && this.elements.leavesColumn(picked, this.#levels, scope) ? undefined : picked;
      const localDepth = storage.pointer || isSaved(root) !== 'no' ? 0 : (this.#localDepths.get(root.scope) ?? 0);
      push(mode, node, { access, elements, localDepth });
    }
    for (const node of io) push('io', node);
    for (const node of stops) push('stop', node);
  }
}
