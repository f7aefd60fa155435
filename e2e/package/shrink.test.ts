import { expect, test } from 'vitest';
import { decodePermalink } from '../../src/engine/permalink.ts';
import { makeProject } from './support.ts';

const SWEEP = `subroutine sweep(depth, n)
  real :: depth(n, n) ! secret
  call trace(n)
  do j = 1, n - 1
    do i = 2, n
      depth(i, j) = depth(i - 1, j + 1)
    end do
  end do
end subroutine
`;
const CALL = ['shrink', 'sweep.f90', '--step', 'loop-interchange', '--reason', 'anti dependence'];

test('shrink prints the smallest code, and an anonymous link on request', async () => {
  const project = makeProject({ 'sweep.f90': SWEEP });
  const [plain, hidden] = await Promise.all([
    project.refort(...CALL),
    project.refort(...CALL, '--anonymise', '--format', 'link'),
  ]);
  expect(plain.status).toBe(0);
  expect(plain.stderr).toContain('Shrunk from 9 lines, 1 file, 1 step to 8 lines');
  expect(plain.stdout).toContain('depth(i, j) = depth(i - 1, j + 1)');
  expect(plain.stdout).not.toMatch(/trace|secret/);
  expect(hidden.stderr).toContain('Anonymised, it still shows');
  expect(JSON.stringify(decodePermalink(hidden.stdout))).not.toMatch(/sweep|depth/);
});

test('shrink writes a folder, but never over its input', async () => {
  const project = makeProject({ 'sweep.f90': SWEEP });
  const [refused] = await Promise.all([project.refort(...CALL, '--out', '.'), project.refort(...CALL, '--out', 'bug')]);
  expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('is an input') });
  expect(project.read('sweep.f90').toString()).toBe(SWEEP);
  expect(project.list('bug')).toEqual(['refort-workspace.json', 'sweep.f90']);
});

test.for([
  [[], 2, 'Say what to keep'],
  [['--diagnostic', 'absent'], 1, 'No diagnostic says "absent"'],
  [['--output', 'secret', '--anonymise'], 1, 'it no longer shows'],
])('shrink with %j fails', async ([flags, status, message]) => {
  const result = await makeProject({ 'sweep.f90': SWEEP }).refort('shrink', 'sweep.f90', ...flags);
  expect(result).toMatchObject({ status, stderr: expect.stringContaining(message) });
});
