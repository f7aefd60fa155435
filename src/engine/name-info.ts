// What an editor shows and does for the name under the cursor.
import type { Analysis } from '../analysis/analysis.ts';
import { describeCause } from '../analysis/answer.ts';
import { initialValuesOf } from '../analysis/attributes.ts';
import { hasIncluder } from '../analysis/includes.ts';
import { definitionsOf, interfaceOf } from '../analysis/procedures.ts';
import { findOccurrences, occurrencesIn, unrefined, type Occurrence } from '../analysis/references/occurrences.ts';
import { meaningsOf } from '../analysis/references/meanings.ts';
import { referencesIn } from '../analysis/references/references.ts';
import { isWithin, unitOfScope, unitScopeOf, type Scope } from '../analysis/scope.ts';
import { declarersOf, type FortranSymbol } from '../analysis/symbol.ts';
import { findImports } from '../analysis/use-association.ts';
import { keyOf, unitName } from '../ir/kinds.ts';
import type { Node } from '../ir/nodes.ts';
import { describeSymbol, nameScope } from '../print/outline/symbols.ts';
import { printNode } from '../print/print-node.ts';
import type { Position } from '../source/diagnostic.ts';
import { isData } from '../steps/names/rename-variables/renamings.ts';
import type { Span } from './results.ts';
import { spanOf } from './spans.ts';

export interface NameInfo {
  readonly name: string;
  readonly span: Span;
  /** Its type, attributes, shape and value, written as a declaration. For a procedure, its heading. */
  readonly declaration: string;
  /** What it is and whose, such as "dummy argument of subroutine step". */
  readonly role: string;
  /** Where it is declared: one place for each `#if` branch. For a name that only its use declares, that first use. */
  readonly definitions: readonly Span[];
  /** All over the workspace, the definitions included. */
  readonly references: readonly Span[];
  /** What limits a `rename-variables` step to it. Absent for a name which that step does not rename. */
  readonly renaming?: { readonly routines?: readonly string[]; readonly contained: boolean };
}

export function findNameInfo(analysis: Analysis, position: Position): NameInfo | undefined {
  const found = findOccurrence(analysis, position);
  const span = found && spanOf(found.node);
  if (!found || !span) return undefined;
  const symbol = unrefined(found.symbol);
  const occurrences = findOccurrences(symbol);
  return {
    name: found.node.name,
    span,
    declaration: describeDeclaration(found.symbol),
    role: describeRole(symbol),
    definitions: toSpans(findDefinitions(symbol, occurrences)),
    references: toSpans(occurrences.map(({ node }) => node)),
    renaming: findRenaming({ ...found, symbol }),
  };
}

function findOccurrence(analysis: Analysis, { file: name, line, column }: Position): Occurrence | undefined {
  const { files } = analysis.program;
  const own = files.find((file) => file.name === name);
  const covers = ({ node }: Occurrence): boolean => {
    const span = spanOf(node);
    if (span?.file !== name || line < span.line || line > span.endLine) return false;
    return (line > span.line || column >= span.column) && (line < span.endLine || column <= span.endColumn);
  };
  // An included file means what the files that include it make of it.
  const readers =
    own && !hasIncluder(analysis, own) ? [own] : [...files.filter((file) => file !== own), ...(own ? [own] : [])];
  for (const file of readers) {
    const matches = occurrencesIn(analysis, file).filter(covers);
    // In the heading of a function without RESULT, the name is that of the function first.
    const match = matches.find(({ symbol }) => symbol.category === 'procedure') ?? matches[0];
    if (match) return match;
  }
  return undefined;
}

function toSpans(nodes: readonly Node[]): Span[] {
  const spans = nodes.flatMap((node) => spanOf(node) ?? []);
  return [...new Map(spans.map((span) => [`${span.line} ${span.column} ${span.file}`, span])).values()];
}

function findDefinitions(symbol: FortranSymbol, occurrences: readonly Occurrence[]): Node[] {
  const bodies = definitionsOf(symbol) ?? [];
  if (bodies.length > 0) return bodies.map(({ heading }) => heading.name);
  if (symbol.category === 'macro') return symbol.cause?.node ? [symbol.cause.node] : [];
  const typed = declarersOf(symbol, 'declaration');
  const defining = symbol.declarations.filter(({ role }) => role !== 'attribute');
  const declarers = typed.length > 0 ? typed : (defining.length > 0 ? defining : symbol.declarations).slice(0, 1);
  if (declarers.length > 0) return declarers.map(({ name }) => name);
  return symbol.category === 'variable' ? occurrences.slice(0, 1).map(({ node }) => node) : [];
}

function describeDeclaration(symbol: FortranSymbol): string {
  if (symbol.category === 'macro' && symbol.cause?.node) return printNode(symbol.cause.node);
  const heading = symbol.category === 'generic' ? undefined : interfaceOf(symbol)?.heading;
  const definition = declarersOf(symbol, 'type')[0]?.statement;
  if (heading ?? definition) return printNode(heading ?? definition ?? symbol.scope.node);
  const { type, attributes, shape } = describeSymbol(symbol, symbol.scope);
  const [value, rival] = symbol.category === 'constant' ? initialValuesOf(symbol) : [];
  const entity = symbol.name + shape + (value && !rival ? ` = ${printNode(value.expression)}` : '');
  const leading = [type, attributes].filter((part) => part !== '').join(', ');
  return leading === '' ? entity : `${leading} :: ${entity}`;
}

function describeRole(symbol: FortranSymbol): string {
  const { scope, cause, declarations } = symbol;
  if (symbol.category === 'unknown' && cause) return `unknown, since ${describeCause(cause)}`;
  const { category, origin } = describeSymbol(symbol, scope);
  const owner = scope.node.kind === 'type-definition' ? scope : unitScopeOf(scope);
  if (category === 'intrinsic' || category === 'macro') return category;
  if (origin === 'external' || owner.node.kind === 'file') return `external ${category}`;
  if (symbol.isDummy || symbol.isResult) return `${origin} of ${nameScope(owner)}`;
  const isImplicit = category === 'variable' && declarations.every(({ role }) => role !== 'declaration');
  const detail = /^(=>|common)/.test(origin) ? ` (${origin})` : '';
  return `${isImplicit ? 'implicitly typed ' : ''}${category} of ${nameScope(owner)}${detail}`;
}

/** The scope that gave it the name that it has here: its own, or that of a USE. */
function findNamingScope({ node, symbol, scope }: Occurrence): Scope {
  if (
    node.kind !== 'name' ||
    (keyOf(node) === symbol.key && symbol.category !== 'unknown' && spanOf(symbol.scope.node))
  )
    return symbol.scope;
  const importer = meaningsOf(node.name, scope).searched.find((one) => findImports(keyOf(node), one).found.length > 0);
  return importer ?? symbol.scope;
}

function findRenaming(occurrence: Occurrence): NameInfo['renaming'] {
  const { symbol, node } = occurrence;
  if (!isData(symbol) || symbol.scope.node.kind === 'type-definition') return undefined;
  const home = unitScopeOf(findNamingScope(occurrence));
  const unit = unitOfScope(home);
  const hasNamesake = referencesIn(home.analysis, home.file).some(
    (other) =>
      other.key === keyOf(node) && unitScopeOf(other.symbol.scope) !== home && isWithin(other.symbol.scope, home),
  );
  return { routines: unit?.head?.name ? [unitName(unit)] : undefined, contained: !hasNamesake };
}
