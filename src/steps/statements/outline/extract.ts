// Builds the subroutine for one region, and puts a call in the region's place.
import { isVariable } from '../../../analysis/attributes.ts';
import { ancestorsOf, isInConcurrentLoop } from '../../../analysis/context.ts';
import { directivesAround, startsThreads } from '../../../analysis/directive-regions.ts';
import { phraseOf, wordsOf } from '../../../analysis/directive-words.ts';
import { isNameFree } from '../../../analysis/fresh-names.ts';
import { guardsOf } from '../../../analysis/guards.ts';
import { findReferencesInto, labelledStatementsIn } from '../../../analysis/jumps.ts';
import { memoise } from '../../../analysis/memo.ts';
import { procedureOfScope } from '../../../analysis/procedures.ts';
import { rankOfSymbol } from '../../../analysis/ranks.ts';
import { mayHideUses, referencesTo } from '../../../analysis/references/references.ts';
import { isUse } from '../../../analysis/references/unused.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { isModuleScope, isWithin, unitScopeOf, type Scope } from '../../../analysis/scope.ts';
import { specificationOf } from '../../../analysis/specification.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import * as build from '../../../ir/build.ts';
import { keyOf, unitName, unitType } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { clone, rewriteAll } from '../../../ir/rewrite.ts';
import { findAll, findFirst, findInUnit } from '../../../ir/walk.ts';
import { inCase } from '../../../print/habits.ts';
import type { StepContext } from '../../step.ts';
import { addDeclarations, makeName } from '../../support/declare.ts';
import { Refusal, refuse } from '../../support/refusal.ts';
import { joinDeclarations } from '../../support/restate.ts';
import { rerouteJumps } from './exits.ts';
import { listOwnScopes, Needs } from './needs.ts';
import { readClause, type Region } from './regions.ts';

const INTENT_ORDER = ['in', 'procedure', 'inout', 'out'];

/** Beside a module procedure where it can stand on its own. Otherwise it is contained, which gives it an interface. */
function gatherNeeds(context: StepContext, region: Region): { needs: Needs; host: Scope } {
  const own = context.analysis.scopeOf(region.unit);
  const outer = own.outer?.node.kind === 'unit' ? own.outer : undefined;
  const gatherIn = (host: Scope): { needs: Needs; host: Scope } => {
    const needs = new Needs(context, region, host);
    for (const item of region.items) if (item.kind !== 'data') needs.gather(item, region.scope);
    for (const name of ['in', 'inout', 'out'].flatMap((intent) => readClause(region, intent))) {
      const symbol = resolve(name, region.scope);
      if (isVariable(symbol) === 'yes') needs.need(name, symbol, region.scope);
      else context.warn(region.opener, `\`${name}\` in the pragma is no variable of the routine.`);
    }
    needs.checkAliases();
    return { needs, host };
  };
  if (!outer) return gatherIn(own);
  try {
    return gatherIn(outer);
  } catch (error) {
    if (error instanceof Refusal && isModuleScope(outer)) return gatherIn(own);
    throw error;
  }
}

const namesGiven = memoise<Scope, Set<string>>(() => new Set());

function nameSubroutine(context: StepContext, region: Region, host: Scope): string {
  const [wanted] = readClause(region, 'name');
  const taken = namesGiven(host);
  const isFree = (name: string): boolean =>
    !taken.has(name.toLowerCase()) && isNameFree(name, host) && isNameFree(name, region.scope);
  if (wanted !== undefined && !/^[a-z]\w{0,62}$/i.test(wanted)) refuse(`\`${wanted}\` is no Fortran name.`);
  if (wanted !== undefined && !isFree(wanted))
    refuse(`The name \`${wanted}\` is taken. Give another in \`name(...)\`.`);
  const stem = inCase(
    `${unitName(region.unit).slice(0, 48) || 'main'}_outlined_`,
    context.habitsAt(region.unit).nameCase,
  );
  let count = 0;
  while (wanted === undefined && !isFree(`${stem}${count}`)) count++;
  return wanted ?? `${stem}${count}`;
}

function listPrefixes({ unit, closer, items, scope }: Region, needs: Needs): ir.Attribute[] {
  const isPure =
    procedureOfScope(scope.analysis.scopeOf(unit))?.isPure === true || isInConcurrentLoop(scope.analysis, closer);
  const [changed] = needs.changedInHost;
  if (isPure && changed)
    refuse(`The subroutine must be pure, and would change \`${changed.name}\` without being passed it.`);
  const prefixes = unit.head?.kind === 'procedure-heading' ? unit.head.prefixes : [];
  const calls = findFirst(items, ({ kind }) => kind === 'call' || kind === 'apply') !== undefined;
  // Several threads are in it at once, so its local arrays must not be static.
  const isThreaded =
    directivesAround(scope.analysis, closer).some(startsThreads) && needs.locals.some((local) => rankOfSymbol(local));
  const isRecursive = calls && prefixes.some((prefix) => prefix.kind === 'attribute' && prefix.name === 'recursive');
  return [...(isPure ? ['pure'] : []), ...(isRecursive || isThreaded ? ['recursive'] : [])].map((name) =>
    build.attribute(name),
  );
}

const formatsIn = memoise((unit: ir.Unit) => findInUnit(unit, 'format'));

const isDeviceRoutine = memoise((unit: ir.Unit): boolean =>
  findAll(unit.specification, 'directive').some((one) => one.sentinel === '$acc' && /^routine\b/.test(phraseOf(one))),
);

/** Code for a device can call only what is compiled for it. */
function listDeviceDirectives({ unit, closer, scope, items }: Region): ir.Directive[] {
  const around = directivesAround(scope.analysis, closer).filter(
    (one) => one.sentinel === '$acc' && startsThreads(one),
  );
  if (around.length === 0 && !isDeviceRoutine(unit)) return [];
  const words = findAll(items, 'directive').flatMap(wordsOf);
  const level = ['gang', 'worker', 'vector'].find((one) => words.includes(one)) ?? 'seq';
  return [build.directive('$acc', [build.clause('routine'), build.clause(level)])];
}

function wrapInAssociates(body: readonly ir.Item[], region: Region, needs: Needs): readonly ir.Item[] {
  let items = body;
  for (let scope: Scope | undefined = region.scope; scope; scope = scope.outer) {
    const associations = needs.associations.get(scope.node);
    if (associations)
      items = [
        {
          kind: 'associate',
          head: { kind: 'associate-heading', associations },
          body: items,
          end: build.end('associate'),
        },
      ];
  }
  return items;
}

/** The subroutine is in the builds that have the region, since its names may be declared in no others. */
function guardLikeRegion(subroutine: ir.Unit, { closer, unit, scope }: Region): ir.Item {
  const ancestors = ancestorsOf(scope.analysis, closer);
  let item: ir.Item = subroutine;
  for (const [index, node] of ancestors.slice(0, ancestors.indexOf(unit)).entries()) {
    if (node.kind !== 'preprocessor-if') continue;
    const taken = node.branches.findIndex((branch) => branch === ancestors[index - 1]);
    const body: ir.Item[] = [item];
    const branches = node.branches
      .slice(0, taken + 1)
      .map(({ head }, at) => build.branch(clone(head), at === taken ? body : []));
    item = { kind: 'preprocessor-if', branches, end: clone(node.end) };
  }
  return item;
}

/** Formats go wherever they are used, and DATA stays with its variables. */
function shareFormats({ items, unit }: Region, body: readonly ir.Item[]): { body: ir.Item[]; staying: ir.Item[] } {
  const inside = labelledStatementsIn(items);
  const used = new Set(findAll(items, 'label').map(({ value }) => value));
  const formats = formatsIn(unit);
  const borrowed = formats.filter(({ label = 0 }) => used.has(label) && !inside.has(label));
  const lent = new Set(findReferencesInto(items, unit).map(({ label }) => label.value));
  const kept = rewriteAll(body, (node) =>
    node.kind === 'format' && lent.has(node.label ?? 0) && !used.has(node.label ?? 0) ? [] : undefined,
  );
  return {
    body: [...kept.filter(({ kind }) => kind !== 'data'), ...borrowed.map(clone)],
    staying: [
      ...formats.filter(({ label = 0 }) => lent.has(label)),
      ...items.filter(({ kind }) => kind === 'data'),
    ].map(clone),
  };
}

/** Gives the locals that nothing outside the region needs any more. */
export function extractRegion(context: StepContext, region: Region): FortranSymbol[] {
  const { unit, scope, closer, items } = region;
  const { needs, host } = gatherNeeds(context, region);
  const name = nameSubroutine(context, region, host);
  const prefixes = listPrefixes(region, needs);
  let way: string | undefined;
  const exits = rerouteJumps(region, () => (way = makeName(context, 'way_out', scope)));
  const { body, staying } = shareFormats(region, wrapInAssociates(exits.body, region, needs));

  const byIntent = [...needs.dummies].sort(([, a], [, b]) => INTENT_ORDER.indexOf(a) - INTENT_ORDER.indexOf(b));
  const dummies = [...byIntent.map(([symbol]) => symbol.name), ...(way ? [way] : [])];
  const declareWay = (...attributes: ir.Attribute[]): ir.Item[] =>
    way ? [build.declaration(build.typeSpec('integer'), [build.entity(way)], attributes)] : [];
  const forbidsImplicit = listOwnScopes(scope, host).some((one) =>
    specificationOf(one).implicits.some(({ kind }) => kind === 'implicit-none'),
  );
  const subroutine: ir.Unit = {
    kind: 'unit',
    head: {
      kind: 'procedure-heading',
      opens: 'subroutine',
      prefixes,
      name: build.name(name),
      dummies: dummies.map(build.name),
    },
    specification: [
      ...needs.listUses(),
      ...(forbidsImplicit ? [{ kind: 'implicit-none' } as const] : []),
      ...listDeviceDirectives(region),
      ...joinDeclarations(sortDeclarations(needs.declarations)),
      ...declareWay(build.attribute('intent', 'out')),
    ],
    body,
    members: [],
    end: build.end('subroutine', build.identifier(name)),
  };

  const call = { ...build.call(name, dummies.map(build.name)), comment: region.opener.comment };
  const isThreaded =
    directivesAround(scope.analysis, closer).some(startsThreads) ||
    prefixes.some((one) => one.name === 'pure' && !procedureOfScope(unitScopeOf(scope))?.isPure);
  const calling = way && isThreaded ? [build.block(declareWay(), [call, ...exits.jumps])] : [call, ...exits.jumps];
  if (way && !isThreaded) addDeclarations(context, unit, declareWay());
  for (const { name: external, scope: owner } of needs.undeclaredExternals) {
    if (namesGiven(owner).has(external.toLowerCase())) continue;
    namesGiven(owner).add(external.toLowerCase());
    const home = owner.node.kind === 'block' ? owner.node : unit;
    addDeclarations(context, home, [build.attributeStatement('external', [external])]);
  }
  replaceRegion(context, region, [...calling, ...staying]);
  placeSubroutine(context, region, host, name, guardLikeRegion(subroutine, region));
  namesGiven(host).add(name.toLowerCase());

  const inside = new Set<ir.Node>(findAll(items, 'name'));
  const isGone = (local: FortranSymbol): boolean =>
    mayHideUses(local.scope).answer === 'no' &&
    referencesTo(local).every(
      (reference) => inside.has(reference.node) || (!isUse(reference) && !reference.declarer?.include),
    );
  return needs.locals.filter((local) => isWithin(local.scope, unitScopeOf(scope)) && isGone(local));
}

/** Constants, then arguments by their intent, then locals, as far as none is declared in terms of a later one. */
function sortDeclarations(declarations: readonly ir.Item[]): ir.Item[] {
  const ranks = new Map<string, number>();
  const rankOne = (item: ir.Item): number => {
    const attributes = item.kind === 'declaration' ? item.attributes : [];
    const intent = attributes.find(({ name }) => name === 'intent')?.words?.[0];
    const isLocal = item.kind === 'declaration' && !attributes.some(({ name }) => name === 'parameter');
    const own = intent ? INTENT_ORDER.indexOf(intent) : isLocal ? INTENT_ORDER.length : -1;
    const rank = Math.max(own, ...findAll(item, 'name').map((name) => ranks.get(keyOf(name)) ?? -1));
    for (const { name } of findAll(item, 'entity')) ranks.set(keyOf(name), rank);
    return rank;
  };
  const ranked = declarations.map((item) => ({ item, rank: rankOne(item) }));
  return ranked.sort((a, b) => a.rank - b.rank).map(({ item }) => item);
}

/** As an update of the list, since the labels that the region's own jumps use must go with it. */
function replaceRegion(context: StepContext, { opener, closer, items }: Region, replacement: readonly ir.Item[]): void {
  const parent = context.analysis.parentOf(closer);
  if (!parent || !('body' in parent)) return;
  if (!parent.body.includes(opener)) context.remove(opener);
  context.update(parent, (current) => {
    const end = current.body.indexOf(closer);
    const start = end - items.length - (current.body[end - items.length - 1] === opener ? 1 : 0);
    return { ...current, body: current.body.toSpliced(start, end + 1 - start, ...replacement) };
  });
}

function placeSubroutine(context: StepContext, { unit }: Region, host: Scope, name: string, subroutine: ir.Item): void {
  const { node } = host;
  if (node === unit) {
    return context.update(unit, (current) => ({
      ...current,
      contains: current.contains ?? { kind: 'contains' },
      members: [...current.members, subroutine],
    }));
  }
  context.insertAfter(unit, [{ kind: 'blank' }, subroutine]);
  // A new public name could clash with one of a unit that uses the whole module.
  const isExported =
    node.kind === 'unit' && unitType(node) === 'module' && !specificationOf(host).defaults.has('private');
  if (
    isExported &&
    subroutine.kind === 'unit' &&
    guardsOf(context.analysis, unit).length === guardsOf(context.analysis, node).length
  ) {
    addDeclarations(context, node, [build.attributeStatement('private', [name])]);
  }
}
