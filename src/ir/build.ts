// Builders for new nodes. Import them as a whole: `import * as build from '../ir/build.ts'`.
import type * as ir from './nodes.ts';
import { binaryPrecedence, PRECEDENCE } from './operators.ts';

export const name = (text: string): ir.Name => ({ kind: 'name', name: text });
export const identifier = (text: string): ir.Identifier => ({ kind: 'identifier', name: text });
export const label = (value: number): ir.Label => ({ kind: 'label', value });

/** A negative number is a sign and a literal, as in the source. */
export function integer(value: number | bigint): ir.Expression {
  if (value < 0) return unary('-', integer(-value));
  return { kind: 'literal', type: 'integer', text: String(value) };
}

export const logical = (value: boolean): ir.Literal => ({ kind: 'literal', type: 'logical', text: `.${value}.` });

export const character = (value: string): ir.Literal => ({
  kind: 'literal',
  type: 'character',
  text: `'${value.replaceAll("'", "''")}'`,
});

export const unary = (operator: string, operand: ir.Expression): ir.Unary => ({ kind: 'unary', operator, operand });
export const parentheses = (inner: ir.Expression): ir.Parentheses => ({ kind: 'parentheses', inner });

/** `left operator right`, joined to `left` where that is a run of the same precedence. */
export function binary(left: ir.Expression, operator: string, right: ir.Expression): ir.Operation {
  const precedence = binaryPrecedence(operator);
  const chains = precedence !== PRECEDENCE.power && precedence !== PRECEDENCE.relation;
  if (chains && left.kind === 'operation' && binaryPrecedence(left.operators[0] ?? '') === precedence) {
    return { kind: 'operation', operands: [...left.operands, right], operators: [...left.operators, operator] };
  }
  return { kind: 'operation', operands: [left, right], operators: [operator] };
}

export const apply = (target: ir.Expression | string, args: readonly ir.Expression[]): ir.Apply => ({
  kind: 'apply',
  target: typeof target === 'string' ? name(target) : target,
  args,
});

export const range = (lower?: ir.Expression, upper?: ir.Expression, stride?: ir.Expression): ir.Range => ({
  kind: 'range',
  lower,
  upper,
  stride,
});

export const keywordArgument = (keyword: string, value: ir.Expression): ir.KeywordArgument => ({
  kind: 'keyword-argument',
  keyword: identifier(keyword),
  value,
});

export const assignment = (target: ir.Expression, value: ir.Expression): ir.Assignment => ({
  kind: 'assignment',
  target,
  value,
});

export const call = (callee: string, args: readonly ir.Expression[]): ir.Call => ({
  kind: 'call',
  callee: name(callee),
  args,
});

export const continueStatement = (statementLabel?: number): ir.Continue => ({
  kind: 'continue',
  label: statementLabel,
});

export const end = (closes: string, constructName?: ir.Identifier): ir.End => ({
  kind: 'end',
  closes,
  name: constructName && identifier(constructName.name),
});

export const loopControl = (
  index: ir.Name,
  start: ir.Expression,
  stop: ir.Expression,
  step?: ir.Expression,
): ir.LoopControl => ({ kind: 'loop-control', index, start, stop, step });

export const doLoop = (control: ir.DoHeading['control'], body: readonly ir.Item[]): ir.Do => ({
  kind: 'do',
  head: { kind: 'do-heading', control },
  body,
  end: end('do'),
});

export const branch = <Head extends ir.BranchHead>(head: Head, body: readonly ir.Item[]): ir.Branch<Head> => ({
  kind: 'branch',
  head,
  body,
});

export const ifConstruct = (
  condition: ir.Expression,
  body: readonly ir.Item[],
  otherwise?: readonly ir.Item[],
): ir.If => ({
  kind: 'if',
  branches: [
    branch({ kind: 'if-heading', condition }, body),
    ...(otherwise ? [branch({ kind: 'else' }, otherwise)] : []),
  ],
  end: end('if'),
});

export const block = (
  specification: readonly ir.Item[],
  body: readonly ir.Item[],
  constructName?: ir.Identifier,
): ir.Block => ({
  kind: 'block',
  head: { kind: 'block-heading', constructName: constructName && identifier(constructName.name) },
  specification,
  body,
  end: end('block', constructName),
});

export const ifStatement = (condition: ir.Expression, action: ir.ActionStatement): ir.IfStatement => ({
  kind: 'if-statement',
  condition,
  action,
});

export const typeSpec = (base: ir.TypeSpec['base'], args?: readonly ir.Expression[]): ir.TypeSpec => ({
  kind: 'type-spec',
  base,
  args,
});

export const attribute = (text: string, ...words: string[]): ir.Attribute => ({
  kind: 'attribute',
  name: text,
  words: words.length > 0 ? words : undefined,
});

export const entity = (text: string, shape?: readonly ir.Expression[]): ir.Entity => ({
  kind: 'entity',
  name: name(text),
  shape,
});

export const declaration = (
  type: ir.TypeSpec,
  entities: readonly ir.Entity[],
  attributes: readonly ir.Attribute[] = [],
): ir.Declaration => ({ kind: 'declaration', type, attributes, entities, doubleColon: true });

export const clause = (text: string, args?: readonly ir.Expression[], modifier?: string): ir.Clause => ({
  kind: 'clause',
  name: text,
  modifier,
  args,
});

export const directive = (sentinel: string, clauses: readonly ir.Clause[]): ir.Directive => ({
  kind: 'directive',
  sentinel,
  clauses,
});

export const comment = (text: string): ir.Comment => ({ kind: 'comment', text });

export const attributeStatement = (
  text: string,
  names: readonly string[],
  doubleColon = true,
): ir.AttributeStatement => ({
  kind: 'attribute-statement',
  attribute: attribute(text),
  items: names.map((one) => entity(one)),
  doubleColon,
});

/** A `:` for each dimension. */
export const wholeRanges = (rank: number): ir.Range[] => Array.from({ length: rank }, () => range());
