// The modules, submodules and external procedures of the workspace.
import { keyOf, unitName } from '../ir/kinds.ts';
import type { SourceFile, Unit } from '../ir/nodes.ts';
import { flattenConditionals } from '../ir/walk.ts';
import type { Analysis } from './analysis.ts';
import { append, memoise, memoiseIn } from './memo.ts';
import { scopeInside, type Scope } from './scope.ts';
import { entriesOf } from './specification.ts';
import { declaredSymbols } from './symbol-table.ts';
import type { FortranSymbol } from './symbol.ts';

interface Placed {
  readonly unit: Unit;
  readonly fileScope: Scope;
}

/** From the nearest outwards: `a/b/c.f90`, `a/b`, `a`, and the root. */
function placesOf(fileName: string): string[] {
  const parts = fileName.split('/');
  return [...parts.map((_, index) => parts.slice(0, parts.length - index).join('/')), ''];
}

function findGlobalKeys(unit: Unit): string[] {
  const { head } = unit;
  if (head?.opens === 'module') return [`module ${unitName(unit)}`];
  if (head?.opens === 'submodule') {
    const ancestor = head.ancestors?.[0]?.name.toLowerCase() ?? '';
    return [`module ${ancestor}:${unitName(unit)}`, `submodules ${ancestor}`];
  }
  if (head?.kind !== 'procedure-heading') return [];
  return [head, ...entriesOf(unit)].map(({ name }) => `procedure ${keyOf(name)}`);
}

const globalUnitsIn = memoise((file: SourceFile): readonly (readonly [key: string, unit: Unit])[] =>
  flattenConditionals(file.body).flatMap((unit) =>
    unit.kind === 'unit' ? findGlobalKeys(unit).map((key) => [key, unit] as const) : [],
  ),
);

const indexOf = memoise((analysis: Analysis): ReadonlyMap<string, readonly Placed[]> => {
  const index = new Map<string, Placed[]>();
  for (const file of analysis.program.files) {
    for (const [key, unit] of globalUnitsIn(file)) append(index, key, { unit, fileScope: analysis.scopeOf(file) });
  }
  return index;
});

/** By each folder above the file, by the file's own name, and as `folder/.` by the folder that it lies in. */
const sortByPlace = memoise((rivals: readonly Placed[]): ReadonlyMap<string, readonly Placed[]> => {
  const byPlace = new Map<string, Placed[]>();
  for (const placed of rivals) {
    const places = placesOf(placed.fileScope.file.name);
    for (const place of [...places, `${places[1]}/.`]) append(byPlace, place, placed);
  }
  return byPlace;
});

/** Of several units with one name, those in the same file or else in the nearest folder, ahead of those below it. */
function findNearest(key: string, from: Scope): readonly Placed[] {
  const candidates = indexOf(from.analysis).get(key) ?? [];
  if (candidates.length < 2) return candidates;
  const byPlace = sortByPlace(candidates);
  for (const place of placesOf(from.file.name)) {
    const near = byPlace.get(`${place}/.`) ?? byPlace.get(place);
    if (near) return near;
  }
  return candidates;
}

const toScope = ({ unit, fileScope }: Placed): Scope => scopeInside(unit, fileScope);

const modulesNamed = memoiseIn((key: string, from: Scope) => findNearest(`module ${key}`, from).map(toScope));

/** The workspace's module of a name, or submodule `ancestor:name`. Several where none is nearer than the others. */
export const findModules = (key: string, from: Scope): readonly Scope[] => modulesNamed(key, from) ?? [];

/** All the descendants of a module. */
export function findSubmodules(key: string, analysis: Analysis): Scope[] {
  return (indexOf(analysis).get(`submodules ${key}`) ?? []).map(toScope);
}

/** The definitions of an external procedure or entry. Several where none is nearer than the others. */
export function findExternalProcedures(key: string, from: Scope): FortranSymbol[] {
  const fileScopes = new Set(findNearest(`procedure ${key}`, from).map(({ fileScope }) => fileScope));
  return [...fileScopes].flatMap((fileScope) => declaredSymbols(fileScope).get(key) ?? []);
}
