import { unreachable } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { binaryPrecedence, PRECEDENCE, unaryPrecedence } from '../ir/operators.ts';
import { bracketed, commaInBrackets, glue, group, keyword, leaf, line, softline, space, type Doc } from './doc.ts';

export const nameDoc = (node: { readonly name: string; readonly origin?: ir.Origin }): Doc =>
  leaf(node.name, node.origin);

export const argumentsDoc = (args: readonly ir.Expression[], open?: string, close?: string, lead?: Doc): Doc =>
  bracketed(
    args.map((arg) => expressionDoc(arg)),
    open,
    close,
    lead,
  );

/** `tight` leaves the blanks out of short sums, as in subscripts. */
export function expressionDoc(node: ir.Expression, tight = false): Doc {
  switch (node.kind) {
    case 'name':
      return nameDoc(node);
    case 'literal':
      return literalDoc(node);
    case 'complex':
      return argumentsDoc([node.real, node.imaginary]);
    case 'operation':
      return operationDoc(node, tight);
    case 'unary': {
      const operand = operandDoc(node.operand, node, node.operator, unaryPrecedence(node.operator) + 1, tight);
      return [operatorDoc(node.operator), node.operator.startsWith('.') && space, operand];
    }
    case 'parentheses':
      return bracketed([expressionDoc(node.inner, tight)]);
    case 'apply':
      if (node.braces) return [expressionDoc(node.target), argumentsDoc(node.args, '{', '}')];
      return [expressionDoc(node.target), bracketed(node.args.map((arg) => expressionDoc(arg, true)))];
    case 'component':
      return [expressionDoc(node.parent), node.dotted ? '.' : '%', nameDoc(node.member)];
    case 'coindex':
      return [expressionDoc(node.target), argumentsDoc(node.args, '[', ']')];
    case 'array-constructor': {
      const [open, close] = node.slashes ? ['(/', '/)'] : ['[', ']'];
      return argumentsDoc(node.items, open, close, typePrefixDoc(node.type, node.items.length > 0));
    }
    case 'implied-do':
      return bracketed([
        ...node.items.map((item) => expressionDoc(item)),
        [typePrefixDoc(node.type), loopControlDoc(node.control, ',')],
      ]);
    case 'conditional': {
      const arms = node.values.map((value, index) => {
        const condition = node.conditions[index];
        return condition
          ? [expressionDoc(condition), space, '?', space, expressionDoc(value), space, ':', line]
          : expressionDoc(value);
      });
      return bracketed([arms]);
    }
    case 'range': {
      const [lower, upper, stride] = [node.lower, node.upper, node.stride].map(
        (part) => part && expressionDoc(part, true),
      );
      return [lower, ':', upper, stride && [':', stride]];
    }
    case 'star':
      return '*';
    case 'assumed-rank':
      return '..';
    case 'keyword-argument':
      return [nameDoc(node.keyword), '=', expressionDoc(node.value, tight)];
    case 'label':
      return leaf(String(node.value), node.origin);
    case 'alternate-return':
      return ['*', expressionDoc(node.target)];
    case 'passing':
      return ['%', glue, keyword(node.mode), argumentsDoc([node.value])];
    case 'verbatim':
      return node.parts.map((part, index) => [index > 0 && glue, verbatimPartDoc(part)]);
    default:
      return unreachable(node);
  }
}

/** A step may have put any expression in the place of a name. */
const verbatimPartDoc = (part: ir.Text | ir.Expression): Doc =>
  part.kind === 'text' ? leaf(part.text, part.origin) : expressionDoc(part);

function literalDoc({ type, text, kindParameter, origin }: ir.Literal): Doc {
  const value = type === 'logical' ? keyword(text) : leaf(text, origin);
  if (!kindParameter) return value;
  const kind = expressionDoc(kindParameter);
  return type === 'character' ? [kind, glue, '_', glue, value] : [value, glue, '_', glue, kind];
}

const operatorDoc = (operator: string): Doc => (operator.startsWith('.') ? keyword(operator) : operator);

function precedenceOf(node: ir.Expression): number {
  if (node.kind === 'operation') return binaryPrecedence(node.operators[0] ?? '');
  return node.kind === 'unary' ? unaryPrecedence(node.operator) : PRECEDENCE.primary;
}

const isShort = (node: ir.Expression): boolean =>
  node.kind === 'name' ||
  node.kind === 'literal' ||
  node.kind === 'component' ||
  (node.kind === 'unary' && isShort(node.operand)) ||
  (node.kind === 'operation' && node.operands.every(isShort));

function operationDoc(node: ir.Operation, tight: boolean): Doc {
  const precedence = precedenceOf(node);
  const isTight = precedence > PRECEDENCE.sum || (precedence === PRECEDENCE.sum && tight && isShort(node));
  const loosest = findLoosestOperand(node, precedence);
  return group(
    node.operands.map((operand, index) => {
      const operator = node.operators[index - 1];
      const doc = operandDoc(operand, node, operator, index === loosest ? precedence : precedence + 1, tight);
      return operator === undefined ? doc : [isTight ? softline : line, operatorDoc(operator), !isTight && space, doc];
    }),
  );
}

/** The operand that may itself be a run of this precedence: `**` groups from the right, and relations not at all. */
function findLoosestOperand({ operands }: ir.Operation, precedence: number): number {
  if (precedence === PRECEDENCE.power) return operands.length - 1;
  return precedence === PRECEDENCE.relation ? -1 : 0;
}

function operandDoc(
  operand: ir.Expression,
  parent: ir.Expression,
  before: string | undefined,
  lowest: number,
  tight: boolean,
): Doc {
  const doc = expressionDoc(operand, tight);
  return precedenceOf(operand) >= lowest || isBareAsWritten(operand, parent, before, lowest) ? doc : bracketed([doc]);
}

/** `a * -b` is an extension. It stays where the user wrote it, but we never write it. */
function isBareAsWritten(
  operand: ir.Expression,
  parent: ir.Expression,
  before: string | undefined,
  lowest: number,
): boolean {
  const { origin } = operand;
  if (operand.kind !== 'unary' || !origin || before === undefined || origin.line !== parent.origin?.line) return false;
  const lead = origin.line.text.slice(parent.origin.start, origin.start).slice(-80);
  const keepsGrouping =
    operand.operand.kind === 'unary' || precedenceOf(operand.operand) >= Math.min(lowest, PRECEDENCE.power);
  return keepsGrouping && lead.trimEnd().toLowerCase().endsWith(before);
}

export function loopControlDoc({ index, start, stop, step }: ir.LoopControl, separator: ',' | ':', gap?: Doc): Doc {
  const bounds = (step ? [start, stop, step] : [start, stop]).map((bound) => expressionDoc(bound, separator === ':'));
  const between = separator === ',' ? commaInBrackets : separator;
  return [nameDoc(index), gap, '=', gap, group(bounds.map((bound, at) => [at > 0 && between, bound]))];
}

export const typePrefixDoc = (type: ir.TypeSpec | undefined, isFollowed = true): Doc =>
  type && [typeSpecDoc(type), space, '::', isFollowed && line];

export function typeSpecDoc({ base, of, args, size }: ir.TypeSpec): Doc {
  const parameters = args && argumentsDoc(args);
  const inner =
    of && (of.kind === 'type-spec' ? typeSpecDoc(of) : of.kind === 'identifier' ? nameDoc(of) : expressionDoc(of));
  if (base === 'derived' || base === 'macro') return [inner, parameters];
  if (base === 'record') return [keyword(base), space, '/', inner, '/'];
  if (inner) return [keyword(base), bracketed([[inner, parameters]])];
  return [keyword(base), parameters, size && lengthDoc(size)];
}

/** Only digits may follow the star without brackets. */
export function lengthDoc(length: ir.Expression): Doc {
  const isBare = length.kind === 'parentheses' || (length.kind === 'literal' && !length.kindParameter);
  return ['*', isBare ? expressionDoc(length) : argumentsDoc([length])];
}
