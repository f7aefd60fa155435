// What to do with each name of an ASSOCIATE construct.
import { describeCause, isTrustable, type Verdict } from '../../../analysis/answer.ts';
import { hasAttribute } from '../../../analysis/attributes.ts';
import { resolveCall } from '../../../analysis/calls.ts';
import { foldConstant } from '../../../analysis/constants.ts';
import { findEnclosing } from '../../../analysis/context.ts';
import { formOfApply, whyUnknown } from '../../../analysis/designators.ts';
import { effectsOf, hasSideEffects } from '../../../analysis/effects.ts';
import { rankOf } from '../../../analysis/ranks.ts';
import { resolve } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { declaredLengthOf } from '../../../analysis/shapes.ts';
import { baseNameOf, type FortranSymbol } from '../../../analysis/symbol.ts';
import { typeOf } from '../../../analysis/types.ts';
import { keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findAll } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import type { StepContext } from '../../step.ts';
import { weigh, type Obstacle } from '../../support/obstacles.ts';
import { findPrivatiser, findStrictDirective, listsOnlyNames } from './directives.ts';
import { findCaptors, mayDrift, mayMove, statementToQuote } from './hazards.ts';
import { describeSelection, subscriptsOf, translateUse, type Selection } from './selection.ts';
import type { Alias, NameUse, Site } from './uses.ts';
import { designCopy, designIndex, designPointer, isPointer, type Keeper } from './variables.ts';

export type Plan =
  | { readonly action: 'keep'; readonly obstacle: Obstacle }
  /** A new variable takes the name's place. */
  | { readonly action: 'store'; readonly keeper: Keeper }
  | { readonly action: 'write-value' }
  | {
      readonly action: 'write-variable';
      readonly selection: Selection;
      /** The subscripts whose values on entry must be kept. */
      readonly indices: readonly Keeper[];
    };

const keep = (reason: string, ...related: ir.Node[]): Plan => ({ action: 'keep', obstacle: { reason, related } });

export function planSite(context: StepContext, site: Site): Map<Alias, Plan> {
  const plans = new Map(site.aliases.map((alias) => [alias, planAlias(context, site, alias)]));
  // A name that stays hides the variable of that name from the selectors that are written out in the block.
  const staying = new Set(site.aliases.filter((alias) => plans.get(alias)?.action === 'keep'));
  for (const hider of staying) {
    for (const [alias, { action }] of plans) {
      if (action === 'keep' || action === 'store') continue;
      if (!findCaptors(site, alias, alias.selector).includes(hider.symbol)) continue;
      const reason = `${quote(hider.association)} stays, and would hide the ${quote(hider.name)} in ${quote(alias.selector)}.`;
      plans.set(alias, keep(reason, hider.association));
      staying.add(alias);
    }
  }
  return plans;
}

function planAlias(context: StepContext, site: Site, alias: Alias): Plan {
  const { name, selector, hiddenUse } = alias;
  if (hiddenUse) {
    const place = quote(statementToQuote(site, hiddenUse));
    const isIndex = hiddenUse.kind === 'name' && resolve(hiddenUse, site.inner) === alias.symbol;
    const reason = isIndex
      ? `The index in ${place} takes its type from ${quote(name)}. Give the index a name of its own.`
      : `${place} brings in text that uses ${quote(name)}. Turn on preprocessing, or write that text out.`;
    return keep(reason, hiddenUse);
  }
  const selection = describeSelection(selector, site.outer);
  const plan = selection ? planVariable(context, site, alias, selection) : planValue(context, site, alias);
  const addsVariable = plan.action === 'store' || (plan.action === 'write-variable' && plan.indices.length > 0);
  const strict = addsVariable && alias.uses.length > 0 ? findStrictDirective(site.construct) : undefined;
  if (!strict) return plan;
  return keep(`${quote(name)} needs a new variable, which ${quote(strict)} would not share.`, strict);
}

/** Whether the verdict stands, or `trust` lifts it. */
function holds(context: StepContext, alias: Alias, expression: ir.Expression, verdict: Verdict): boolean {
  const describe = (evidence: ir.Node): string => `${quote(evidence)} may change ${quote(expression)}`;
  return weigh(context, alias.association, verdict, describe) !== undefined;
}

/** The names of the construct itself are dealt with together, in `planSite`. */
const findStrangers = (site: Site, alias: Alias, expression: ir.Node): FortranSymbol[] =>
  findCaptors(site, alias, expression).filter(({ scope }) => scope !== site.inner);

/** Why a part of the selector can't be evaluated again where the name is used. */
function whyEvaluatedOnce(
  context: StepContext,
  site: Site,
  alias: Alias,
  expression: ir.Expression,
): Obstacle | undefined {
  const [captor] = findStrangers(site, alias, expression);
  if (captor) return { reason: `\`${captor.name}\` means something else where ${quote(alias.name)} is used.` };
  const privatiser = findPrivatiser(site.construct, expression, site.outer);
  if (privatiser) return { reason: `${quote(expression)} would mean something else under ${quote(privatiser)}.` };
  const describe = (evidence: ir.Node, isProven: boolean): string => {
    const place = statementToQuote(site, evidence);
    const when = `${quote(expression)} is evaluated once, on entry, and`;
    if (place === site.construct.head) return `${when} ${isProven ? 'has' : 'may have'} a side effect`;
    return `${when} ${quote(place)} ${isProven ? 'changes' : 'may change'} what it would give later`;
  };
  return weigh(context, alias.association, mayDrift(site, alias, expression), {
    proven: (evidence) => `${describe(evidence, true)}.`,
    feared: (evidence) => describe(evidence, false),
  });
}

function planValue(context: StepContext, site: Site, alias: Alias): Plan {
  const { selector, uses, name } = alias;
  const { outer } = site;
  if (uses.length === 0 && !holds(context, alias, selector, hasSideEffects(effectsOf(selector, outer)))) {
    return { action: 'write-value' };
  }
  const results = selector.kind === 'apply' && formOfApply(selector, outer) === 'function' ? selector : undefined;
  const returnsPointer = results && resolveCall(results, outer).callees.some((one) => isPointer(one.procedure?.result));
  const keeper = returnsPointer ? designPointer(selector, outer) : designCopy(selector, outer);
  const awkward = uses.find((use) => !takesValue(use, site, selector));

  const isRepeated = uses.length > 1 || uses.some((use) => isInLoop(site, use));
  if (keeper && (awkward || returnsPointer || (isRepeated && isCostly(selector, outer))))
    return { action: 'store', keeper };

  let obstacle = whyEvaluatedOnce(context, site, alias, selector);
  if (awkward ?? returnsPointer) {
    const place = statementToQuote(site, (awkward ?? alias).name);
    obstacle = { reason: `${quote(place)} needs a variable for ${quote(name)}.`, related: [place] };
  }
  if (!obstacle) return { action: 'write-value' };
  if (keeper) return { action: 'store', keeper };
  const cause = whyUnknown(selector, outer);
  const why = cause
    ? `its type is unknown${obstacle.reason.includes(describeCause(cause)) ? '' : `, since ${describeCause(cause)}`}`
    : 'its type has no name here, or is copied or finalized by a procedure of its own';
  return {
    action: 'keep',
    obstacle: { ...obstacle, reason: `${obstacle.reason} No new variable can keep it: ${why}.` },
  };
}

const callsFunction = (value: ir.Expression, scope: Scope): boolean =>
  findAll(value, 'apply').some((apply) => formOfApply(apply, scope) === 'function');

const MOST_OPERANDS_REPEATED = 4;

/** Whether it is too slow to evaluate, or too long to read, more than once. */
function isCostly(value: ir.Expression, scope: Scope): boolean {
  const isReduction = (apply: ir.Apply): boolean =>
    formOfApply(apply, scope) === 'intrinsic' && resolveCall(apply, scope).intrinsic?.class === 'transformational';
  const operands = findAll(value, 'name').length + findAll(value, 'literal').length;
  if (operands > MOST_OPERANDS_REPEATED || rankOf(value, scope)) return true;
  return callsFunction(value, scope) || findAll(value, 'apply').some(isReduction);
}

function isInLoop({ outer: { analysis }, construct }: Site, { name }: NameUse): boolean {
  return findEnclosing(analysis, name, 'do') !== findEnclosing(analysis, construct, 'do');
}

/** Whether an expression can stand for this use of a name. */
function takesValue(use: NameUse, site: Site, value: ir.Expression): boolean {
  const { parent, brackets } = use;
  if (brackets.length > 0 || needsName(use) || parent?.kind === 'component' || parent?.kind === 'clause') return false;
  if (parent?.kind === 'association')
    return findEnclosing(site.outer.analysis, parent, 'select-heading')?.selects !== 'type';
  // FORALL, DO CONCURRENT and declarations take only pure functions, and an I/O list none that does I/O.
  const isRestricted = use.scope !== site.inner || findEnclosing(site.outer.analysis, use.name, 'io') !== undefined;
  if (isRestricted && callsFunction(value, site.outer)) return false;
  if (parent?.kind === 'macro' || (parent?.kind === 'apply' && formOfApply(parent, use.scope) === 'macro'))
    return false;
  // gfortran lets a copy be changed, although the standard does not.
  if (parent?.kind === 'assignment' && parent.target === use.whole) return false;
  // A compiler rejects `1 / 0` and `sqrt(-1.0)` even where they would never run.
  const constant = foldConstant(value, site.outer);
  const isRisky = (constant?.type === 'integer' || constant?.type === 'real') && constant.value <= 0;
  const isDivisor = parent?.kind === 'operation' && parent.operators.some((one) => one === '/' || one === '**');
  const isArgument = parent?.kind === 'apply' && formOfApply(parent, use.scope) === 'intrinsic';
  return !(isRisky && (isDivisor || isArgument));
}

/** Whether only a bare name can stand there. */
function needsName({ parent, whole }: NameUse): boolean {
  switch (parent?.kind) {
    case 'loop-control':
      return parent.index === whole;
    case 'clause':
      return listsOnlyNames(parent);
    case 'entity':
      return parent.name === whole;
    case 'attribute':
      return parent.name !== 'dimension';
    case 'verbatim':
    case 'import':
    case 'assign-label':
    case 'assigned-goto':
      return true;
    default:
      return false;
  }
}

function planVariable(context: StepContext, site: Site, alias: Alias, selection: Selection): Plan {
  const { selector, name, association } = alias;
  const doubt = whyMayBeFunction(context, alias, selection);
  if (doubt) return { action: 'keep', obstacle: doubt };
  const subscripts = subscriptsOf(selection);
  const indices = subscripts
    .filter((subscript) => whyEvaluatedOnce(context, site, alias, subscript))
    .map((subscript) => designIndex(subscript, site.outer));
  const plan: Plan = { action: 'write-variable', selection, indices };
  if (alias.uses.length === 0) return plan;

  const bound = `${quote(name)} stays bound to what ${quote(selector)} was on entry`;
  const obstacle =
    findBaseObstacle(site, alias, selection) ??
    findUseObstacle(context, site, alias, selection) ??
    weigh(context, association, mayMove(site, alias, selection), {
      proven: (evidence) => `${bound}, and ${quote(statementToQuote(site, evidence))} may move or replace that.`,
      feared: (evidence) => `${bound}, and ${quote(statementToQuote(site, evidence))} may move or replace that`,
    });
  if (!obstacle) return plan;
  const keeper = alias.uses.some(needsName) ? undefined : designStandIn(site, alias, selection);
  return keeper ? { action: 'store', keeper } : { action: 'keep', obstacle };
}

/** A pointer to the variable, or else a copy of a scalar that nothing changes or points at. */
function designStandIn(site: Site, alias: Alias, { selector, designator, scope }: Selection): Keeper | undefined {
  if (designator.parts.some(({ symbol }) => isPointer(symbol))) return designPointer(selector, scope);
  const isPlain = rankOf(selector, scope) === 0 && !typeOf(selector, scope)?.derived;
  if (!isPlain || hasAttribute(designator.base, 'target') !== 'no' || designator.base.category !== 'variable')
    return undefined;
  return mayDrift(site, alias, selector).answer === 'no' ? designCopy(selector, scope) : undefined;
}

/** With its module missing, `x(i)` may call a function, unless the block assigns to its name. */
function whyMayBeFunction(context: StepContext, alias: Alias, { selector, scope }: Selection): Obstacle | undefined {
  if (selector.kind !== 'apply' || formOfApply(selector, scope) !== 'unknown' || alias.uses.some(isAssigned)) {
    return undefined;
  }
  const cause = whyUnknown(selector.target, scope);
  const doubt = `${quote(selector)} may call a function, which must run only once${cause ? `: ${describeCause(cause)}` : ''}.`;
  const trustWouldHelp = cause !== undefined && isTrustable(cause);
  if (trustWouldHelp && context.assume(alias.association, `Trusted to be harmless, although ${doubt}`))
    return undefined;
  return { reason: doubt, trustWouldHelp };
}

function isAssigned({ name, scope }: NameUse): boolean {
  const assignment = findEnclosing(scope.analysis, name, 'assignment');
  return assignment !== undefined && baseNameOf(assignment.target) === name;
}

function findBaseObstacle(site: Site, alias: Alias, { selector, designator }: Selection): Obstacle | undefined {
  const base = baseNameOf(selector);
  if (!base) return undefined;
  const privatiser = findPrivatiser(site.construct, base, site.outer);
  if (privatiser) {
    const reason = `${quote(alias.name)} is shared under ${quote(privatiser)}, and ${quote(base)} would not be.`;
    return { reason, related: [privatiser] };
  }
  // In `select type (x)`, `x` is still the same object, and has all its components.
  const isSameObject = (captor: FortranSymbol): boolean => {
    const heading = captor.declarations[0]?.group;
    return designator.parts.length > 1 && heading?.kind === 'association' && !heading.name;
  };
  const captor = findStrangers(site, alias, base).find((one) => !isSameObject(one));
  if (!captor) return undefined;
  return {
    reason: `Where ${quote(alias.name)} is used, ${quote(base)} names something else. Rename one of the two.`,
    related: captor.declarations.map((declarer) => declarer.name),
  };
}

function findUseObstacle(context: StepContext, site: Site, alias: Alias, selection: Selection): Obstacle | undefined {
  const { selector } = alias;
  for (const use of alias.uses) {
    const explain = (trouble: string): Obstacle => {
      const place = statementToQuote(site, use.name);
      return { reason: `In ${quote(place)}, ${trouble}.`, related: [use.name] };
    };
    if (selector.kind !== 'name' && needsName(use)) {
      return explain(`only a plain name can stand for ${quote(alias.name)}, and ${quote(selector)} is none`);
    }
    if (!translateUse({ context, selection, scope: use.scope, changes: new Map() }, use.brackets)) {
      const cause = whyUnknown(selector, site.outer);
      const why = cause ? `, since ${describeCause(cause)}` : '';
      return explain(`${quote(use.whole)} can't be written as a part of ${quote(selector)}${why}`);
    }
    const callee = use.parent?.kind === 'apply' ? baseNameOf(use.parent.target) : undefined;
    if (callee && keyOf(callee) === 'is_contiguous' && selection.section && selector.kind === 'component') {
      return explain(`a compiler may give another answer for ${quote(selector)} than for a name`);
    }
    if (mayChangeLength(use, selection) === 'unknown') {
      return explain(`${quote(selector)} may be allocatable, and would then take the length of the value`);
    }
  }
  return undefined;
}

/** An associate name is never allocatable, so an assignment pads it where it would reallocate its selector. */
export function mayChangeLength(
  { parent, whole, brackets, scope }: NameUse,
  selection: Selection,
): 'yes' | 'no' | 'unknown' {
  const last = selection.designator.parts.at(-1);
  const isWhole = brackets.length === 0 && last?.node === selection.selector;
  if (!isWhole || parent?.kind !== 'assignment' || parent.target !== whole) return 'no';
  const { symbol } = last;
  if (!symbol || symbol.cause) return typeOf(parent.value, scope)?.base === 'character' ? 'unknown' : 'no';
  if (hasAttribute(symbol, 'allocatable') === 'no' || declaredLengthOf(symbol)?.length.kind !== 'range') return 'no';
  return 'yes';
}
