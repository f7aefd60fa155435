import { expect, it } from 'vitest';
import { runStep } from '../../testing/engine.ts';

it('adds to an import that is there, and takes one that the host has', () => {
  const source = (list, kind) =>
    `use iso_fortran_env, only: ${list}\nreal(${kind}) x\ncontains\nsubroutine s\nreal(${kind}) y\nend subroutine\nend\n`;
  expect(runStep(source('int8', 'selected_real_kind(12)'), 'replace-selected-kind').text).toBe(
    source('int8, real64', 'real64'),
  );
});

it('names the module that would settle an argument', () => {
  const source = 'use m, only: p\nreal(selected_real_kind(p)) x\nend\n';
  const { text, skipped } = runStep(source, 'replace-selected-kind');
  expect(text).toBe(source);
  expect(skipped[0].reason).toContain('the module `m` is not in the workspace');
});

it('leaves an array of that name alone', () => {
  const source = 'integer selected_int_kind(9)\nk = selected_int_kind(9)\nend\n';
  expect(runStep(source, 'replace-selected-kind')).toMatchObject({ text: source, skipped: [] });
});
