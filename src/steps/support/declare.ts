// New names, and the declarations and imports that they need.
import type { Analysis } from '../../analysis/analysis.ts';
import { findFreeName } from '../../analysis/fresh-names.ts';
import { memoise } from '../../analysis/memo.ts';
import { unitScopeOf, type Scope } from '../../analysis/scope.ts';
import * as build from '../../ir/build.ts';
import { includedPath, isConditionalLine, isRemark, keyOf, opensConditional } from '../../ir/kinds.ts';
import type { Block, Item, Unit, Use, UseItem } from '../../ir/nodes.ts';
import { findFirst, linesOf } from '../../ir/walk.ts';
import { inCase } from '../../print/habits.ts';
import type { StepContext } from '../step.ts';

const givenOut = memoise<Analysis, Map<Scope, Set<string>>>(() => new Map());

/** A name that is free in the scope's unit, in the file's letter case. None is given out twice there before a commit. */
export function makeName(context: StepContext, wanted: string, scope: Scope): string {
  const unit = unitScopeOf(scope);
  const taken = givenOut(scope.analysis).get(unit) ?? new Set<string>();
  const name = findFreeName(inCase(wanted, context.habitsAt(unit.node).nameCase), scope, taken);
  givenOut(scope.analysis).set(unit, taken.add(name.toLowerCase()));
  return name;
}

/** An intrinsic's name or an argument's keyword, in the letter case of the file's keywords. */
export const spellIntrinsic = (context: StepContext, name: string, scope: Scope): string =>
  inCase(name, context.habitsAt(scope.file).keywordCase);

/** Puts declarations after those that the unit or BLOCK has, where every build sees them. */
export function addDeclarations(context: StepContext, owner: Unit | Block, declarations: readonly Item[]): void {
  context.update(owner, (current) => {
    const { specification } = current;
    return {
      ...current,
      specification: specification.toSpliced(findDeclarationPlace(specification), 0, ...declarations),
    };
  });
}

/** Statement functions and DATA may use the new names, and a trailing include often holds statement functions. */
export function findDeclarationPlace(specification: readonly Item[]): number {
  const mayFollow = (item: Item): boolean =>
    linesOf(item).every(
      (line) =>
        isRemark(line) ||
        isConditionalLine(line) ||
        includedPath(line) !== undefined ||
        /^(statement-function|data|format|directive|entry)$/.test(line.kind),
    ) ||
    (item.kind === 'interface' && !findFirst(item, ({ kind }) => kind === 'import'));
  const firstFunction = specification.findIndex((item) =>
    linesOf(item).some(({ kind }) => kind === 'statement-function'),
  );
  const lastOwn = specification.findLastIndex((item) => !mayFollow(item));
  // With nothing declared in sight, an include may hold the IMPLICIT statement, or the kinds.
  const isPlain = specification.some(({ kind }) => kind === 'declaration');
  const lastInclude = isPlain
    ? -1
    : specification.findLastIndex((item) => linesOf(item).some((line) => includedPath(line) !== undefined));
  const wanted = Math.max(lastOwn, lastInclude) + 1;
  return leaveConditionals(
    specification,
    firstFunction >= 0 && firstFunction < wanted && lastOwn < firstFunction ? firstFunction : wanted,
  );
}

/** The nearest index that no loose `#if` of the list guards: the next one, or failing that the one before the `#if`. */
export function leaveConditionals(items: readonly Item[], wanted: number): number {
  // The `#if` of alternative headings stands before the unit.
  let depth = 0;
  let lowest = 0;
  const depths = [
    0,
    ...items.map((item) => {
      if (isConditionalLine(item) && opensConditional(item)) depth++;
      if (isConditionalLine(item) && item.command === 'endif') depth--;
      lowest = Math.min(lowest, depth);
      return depth;
    }),
  ];
  const next = depths.indexOf(lowest, wanted);
  return next >= 0 ? next : Math.max(0, depths.lastIndexOf(lowest, wanted));
}

/** Adds to the ONLY list of a USE that every build sees, or else adds a USE after the others. */
export function addImports(
  context: StepContext,
  owner: Unit | Block,
  module: Pick<Use, 'module' | 'nature'>,
  items: readonly UseItem[],
): void {
  context.update(owner, (current) => withImports(current, module, items));
}

export function withImports<Owner extends Unit | Block>(
  current: Owner,
  module: Pick<Use, 'module' | 'nature'>,
  items: readonly UseItem[],
): Owner {
  const { specification } = current;
  const isExtensible = (item: Item): item is Use =>
    item.kind === 'use' &&
    item.only &&
    !item.conditional &&
    !item.variants &&
    keyOf(item.module) === keyOf(module.module);
  const use = specification.find(
    (item, index): item is Use => isExtensible(item) && leaveConditionals(specification, index) === index,
  );
  if (use) {
    const known = new Set(use.items.map(({ local }) => keyOf(local)));
    const extended = { ...use, items: [...use.items, ...items.filter(({ local }) => !known.has(keyOf(local)))] };
    return { ...current, specification: specification.map((item) => (item === use ? extended : item)) };
  }
  const added: Use = {
    kind: 'use',
    module: build.identifier(module.module.name),
    nature: module.nature,
    only: true,
    items,
  };
  return { ...current, specification: specification.toSpliced(findUsePlace(specification), 0, added) };
}

/** After the leading USE statements; with none, after the comments that describe the unit. */
export function findUsePlace(specification: readonly Item[]): number {
  const holdsOnlyUses = (item: Item): boolean =>
    linesOf(item).every(
      (line) =>
        line.kind === 'use' ||
        isRemark(line) ||
        isConditionalLine(line) ||
        (/heading$/.test(line.kind) && line === item),
    );
  const firstOther = specification.findIndex((item) => !holdsOnlyUses(item));
  const leading = firstOther < 0 ? specification : specification.slice(0, firstOther);
  const lastUse = leading.findLastIndex(
    (item) => !isRemark(item) && !(isConditionalLine(item) && opensConditional(item)),
  );
  const place = leaveConditionals(specification, lastUse < 0 ? leading.length : lastUse + 1);
  return place > leading.length ? 0 : place;
}

export const importOf = (local: string, remote?: string): UseItem => ({
  kind: 'use-item',
  local: build.name(local),
  remote: remote === undefined ? undefined : build.identifier(remote),
});
