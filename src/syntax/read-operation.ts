import type { Expression } from '../ir/nodes.ts';
import { binaryPrecedence, PRECEDENCE, unaryPrecedence } from '../ir/operators.ts';
import { LIMITS } from '../source/limits.ts';
import type { SyntaxNode } from './grammar.ts';
import { childOf, type TreeReader } from './tree-reader.ts';

const OPERATOR_TYPES = new Set(['sign', 'operator', 'dot_operator', 'at']);

/** Groups the grammar's flat run of operands and operators by precedence. */
export function readOperation(
  reader: TreeReader,
  run: SyntaxNode,
  readOperand: (node: SyntaxNode) => Expression,
): Expression {
  let next = 0;
  let depth = 0;
  const nextPrecedence = (): number => {
    const operator = run.children[next];
    return operator ? binaryPrecedence(reader.word(operator)) : -1;
  };

  const readPrefixed = (lowest: number): Expression => {
    const first = childOf(run, next++);
    if (!OPERATOR_TYPES.has(first.type)) return readOperand(first);
    const operator = reader.word(first);
    if (operator.startsWith('.') && binaryPrecedence(operator) > PRECEDENCE.definedBinary) {
      reader.fail(first, 'an expression');
    }
    if (++depth > LIMITS.nestingDepth) reader.fail(first, `at most ${LIMITS.nestingDepth} nested operators`);
    // In the extension `a * -b * c` the sign takes only what the operator before it may take.
    const operand = readAbove(Math.max(unaryPrecedence(operator), Math.min(lowest, PRECEDENCE.product)));
    depth--;
    return { kind: 'unary', operator, operand, origin: reader.origin(first, childOf(run, next - 1)) };
  };

  /** Reads an expression whose operators all bind tighter than `lowest`. */
  const readAbove = (lowest: number): Expression => {
    const first = childOf(run, next);
    let left = readPrefixed(lowest);
    for (let precedence = nextPrecedence(); precedence > lowest; precedence = nextPrecedence()) {
      const operands = [left];
      const operators: string[] = [];
      while (nextPrecedence() === precedence) {
        const operator = childOf(run, next++);
        const word = reader.word(operator);
        if (word === '.not.') reader.fail(operator, 'a binary operator');
        if (precedence === PRECEDENCE.relation && operators.length > 0) reader.fail(operator, '.AND. or .OR.');
        operators.push(word);
        operands.push(readAbove(precedence));
      }
      const origin = reader.origin(first, childOf(run, next - 1));
      // A list that grew by pushing has room to spare, which a copy drops.
      left = { kind: 'operation', operands: operands.slice(), operators: operators.slice(), origin };
    }
    return left;
  };

  return readAbove(-1);
}
