// The analyses' answers as plain data.
import type { Constant } from '../../analysis/arithmetic.ts';
import { resolveCall, soleCalleeOf } from '../../analysis/calls.ts';
import { designatorOf, symbolOfPart } from '../../analysis/designators.ts';
import { definitionsOf } from '../../analysis/procedures.ts';
import { rankOf, rankOfSymbol } from '../../analysis/ranks.ts';
import type { Scope } from '../../analysis/scope.ts';
import { extentsOf, shapeOf } from '../../analysis/shapes.ts';
import type { FortranSymbol } from '../../analysis/symbol.ts';
import type { Type } from '../../analysis/types.ts';
import type { Apply, Call, Expression } from '../../ir/nodes.ts';
import type { FortranType } from './api.ts';
import type { Cell } from './cell.ts';
import { textOf } from './text.ts';
import type { Tree } from './tree.ts';

export const showType = (type: Type | undefined): FortranType | undefined =>
  type && { base: type.base, kind: type.kind, name: type.derived?.name };

export function showConstant(constant: Constant | undefined): number | string | boolean | undefined {
  if (constant?.type !== 'integer') return constant?.value;
  return Number.isSafeInteger(Number(constant.value)) ? Number(constant.value) : undefined;
}

const showBounds = (lower: string, upper: string): string =>
  lower === '' || lower === '1' ? upper : `${lower}:${upper}`;

export function showDeclaredShape(symbol: FortranSymbol): string[] | undefined {
  const shape = shapeOf(symbol);
  if (!shape || shape.form === 'assumed-rank') {
    const rank = rankOfSymbol(symbol);
    return rank === undefined ? undefined : Array<string>(rank).fill(':');
  }
  return shape.dimensions.map(({ lower, upper }) => {
    const first = lower ? textOf(lower) : '';
    if (upper) return showBounds(first, textOf(upper));
    return shape.form === 'assumed-size' ? showBounds(first, '*') : `${first === '1' ? '' : first}:`;
  });
}

export function showShape(expression: Expression, scope: Scope): string[] | undefined {
  const rank = rankOf(expression, scope);
  if (!rank) return rank === 0 ? [] : undefined;
  const written = findWrittenShape(expression, scope);
  const extents = extentsOf(expression, scope);
  return Array.from({ length: rank }, (_, index) => {
    const bounds = written?.length === rank ? written[index] : undefined;
    return bounds === undefined || bounds === ':' ? String(extents?.[index] ?? ':') : bounds;
  });
}

/** From the declaration of an array, the ranges of a section, or the first array among some operands. */
function findWrittenShape(expression: Expression, scope: Scope): string[] | undefined {
  if (expression.kind === 'parentheses') return showShape(expression.inner, scope);
  if (expression.kind === 'unary') return showShape(expression.operand, scope);
  if (expression.kind === 'operation') {
    const array = expression.operands.find((operand) => rankOf(operand, scope));
    return array && showShape(array, scope);
  }
  const part = designatorOf(expression, scope)?.parts.at(-1);
  const symbol = part && symbolOfPart(part.node, scope);
  const declared = symbol && showDeclaredShape(symbol);
  if (!part?.subscripts) return declared;
  return part.subscripts.args.flatMap((subscript, index) => {
    if (subscript.kind !== 'range') return rankOf(subscript, scope) ? ':' : [];
    const { lower, upper, stride } = subscript;
    if (!lower && !upper && !stride) return declared?.[index] ?? ':';
    return lower && upper && !stride ? showBounds(textOf(lower), textOf(upper)) : ':';
  });
}

export function findCallee(tree: Tree, cell: Cell): Cell | undefined {
  const scope = tree.scopeOf(cell);
  const callee = soleCalleeOf(resolveCall(cell.node as Call | Apply, scope));
  const [definition] = (callee && !callee.isIndirect && definitionsOf(callee.symbol)) || [];
  const procedure = definition ?? callee?.procedure;
  return procedure && tree.findCell(procedure.unit, scope.analysis);
}
