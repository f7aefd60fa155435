// What stands in for strings, and for the names in text that was not parsed.
import { obtain } from '../../analysis/memo.ts';
import type { Pseudonyms } from './pseudonyms.ts';

const DIGITS = 'xyzabcdefghijklmnopqrstuvwXYZABCDEFGHIJKLMNOPQRSTUVW0123456789';
const DESCRIPTOR = /^(?:[abdefgilopqstxz]|e[nsx]|t[lr]|s[ps]|b[nz]|d[cpt]|r[cdnpuz]|p[defg]|pe[ns])$/i;
const STRING = String.raw`'(?:[^']|'')*'|"(?:[^"]|"")*"`;
const NUMBER = String.raw`\d+(?:\.(?![a-z]+\.)\d*)?(?:[edq][+-]?\d+)?_?`;
const LOOSE_TOKEN = new RegExp(
  String.raw`[boz]'[\da-f]+'|(${STRING})|\.([a-z]+)\.|${NUMBER}|!\w*\$\w*|([a-z_][\w$]*)|(\p{L})`,
  'giu',
);

export class Masks {
  readonly names: Pseudonyms;
  readonly #keepsLetters: boolean;
  readonly #placeholders = new Map<string, string>();
  readonly #countsByLength = new Map<number, number>();

  /** With `keepsLetters`, a string of one character stays, as the ranges of a SELECT CASE need. */
  constructor(names: Pseudonyms, keepsLetters: boolean) {
    this.names = names;
    this.#keepsLetters = keepsLetters;
  }

  /** A literal with its quotes. It keeps its length, and equal strings stay equal and others different. */
  maskString(literal: string): string {
    const quote = literal.charAt(0);
    const content = literal.slice(1, -1).replaceAll(quote + quote, quote);
    const masked = this.#maskFormatString(content) ?? this.#maskContent(content);
    return quote + masked.replaceAll(quote, quote + quote) + quote;
  }

  /** The edit descriptors stay. `spell` takes any other word. */
  maskFormat(format: string, spell: (word: string) => string): string {
    const tokens = new RegExp(String.raw`(${STRING})|(\d+)h|<[^>]*>|[\p{L}_][\p{L}_]*`, 'giu');
    let result = '';
    let done = 0;
    for (let match = tokens.exec(format); match; match = tokens.exec(format)) {
      const [token, string, count] = match;
      result += format.slice(done, match.index);
      if (count !== undefined) {
        const text = format.slice(tokens.lastIndex, tokens.lastIndex + Number(count));
        tokens.lastIndex += text.length;
        result += token + 'X'.repeat(text.length);
      } else if (string !== undefined) {
        result += this.maskString(string);
      } else {
        result += DESCRIPTOR.test(token) ? token : spell(token);
      }
      done = tokens.lastIndex;
    }
    return result + format.slice(done);
  }

  /** For text that we can't parse: each word is taken for a name unless it is known not to be one. */
  maskLoose(text: string, isKnown?: (key: string) => boolean): string {
    return text.replace(LOOSE_TOKEN, (token, string?: string, operator?: string, word?: string, letter?: string) => {
      if (string !== undefined) return this.maskString(string);
      if (operator !== undefined) return `.${this.names.spellOperator(operator)}.`;
      if (word !== undefined) return this.names.spell(word, isKnown);
      // Fortran has no such letter, and the message about it should stay.
      return letter === undefined ? token : 'é';
    });
  }

  /** Undefined unless the string is a format, or the start or the end of one. */
  #maskFormatString(content: string): string | undefined {
    if (!/^\s*\(|\)\s*$/.test(content) || !/[a-z'"]/i.test(content)) return undefined;
    let isFormat = true;
    const masked = this.maskFormat(content, (word) => {
      isFormat = false;
      return word;
    });
    return isFormat ? masked : undefined;
  }

  #maskContent(content: string): string {
    const text = content.trimEnd();
    if (!/[\p{L}\p{N}]/u.test(text) || (this.#keepsLetters && text.length === 1)) return content;
    return obtain(this.#placeholders, text, () => this.#invent(text.length)) + content.slice(text.length);
  }

  #invent(length: number): string {
    const count = this.#countsByLength.get(length) ?? 0;
    this.#countsByLength.set(length, count + 1);
    let digits = '';
    for (let rest = count; rest > 0; rest = Math.floor(rest / DIGITS.length)) {
      digits = DIGITS.charAt(rest % DIGITS.length) + digits;
    }
    return digits.padStart(length, 'x');
  }
}
