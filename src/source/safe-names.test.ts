import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isSafeName, makeSafeNames } from './safe-names.ts';

test('mends names that lead out of the folder, and spares the sound ones', () => {
  const names = ['../a.f90', 'a.f90', '/etc/b.f90', 'C:\\c\\d.f', '.git/hooks/e', 'f\n.f', '..', 'a.f90', 'é x/g.F90'];
  expect(makeSafeNames(names)).toEqual([
    'a-2.f90',
    'a.f90',
    'etc/b.f90',
    'c/d.f',
    '_git/hooks/e',
    'f_.f',
    'unnamed',
    'a-3.f90',
    'é x/g.F90',
  ]);
});

test('any names become safe and different', () => {
  const name = fc.string({ unit: fc.constantFrom('a', '.', '..', '/', '\\', 'c:', '.git', '\0', '-2'), maxLength: 5 });
  fc.assert(
    fc.property(fc.array(name), (names) => {
      const safe = makeSafeNames(names);
      expect(safe.filter(isSafeName)).toHaveLength(names.length);
      expect(new Set(safe).size).toBe(names.length);
    }),
    { seed: 1, numRuns: 300 },
  );
});
