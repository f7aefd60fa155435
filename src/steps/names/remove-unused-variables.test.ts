import { expect, it } from 'vitest';
import { runStep } from '../../testing/engine.ts';

it('removes a local from all its statements, but no argument, constant or module variable', () => {
  const source = (locals) =>
    `module m\nreal g\ncontains\nsubroutine s(a)\nreal a\nparameter (n = 1)\n${locals}end subroutine\nend\n`;
  expect(runStep(source('real w\ndimension w(3)\nsave w\n'), 'remove-unused-variables').text).toBe(source(''));
});

it('fears the finalizer of a type that is out of sight, unless trusted', () => {
  const source = 'subroutine s\nuse m\ntype(t) x\ntype(t), pointer :: p\nend\n';
  const { text, skipped } = runStep(source, 'remove-unused-variables');
  expect(text).toBe('subroutine s\nuse m\ntype(t) x\nend\n');
  expect(skipped).toMatchObject([{ line: 3, trustWouldHelp: true }]);
  expect(runStep(source, { step: 'remove-unused-variables', trust: true }).text).toBe('subroutine s\nuse m\nend\n');
});

it('leaves the declarations of a header alone', () => {
  const sources = { 'work.h': 'real w\n', 'main.f90': "include 'work.h'\nend\n" };
  expect(runStep(sources, 'remove-unused-variables').text).toBe('real w\n');
});
