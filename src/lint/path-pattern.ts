import { compileWildcard } from '../graph/patterns.ts';

const splitPath = (path: string): string[] => path.split('/').filter((part) => part !== '' && part !== '.');

/**
 * A test for a pattern as Loki takes it: it matches the last parts of a path, or all of it if it starts with `/`.
 * Patterns come from strangers' links too, and the regular expression of a glob library could take exponential time.
 */
export function compilePathPattern(pattern: string): (path: string) => boolean {
  const parts = splitPath(pattern.startsWith('/') ? pattern : `**/${pattern}`);
  const tests = parts.map((part) => (part === '**' ? undefined : compileWildcard(part)));
  return (path) => {
    const names = splitPath(path);
    // How many of the names the parts so far may have taken, in rising order.
    let counts = [0];
    for (const test of tests) {
      const [fewest] = counts;
      if (fewest === undefined) return false;
      counts = test
        ? counts.filter((count) => count < names.length && test(names[count] ?? '')).map((count) => count + 1)
        : Array.from({ length: names.length - fewest + 1 }, (_, more) => fewest + more);
    }
    return counts.includes(names.length);
  };
}
