// What must be evaluated once, ahead of the loops: functions, reductions, and what the loops would change.
import { resolveCall } from '../../../analysis/calls.ts';
import { foldConstant } from '../../../analysis/constants.ts';
import { designatorOf, formOfApply } from '../../../analysis/designators.ts';
import { effectsOf, hasSideEffects } from '../../../analysis/effects.ts';
import { resolveOperation } from '../../../analysis/operators.ts';
import { walkScoped, type Scope } from '../../../analysis/scope.ts';
import { lengthOf } from '../../../analysis/shapes.ts';
import { mayReturnPointer } from '../../../analysis/storage.ts';
import { baseNameOf } from '../../../analysis/symbol.ts';
import { typeOf } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import { structureKey } from '../../../ir/equality.ts';
import type { Association, Expression, ImpliedDo, Item, Name, Node } from '../../../ir/nodes.ts';
import { mapChildren } from '../../../ir/rewrite.ts';
import { findFirst } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import { elementalOperandsOf, generatorOf, rearrangementOf, withOperands } from '../../support/array-elements.ts';
import type { Obstacle } from '../../support/obstacles.ts';
import type { Draft } from './draft.ts';
import type { Part } from './parts.ts';
import { isUnknownCall, siteAt, type RankedSite } from './place.ts';
import { canCopy, specOf, withLength } from './type-specs.ts';

/** Whether a node is a call that costs more than an operator, or may do more than give a value. */
function isCostly(node: Node, scope: Scope): boolean {
  if (node.kind === 'operation' || node.kind === 'unary') return resolveOperation(node, scope).invocations.length > 0;
  if (node.kind !== 'apply' || isUnknownCall(node, scope)) return false;
  const form = formOfApply(node, scope);
  if (form !== 'intrinsic') return form === 'function';
  const { intrinsic } = resolveCall(node, scope);
  const isCheap =
    /^(elemental|inquiry)$/.test(intrinsic?.class ?? '') || /^(trim|selected_|null)/.test(intrinsic?.name ?? '');
  return !isCheap && foldConstant(node, scope) === undefined;
}

const EXACT_INTRINSICS = /^(real|dble|float|cmplx|aimag|conjg|abs|sign|min|max|merge|reshape|spread|transpose)$/;

function mayRoundDifferently(node: Node, scope: Scope): boolean {
  if (node.kind !== 'operation' && node.kind !== 'apply') return false;
  const base = typeOf(node, scope)?.base;
  if (base !== 'real' && base !== 'complex') return false;
  if (node.kind === 'operation') return base === 'complex' || node.operators.includes('**');
  const intrinsic = formOfApply(node, scope) === 'intrinsic' ? resolveCall(node, scope).intrinsic : undefined;
  return intrinsic !== undefined && intrinsic.class !== 'inquiry' && !EXACT_INTRINSICS.test(intrinsic.name);
}

/** The compiler works out a constant such as `sin([1.0, 2.0])` itself, and may round it better than a loop would. */
function isInexactConstant(expression: Expression, scope: Scope): boolean {
  if (effectsOf(expression, scope).accesses.some(({ mode }) => mode !== 'inquire')) return false;
  let isInexact = false;
  walkScoped(expression, scope, (node, own) => !(isInexact ||= mayRoundDifferently(node, own)));
  return isInexact;
}

/** An implied DO whose values the loop can compute itself: not one whose calls a mask or another order would disturb. */
export function inlineGeneratorOf(expression: Expression, scope: Scope): ImpliedDo | undefined {
  const generator = generatorOf(expression, scope);
  if (!generator || isInexactConstant(expression, scope)) return undefined;
  return hasSideEffects(effectsOf(expression, scope)).answer === 'no' ? generator : undefined;
}

function stemFor(expression: Expression, scope: Scope): string {
  const last = designatorOf(expression, scope)?.parts.at(-1);
  if (last && !(expression.kind === 'apply' && isUnknownCall(expression, scope))) return `${last.key}_old`;
  if (expression.kind !== 'apply') return 'values';
  const callee = expression.target.kind === 'component' ? expression.target.member : baseNameOf(expression);
  const [argument] = expression.args;
  const subject = argument && designatorOf(argument, scope)?.parts.at(-1)?.key;
  return `${callee?.name ?? ''}_${subject ?? 'value'}`.slice(0, 28);
}

/** Takes parts out of expressions, and then puts the loops after them. */
export class Ahead {
  /** The expressions that were taken out. */
  readonly taken: Expression[] = [];
  obstacle: Obstacle | undefined;
  readonly #draft: Draft;
  readonly #site: RankedSite;
  readonly #overwritten: ReadonlySet<Node>;
  readonly #assignments: Item[] = [];
  readonly #associations: Association[] = [];
  readonly #names = new Map<string, Name>();

  constructor(draft: Draft, overwritten: ReadonlySet<Node>) {
    this.#draft = draft;
    this.#site = siteAt(draft.place);
    this.#overwritten = overwritten;
  }

  /** The expression, with names in the place of what is taken out. Of a target, only subscripts are. */
  takeFrom(expression: Expression, isTarget = false): Expression {
    if (isTarget) return this.#takeFromSubscripts(expression, true);
    const site = this.#site;
    if (site.rankOf(expression) === 0) return this.#takeFromScalar(expression);
    const mayBeConstant = expression.kind !== 'keyword-argument' && !designatorOf(expression, site.scope);
    if (mayBeConstant && isInexactConstant(expression, site.scope)) return this.#take(expression);
    const generator = inlineGeneratorOf(expression, site.scope);
    if (generator) {
      const control = mapChildren(generator.control, (part, key) =>
        key === 'index' ? part : this.#takeFromScalar(part as Expression),
      );
      return mapChildren(expression, () => ({ ...generator, control }));
    }
    // SPREAD would repeat the calls in its source, and TRANSPOSE reorder them.
    const rearrangement = rearrangementOf(expression, site.scope) && this.#isRepeatable(expression);
    const operands = rearrangement && expression.kind === 'apply' ? expression.args : undefined;
    const parts = operands ?? elementalOperandsOf(expression, site);
    if (parts) return withOperands(expression, new Map(parts.map((part) => [part, this.takeFrom(part)])));
    const isData = designatorOf(expression, site.scope) && !this.#isCall(expression);
    return isData ? this.#takeFromSubscripts(expression, false) : this.#take(expression);
  }

  putBefore(parts: readonly Part[]): Part[] {
    const associations = this.#associations;
    const inner: readonly Part[] = associations.length > 0 ? [{ kind: 'associated', associations, parts }] : parts;
    return [...this.#assignments, ...inner];
  }

  #isRepeatable(expression: Expression): boolean {
    return hasSideEffects(effectsOf(expression, this.#site.scope)).answer === 'no';
  }

  #isOverwritten(expression: Expression): boolean {
    return findFirst(expression, (node) => this.#overwritten.has(node)) !== undefined;
  }

  #takeFromSubscripts(designator: Expression, isTarget: boolean): Expression {
    return mapChildren(designator, (child, key) => {
      if (key === 'member') return child;
      const part = child as Expression;
      if (key !== 'args') return this.#takeFromSubscripts(part, isTarget);
      if (part.kind === 'range') return mapChildren(part, (bound) => this.#takeFromScalar(bound as Expression));
      const movesWithTarget = isTarget && this.#site.rankOf(part) !== 0 && this.#isOverwritten(part);
      return movesWithTarget ? this.#take(part) : this.takeFrom(part);
    });
  }

  #takeFromScalar(expression: Expression): Expression {
    const { scope } = this.#site;
    let mustMove = false;
    walkScoped(expression, scope, (node, own) => !(mustMove ||= this.#overwritten.has(node) || isCostly(node, own)));
    if (!mustMove) return expression;
    if (this.#overwritten.has(expression) || isCostly(expression, scope)) return this.#take(expression);
    const operands = elementalOperandsOf(expression, this.#site);
    if (operands) return withOperands(expression, new Map(operands.map((one) => [one, this.#takeFromScalar(one)])));
    return designatorOf(expression, scope) ? this.#takeFromSubscripts(expression, false) : this.#take(expression);
  }

  #take(expression: Expression): Name {
    const key = structureKey(expression);
    const isRepeatable = this.#isRepeatable(expression);
    const name =
      (isRepeatable ? this.#names.get(key) : undefined) ?? this.#keep(expression) ?? this.#associate(expression);
    this.#names.set(key, name);
    this.taken.push(expression);
    return { ...name };
  }

  /** Gives a scalar a variable, where its type can be declared and assigning it does nothing more. */
  #keep(expression: Expression): Name | undefined {
    const site = this.#site;
    const spec = site.rankOf(expression) === 0 ? specOf(expression, site) : undefined;
    if (!spec || !canCopy(expression, site.scope, this.#draft.place)) return undefined;
    const length = spec.base === 'character' ? lengthOf(expression, site.scope) : undefined;
    const declared = length === undefined ? spec : withLength(spec, build.integer(length));
    const name = this.#draft.addTemporary(stemFor(expression, site.scope), declared);
    this.#assignments.push(build.assignment(name, expression));
    return name;
  }

  #associate(expression: Expression): Name {
    const { scope, rankOf } = this.#site;
    // Parentheses make a value of a variable.
    const isVariable =
      !this.#isCall(expression) && (designatorOf(expression, scope) || mayReturnPointer(expression, scope));
    if (isVariable && typeOf(expression, scope)?.derived) {
      const reason = `The loop may change ${quote(expression)}, and a copy of it can't be made without calling its type's procedures. Assign it to a variable first.`;
      this.obstacle ??= { reason, related: [expression] };
    }
    if (rankOf(expression) && typeOf(expression, scope)?.isPolymorphic) {
      const reason = `${quote(expression)} is a polymorphic array, whose elements gfortran can't reach through an associate name. Assign it to a variable first.`;
      this.obstacle ??= { reason, related: [expression] };
    }
    const selector = isVariable ? build.parentheses(expression) : expression;
    const association = this.#draft.addAssociation(stemFor(expression, scope), selector, rankOf(expression) ?? 0);
    this.#associations.push(association);
    return association.name;
  }

  #isCall(expression: Expression): boolean {
    return expression.kind === 'apply' && isUnknownCall(expression, this.#site.scope);
  }
}
