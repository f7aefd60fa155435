const MOST_LISTED = 4;

/** "`a`, `b` and `c`", with a count in the place of a long tail. */
export function listNames(names: readonly string[]): string {
  const quoted = [...new Set(names)].map((name) => `\`${name}\``);
  const shown =
    quoted.length > MOST_LISTED
      ? [...quoted.slice(0, MOST_LISTED - 1), `${quoted.length - MOST_LISTED + 1} more`]
      : quoted;
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1) ?? ''}` : shown.join('');
}
