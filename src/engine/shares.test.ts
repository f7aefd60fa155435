import { expect, test } from 'vitest';
import { STEPS } from '../steps/registry.ts';
import { engine } from '../testing/engine.ts';
import { canBeShared, joinShares } from './shares.ts';

const writeUser = (name) => ({
  name: `${name}.f90`,
  text: `subroutine ${name}(a)\n  use base, only: n, spare\n  real :: a(n)\n  a = 0\n  a = [a(2:), 1.0]\nend\n`,
});
const base = { name: 'base.f90', text: 'module base\n  integer, parameter :: n = 3, spare = 1\nend\n' };
const workspace = {
  files: [base, ...['one', 'two', 'six', 'ten'].map(writeUser)],
  pipeline: [{ step: 'remove-array-syntax' }, { step: 'sanitise-imports', routines: ['two', 'ten', 'absent'] }],
};
const runShares = (count, largestPart) =>
  Array.from({ length: count }, (_, index) => engine.transformShare(workspace, { index, count, largestPart }));

test.each([2, 3, 7])('%i shares add up to one run', (count) => {
  const shares = runShares(count, 1);
  expect(shares[0].files.at(-1)).toBeUndefined();
  expect(joinShares(workspace, shares)).toEqual(engine.transform(workspace));
});

test('shares that would overlap too much are not run', () => {
  expect(runShares(2, 0.5)).toEqual([undefined, undefined]);
});

test('a step that works across files is not shared', () => {
  expect(canBeShared(workspace, STEPS)).toBe(true);
  expect(canBeShared({ ...workspace, pipeline: [{ step: 'rename-variables' }] }, STEPS)).toBe(false);
});

test('shares that give two files one new name are not joined', () => {
  const files = [
    { name: 'same.f', text: '      subroutine longer\n      end\n' },
    { name: 'same.for', text: '      subroutine s\n      end\n' },
  ];
  const twins = { files, pipeline: [{ step: 'modernise' }] };
  const shares = [0, 1].map((index) => engine.transformShare(twins, { index, count: 2, largestPart: 1 }));
  expect(shares.flatMap((share) => share.files.flatMap((file) => file?.name ?? []))).toEqual(['same.f90', 'same.f90']);
  expect(joinShares(twins, shares)).toBeUndefined();
});

test('only layout steps may follow lower-case in a shared run', () => {
  const isShared = (...ids) => canBeShared({ ...workspace, pipeline: ids.map((step) => ({ step })) }, STEPS);
  expect(isShared('remove-dead-code', 'lower-case', 'format')).toBe(true);
  expect(isShared('lower-case', 'remove-dead-code')).toBe(false);
});
