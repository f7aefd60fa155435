// Makes one copy of a routine's body, for one call.
import type { Analysis } from '../../../analysis/analysis.ts';
import { isSaved } from '../../../analysis/attributes.ts';
import { isInConcurrentLoop, listPositionOf } from '../../../analysis/context.ts';
import { isFinalizable } from '../../../analysis/derived-types.ts';
import { directivesAround, startsThreads } from '../../../analysis/directive-regions.ts';
import { phraseOf } from '../../../analysis/directive-words.ts';
import { effectsOf } from '../../../analysis/effects.ts';
import { has } from '../../../analysis/lifetime.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { unitScopeOf, type Scope } from '../../../analysis/scope.ts';
import { shapeOf } from '../../../analysis/shapes.ts';
import { specificationOf } from '../../../analysis/specification.ts';
import { declaredSymbols } from '../../../analysis/symbol-table.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOfSymbol } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import { isLine, isRemark, isStatement, keyOf, unitType } from '../../../ir/kinds.ts';
import { labelOf } from '../../../ir/labels.ts';
import type * as ir from '../../../ir/nodes.ts';
import { mapChildren, rewriteAll } from '../../../ir/rewrite.ts';
import { isHeading } from '../../../ir/roles.ts';
import { findAll, findInUnit, firstLineOf, flattenConditionals, walk } from '../../../ir/walk.ts';
import type { StepContext } from '../../step.ts';
import { placeKeyOf } from '../../support/place-key.ts';
import { refuse } from '../../support/refusal.ts';
import { Additions } from './additions.ts';
import { bindArgument } from './arguments.ts';
import type { Argument, Copy } from './copy.ts';
import { Frame } from './frame.ts';
import { resetOnEntry } from './intent-out.ts';
import { carryOwnName } from './own-names.ts';
import { replaceReturns } from './returns.ts';
import { isDeclarative, isInternal, wordsIn, type Routine } from './routine.ts';
import type { CallSite } from './sites.ts';
import { Translator } from './translate.ts';

export interface CopyOptions extends Pick<Copy, 'additions' | 'forced' | 'keepsCostly' | 'preparations'> {
  /** Where they differ from the call's own, as they do for one element of an elemental call. */
  readonly scope?: Scope;
  readonly actuals?: CallSite['actuals'];
}

/** The intrinsics that may be written into a copy. */
const ADDED_WORDS = ['size', 'lbound', 'ubound', 'mod', 'max', 'merge', 'int', 'allocated', 'associated', 'present'];

function listCallerWords(actuals: Iterable<ir.Expression>, scope: Scope): Set<string> {
  const words = new Set(ADDED_WORDS);
  for (const name of findAll([...actuals], 'name')) {
    words.add(keyOf(name));
    const bounds = shapeOf(resolve(name, scope))?.dimensions.flatMap(({ lower, upper }) =>
      [lower ?? [], upper ?? []].flat(),
    );
    for (const inner of findAll(bounds ?? [], 'name')) words.add(keyOf(inner));
  }
  return words;
}

function needsBlock({ node, scope }: CallSite): boolean {
  const unit = unitScopeOf(scope);
  const isFragment = unit.node.kind !== 'unit' || unitType(unit.node) === 'fragment';
  const isMain = unit.node.kind === 'unit' && unitType(unit.node) === 'program';
  if (isFragment || (specificationOf(unit).defaults.has('save') && !isMain && scope.file.form !== 'fixed')) return true;

  return isInConcurrentLoop(scope.analysis, node) || directivesAround(scope.analysis, node).some(startsThreads);
}

export function startCopy(context: StepContext, site: CallSite, options: CopyOptions): Copy {
  const { scope = site.scope, actuals = site.actuals, ...shared } = options;
  const bound = new Map<FortranSymbol, Argument | 'pending' | undefined>();
  const copy: Copy = {
    ...shared,
    context,
    place: site.node,
    routine: site.routine,
    scope,
    actuals,
    effects: effectsOf(site.node, site.scope),
    needsBlock: needsBlock(site),
    frame: new Frame(scope),
    names: new Map(),
    callerWords: listCallerWords(actuals.values(), scope),
    argumentOf(dummy) {
      if (!bound.has(dummy)) bound.set(dummy, 'pending').set(dummy, bindArgument(copy, dummy));
      const argument = bound.get(dummy);
      return argument === 'pending' ? refuse(`\`${dummy.name}\` is declared in terms of itself.`) : argument;
    },
    translate: (node, from) => translator.translate(node, from),
    translateItems: (items, from) => translator.translateItems(items, from),
    restartIn(host) {
      const additions = new Additions(host, wordsIn(site.routine.node));
      return startCopy(context, site, { ...shared, additions, scope: host, actuals: new Map() });
    },
  };
  const translator = new Translator(copy);
  return copy;
}

/** Evaluates the arguments, in the order of the call. */
export function enterRoutine(copy: Copy): void {
  const given = [...copy.actuals.keys()].map((dummy) => [dummy, copy.argumentOf(dummy)] as const);
  for (const [dummy, argument] of given) if (argument) resetOnEntry(copy, dummy, argument);
}

/** The comments that describe a contained procedure, which goes once it is inlined. */
export function listDescription(unit: ir.Unit, analysis: Analysis): ir.Item[] {
  const { list = [], index = 0 } = listPositionOf(analysis, unit) ?? {};
  let first = index;
  while (list[first - 1]?.kind === 'comment') first--;
  return list.slice(first, index);
}

/** What stands among the declarations but belongs with the statements: formats, and comments and directives that lead up to them. */
function listLeadingItems({ routine, scope, additions }: Copy): { lead: ir.Item[]; formats: ir.Item[] } {
  const { node } = routine;
  if (node.kind !== 'unit') return { lead: [], formats: [] };
  const { specification } = node;
  const isLoose = (item: ir.Item): boolean =>
    isRemark(item) ||
    (item.kind === 'directive' &&
      !isDeclarative(item) &&
      !/^\$loki routine/.test(`${item.sentinel} ${phraseOf(item)}`));
  const firstCode = specification.findIndex((item) => !isRemark(item));
  const header = [...listDescription(node, scope.analysis), ...specification.slice(0, Math.max(0, firstCode))];
  const trailing = specification.slice(specification.findLastIndex((item) => !isLoose(item)) + 1);
  const isMoved = isInternal(routine) && scope.analysis.fileOf(node) === scope.file;
  const isDescribed = isMoved && additions.isFirstTo(`description ${placeKeyOf(node)}`);
  const description = isDescribed ? header.filter((item) => item.kind === 'comment' && /\w/.test(item.text)) : [];
  return { lead: [...description, ...trailing], formats: findInUnit({ ...node, body: [], members: [] }, 'format') };
}

/** A body that stands further in than its declarations would otherwise stand as much further in than the call. */
function alignLeft(items: readonly ir.Item[], { body }: Routine): readonly ir.Item[] {
  const lines = flattenConditionals(body).map(firstLineOf);
  const { place: first } = lines.find((line) => line && isStatement(line) && line.label === undefined) ?? {};
  if (!first || first.indent === first.listIndent) return items;
  return rewriteAll(items, (node) =>
    isLine(node) && node.place && node.place.parent === first.parent
      ? { ...node, place: { ...node.place, listIndent: first.indent } }
      : undefined,
  );
}

function trimBlanks(items: readonly ir.Item[]): ir.Item[] {
  const hasText = (item: ir.Item): boolean =>
    item.kind !== 'blank' && (item.kind !== 'comment' || item.text.trim() !== '!');
  return items.slice(Math.max(0, items.findIndex(hasText)), items.findLastIndex(hasText) + 1);
}

/** The statements of the body, in the caller's terms. */
export function copyStatements(copy: Copy): ir.Item[] {
  const { routine, place } = copy;
  const { lead, formats } = listLeadingItems(copy);
  // A FINAL procedure runs for a local that no statement names, too.
  for (const symbol of listFinalizedLocals(routine)) carryOwnName(copy, symbol);
  const endLabel = routine.node.kind === 'unit' ? labelOf(routine.node.end) : undefined;
  const end = endLabel === undefined ? [] : [build.continueStatement(endLabel)];
  const items = copy.translateItems(trimBlanks([...lead, ...routine.body, ...formats, ...end]), routine.scope);
  const alternates =
    place.kind === 'call' ? place.args.flatMap((one) => (one.kind === 'alternate-return' ? one.target : [])) : [];
  return trimBlanks(replaceReturns(copy, relabel(copy, alignLeft(items, routine)), alternates));
}

export const listFinalizedLocals = ({ scope, result }: Routine): FortranSymbol[] =>
  [...declaredSymbols(scope).values()].filter((symbol) => {
    const isLocal = symbol.category === 'variable' && !symbol.isDummy && symbol !== result && !has(symbol, 'pointer');
    const derived = isLocal && isSaved(symbol) === 'no' ? typeOfSymbol(symbol)?.derived : undefined;
    return derived !== undefined && isFinalizable(derived) === 'yes';
  });

/** Gives the copy its own labels and construct names. A label that nothing refers to goes. */
function relabel({ additions }: Copy, items: readonly ir.Item[]): ir.Item[] {
  const referenced = new Set(findAll(items, 'label').map(({ value }) => value));
  const labels = new Map([...referenced].sort((a, b) => a - b).map((label) => [label, additions.claimLabel(label)]));
  const names = new Map<string, string>();
  walk(items, (node) => {
    const name = isHeading(node) && 'constructName' in node ? node.constructName : undefined;
    if (name && !names.has(keyOf(name))) names.set(keyOf(name), additions.claim(name.name, undefined, true).name);
    return !isStatement(node);
  });
  const rename = (node: ir.Statement): ir.Statement =>
    mapChildren(node, (child) => {
      const name = child.kind === 'identifier' && node.kind !== 'use' ? names.get(keyOf(child)) : undefined;
      return name === undefined || child.kind !== 'identifier' ? child : { ...child, name };
    });
  const relabelled = rewriteAll(items, (node) => {
    if (node.kind === 'label') return { ...node, value: labels.get(node.value) ?? node.value };
    if (!isStatement(node)) return undefined;
    if (node.label === undefined) return rename(node);
    const label = labels.get(node.label);
    const isNeedless = label === undefined && (node.kind === 'format' || (node.kind === 'continue' && !node.comment));
    return isNeedless ? [] : { ...rename(node), label };
  });
  return [...relabelled];
}
