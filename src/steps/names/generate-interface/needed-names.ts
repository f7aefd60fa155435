// The part of a procedure's specification that its interface needs.
import { findIncluded, isInterfaceInclude, itemsOfIncluded } from '../../../analysis/includes.ts';
import { visibleMacros } from '../../../analysis/macros.ts';
import { append } from '../../../analysis/memo.ts';
import { resolve } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { operatorKey, symbolKey } from '../../../analysis/symbol.ts';
import { findImports } from '../../../analysis/use-association.ts';
import { isConditionalLine, isRemark, keyOf } from '../../../ir/kinds.ts';
import type { Item, Node, SourceFile, Use } from '../../../ir/nodes.ts';
import { findAll, flattenConditionals, walk } from '../../../ir/walk.ts';

/** The items with each include of the workspace replaced by what it brings in. */
export function expandIncludes(items: readonly Item[], scope: Scope, open: readonly SourceFile[] = []): Item[] {
  return items.flatMap((item): Item | Item[] => {
    if (item.kind === 'preprocessor-if') {
      return {
        ...item,
        branches: item.branches.map((branch) => ({ ...branch, body: expandIncludes(branch.body, scope, open) })),
      };
    }
    const file = findIncluded(scope.analysis, item)?.file;
    if (!file) return item;
    return open.includes(file) ? [] : expandIncludes(itemsOfIncluded(file), scope, [...open, file]);
  });
}

/** A piece that is kept or dropped as a whole, by the names that it declares, and what else it then needs. */
interface Piece {
  readonly declares: readonly string[];
  readonly needs: readonly Node[];
}

function listPieces(item: Item): Piece[] {
  if ('variants' in item && item.variants && item.kind !== 'use') {
    return [{ declares: findAll(item, 'entity').map(({ name }) => keyOf(name)), needs: [item] }];
  }
  switch (item.kind) {
    case 'declaration':
      return item.entities.map((entity) => ({
        declares: [keyOf(entity.name)],
        needs: [item.type, ...item.attributes, entity],
      }));
    case 'parameter':
    case 'attribute-statement':
      return findAll(item, 'entity').map((entity) => ({ declares: [keyOf(entity.name)], needs: [entity] }));
    case 'common':
    case 'enum':
      return [{ declares: findAll(item, 'entity').map(({ name }) => keyOf(name)), needs: [item] }];
    case 'type-definition':
    case 'structure':
      return [{ declares: item.head.name ? [keyOf(item.head.name)] : [], needs: [item] }];
    case 'interface': {
      const bodies = flattenConditionals(item.body).filter((body) => body.kind === 'unit');
      const importsOf = (body: Node): Node[] =>
        findAll(body, 'import').some(({ names }) => names.length === 0) ? [body] : findAll(body, 'import');
      const pieces = bodies.map((body) => ({
        declares: body.head?.name ? [keyOf(body.head.name)] : [],
        needs: importsOf(body),
      }));
      const { generic } = item.head;
      return generic
        ? [{ declares: [symbolKey(generic), ...pieces.flatMap(({ declares }) => declares)], needs: [item] }]
        : pieces;
    }
    default:
      return [];
  }
}

function keysIn(roots: readonly Node[]): string[] {
  const keys: string[] = [];
  walk(roots, (node) => {
    if (node.kind === 'name') keys.push(keyOf(node));
    if (node.kind === 'operation') for (const operator of node.operators) keys.push(operatorKey(operator));
    if (node.kind === 'unary') keys.push(operatorKey(node.operator));
  });
  return keys;
}

/** The names of the heading, and all that their declarations lead to. */
export function findNeededKeys(heading: Node, specification: readonly Item[]): ReadonlySet<string> {
  const items = flattenConditionals(specification);
  const piecesByKey = new Map<string, Piece[]>();
  for (const piece of items.flatMap(listPieces)) for (const key of piece.declares) append(piecesByKey, key, piece);
  const needed = new Set(keysIn([heading, ...items.filter(({ kind }) => kind === 'implicit')]));
  const kept = new Set<Piece>();
  for (const key of needed) {
    for (const piece of piecesByKey.get(key) ?? []) {
      if (!kept.has(piece)) for (const other of keysIn(piece.needs)) needed.add(other);
      kept.add(piece);
    }
  }
  return needed;
}

/** As a type or an attribute. */
export function holdsUndefinedMacro(root: Node, scope: Scope): boolean {
  const types = findAll(root, 'type-spec').flatMap(({ base, of }) =>
    base === 'macro' && of?.kind === 'identifier' ? of : [],
  );
  const attributes = findAll(root, 'attribute').filter(({ macro }) => macro);
  return [...types, ...attributes].some(({ name }) => !visibleMacros(scope).has(name));
}

/** Drops what the interface does not need, comments too. */
export class Pruner {
  readonly #needed: ReadonlySet<string>;
  readonly #scope: Scope;
  readonly #uses = new Set<Use>();
  /** A needed name is declared out of sight, so what is missing must stay. */
  readonly #gaps = new Set<string>();

  constructor(needed: ReadonlySet<string>, scope: Scope) {
    this.#needed = needed;
    this.#scope = scope;
    for (const key of needed) {
      const { found } = findImports(key, scope);
      for (const { use } of found) this.#uses.add(use);
      const symbol = key.includes('(') || found.length > 0 ? undefined : resolve(key, scope);
      if (symbol?.cause) this.#gaps.add(symbol.cause.kind);
      if (symbol?.declarations.some(({ statement }) => holdsUndefinedMacro(statement, scope)))
        this.#gaps.add('missing-include');
    }
  }

  prune(items: readonly Item[]): Item[] {
    return items.flatMap((item) => this.#pruneItem(item) ?? []);
  }

  #isNeeded = ({ name }: { readonly name: { readonly name: string } }): boolean => this.#needed.has(keyOf(name));

  #pruneItem(item: Item): Item | undefined {
    const isDeclaring = listPieces(item).some(({ declares }) => declares.some((key) => this.#needed.has(key)));
    if (isDeclaring && 'variants' in item && item.variants) return item;
    switch (item.kind) {
      case 'preprocessor-if': {
        const branches = item.branches.map((branch) => ({ ...branch, body: this.prune(branch.body) }));
        return branches.some(({ body }) => body.length > 0) ? { ...item, branches } : undefined;
      }
      case 'use':
        return this.#pruneUse(item);
      case 'implicit':
      case 'implicit-none':
        return item;
      case 'declaration':
      case 'parameter':
        return isDeclaring ? { ...item, entities: item.entities.filter(this.#isNeeded) } : undefined;
      case 'attribute-statement':
        return isDeclaring
          ? { ...item, items: item.items.filter((part) => part.kind === 'entity' && this.#isNeeded(part)) }
          : undefined;
      case 'unit':
        return item.head?.name && this.#needed.has(keyOf(item.head.name)) ? item : undefined;
      case 'interface':
        return isDeclaring ? (item.head.generic ? item : { ...item, body: this.prune(item.body) }) : undefined;
      case 'directive':
        return this.#describesInterface(item) ? item : undefined;
      case 'macro':
      case 'unparsed':
        return this.#gaps.has(item.kind === 'macro' ? 'macro' : 'unreadable') ? item : undefined;
      default: {
        const path = isRemark(item) ? undefined : findIncluded(this.#scope.analysis, item)?.path;
        const isLacked = path !== undefined && !isInterfaceInclude(path) && this.#gaps.size > 0;
        return isDeclaring || isLacked || isConditionalLine(item) ? item : undefined;
      }
    }
  }

  #pruneUse(use: Use): Use | undefined {
    const isUsed = [use, ...(use.variants ?? [])].some((reading) => reading.kind === 'use' && this.#uses.has(reading));
    if (!use.only) return isUsed || this.#gaps.size > 0 ? use : undefined;
    if (!isUsed) return undefined;
    return use.variants ? use : { ...use, items: use.items.filter(({ local }) => this.#needed.has(symbolKey(local))) };
  }

  /** `!$acc routine`, `!$omp declare target`, and a compiler's attributes for the arguments. */
  #describesInterface({ sentinel, clauses }: Item & { kind: 'directive' }): boolean {
    const words = `${sentinel} ${clauses.map(({ name }) => name).join(' ')}`.toLowerCase();
    const names = findAll(clauses, 'name');
    const isKnown = /^(\$acc routine|\$omp declare (target|simd)|\w+\$ (attributes|ignore_tkr))/.test(words);
    return isKnown && names.every((name) => this.#needed.has(keyOf(name)));
  }
}
