// What each variable of a region becomes in the new subroutine: an argument with an intent, or a local.
import type { Access, Effects } from '../../../analysis/access.ts';
import { describeCause } from '../../../analysis/answer.ts';
import { hasAttribute, isCoarray, isSaved, type Intent } from '../../../analysis/attributes.ts';
import { foldInteger } from '../../../analysis/constants.ts';
import { findDefinitions, isLockedAt } from '../../../analysis/definable.ts';
import { formOfApply } from '../../../analysis/designators.ts';
import { directivesAround, findUnsharing, startsThreads } from '../../../analysis/directive-regions.ts';
import { effectsOf, mayBoundBeStale, mayRead, mayWrite } from '../../../analysis/effects.ts';
import { has, hasLifetime, isDynamic } from '../../../analysis/lifetime.ts';
import { isAlwaysWritten, isReadAfter, isReadBeforeWritten } from '../../../analysis/liveness.ts';
import { memoise } from '../../../analysis/memo.ts';
import { rankOfSymbol } from '../../../analysis/ranks.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { declaredLengthOf, shapeOf } from '../../../analysis/shapes.ts';
import { specificationOf } from '../../../analysis/specification.ts';
import { storageOfSymbol } from '../../../analysis/storage.ts';
import { declarersOf, type Declarer, type FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOfSymbol } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import { keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findAll, findFirst } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import type { StepContext } from '../../step.ts';
import { boundOf } from '../../support/array-bounds.ts';
import { restate, withLength, withoutAttributes, withShape, type Restatement } from '../../support/restate.ts';
import { designPointer } from '../resolve-associates/variables.ts';
import { readClause, type Region } from './regions.ts';

export interface Variable {
  readonly restatement: Restatement;
  /** Where the names of the restatement resolve. */
  readonly scope: Scope;
  /** Absent for a local. */
  readonly intent?: Intent;
}

const effectsOfRegion = memoise(({ items, scope }: Region): Effects => effectsOf(items, scope));
const definitionsOfRegion = memoise(({ items, scope }: Region) => findDefinitions(items, scope));

/** What the procedures and statement functions that the region calls do without being passed it. */
const hiddenEffectsOf = memoise((region: Region): Effects => {
  const effects = effectsOfRegion(region);
  const isHidden = ({ callee, node, scope }: Access): boolean =>
    callee !== undefined || (node.kind === 'apply' && formOfApply(node, scope) === 'statement-function');
  return { ...effects, accesses: effects.accesses.filter(isHidden) };
});

export function isWritten(region: Region, symbol: FortranSymbol): boolean {
  const storage = storageOfSymbol(symbol);
  return mayWrite(effectsOfRegion(region), storage).answer !== 'no' || definitionsOfRegion(region).has(storage.root);
}

/** Why the variable must keep its one name, and so can only be reached by host association. */
export function whyNotPassed(region: Region, symbol: FortranSymbol): string | undefined {
  const tie = symbol.declarations.find(({ role }) => /^(equivalence|cray-)/.test(role));
  if (tie) return `${quote(tie.statement)} ties it to other names`;
  const isListed = ({ group }: Declarer): boolean =>
    group?.kind === 'namelist-group' && findAll(region.items, 'name').some((name) => keyOf(name) === keyOf(group.name));
  if (declarersOf(symbol, 'namelist-member').some(isListed)) return 'the region uses it through a namelist';
  if (isCoarray(symbol)) return 'it is a coarray';
  if (has(symbol, 'target') || has(symbol, 'pointer')) return undefined;
  // It may be a statement function, which would go on using the caller's variable.
  const gap = specificationOf(symbol.scope).gaps.find(
    ({ cause, names }) => cause.kind === 'unreadable' && names?.has(symbol.key),
  );
  if (gap && isWritten(region, symbol)) return describeCause(gap.cause);
  const [hidden, storage] = [hiddenEffectsOf(region), storageOfSymbol(symbol)];
  const write = mayWrite(hidden, storage);
  const touch = write.answer === 'no' && isWritten(region, symbol) ? mayRead(hidden, storage) : write;
  return touch.answer === 'no' ? undefined : `${quote(touch.node)} may use it under its own name too`;
}

/** The counter of a loop in a parallel region is private without being listed. */
const countsLoop = (items: readonly ir.Item[], { key }: FortranSymbol): boolean =>
  findAll(items, 'do-heading').some(({ control }) => control?.kind === 'loop-control' && keyOf(control.index) === key);

function findIntent(region: Region, symbol: FortranSymbol): Intent | undefined {
  const { items, closer, scope } = region;
  const { analysis } = scope;
  if (!isWritten(region, symbol) || isLockedAt(symbol, closer)) return 'in';
  const type = typeOfSymbol(symbol);
  const hasState = ['pointer', 'allocatable', 'target', 'volatile', 'asynchronous'].some(
    (one) => hasAttribute(symbol, one) !== 'no',
  );
  if (
    hasState ||
    hasLifetime(type) ||
    type?.isPolymorphic ||
    isReadBeforeWritten(analysis, items, symbol).answer !== 'no'
  )
    return 'inout';
  // What one thread leaves in a shared variable, another may read.
  const isThreaded = directivesAround(analysis, closer).some(startsThreads);
  if (isThreaded && !findUnsharing(analysis, closer, symbol.key) && !countsLoop(items, symbol)) return 'inout';
  const outlives = symbol.isDummy || symbol.isResult || isSaved(symbol) !== 'no';
  if (!outlives && isReadAfter(analysis, items, symbol).answer === 'no') return undefined;
  return isAlwaysWritten(analysis, items, symbol) ? 'out' : 'inout';
}

/** The pragma's clause wins, unless the program would then do something else. */
function chooseIntent(context: StepContext, region: Region, symbol: FortranSymbol): Intent | undefined {
  const found = findIntent(region, symbol);
  const isListed = (intent: Intent): boolean =>
    readClause(region, intent).some((name) => name.toLowerCase() === symbol.key);
  const listed = (['inout', 'in', 'out'] as const).filter(isListed);
  const wanted = listed.length > 1 ? 'inout' : listed[0];
  if (!wanted || wanted === found) return found;
  const { items, closer, scope } = region;
  // That a loop fills all of an array is the pragma's word, as long as the region doesn't read what was there.
  const isPlainArray = !!rankOfSymbol(symbol) && !isDynamic(symbol) && !hasLifetime(typeOfSymbol(symbol));
  const isFilled = (): boolean =>
    found === undefined ||
    (found === 'inout' && isPlainArray && isReadBeforeWritten(scope.analysis, items, symbol).answer === 'no');
  const isSafe = wanted === 'inout' ? !isLockedAt(symbol, closer) : wanted === 'out' && isFilled();
  if (isSafe) return wanted;
  const given = found ?? 'out';
  context.warn(
    region.opener,
    `\`${symbol.name}\` is INTENT(${given.toUpperCase()}) in spite of \`${wanted}(${symbol.name})\`, which doesn't fit how the region uses it.`,
  );
  return given;
}

/** Undefined where no declaration in another procedure gives it the same type and bounds. */
export function describeVariable(context: StepContext, region: Region, symbol: FortranSymbol): Variable | undefined {
  const declared = restate(symbol);
  const shape = shapeOf(symbol);
  if (!declared || !shape) return undefined;
  const { scope } = declared;
  const isSteady = (bound: ir.Expression | undefined): boolean =>
    !bound ||
    (!findFirst(bound, (node) => node.kind === 'apply' && formOfApply(node, scope) === 'function') &&
      mayBoundBeStale(bound, scope, region.scope).answer === 'no');
  const entity = { shape: declared.entity.shape, length: declared.entity.length };
  let restatement: Restatement = { ...withoutAttributes(declared, /^(intent|value|save|bind)$/), entity };
  let intent = chooseIntent(context, region, symbol);

  if (!shape.dimensions.every(({ lower }) => isSteady(lower))) return undefined;
  if (!shape.dimensions.every(({ upper }) => isSteady(upper))) {
    if (shape.form === 'assumed-size') return undefined;
    const open = shape.dimensions.map(({ lower }) =>
      build.range(lower && foldInteger(lower, scope) === 1 ? undefined : lower),
    );
    restatement = withShape(restatement, open);
    intent ??= 'inout';
  }
  const length = declaredLengthOf(symbol)?.length;
  if (length && !/star|range/.test(length.kind) && !isSteady(length)) {
    restatement = withLength(restatement, { kind: 'star' });
    intent ??= 'inout';
  }
  return { restatement, scope, intent };
}

/** An associate name whose selector can't be written again, as a dummy argument of its own. */
export function describeAlias(context: StepContext, region: Region, symbol: FortranSymbol): Variable | undefined {
  const { scope, closer } = region;
  const name = build.name(symbol.name);
  const pointer = designPointer(name, scope);
  const lowers = (pointer?.shape ?? []).map((_, index) => boundOf(name, 'lower', index, { context, scope }));
  const constants = lowers.map((lower) => lower && foldInteger(lower, scope));
  if (!pointer || !constants.every((lower) => lower !== undefined)) return undefined;
  const shape = constants.map((lower) => build.range(lower === 1 ? undefined : build.integer(lower)));
  const typed = withShape({ type: pointer.type, attributes: [], entity: {} }, shape);
  const { root } = storageOfSymbol(symbol);
  const isFixed = root.category === 'associate' || (isLockedAt(root, closer) && !storageOfSymbol(symbol).pointer);
  return {
    restatement: pointer.type.base === 'character' ? withLength(typed, { kind: 'star' }) : typed,
    scope,
    intent: !isFixed && isWritten(region, symbol) ? 'inout' : 'in',
  };
}
