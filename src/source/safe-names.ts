// Names come from strangers' links and archives too. One in `.git` could make git run a program.
const ROOT = /^(?:[a-z]:|[\\/])/i;
const CONTROL_CHARACTERS = /\p{Cc}/gu;

/** Whether the name is that of a file below the folder that it is written to. */
export function isSafeName(name: string): boolean {
  const parts = name.split(/[\\/]/);
  const isOdd = (part: string): boolean => part === '..' || part.toLowerCase() === '.git';
  const hasFileName = !['', '.'].includes(parts.at(-1) ?? '');
  return hasFileName && !ROOT.test(name) && !parts.some(isOdd) && name.search(CONTROL_CHARACTERS) < 0;
}

/** Safe names, all different, and as near the given ones as they can be. */
export function makeSafeNames(names: readonly string[]): string[] {
  const lastNumbers = new Map<string, number>();
  const untouched = new Set(names.filter((name) => name === mendName(name)));
  const taken = new Set<string>();
  return names.map((name) => {
    const mended = mendName(name);
    let safe = mended;
    while (taken.has(safe) || (safe !== name && untouched.has(safe))) {
      const number = (lastNumbers.get(mended) ?? 1) + 1;
      lastNumbers.set(mended, number);
      safe = mended.replace(/(\.[^./]*)?$/, `-${number}$1`);
    }
    taken.add(safe);
    return safe;
  });
}

function mendName(name: string): string {
  const parts = name
    .replace(ROOT, '')
    .split(/[\\/]/)
    .filter((part) => !['', '.', '..'].includes(part))
    .map((part) => part.replace(/^\.git$/i, '_git').replace(/[:\p{Cc}]/gu, '_'));
  return parts.join('/') || 'unnamed';
}
