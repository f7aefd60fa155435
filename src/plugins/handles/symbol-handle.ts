import { attributeNamesOf, intentOf } from '../../analysis/attributes.ts';
import { valueOfSymbol } from '../../analysis/constants.ts';
import { rankOfSymbol } from '../../analysis/ranks.ts';
import { resolveKey } from '../../analysis/resolve.ts';
import { declaredSymbols } from '../../analysis/symbol-table.ts';
import type { FortranSymbol } from '../../analysis/symbol.ts';
import { typeOfSymbol } from '../../analysis/types.ts';
import { describeType } from '../../print/outline/expression-labels.ts';
import type * as api from './api.ts';
import type { Cell } from './cell.ts';
import { isUnitCell, type Tree } from './tree.ts';
import { showConstant, showDeclaredShape, showType } from './values.ts';

export class SymbolView implements api.SymbolHandle {
  readonly #tree: Tree;
  /** What opens its scope. */
  readonly #owner: Cell | undefined;
  #known: FortranSymbol;

  constructor(tree: Tree, symbol: FortranSymbol, owner: Cell | undefined) {
    this.#tree = tree;
    this.#known = symbol;
    this.#owner = owner;
  }

  get name(): string {
    return this.#known.name;
  }

  get kind(): string {
    return this.#symbol.category;
  }

  get type(): api.FortranType | undefined {
    return showType(typeOfSymbol(this.#symbol));
  }

  get rank(): number | undefined {
    return rankOfSymbol(this.#symbol);
  }

  get shape(): string[] | undefined {
    return showDeclaredShape(this.#symbol);
  }

  get constant(): number | string | boolean | undefined {
    return showConstant(valueOfSymbol(this.#symbol));
  }

  get attributes(): string[] {
    return attributeNamesOf(this.#symbol);
  }

  get intent(): api.SymbolHandle['intent'] {
    return intentOf(this.#symbol);
  }

  get isArgument(): boolean {
    return this.#symbol.isDummy;
  }

  get declaration(): api.NodeHandle | undefined {
    const { declarations, scope } = this.#symbol;
    const declarer = declarations.find(({ role }) => /^(declaration|procedure|type)$/.test(role)) ?? declarations[0];
    if (!declarer) return undefined;
    const { statement } = declarer;
    // The statements of a clone are in no analysis.
    const cell =
      this.#tree.findCell(statement, scope.analysis) ?? this.#owner?.children.find(({ shell }) => shell === statement);
    return this.#tree.wrap(cell);
  }

  get unit(): api.UnitHandle | undefined {
    return this.#tree.wrap<api.UnitHandle>(this.#owner?.findOutwards(isUnitCell));
  }

  describe(): string {
    const type = typeOfSymbol(this.#symbol);
    const shape = this.shape?.length ? `(${this.shape.join(', ')})` : '';
    return `${this.kind} ${this.name}${shape}${type ? `: ${describeType(type)}` : ''}`;
  }

  toString(): string {
    return this.name;
  }

  toJSON(): string {
    return this.describe();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.describe();
  }

  /** As the declarations now have it. */
  get #symbol(): FortranSymbol {
    const { key, scope: known } = this.#known;
    const isOwnScope = known.node.kind === 'unit' || known.node.kind === 'file';
    const inside = isOwnScope ? this.#owner : this.#owner?.at('body')[0];
    const scope = inside && this.#tree.scopeOf(inside, key);
    if (scope && scope !== known && scope.node.kind === known.node.kind)
      this.#known = declaredSymbols(scope).get(key) ?? (isOwnScope ? resolveKey(key, scope) : this.#known);
    return this.#known;
  }
}
