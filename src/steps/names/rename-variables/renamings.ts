// Which words change together.
import { isIntrinsicModule } from '../../../analysis/intrinsic-modules.ts';
import { append } from '../../../analysis/memo.ts';
import { isProcedurePointer } from '../../../analysis/procedures.ts';
import { findTwinSymbols } from '../../../analysis/references/procedure-kin.ts';
import type { Reference } from '../../../analysis/references/reference.ts';
import { referencesIn, referencesReaching } from '../../../analysis/references/references.ts';
import { outerSymbolOf } from '../../../analysis/resolve.ts';
import { isModuleScope, unitScopeOf, type Scope } from '../../../analysis/scope.ts';
import { declaredSymbols } from '../../../analysis/symbol-table.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { findImports, isPublic, modulesOfUse } from '../../../analysis/use-association.ts';
import type { Node } from '../../../ir/nodes.ts';
import type { StepContext } from '../../step.ts';
import { spellLike } from '../spelling.ts';
import { findDefinitionsNaming } from './macro-bodies.ts';

/** One variable, with all that must keep the same name as it. */
export interface Renaming {
  readonly key: string;
  readonly newName: string;
  /** The place to report. */
  readonly first: Reference;
  readonly references: readonly Reference[];
  readonly symbols: ReadonlySet<FortranSymbol>;
  /** The items of USE statements that keep the old name on their right: `new => old`. */
  readonly aliases: ReadonlySet<Reference>;
}

export function isData(symbol: FortranSymbol): boolean {
  const { category, isDummy } = symbol;
  return isDummy || /^(variable|constant|index|associate|unknown)$/.test(category) || isProcedurePointer(symbol);
}

/** Whether an item of a USE is where a name starts: it renames, or its module is not ours to change. */
function startsName({ role, node, parent, key, scope, symbol }: Reference): boolean {
  if (role !== 'import' || parent.kind !== 'use-item' || node !== parent.local) return false;
  if (parent.remote) return key !== parent.remote.name.toLowerCase() || isForeign(symbol);
  const { use } = findImports(key, scope).found.find(({ item }) => item === parent) ?? {};
  const modules = use ? modulesOfUse(use, scope) : [];
  const passesOnItem = (module: Scope): boolean => findImports(key, module).found.some(({ item }) => item);
  return isForeign(symbol) && !modules.some(passesOnItem) && key === symbol.key;
}

const isForeign = ({ category, scope }: FortranSymbol): boolean => category === 'unknown' || isIntrinsicModule(scope);

/** What references share when they must change together: a word, a `#define` line, or their symbol. */
type Tie = Node | FortranSymbol | Reference;

function collectTies(references: readonly Reference[], starts: ReadonlySet<Reference>): Map<Reference, Tie[]> {
  const imported = new Set([...starts].map(({ symbol }) => symbol));
  const isPassedOn = ({ key, scope }: Reference): boolean => isModuleScope(scope) && isPublic(key, scope);
  const passedOn = new Set([...starts].filter(isPassedOn).map(({ symbol }) => symbol));
  const ties = new Map<Reference, Tie[]>();
  for (const reference of references) {
    const { node, role, symbol, key } = reference;
    // Each scope that imports a name for itself can choose its own.
    const isPerScope = imported.has(symbol) && !passedOn.has(symbol) && (key !== symbol.key || isForeign(symbol));
    const lines = role === 'macro-body' ? findDefinitionsNaming(reference).map(({ line }) => line) : [];
    const twins = reference.declarer ? findTwinSymbols(symbol) : [];
    // A function keeps its name, and gets a RESULT clause.
    const word = namesFunction(reference) ? [] : [node];
    ties.set(reference, [...word, ...lines, ...(isPerScope ? [] : [symbol, ...twins])]);
  }
  // Two lookups may give the same reference as two objects.
  const byWord = new Map<Node, Reference[]>();
  for (const reference of references) append(byWord, reference.node, reference);
  for (const start of starts) {
    for (const { node, scope, symbol } of referencesReaching(start.key, start.scope)) {
      const same = byWord.get(node)?.find((other) => other.scope === scope && other.symbol === symbol);
      if (same) ties.get(same)?.push(start.node);
    }
  }
  return ties;
}

/** The references that ties connect, each group in source order. */
function groupByTies(ties: ReadonlyMap<Reference, readonly Tie[]>): Reference[][] {
  const holders = new Map<Tie, Reference[]>();
  for (const [reference, own] of ties) for (const tie of own) append(holders, tie, reference);
  const leaders = new Map<Reference, Reference>();
  const groups = new Map<Reference, Reference[]>();
  for (const reference of ties.keys()) {
    const reached = new Set(leaders.has(reference) ? [] : [reference]);
    for (const member of reached) {
      leaders.set(member, reference);
      for (const tie of ties.get(member) ?? []) {
        for (const holder of holders.get(tie) ?? []) reached.add(holder);
        holders.delete(tie);
      }
    }
    append(groups, leaders.get(reference) ?? reference, reference);
  }
  return [...groups.values()];
}

/** The name of a function without RESULT, in its heading or an ENTRY, where it also declares the result variable. */
export function namesFunction({ node, parent, symbol }: Reference): boolean {
  const isHeading = parent.kind === 'procedure-heading' || parent.kind === 'entry';
  if (!isHeading || parent.name !== node || !symbol.isResult) return false;
  const procedure = symbol.scope.outer && declaredSymbols(symbol.scope.outer).get(symbol.key);
  return !procedure?.isDummy;
}

function isCalled({ node, parent }: Reference): boolean {
  return (parent.kind === 'call' && parent.callee === node) || (parent.kind === 'type-spec' && parent.of === node);
}

/** In the order of the map. `routines` picks among the declarations. */
export function findRenamings(
  context: StepContext,
  map: Readonly<Record<string, string>>,
  contained: boolean,
): Renaming[] {
  const { analysis } = context;
  const isChosen = (scope: Scope): boolean => {
    const host = unitScopeOf(scope).outer;
    const isContained = host !== undefined && host.node.kind !== 'file' && context.isSelected(host.node);
    return context.isSelected(scope.node) && (contained || !isContained);
  };
  const byKey = new Map(Object.keys(map).map((name): [string, Reference[]] => [name.toLowerCase(), []]));
  for (const file of analysis.program.files) {
    for (const reference of referencesIn(analysis, file)) {
      if (reference.symbol.category !== 'macro') byKey.get(reference.key)?.push(reference);
    }
  }
  return Object.entries(map).flatMap((entry) => {
    const key = entry[0].toLowerCase();
    const named = byKey.get(key) ?? [];
    const starts = new Set(named.filter(startsName));
    const keepsName = ({ node, parent, symbol }: Reference): boolean =>
      parent.kind === 'use-item' && parent.remote === node && key === symbol.key && isForeign(symbol);
    const groups = groupByTies(
      collectTies(
        named.filter((reference) => !keepsName(reference)),
        starts,
      ),
    );
    return groups.flatMap((references): Renaming | [] => {
      const aliases = new Set(references.filter((reference) => starts.has(reference)));
      const isPicked = (reference: Reference): boolean => {
        const { symbol, scope } = reference;
        if (!isData(symbol)) return false;
        if (aliases.size > 0) return aliases.has(reference) && isChosen(scope);
        return !outerSymbolOf(symbol) && isChosen(symbol.scope);
      };
      const picked = references.filter(isPicked);
      const first = picked.find(({ declarer }) => declarer) ?? picked[0];
      if (!first || (first.symbol.category === 'unknown' && references.some(isCalled))) return [];
      // In an interface body, nobody refers to the result.
      if (references.some(namesFunction) && references.every(({ scope }) => scope.isInterfaceBody)) return [];
      const symbols = new Set(references.map(({ symbol }) => symbol));
      return {
        key,
        newName: first.role === 'macro-body' ? entry[1] : spellLike(first.node, ...entry),
        first,
        references,
        symbols,
        aliases,
      };
    });
  });
}
