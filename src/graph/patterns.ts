// Shell-style patterns over the ids of items, in any letter case.

export type Matcher = (id: string) => boolean;

/** `m#t%b` answers to itself and `t%b`; `m#host#inner` to itself, `host#inner` and `inner`. */
export function namesOf(id: string): string[] {
  const parts = id.split('#');
  return parts.map((_, index) => parts.slice(index).join('#'));
}

/** An item's own names, and those of the module, host and type that hold it. */
function namesWithHolders(id: string): string[] {
  const holders = [...id.matchAll(/(?<=.)[#%]/g)].map(({ index }) => id.slice(0, index));
  return [id, ...holders].flatMap(namesOf);
}

/** Matches items by their own names, as seeds do. */
export const matchItems = (patterns: readonly string[] = []): Matcher => createMatcher(patterns, namesOf);

/** Matches items, and with a module, host or type all that it holds. */
export const matchWithMembers = (patterns: readonly string[] = []): Matcher =>
  createMatcher(patterns, namesWithHolders);

/** Matches a file by its whole name, or by the end of its path. A pattern without `.` or `/` is meant for items. */
export function matchFiles(patterns: readonly string[] = []): Matcher {
  const forFiles = patterns.filter((pattern) => /[./]/.test(pattern) && !pattern.includes('('));
  return createMatcher(forFiles, (name) => name.split('/').map((_, index, parts) => parts.slice(index).join('/')));
}

function createMatcher(patterns: readonly string[], listNames: (id: string) => string[]): Matcher {
  if (patterns.length === 0) return () => false;
  const lowered = patterns.map((pattern) => pattern.trim().toLowerCase());
  // An id is never taken as a pattern alone, since `operator(*)` holds a star.
  const exact = new Set(lowered);
  const wild = lowered.filter((pattern) => /[*?[]/.test(pattern) && !/\(\*+\)$/.test(pattern)).map(splitPattern);
  const fits = (name: string): boolean => wild.some((parts) => isSameLevel(name, parts) && fitsPattern(name, parts));
  return (id) => listNames(id.toLowerCase()).some((name) => exact.has(name) || fits(name));
}

/** `load*` is a name, and must not match `loader#other`. A file's name may hold any character. */
const isSameLevel = (name: string, parts: readonly string[]): boolean =>
  !name.includes('#') || parts.includes('#') || /[./]/.test(name);

/** A test for one name, in its letter case, against a pattern with `*`, `?` and `[a-z]`. */
export function compileWildcard(pattern: string): Matcher {
  const parts = splitPattern(pattern);
  return (name) => fitsPattern(name, parts);
}

const splitPattern = (pattern: string): string[] => pattern.match(/\[!?[^\]]+\]|./gsu) ?? [];

function fitsCharacter(character: string, part: string | undefined): boolean {
  if (part === undefined || part.length < 3) return part === '?' || part === character;
  const isNegated = part[1] === '!';
  const ranges = [...part.slice(isNegated ? 2 : 1, -1).matchAll(/(.)(?:-(.))?/gsu)];
  return isNegated !== ranges.some(([, first = '', last = first]) => first <= character && character <= last);
}

/** Goes back only to the latest star. A regular expression with many stars could take exponential time. */
function fitsPattern(name: string, parts: readonly string[]): boolean {
  const characters = [...name];
  let star: { part: number; at: number } | undefined;
  let part = 0;
  for (let at = 0; at < characters.length;) {
    if (parts[part] === '*') star = { part: ++part, at };
    else if (fitsCharacter(characters[at] ?? '', parts[part])) [part, at] = [part + 1, at + 1];
    else if (star) [part, at] = [star.part, ++star.at];
    else return false;
  }
  return parts.slice(part).every((rest) => rest === '*');
}
