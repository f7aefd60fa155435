import picomatch from 'picomatch/posix.js';

const AS_IN_PYTHON = { dot: true, posix: true, nobrace: true, noextglob: true, nonegate: true };

/** A test for a pattern as Loki takes it: it matches the last parts of a path, or all of it if it starts with `/`. */
export function compilePathPattern(pattern: string): (path: string) => boolean {
  const plain = pattern.replace(/^(\.\/)+/, '').replace(/[()|+]/g, '\\$&');
  const matches = picomatch(plain.startsWith('/') ? plain.slice(1) : `**/${plain}`, AS_IN_PYTHON);
  return (path) => matches(path.replace(/^(\.{0,2}\/)+/, ''));
}
