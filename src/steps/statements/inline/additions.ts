// The names, labels, declarations and imports that a unit gains. The copies in one unit share them where they can.
import { macroWordsOf } from '../../../analysis/fresh-names.ts';
import { listTakenLabels } from '../../../analysis/hidden-labels.ts';
import { findIntrinsic } from '../../../analysis/intrinsics.ts';
import { memoise } from '../../../analysis/memo.ts';
import { referencesReaching } from '../../../analysis/references/references.ts';
import { hostOf, lookUp } from '../../../analysis/resolve.ts';
import { unitScopeOf, type Scope } from '../../../analysis/scope.ts';
import { usagesIn } from '../../../analysis/usage.ts';
import * as build from '../../../ir/build.ts';
import { isRemark, keyOf, unitName } from '../../../ir/kinds.ts';
import { LARGEST_LABEL } from '../../../ir/labels.ts';
import type * as ir from '../../../ir/nodes.ts';
import { walk } from '../../../ir/walk.ts';
import type { StepContext } from '../../step.ts';
import { addDeclarations, addImports, findUsePlace } from '../../support/declare.ts';
import { refuse } from '../../support/refusal.ts';
import { joinDeclarations } from '../../support/restate.ts';

/** What the copies of one round have taken in a unit. */
interface Ledger {
  /** By key, what each name is for. */
  readonly purposes: Map<string, string>;
  readonly names: Map<string, string>;
  /** The last number that was put behind each stem. */
  readonly suffixes: Map<string, number>;
  readonly labels: Set<number>;
  lastLabel: number;
}

const LONGEST_STEM = 57;

const ledgerOf = memoise((unit: Scope): Ledger => {
  const labels = new Set(listTakenLabels(unit));
  return { purposes: new Map(), names: new Map(), suffixes: new Map(), labels, lastLabel: 0 };
});

/** The names that are no symbols: of the unit and its hosts, of constructs, modules, COMMON blocks and macros. */
const reservedWordsOf = memoise((unit: Scope): ReadonlySet<string> => {
  const words = new Set<string>();
  for (let host: Scope | undefined = unit; host; host = host.outer) {
    if (host.node.kind === 'unit') words.add(unitName(host.node));
  }
  walk(unit.node, (node, parent) => {
    if (node.kind === 'unit' && node !== unit.node) return false;
    const isMember = /^(component|keyword-argument|entity|use-item)$/.test(parent?.kind ?? '');
    if (node.kind === 'identifier' && !isMember) words.add(keyOf(node));
    return true;
  });
  return words;
});

interface Claim {
  readonly name: string;
  /** Otherwise an earlier copy claimed it for the same purpose. */
  readonly isNew: boolean;
}

export interface Import {
  readonly use: Pick<ir.Use, 'module' | 'nature' | 'conditional'>;
  /** Absent for the whole module. */
  readonly item?: ir.UseItem;
}

/** What one call adds. None of it is seen by other calls, or made, before `commit`. */
export class Additions {
  readonly declarations: ir.Item[] = [];
  readonly statementFunctions: ir.Item[] = [];
  readonly imports: Import[] = [];
  /** The caller's variables that gain the TARGET attribute. */
  readonly targets: { readonly owner: ir.Unit | ir.Block; readonly name: string }[] = [];
  /** The keys of the constants, types and procedures among the new names, which any declaration may mention. */
  readonly staticKeys = new Set<string>();
  readonly #scope: Scope;
  readonly #ledger: Ledger;
  readonly #calleeWords: ReadonlySet<string>;
  readonly #purposes = new Map<string, string>();
  readonly #names = new Map<string, string>();
  readonly #suffixes = new Map<string, number>();
  readonly #labels = new Set<number>();

  constructor(scope: Scope, calleeWords: ReadonlySet<string>) {
    this.#scope = scope;
    this.#ledger = ledgerOf(unitScopeOf(scope));
    this.#calleeWords = calleeWords;
  }

  /** Whether the unit can declare it, without hiding or being hidden by anything that the unit uses. */
  isFree(key: string): boolean {
    const unit = unitScopeOf(this.#scope);
    if (this.purposeOf(key) !== undefined || lookUp(key, this.#scope) || reservedWordsOf(unit).has(key)) return false;
    for (let host: Scope | undefined = unit; host; host = hostOf(host, key)) {
      if (host.node.kind === 'unit' && usagesIn(host).has(key)) return false;
    }
    return !macroWordsOf(unit.analysis).has(key) && referencesReaching(key, unit).length === 0;
  }

  purposeOf(key: string): string | undefined {
    return this.#purposes.get(key) ?? this.#ledger.purposes.get(key);
  }

  /**
   * The name for a purpose; without one, a name that nothing else gets. `isCalleesOwn` says that `wanted` is what
   * the callee calls this very thing, so that the callee's use of the word is no clash.
   */
  claim(wanted: string, purpose: string | undefined, isCalleesOwn: boolean): Claim {
    const earlier = purpose === undefined ? undefined : (this.#names.get(purpose) ?? this.#ledger.names.get(purpose));
    const earlierKey = earlier?.toLowerCase() ?? '';
    const isCalleesOther = this.#calleeWords.has(earlierKey) && earlierKey !== wanted.toLowerCase();
    if (earlier && !isCalleesOther && !lookUp(earlierKey, this.#scope)) return { name: earlier, isNew: false };
    const suits = (name: string, isOwn: boolean): boolean => {
      const key = name.toLowerCase();
      // A later copy may need the intrinsic.
      const isIntrinsic = findIntrinsic(key, 'function') ?? findIntrinsic(key, 'subroutine');
      return (isOwn || !this.#calleeWords.has(key)) && !isIntrinsic && this.isFree(key);
    };
    let name = wanted.slice(0, LONGEST_STEM);
    const stem = /\d$/.test(name) ? `${name}_` : name;
    let suffix = this.#suffixes.get(stem) ?? this.#ledger.suffixes.get(stem) ?? 0;
    if (!suits(name, isCalleesOwn && name === wanted)) {
      do name = `${stem}${++suffix}`;
      while (!suits(name, false));
      this.#suffixes.set(stem, suffix);
    }
    this.reserve(name, purpose ?? '');
    return { name, isNew: true };
  }

  /** Takes a name as it is. */
  reserve(name: string, purpose: string): void {
    this.#purposes.set(name.toLowerCase(), purpose);
    this.#names.set(purpose, name);
  }

  /** Whether no copy in the unit has done this yet. */
  isFirstTo(deed: string): boolean {
    if (this.#names.has(deed) || this.#ledger.names.has(deed)) return false;
    this.#names.set(deed, '');
    return true;
  }

  claimLabel(wanted: number): number {
    const isTaken = (label: number): boolean => this.#labels.has(label) || this.#ledger.labels.has(label);
    let label = wanted;
    if (isTaken(label)) label = Math.max(label, this.#ledger.lastLabel);
    for (let tried = 0; isTaken(label); tried++) {
      if (tried > LARGEST_LABEL) refuse('The caller has no statement labels left.');
      label = (label % LARGEST_LABEL) + 1;
    }
    // Past the first few, a search from the wanted label would cross all that earlier copies took.
    if (label - wanted > 100) this.#ledger.lastLabel = label;
    this.#labels.add(label);
    return label;
  }

  commit(context: StepContext, unit: ir.Unit): void {
    for (const [key, purpose] of this.#purposes) this.#ledger.purposes.set(key, purpose);
    for (const [purpose, name] of this.#names) this.#ledger.names.set(purpose, name);
    for (const [stem, suffix] of this.#suffixes) this.#ledger.suffixes.set(stem, suffix);
    for (const label of this.#labels) this.#ledger.labels.add(label);
    for (const one of this.imports) addImport(context, unit, one);
    if (this.declarations.length > 0) addDeclarations(context, unit, joinDeclarations(this.declarations));
    for (const { owner, name } of this.targets) addTarget(context, owner, name);
    if (this.statementFunctions.length === 0) return;
    context.update(unit, (current) => {
      const end = current.specification.findLastIndex((item) => !isRemark(item)) + 1;
      return { ...current, specification: current.specification.toSpliced(end, 0, ...this.statementFunctions) };
    });
  }
}

function addImport(context: StepContext, unit: ir.Unit, { use, item }: Import): void {
  if (item && !use.conditional) return addImports(context, unit, use, [item]);
  const { nature, conditional } = use;
  const module = build.identifier(use.module.name);
  const added: ir.Use = { kind: 'use', module, nature, conditional, only: !!item, items: item ? [item] : [] };
  context.update(unit, (current) => {
    const { specification } = current;
    return { ...current, specification: specification.toSpliced(findUsePlace(specification), 0, added) };
  });
}

/** In its type declaration, since gfortran overlooks a TARGET statement for a polymorphic variable. */
function addTarget(context: StepContext, owner: ir.Unit | ir.Block, name: string): void {
  const isWanted = (entity: ir.Entity): boolean => keyOf(entity.name) === name.toLowerCase();
  const declares = (item: ir.Item): item is ir.Declaration =>
    item.kind === 'declaration' && !item.variants && item.entities.some(isWanted);
  if (!owner.specification.some(declares))
    return addDeclarations(context, owner, [build.attributeStatement('target', [name])]);
  const split = (item: ir.Item): ir.Item | ir.Item[] => {
    if (!declares(item)) return item;
    const { type, attributes, entities } = item;
    const index = entities.findIndex(isWanted);
    const groups = [entities.slice(0, index), entities.slice(index, index + 1), entities.slice(index + 1)];
    return groups
      .filter((group) => group.length > 0)
      .map((group, position) => {
        const own = group.some(isWanted) ? [...attributes, build.attribute('target')] : attributes;
        return position === 0 ? { ...item, attributes: own, entities: group } : build.declaration(type, group, own);
      });
  };
  context.update(owner, (current) => ({ ...current, specification: current.specification.flatMap(split) }));
}
