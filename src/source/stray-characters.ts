// Characters that slides, PDFs and word processors put in the place of those that Fortran has.
export interface StrayCharacter {
  readonly description: string;
  readonly replacement: string;
}

const TABLE: readonly (readonly [characters: string, description: string, replacement: string])[] = [
  ['\u00a0\u202f', 'a no-break space', ' '],
  ['\u2002\u2003\u2004\u2005\u2006\u2007\u2008\u2009\u200a\u3000', 'a typographic space', ' '],
  ['\u200b\u200c\u200d\u2060\ufeff\u00ad', 'an invisible character', ''],
  ['\u2018\u2019\u201a\u2032\u00b4', 'a curly quote', "'"],
  ['\u201c\u201d\u201e\u2033', 'a curly quote', '"'],
  ['\u2012\u2013\u2014\u2015', 'a long dash', '-'],
  ['\u2010\u2011', 'a typographic hyphen', '-'],
  ['\u2212', 'a typographic minus sign', '-'],
  ['\u00d7\u2217', 'a typographic multiplication sign', '*'],
  ['\u2264', 'a less-or-equal sign', '<='],
  ['\u2265', 'a greater-or-equal sign', '>='],
  ['\u2260', 'a not-equal sign', '/='],
  ['\ufb00', 'a ligature', 'ff'],
  ['\ufb01', 'a ligature', 'fi'],
  ['\ufb02', 'a ligature', 'fl'],
];

const STRAYS = new Map<string, StrayCharacter>(
  TABLE.flatMap(([characters, description, replacement]) =>
    characters.split('').map((character): [string, StrayCharacter] => [character, { description, replacement }]),
  ),
);

export interface StrayFound extends StrayCharacter {
  readonly at: number;
  readonly character: string;
}

/** The stray characters in a line of code, outside its strings and its comment. Curly quotes count as quotes. */
export function findStrayCharacters(code: string): StrayFound[] {
  const found: StrayFound[] = [];
  let quote = '';
  let curly = false;
  for (let at = 0; at < code.length; at++) {
    const character = code.charAt(at);
    const stray = STRAYS.get(character);
    const plain = stray?.replacement ?? character;
    if (quote) {
      // A curly apostrophe inside a word, or inside plain quotes, is text.
      if (plain !== quote || (stray && (!curly || /^\w.\w$/.test(code.slice(at - 1, at + 2))))) continue;
      quote = '';
    } else if (plain === '!') break;
    else if (plain === "'" || plain === '"') [quote, curly] = [plain, stray !== undefined];
    if (stray) found.push({ ...stray, at, character });
  }
  return found;
}

export const codePointName = (character: string): string =>
  `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0')}`;
