import type { Position } from '../diagnostic.ts';
import { LIMITS } from '../limits.ts';
import { findNext, followQuote, Refusal, type Cursor } from './cursor.ts';
import { substituteArguments, type Macro } from './macros.ts';
import type { MacroTable } from './predefined.ts';

export interface ExpansionHost {
  readonly macros: MacroTable;
  reportError(message: string, position: Position): void;
  /** Counts text that a macro made, and throws past the limit. */
  charge(length: number, position: Position): void;
}

/** Text that is being read: the file, a directive's operand, or what a macro was replaced by. */
interface Input {
  readonly text: string;
  at: number;
  readonly macro?: string;
}

// A name may start right after a digit: traditional mode knows no numbers, so `1_WP` holds the name `_WP`.
const TOKEN = /[A-Za-z_]\w*|\\[\\'"]|['"]|\/\*|[\r\n]|$/g;
const ARGUMENT_TOKEN = /[(),]|\\[\\'"]|['"]|\/\*|\r\n?|\n|$/g;
const NOT_BLANK = /\/\*|[^ \t\f\v\r\n]|$/g;
/** What an expansion counts for beyond its text, so that a flood of empty ones meets the limit soon too. */
const EXPANSION_CHARGE = 32;

/** Expands from the cursor to the end of the line, or of a later one where a comment or a call runs on. */
export const expandLine = (cursor: Cursor, host: ExpansionHost): string => new Expansion(cursor, cursor, host).run();

/** Expands what follows a directive at `position`. */
export function expandOperand(operand: string, cursor: Cursor, host: ExpansionHost, position: Position): string {
  const input = { text: operand.replaceAll('\n', ' '), at: 0 };
  return new Expansion(input, cursor, host, position).run();
}

/** Traditional mode works on text, not tokens: arguments go in unexpanded, and the replacement is read again. */
class Expansion {
  private readonly base: Input;
  private readonly cursor: Cursor;
  private readonly host: ExpansionHost;
  private readonly replacements: Input[] = [];
  /** The directive, or the macro's name in the file that led to what is being read. */
  private position: Position | undefined;

  constructor(base: Input, cursor: Cursor, host: ExpansionHost, position?: Position) {
    this.base = base;
    this.cursor = cursor;
    this.host = host;
    this.position = position;
  }

  private get input(): Input {
    return this.replacements.at(-1) ?? this.base;
  }

  run(): string {
    let output = '';
    let quote = '';
    let followsDefined = false;
    for (;;) {
      const { input } = this;
      const { token, start, end } = findNext(TOKEN, input.text, input.at);
      output += input.text.slice(input.at, start);
      if (token === '' || token === '\r' || token === '\n') {
        input.at = start;
        if (this.replacements.pop()) continue;
        return output;
      }
      input.at = end;
      quote = followQuote(quote, token);
      if (quote === '' && this.skipComment(token, start)) continue;
      output += quote === '' && !followsDefined ? this.replaceName(token, start) : token;
      followsDefined = token === 'defined' && this.base !== this.cursor;
    }
  }

  private skipComment(token: string, start: number): boolean {
    if (token !== '/*' || this.input !== this.cursor) return false;
    this.cursor.at = this.cursor.findCommentEnd(start);
    return true;
  }

  /** Returns the text to put out now. A replacement is put out as it is read. */
  private replaceName(name: string, start: number): string {
    const macro = this.host.macros.get(name);
    if (macro === undefined) return name;
    if (this.input === this.cursor || !this.position) this.position = this.cursor.positionAt(start);
    const { position } = this;

    if (typeof macro === 'function') {
      const text = macro(
        this.cursor,
        this.base === this.cursor ? this.cursor.positionAt(this.cursor.at).line : position.line,
      );
      this.host.charge(text.length, position);
      return text;
    }
    if (macro.parameterCount === undefined) {
      if (!this.replacements.some((replacement) => replacement.macro === name))
        return this.replace(macro, [], position);
      this.host.reportError(`Macro \`${name}\` refers to itself.`, position);
      return name;
    }

    if (!this.enterCall()) return name;
    const args = this.readArguments(name, position);
    const count = macro.parameterCount === 0 && args.join().trim() === '' ? 0 : args.length;
    if (count === macro.parameterCount) return this.replace(macro, args, position);
    const wanted = `${macro.parameterCount} argument${macro.parameterCount === 1 ? '' : 's'}`;
    this.host.reportError(`Macro \`${name}\` takes ${wanted}, but is given ${count}.`, position);
    return `${name}(${args.join()})`;
  }

  private replace(macro: Macro, args: readonly string[], position: Position): string {
    if (this.replacements.length >= LIMITS.nestingDepth) {
      const message = `Macro \`${macro.name}\` expands more than ${LIMITS.nestingDepth} deep, which is the limit.`;
      throw new Refusal(`${message} Does it refer to itself?`, position);
    }
    this.host.charge(EXPANSION_CHARGE + macro.body.length, position);
    let text = '';
    for (const piece of substituteArguments(macro, args)) {
      this.host.charge(piece.length, position);
      text += piece;
    }
    this.replacements.push({ text, at: 0, macro: macro.name });
    return '';
  }

  /** Moves past the `(` if that comes next, also on a later line or after the end of a replacement. */
  private enterCall(): boolean {
    for (let depth = this.replacements.length; depth >= 0; depth--) {
      const input = this.replacements[depth - 1] ?? this.base;
      let next = findNext(NOT_BLANK, input.text, input.at);
      while (next.token === '/*' && input === this.cursor) {
        next = findNext(NOT_BLANK, input.text, this.cursor.findCommentEnd(next.start));
      }
      if (next.token === '') continue;
      if (next.token !== '(') return false;
      this.replacements.length = depth;
      input.at = next.end;
      return true;
    }
    return false;
  }

  private readArguments(name: string, position: Position): string[] {
    const args: string[] = [];
    let argument = '';
    let quote = '';
    let depth = 0;
    for (;;) {
      const { input } = this;
      const { token, start, end } = findNext(ARGUMENT_TOKEN, input.text, input.at);
      argument += input.text.slice(input.at, start);
      input.at = end;
      if (token === '' && !this.replacements.pop()) {
        throw new Refusal(`The arguments of macro \`${name}\` lack their \`)\`.`, position);
      }
      quote = followQuote(quote, token);
      if (quote === '') {
        if (this.skipComment(token, start)) continue;
        if (depth === 0 && token === ')') return [...args, argument];
        if (depth === 0 && token === ',') {
          args.push(argument);
          argument = '';
          continue;
        }
        if (token === '(') depth++;
        if (token === ')') depth--;
      }
      argument += token.startsWith('\r') || token === '\n' ? ' ' : token;
    }
  }
}
