import { expect, test } from 'vitest';
import { GFORTRAN } from '../cases/gfortran.ts';
import { KERNEL, makeProject, REMOVE_TRACE, runIn } from './support.ts';

const SOURCES = {
  'src/a_main.f90': 'program main\n  use solver, only: solve\n  call solve\nend\n',
  'src/b_solver.f90':
    'module solver\n  use kinds\ncontains\n  subroutine solve\n    call report\n  end subroutine\nend\n',
  'src/c_kinds.f90': 'module kinds\nend\n',
  'src/d_report.f90': 'subroutine report\n  use solver\n  print *, "done"\nend\n',
  'src/e_unused.f90': 'subroutine unused\nend\n',
};

test('the compile order of a seed builds a program', async () => {
  const project = makeProject(SOURCES);
  const { stdout } = await project.refort('graph', 'src', '--seed', 'main', '--format', 'order');
  expect(stdout).toBe('src/c_kinds.f90\nsrc/b_solver.f90\nsrc/d_report.f90\nsrc/a_main.f90\n');
  expect(await runIn(project.folder, GFORTRAN, stdout.trim().split('\n'))).toMatchObject({ status: 0 });
});

test('the graph comes as JSON, DOT, SVG, PNG and PDF', async () => {
  const project = makeProject(SOURCES);
  const json = await project.refort(
    'graph',
    'src',
    '--seed',
    'main',
    '--kind',
    'program,procedure',
    '--block',
    'solve',
    '--format',
    'json',
  );
  expect(JSON.parse(json.stdout).edges).toMatchObject([{ from: '#main', to: 'solver#solve' }]);
  expect((await project.refort('graph', 'src', '--level', 'file')).stdout).toContain('"a_main.f90" -> "b_solver.f90"');
  expect((await project.refort('graph', 'src', '--format', 'svg')).stdout).toContain('>report</text>');
  for (const format of ['png', 'pdf']) {
    expect(await project.refort('graph', 'src', '-o', `graph.${format}`)).toMatchObject({ status: 0, stdout: '' });
    expect(project.read(`graph.${format}`).subarray(1, 4).toString()).toBe(format.toUpperCase());
  }
});

test('the IR comes for the input or after a step', async () => {
  const project = makeProject({ 'p.f90': KERNEL });
  expect((await project.refort('ir', 'p.f90', ...REMOVE_TRACE)).stdout).not.toContain('trace');
  const list = await project.refort('ir', 'p.f90', ...REMOVE_TRACE, '--after', '0', '--format', 'list');
  expect(list.stdout).toContain('6\t4\tp.f90:4\t<Call:: trace>\n');
});

test.each([
  [1, 'names nothing', ['graph', '--seed', 'q']],
  [2, 'The kinds are', ['graph', '--kind', 'loop']],
  [2, 'There is no step', ['graph', '--step', 'nothing']],
  [2, 'The pipeline has no step 3', ['ir', '--after', '3']],
  [1, 'has no node `q`', ['ir', '--root', 'q']],
])('status %i says "%s"', async (status, message, args) => {
  const result = await makeProject({ 'p.f90': KERNEL }).refort(...args, 'p.f90');
  expect(result).toMatchObject({ status, stderr: expect.stringContaining(message) });
});
