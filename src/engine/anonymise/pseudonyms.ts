import { obtain } from '../../analysis/memo.ts';
import type { Survey } from './survey.ts';
import { isCompilerWord, isLanguageWord, isStandardOperator } from './vocabulary.ts';

/** `.intfb.h` and `.func.h` say what an included file holds. */
const KNOWN_ENDING = /(\.(intfb|func))?\.(f|for|ftn|fpp|f\d\d|cuf|h|fh|inc|fi)$/i;
const STANDARD_HEADER = /^(omp_lib|openacc_lib)\.h$/;

/** The new names. One word has one, in all files and scopes, so no two names can clash that did not before. */
export class Pseudonyms {
  /** From the old word to the new one, both in lower case. */
  readonly words = new Map<string, string>();
  readonly #survey: Survey;
  readonly #taken: ReadonlySet<string>;
  readonly #operators = new Map<string, string>();
  readonly #pathParts = new Map<string, string>();
  readonly #newStems = new Set<string>();
  readonly #counts = new Map<string, number>();

  /** `taken` holds every word of the workspace, in lower case. */
  constructor(survey: Survey, taken: ReadonlySet<string>) {
    this.#survey = survey;
    this.#taken = taken;
  }

  isOwn(word: string): boolean {
    return this.#survey.own.has(word.toLowerCase());
  }

  /** The word itself if it is the language's. `isKnown` tells further words that stay unless they are the user's. */
  spell(word: string, isKnown?: (key: string) => boolean): string {
    const key = word.toLowerCase();
    const isStandard = !this.isOwn(key) && (isLanguageWord(key) || isKnown?.(key));
    return isStandard || this.#survey.kept.has(key) || isCompilerWord(word) ? word : this.rename(word);
  }

  /** The first letter stays, since it may give the type. So does the letter case, which tells macros apart. */
  rename(word: string): string {
    const key = word.toLowerCase();
    const name = obtain(this.words, key, () => this.#invent(key.charAt(0) + (this.#survey.own.get(key) ?? 'v')));
    if (word === key) return name;
    if (word === word.toUpperCase()) return name.toUpperCase();
    const first = word.charAt(0);
    return first + (first === key.charAt(0) ? name.slice(1).toUpperCase() : name.slice(1));
  }

  /** What stands between the dots of an operator. It can hold only letters. */
  spellOperator(word: string): string {
    const key = word.toLowerCase();
    if (isStandardOperator(key)) return word;
    const toLetter = (digit: string): string => 'abcdefghij'.charAt(Number(digit));
    return obtain(this.#operators, key, () => `op${String(this.#operators.size).replace(/\d/g, toLetter)}`);
  }

  /** A file that is named for a module or a procedure still is. */
  spellPath(path: string): string {
    return path.replace(/[^/\\]+/g, (part, at: number) => {
      if (/^\.\.?$/.test(part) || STANDARD_HEADER.test(part)) return part;
      const isLast = at + part.length === path.length;
      const ending = (isLast && KNOWN_ENDING.exec(part)?.[0]) || '';
      const stem = part.slice(0, part.length - ending.length);
      return obtain(this.#pathParts, stem, () => this.#inventStem(stem, isLast ? 'file' : 'folder')) + ending;
    });
  }

  #inventStem(stem: string, prefix: string): string {
    const named = this.isOwn(stem) ? this.spell(stem) : stem;
    const chosen = named === stem || this.#newStems.has(named) ? this.#invent(prefix) : named;
    this.#newStems.add(chosen);
    return chosen;
  }

  #invent(prefix: string): string {
    let count = this.#counts.get(prefix) ?? 0;
    do count++;
    while (this.#taken.has(`${prefix}${count}`));
    this.#counts.set(prefix, count);
    return `${prefix}${count}`;
  }
}
