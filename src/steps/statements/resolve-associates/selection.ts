// How the subscripts of an associate name translate to those of the variable that it stands for.
import { selectorOf } from '../../../analysis/attributes.ts';
import { foldInteger } from '../../../analysis/constants.ts';
import { designatorOf, formOfApply, type Designator, type DesignatorPart } from '../../../analysis/designators.ts';
import { mayBoundBeStale } from '../../../analysis/effects.ts';
import { isIntrinsicAvailable } from '../../../analysis/fresh-names.ts';
import { tidyInteger } from '../../../analysis/linear.ts';
import { rankOf, rankOfSymbol } from '../../../analysis/ranks.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { shapeOf } from '../../../analysis/shapes.ts';
import * as build from '../../../ir/build.ts';
import type { Apply, Expression, Node, Range } from '../../../ir/nodes.ts';
import { mapChildren } from '../../../ir/rewrite.ts';
import { spellIntrinsic } from '../../support/declare.ts';
import type { StepContext } from '../../step.ts';

/** A selector that is a variable. */
export interface Selection {
  readonly selector: Expression;
  readonly designator: Designator;
  readonly scope: Scope;
  /** The part that makes it an array section. A scalar has none, nor has a whole array, which keeps its bounds. */
  readonly section?: DesignatorPart;
}

/** Undefined for a selector that is a value, as an array with a vector subscript is too. */
export function describeSelection(selector: Expression, scope: Scope): Selection | undefined {
  const designator = designatorOf(selector, scope);
  if (!designator) return undefined;
  const { parts, substring } = designator;
  const subscripts = parts.flatMap((part) => part.subscripts?.args ?? []);
  if (subscripts.some((subscript) => subscript.kind !== 'range' && rankOf(subscript, scope))) return undefined;
  const section = parts.find((part, index) => {
    if (part.subscripts) return part.subscripts.args.some(({ kind }) => kind === 'range');
    const isFollowed = index < parts.length - 1 || substring !== undefined;
    return isFollowed && part.symbol !== undefined && (rankOfSymbol(part.symbol) ?? 0) > 0;
  });
  return { selector, designator, scope, section };
}

/** The expressions that are evaluated on entry to pick the elements. */
export function subscriptsOf({ designator: { parts, substring } }: Selection): Expression[] {
  return [...parts.map(({ subscripts }) => subscripts), substring]
    .flatMap((brackets) => brackets?.args ?? [])
    .flatMap((subscript) =>
      subscript.kind === 'range' ? [subscript.lower, subscript.upper, subscript.stride] : subscript,
    )
    .filter((subscript) => subscript !== undefined);
}

export interface Translation {
  readonly context: StepContext;
  readonly selection: Selection;
  /** Where the name is used. */
  readonly scope: Scope;
  /** What stands for parts of the selector, such as the variable that keeps what a subscript was on entry. */
  readonly changes: ReadonlyMap<Node, Expression>;
}

/** The selector, narrowed by the brackets that follow its name. Undefined where no designator says the same. */
export function translateUse(translation: Translation, brackets: readonly Apply[]): Expression | undefined {
  const { selector, section, designator } = translation.selection;
  const changes = new Map(translation.changes);
  const remaining = [...brackets];

  const subscripts = section && remaining.shift();
  if (section && subscripts) {
    const args = translateSubscripts(translation, section, subscripts.args);
    if (!args) return undefined;
    const target = applyChanges(section.node, changes);
    changes.set(section.subscripts ?? section.node, { ...(section.subscripts ?? subscripts), target, args });
  }
  const { substring } = designator;
  const inner = substring && remaining.shift();
  if (substring && inner) {
    const [whole] = substring.args;
    const [part] = inner.args;
    if (whole?.kind !== 'range' || part?.kind !== 'range') return undefined;
    const range = translateSubscript(translation, whole, part, () => build.integer(1));
    if (!range) return undefined;
    changes.set(substring, { ...substring, target: applyChanges(substring.target, changes), args: [range] });
  }
  return remaining.reduce((target: Expression, apply) => ({ ...apply, target }), applyChanges(selector, changes));
}

function applyChanges(expression: Expression, changes: ReadonlyMap<Node, Expression>): Expression {
  const visit = (node: Node): Node => changes.get(node) ?? mapChildren(node, visit);
  return visit(expression) as Expression;
}

function translateSubscripts(
  translation: Translation,
  section: DesignatorPart,
  given: readonly Expression[],
): Expression[] | undefined {
  const selected = section.subscripts?.args ?? given.map(() => build.range());
  if (selected.filter(({ kind }) => kind === 'range').length !== given.length) return undefined;
  const remaining = [...given];
  const args = selected.map((subscript, dimension) => {
    const own = subscript.kind === 'range' ? remaining.shift() : undefined;
    if (subscript.kind !== 'range' || !own) return applyChanges(subscript, translation.changes);
    const findLowerBound = (): Expression | undefined => {
      // `x%s(:4)` may be a substring, which has no LBOUND.
      const { scope } = translation.selection;
      const mayBeString =
        own.kind === 'range' && section.subscripts && formOfApply(section.subscripts, scope) === 'part';
      return mayBeString ? undefined : spellLowerBound(translation, section, dimension);
    };
    return translateSubscript(translation, subscript, own, findLowerBound);
  });
  return args.every((subscript) => subscript !== undefined) ? args : undefined;
}

/** Element `i` of `a(l:u:s)` is `a(l + (i - 1) * s)`. */
function translateSubscript(
  { changes, scope, selection }: Translation,
  selected: Range,
  own: Expression,
  findLowerBound: () => Expression | undefined,
): Expression | undefined {
  const triplet = applyChanges(selected, changes) as Range;
  const { stride } = triplet;
  const tidy = (expression: Expression): Expression => tidyInteger(expression, scope);
  const locate = (index: Expression): Expression | undefined => {
    const start = triplet.lower ?? findLowerBound();
    if (!start) return undefined;
    if (!stride && start.kind === 'literal' && start.text === '1') return index;
    const offset = tidy(build.binary(index, '-', build.integer(1)));
    return tidy(build.binary(stride ? build.binary(offset, '*', stride) : offset, '+', start));
  };
  if (own.kind !== 'range') return locate(own);

  // The upper bound of `a(1:8:3)` is not its last element, which matters to one who starts from there or runs back.
  const hitsUpperBound = !selected.stride || Math.abs(foldInteger(selected.stride, selection.scope) ?? 0) === 1;
  const runsForward = !own.stride || (foldInteger(own.stride, scope) ?? 0) > 0;
  if (!own.upper && !hitsUpperBound && !runsForward) return undefined;
  const lower = own.lower ? locate(own.lower) : triplet.lower;
  const upper = own.upper ? locate(own.upper) : triplet.upper;
  if ((own.lower && !lower) || (own.upper && !upper)) return undefined;
  const step = stride && own.stride ? tidy(build.binary(own.stride, '*', stride)) : (own.stride ?? stride);
  return build.range(lower, upper, step);
}

function spellLowerBound(translation: Translation, part: DesignatorPart, dimension: number): Expression | undefined {
  const { context, scope, changes } = translation;
  const declared = findDeclaredLowerBound(part, dimension, scope);
  if (declared || !isIntrinsicAvailable('lbound', scope)) return declared;
  const array = applyChanges(part.node, changes);
  return build.apply(spellIntrinsic(context, 'lbound', scope), [array, build.integer(dimension + 1)]);
}

function findDeclaredLowerBound({ symbol }: DesignatorPart, dimension: number, scope: Scope): Expression | undefined {
  const outer = symbol && selectorOf(symbol);
  if (outer) {
    const selection = describeSelection(outer.expression, outer.scope);
    const whole = selection && !selection.section ? selection.designator.parts.at(-1) : undefined;
    return whole ? findDeclaredLowerBound(whole, dimension, scope) : build.integer(1);
  }
  const shape = symbol && shapeOf(symbol);
  const lower = shape?.dimensions[dimension]?.lower;
  if (!shape || !lower) return undefined;
  if (lower.kind === 'literal') return lower;
  const value = foldInteger(lower, shape.scope);
  if (value !== undefined) return build.integer(value);
  return mayBoundBeStale(lower, shape.scope, scope).answer === 'no' ? lower : undefined;
}
