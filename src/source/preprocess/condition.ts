import { LIMITS } from '../limits.ts';
import { MACRO_NAME } from './macros.ts';

export interface ConditionHost {
  isDefined(name: string): boolean;
  hasInclude(path: string): boolean;
}

/** The preprocessor counts in 64 bits, and an unsigned operand makes the other one unsigned. */
interface Value {
  readonly number: bigint;
  readonly isUnsigned: boolean;
}

class ConditionFault extends Error {}

const TOKEN = /__has_include\s*\([^()]*\)|\.[A-Za-z]+\.|\d[\w.]*|\w+|'(?:\\.|[^'\\])'|<<|>>|[<>=!]=|&&|\|\||\S/g;
const INTEGER = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/i;
const LOOSEST_FIRST = ['||', '&&', '|', '^', '&', '== !=', '< > <= >=', '<< >>', '+ -', '* / %'];
const PRECEDENCE = new Map(
  LOOSEST_FIRST.flatMap((operators, level) => operators.split(' ').map((operator) => [operator, level] as const)),
);
const ESCAPES: Readonly<Record<string, string>> = { n: '\n', t: '\t', r: '\r', 0: '\0' };

/** Evaluates the operand of `#if`, once its macros are expanded. A string is the fault in it. */
export function evaluateCondition(text: string, host: ConditionHost): boolean | string {
  try {
    return new ConditionReader(text.match(TOKEN) ?? [], host).readAll().number !== 0n;
  } catch (error) {
    if (error instanceof ConditionFault) return error.message;
    throw error;
  }
}

const makeValue = (number: bigint, isUnsigned: boolean): Value => ({
  number: isUnsigned ? BigInt.asUintN(64, number) : BigInt.asIntN(64, number),
  isUnsigned,
});
const makeTruth = (holds: boolean): Value => makeValue(holds ? 1n : 0n, false);

/** `isLive` is false in an operand that `&&`, `||` or `?:` passes over, where dividing by zero is no fault. */
class ConditionReader {
  private readonly tokens: readonly string[];
  private readonly host: ConditionHost;
  private at = 0;
  private depth = 0;

  constructor(tokens: readonly string[], host: ConditionHost) {
    this.tokens = tokens;
    this.host = host;
  }

  readAll(): Value {
    const value = this.readChoice(true);
    if (this.at < this.tokens.length) throw this.describeUnexpected('an operator');
    return value;
  }

  private readChoice(isLive: boolean): Value {
    const condition = this.readOperations(0, isLive);
    if (!this.accept('?')) return condition;
    const holds = condition.number !== 0n;
    const first = this.descend(() => this.readChoice(isLive && holds));
    this.expect(':');
    const second = this.descend(() => this.readChoice(isLive && !holds));
    return makeValue((holds ? first : second).number, first.isUnsigned || second.isUnsigned);
  }

  private readOperations(loosest: number, isLive: boolean): Value {
    let left = this.readOperand(isLive);
    for (;;) {
      const operator = this.tokens[this.at] ?? '';
      const level = PRECEDENCE.get(operator);
      if (level === undefined || level < loosest) return left;
      this.at++;
      const isSettled = operator === (left.number === 0n ? '&&' : '||');
      const right = this.readOperations(level + 1, isLive && !isSettled);
      if ((operator === '/' || operator === '%') && right.number === 0n) {
        if (isLive) throw new ConditionFault('it divides by zero');
      } else {
        left = applyOperator(operator, left, right);
      }
    }
  }

  private readOperand(isLive: boolean): Value {
    if (this.accept('(')) {
      const value = this.descend(() => this.readChoice(isLive));
      this.expect(')');
      return value;
    }
    const sign = ['!', '~', '-', '+'].find((operator) => this.accept(operator));
    if (sign !== undefined) {
      const { number, isUnsigned } = this.descend(() => this.readOperand(isLive));
      if (sign === '!') return makeTruth(number === 0n);
      if (sign === '~') return makeValue(~number, isUnsigned);
      return makeValue(sign === '-' ? -number : number, isUnsigned);
    }
    if (this.accept('defined')) return this.readDefined();

    const value = this.findValue(this.tokens[this.at] ?? '');
    if (!value) throw this.describeUnexpected('an integer or a name');
    this.at++;
    return value;
  }

  private findValue(token: string): Value | undefined {
    const include = /^__has_include\s*\(\s*["<](.*)[">]\s*\)$/.exec(token)?.[1];
    if (include !== undefined) return makeTruth(this.host.hasInclude(include));
    // A name that is still there is no macro.
    return MACRO_NAME.test(token) ? makeTruth(false) : parseLiteral(token);
  }

  private readDefined(): Value {
    const isBracketed = this.accept('(');
    const name = this.tokens[this.at] ?? '';
    if (!MACRO_NAME.test(name)) throw this.describeUnexpected('the name of a macro');
    this.at++;
    if (isBracketed) this.expect(')');
    return makeTruth(this.host.isDefined(name));
  }

  private descend(read: () => Value): Value {
    if (++this.depth > LIMITS.nestingDepth) {
      throw new ConditionFault(`it nests more than ${LIMITS.nestingDepth} deep, which is the limit`);
    }
    const value = read();
    this.depth--;
    return value;
  }

  private accept(token: string): boolean {
    const isNext = this.tokens[this.at] === token;
    if (isNext) this.at++;
    return isNext;
  }

  private expect(token: string): void {
    if (!this.accept(token)) throw this.describeUnexpected(`\`${token}\``);
  }

  private describeUnexpected(wanted: string): ConditionFault {
    const found = this.tokens[this.at];
    if (found === undefined) return new ConditionFault(`it ends where ${wanted} should come`);
    const hint = /^\.\w+\.$/.test(found) ? ' (conditions are written as in C, with `&&`, `||`, `!`, 1 and 0)' : '';
    return new ConditionFault(`\`${found}\` stands where ${wanted} should${hint}`);
  }
}

function parseLiteral(token: string): Value | undefined {
  const [, backslash, character] = /^'(\\?)(.)'$/.exec(token) ?? [];
  if (character !== undefined) {
    const meant = backslash ? (ESCAPES[character] ?? character) : character;
    return makeValue(BigInt(meant.charCodeAt(0)), false);
  }
  const [, digits, suffix = ''] = INTEGER.exec(token) ?? [];
  if (digits === undefined) return undefined;
  return makeValue(BigInt(digits.replace(/^0(?=\d)/, '0o')), /u/i.test(suffix));
}

function applyOperator(operator: string, left: Value, right: Value): Value {
  if (operator === '<<' || operator === '>>') {
    const leftwards = operator === '<<' ? right.number : -right.number;
    return makeValue(left.number << BigInt(Math.max(-64, Math.min(64, Number(leftwards)))), left.isUnsigned);
  }
  const isUnsigned = left.isUnsigned || right.isUnsigned;
  const result = OPERATIONS[operator]?.(
    makeValue(left.number, isUnsigned).number,
    makeValue(right.number, isUnsigned).number,
  );
  return typeof result === 'bigint' ? makeValue(result, isUnsigned) : makeTruth(result === true);
}

const OPERATIONS: Readonly<Record<string, (a: bigint, b: bigint) => bigint | boolean>> = {
  '||': (a, b) => a !== 0n || b !== 0n,
  '&&': (a, b) => a !== 0n && b !== 0n,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '&': (a, b) => a & b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};
