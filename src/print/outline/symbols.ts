// Each scope's names, with what is known of them.
import type { Analysis } from '../../analysis/analysis.ts';
import { commonBlockOf, selectorOf } from '../../analysis/attributes.ts';
import { derivedTypeOf } from '../../analysis/derived-types.ts';
import { isIntrinsicModule } from '../../analysis/intrinsic-modules.ts';
import { interfaceOf } from '../../analysis/procedures.ts';
import { rankOfSymbol } from '../../analysis/ranks.ts';
import { hostOf, resolve } from '../../analysis/resolve.ts';
import { walkScoped, type Scope } from '../../analysis/scope.ts';
import { shapesOf } from '../../analysis/shapes.ts';
import { specificationOf } from '../../analysis/specification.ts';
import { declaredSymbols } from '../../analysis/symbol-table.ts';
import { attributesIn, hasRole, symbolKey, type FortranSymbol } from '../../analysis/symbol.ts';
import { typeOfSymbol, typeSpecsOf } from '../../analysis/types.ts';
import { usagesIn } from '../../analysis/usage.ts';
import { findImports, type ImportedName } from '../../analysis/use-association.ts';
import { includedPath, isLine, keyOf, unitType } from '../../ir/kinds.ts';
import type * as ir from '../../ir/nodes.ts';
import { positionOf } from '../../ir/walk.ts';
import type { Position } from '../../source/diagnostic.ts';
import { DEFAULT_HABITS } from '../habits.ts';
import { nodeDoc } from '../print-node.ts';
import { flatten, joinTokens } from '../tokens.ts';
import { showUnprintable } from './dot-text.ts';
import { describeType } from './expression-labels.ts';

/** A field is empty where it does not apply or is unknown. */
export interface SymbolRow {
  /** As this scope knows it. */
  readonly name: string;
  readonly category: string;
  readonly type: string;
  readonly shape: string;
  readonly attributes: string;
  readonly origin: string;
  /** Where it is declared, or else first named. */
  readonly position?: Position;
}

export interface SymbolTable {
  /** Such as `subroutine step` or `associate`. */
  readonly scope: string;
  readonly position?: Position;
  readonly symbols: readonly SymbolRow[];
}

const print = (node: ir.Node): string => joinTokens(flatten(nodeDoc(node), DEFAULT_HABITS));
const joinDistinct = (texts: readonly string[], separator: string): string => [...new Set(texts)].join(separator);

function locate(node: ir.Node | undefined): Position | undefined {
  const place = node && positionOf(node);
  return place && { file: place.file, line: place.line, column: place.column };
}

export function listSymbolTables(analysis: Analysis, file: ir.SourceFile): SymbolTable[] {
  const scopes = new Set<Scope>();
  walkScoped(file, analysis.scopeOf(file), (node, scope) => {
    scopes.add(scope);
    return !isLine(node);
  });
  return [...scopes].flatMap((scope) => {
    const symbols = scope.node.kind === 'file' ? [] : listRows(scope);
    return symbols.length > 0 ? [{ scope: nameScope(scope), position: locate(scope.node), symbols }] : [];
  });
}

export function nameScope({ node, isInterfaceBody }: Scope): string {
  if (node.kind === 'type-definition') return `type ${node.head.name.name}`;
  if (node.kind === 'branch') return print(node.head);
  if (node.kind !== 'unit') return node.kind.replace(/-(heading|control)$/, '');
  return `${isInterfaceBody ? 'interface of ' : ''}${unitType(node)} ${node.head?.name?.name ?? ''}`.trimEnd();
}

/** What it declares, what its USE statements list, and the other names that it mentions. */
function listRows(scope: Scope): SymbolRow[] {
  const { node, outer } = scope;
  const type = node.kind === 'type-definition' && outer && declaredSymbols(outer).get(keyOf(node.head.name));
  const declared = (type && derivedTypeOf(type)?.members) || declaredSymbols(scope);
  const rows = new Map([...declared].map(([key, symbol]) => [key, describeSymbol(symbol, scope)]));
  const listed = specificationOf(scope).uses.flatMap(({ items }) => items.map(({ local }) => local));
  const used = node.kind === 'unit' ? [...usagesIn(scope)].filter(([key]) => !key.includes('%')) : [];
  for (const name of [...listed, ...used.map(([, { first }]) => first)]) {
    const key = symbolKey(name);
    if (rows.has(key) || specificationOf(scope).ownNames.has(key)) continue;
    rows.set(key, describeSymbol(resolve(name.kind === 'generic-spec' ? key : name.name, scope), scope, name));
  }
  return [...rows.values()];
}

type Mention = ir.Name | ir.Identifier | ir.GenericSpec;

export function describeSymbol(symbol: FortranSymbol, scope: Scope, mention?: Mention): SymbolRow {
  const declaration = symbol.declarations.find(({ role }) => role !== 'dummy') ?? symbol.declarations[0];
  const attributes = symbol.declarations.flatMap(attributesIn).filter(({ name }) => name !== 'dimension');
  const procedure = symbol.category === 'procedure' ? interfaceOf(symbol) : undefined;
  return {
    name: mention?.name ?? symbol.name,
    category: procedure ? (procedure.result ? 'function' : 'subroutine') : symbol.category.replace('-', ' '),
    type: describeTypeOf(symbol),
    shape: describeShape(symbol),
    attributes: joinDistinct(attributes.map(print), ', '),
    origin: describeOrigin(symbol, scope, mention),
    position: locate(isIntrinsicModule(symbol.scope) ? mention : (declaration?.name ?? mention)),
  };
}

function describeTypeOf(symbol: FortranSymbol): string {
  if (['binding', 'intrinsic', 'type'].includes(symbol.category)) return '';
  const isDeclared = hasRole(symbol, 'declaration') || symbol.isResult;
  const written = (isDeclared ? typeSpecsOf(symbol) : []).map(
    ({ spec, entity }) => print(spec) + (entity?.length ? `*${print(entity.length)}` : ''),
  );
  if (written.length > 0) return joinDistinct(written, ' or ');
  const isCalled = symbol.category === 'procedure' && usagesIn(symbol.scope).get(symbol.key)?.called;
  const type = isCalled ? undefined : typeOfSymbol(symbol);
  return type ? describeType(type) : '';
}

function describeShape(symbol: FortranSymbol): string {
  const shapes = shapesOf(symbol).map(({ form, dimensions }) => {
    if (form === 'assumed-rank') return '(..)';
    const bounds = dimensions.map(({ lower, upper }) => {
      const start = lower && print(lower) !== '1' ? `${print(lower)}:` : '';
      if (upper) return start + print(upper);
      return form === 'assumed-size' ? `${start}*` : start || ':';
    });
    return bounds.length > 0 ? `(${bounds.join(', ')})` : 'scalar';
  });
  if (shapes.some((shape) => shape !== 'scalar')) return joinDistinct(shapes, ' or ');
  const rank = symbol.category === 'associate' ? rankOfSymbol(symbol) : undefined;
  return rank ? `(${Array.from({ length: rank }, () => ':').join(', ')})` : '';
}

function findImport(key: string, scope: Scope): ImportedName | undefined {
  for (let at: Scope | undefined = scope; at && !declaredSymbols(at).has(key); at = hostOf(at, key)) {
    const [imported] = findImports(key, at).found;
    if (imported) return imported;
  }
  return undefined;
}

function describeOrigin(symbol: FortranSymbol, scope: Scope, mention: Mention | undefined): string {
  const imported = mention && findImport(symbolKey(mention), scope);
  if (imported)
    return `use ${imported.use.module.name}${imported.item?.remote ? ` (${imported.item.remote.name})` : ''}`;
  if (symbol.category === 'intrinsic') return 'intrinsic';
  const { cause } = symbol;
  if (cause && symbol.declarations.length === 0) {
    if (cause.kind === 'missing-module' || cause.kind === 'missing-include') return `perhaps ${cause.name} (missing)`;
    return cause.kind === 'macro' ? 'macro' : 'undeclared';
  }
  if (mention && symbol.scope !== scope) return nameScope(symbol.scope);
  const selector = selectorOf(symbol);
  if (selector) return `=> ${print(selector.expression)}`;
  if (symbol.isDummy || symbol.isResult) return symbol.isDummy ? 'dummy argument' : 'result';
  const common = commonBlockOf(symbol);
  if (common !== undefined) return `common /${common}/`;
  const include = symbol.declarations.find((declarer) => declarer.include)?.include;
  if (include) return `include ${includedPath(include)}`;
  return symbol.declarations.length > 0 ? 'local' : symbol.category === 'procedure' ? 'external' : 'implicit';
}

const COLUMNS = ['name', 'category', 'type', 'shape', 'attributes', 'origin'] as const;

export function printSymbolTables(tables: readonly SymbolTable[]): string {
  const printTable = ({ scope, position, symbols }: SymbolTable): string => {
    const widths = COLUMNS.map((column) => symbols.reduce((most, row) => Math.max(most, row[column].length), 1));
    const lines = symbols.map((row) =>
      COLUMNS.map((column, at) => (row[column] || '-').padEnd(widths[at] ?? 0)).join('  '),
    );
    const heading = position ? `${scope} (${position.file}:${position.line})` : scope;
    return [heading, ...lines.map((line) => `  ${line.trimEnd()}`)]
      .map((line) => `${showUnprintable(line)}\n`)
      .join('');
  };
  return tables.map(printTable).join('\n');
}
