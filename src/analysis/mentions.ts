// What the places where a name stands show about it.
import { forEachChild } from '../ir/children.ts';
import { includedPath, keyOf } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { isDefinedOperator } from '../ir/operators.ts';
import { flattenConditionals } from '../ir/walk.ts';
import { memoise, obtain } from './memo.ts';

export interface Usage {
  readonly first: ir.Name | ir.Identifier;
  /** It stands without brackets, other than after CALL. */
  bare?: boolean;
  called?: boolean;
  /** Without brackets, it is what a pointer is made to point at. */
  pointedAt?: boolean;
  /** The number of arguments or subscripts that it is used with. */
  argumentCount?: number;
  /** With brackets, it is assigned to, allocated, has a `:` or has a component: it is no function. */
  subscripted?: boolean;
  /** As `bare` or `called`, but not counting text that we can't read where brackets follow the name. */
  unbracketed?: boolean;
  /** It has subscripts that no substring could have. */
  array?: boolean;
  /** Without brackets, it stands where only a scalar can: in a bound, a loop's control or a condition. */
  scalar?: boolean;
}

/** `a%b` for `a(i)%b`, in lower case. */
export function pathKeyOf(node: ir.Node): string | undefined {
  if (node.kind === 'name') return keyOf(node);
  if (node.kind === 'apply' || node.kind === 'coindex') return pathKeyOf(node.target);
  if (node.kind !== 'component') return undefined;
  const parent = pathKeyOf(node.parent);
  return parent && `${parent}%${keyOf(node.member)}`;
}

/** The names that a construct declares for itself. */
function findLocalNames(node: ir.Node): readonly (ir.Name | ir.Identifier | undefined)[] | undefined {
  switch (node.kind) {
    case 'block':
      return flattenConditionals(node.specification).flatMap((item) =>
        item.kind === 'declaration' ? item.entities.map((entity) => entity.name) : [],
      );
    case 'associate':
      return node.head.associations.map((association) => association.name);
    case 'select':
      return [node.head.association.name];
    case 'statement-function':
      return node.dummies;
    case 'do':
    case 'forall':
    case 'forall-statement': {
      const control = node.kind === 'forall-statement' ? node.control : node.head.control;
      return control?.kind === 'concurrent-control' ? control.ranges.map((range) => range.index) : undefined;
    }
    case 'array-constructor':
      return node.items.flatMap((item) => (item.kind === 'implied-do' ? item.control.index : []));
    default:
      return undefined;
  }
}

function demandsScalar(parent: ir.Node, key: string): boolean {
  if (parent.kind === 'range' || parent.kind === 'loop-control' || parent.kind === 'type-spec') return true;
  return key === 'condition' || key === 'shape' || key === 'kindParameter' || parent.kind === 'case';
}

function passesRankOn(node: ir.Node): boolean {
  if (node.kind === 'operation') return !node.operators.some(isDefinedOperator);
  return node.kind === 'parentheses' || (node.kind === 'unary' && !isDefinedOperator(node.operator));
}

const namesItself = ({ kind }: ir.Node): boolean =>
  kind === 'procedure-heading' || kind === 'entry' || kind === 'association';

function isDefinedBy(parent: ir.Node, key: string): boolean {
  if (parent.kind === 'assignment' || parent.kind === 'pointer-assignment') return key === 'target';
  return parent.kind === 'allocation' || parent.kind === 'component';
}

/** The names in text that we can't read that a bracket follows. */
const bracketedNamesIn = memoise(({ parts }: ir.Verbatim): ReadonlySet<ir.Node> => {
  const opensBracket = (part: ir.Name | ir.Text | undefined): boolean =>
    part?.kind === 'text' && part.text.trimStart().startsWith('(');
  return new Set(parts.filter((_, index) => opensBracket(parts[index + 1])));
});

const isBracketedInText = (node: ir.Node, parent: ir.Node): boolean =>
  parent.kind === 'verbatim' && bracketedNamesIn(parent).has(node);

interface KeyedUsage extends Usage {
  readonly key: string;
}

/** Sums up the mentions under some nodes, but for those of the names that a construct among them declares. */
export class MentionFinder {
  /** By name, and by path for components: `a%b` for `a(i)%b(j)`. */
  readonly usages = new Map<string, KeyedUsage>();
  readonly includes: ir.Node[] = [];
  /** Spares putting each name in lower case. */
  readonly #bySpelling = new Map<string, KeyedUsage>();
  readonly #hidden = new Map<string, number>();

  visit(node: ir.Node, parent: ir.Node, key: string, isScalar: boolean): void {
    switch (node.kind) {
      case 'name':
        if (key !== 'name' || !namesItself(parent)) this.#noteBare(node, parent, key, isScalar);
        return;
      case 'apply':
        this.#noteApply(node, isDefinedBy(parent, key));
        if (node.target.kind === 'component') this.visitChildren(node.target, false);
        else if (node.target.kind !== 'name') this.visit(node.target, node, 'target', false);
        for (const argument of node.args) this.visit(argument, node, 'args', false);
        return;
      case 'operation': {
        const isStillScalar = isScalar && passesRankOn(node);
        for (const operand of node.operands) this.visit(operand, node, 'operands', isStillScalar);
        return;
      }
      case 'assignment':
        if (node.variants) break;
        this.visit(node.target, node, 'target', false);
        this.visit(node.value, node, 'value', false);
        return;
      case 'end':
        if (!node.args && !node.variants) return;
        break;
      case 'literal':
        if (node.kindParameter) this.visit(node.kindParameter, node, 'kindParameter', true);
        return;
      case 'comment':
      case 'blank':
      case 'identifier':
      case 'unit':
      case 'use':
      case 'directive':
        return;
      case 'component':
        this.#noteBare(node, parent, key, isScalar);
        break;
      default:
        if (includedPath(node) !== undefined) this.includes.push(node);
    }
    this.visitChildren(node, isScalar && passesRankOn(node));
  }

  visitChildren(node: ir.Node, isScalar: boolean): void {
    const locals = findLocalNames(node);
    let isHiding = false;
    forEachChild(node, (child, key) => {
      // Selectors are evaluated outside their construct.
      if (locals && !isHiding && child.kind !== 'associate-heading' && child.kind !== 'select-heading') {
        this.#hide(locals, 1);
        isHiding = true;
      }
      this.visit(child, node, key, isScalar || demandsScalar(node, key));
    });
    if (locals && isHiding) this.#hide(locals, -1);
  }

  #isHidden(base: string): boolean {
    return this.#hidden.size > 0 && Boolean(this.#hidden.get(base));
  }

  #hide(names: readonly (ir.Name | ir.Identifier | undefined)[], change: number): void {
    for (const name of names) if (name) this.#hidden.set(keyOf(name), (this.#hidden.get(keyOf(name)) ?? 0) + change);
  }

  #add(node: ir.Node): Usage | undefined {
    if (node.kind === 'name') {
      const known = this.#bySpelling.get(node.name);
      const key = known?.key ?? keyOf(node);
      if (this.#isHidden(key)) return undefined;
      if (known) return known;
      const usage = this.#open(key, node);
      this.#bySpelling.set(node.name, usage);
      return usage;
    }
    if (node.kind !== 'component') return undefined;
    const key = pathKeyOf(node);
    return key === undefined || this.#isHidden(key.slice(0, key.indexOf('%')))
      ? undefined
      : this.#open(key, node.member);
  }

  #open(key: string, first: Usage['first']): KeyedUsage {
    return obtain(this.usages, key, () => ({
      key,
      first,
      bare: undefined,
      called: undefined,
      pointedAt: undefined,
      argumentCount: undefined,
      subscripted: undefined,
      unbracketed: undefined,
      array: undefined,
      scalar: undefined,
    }));
  }

  #noteBare(node: ir.Name | ir.Component, parent: ir.Node, key: string, isScalar: boolean): void {
    const mention = this.#add(node);
    if (!mention) return;
    if (key === 'callee') mention.called = true;
    else mention.bare = true;
    if (!isBracketedInText(node, parent)) mention.unbracketed = true;
    if (key === 'value' && parent.kind === 'pointer-assignment') mention.pointedAt = true;
    if (isScalar) mention.scalar = true;
  }

  #noteApply(node: ir.Apply, isDefined: boolean): void {
    const mention = this.#add(node.target);
    if (!mention) return;
    const hasRange = node.args.some((argument) => argument.kind === 'range');
    mention.argumentCount ??= node.args.length;
    mention.subscripted ||= isDefined || hasRange;
    mention.array ||= hasRange ? node.args.length > 1 : isDefined;
  }
}
