import { describe, expect, it } from 'vitest';
import { grammar } from '../../../testing/parse.ts';
import { createRunner } from '../../runner.ts';
import { runProgram } from './run-program.ts';

const read = createRunner(grammar, []);
const run = (text) => runProgram(read({ files: [{ name: 'a.f90', text: `${text}\nend\n` }] }).analysis);

describe('runProgram', () => {
  it.each([
    [
      'divides integers and groups powers as Fortran does',
      'print *, -7 / 2, 7 / 2.0, 2**3**2, 2**(-1), nint(-2.5)',
      [-3n, 3.5, 512n, 0n, -3n],
    ],
    ['rounds a default real when it is stored', 'x = 0.1d0\nprint *, x', [Math.fround(0.1)]],
    [
      'reads all of an array before it writes',
      'integer :: a(0:3) = [1, 2, 3, 4]\na(1:) = a(:2)\nprint *, a(3:0:-1), ubound(a, 1)',
      [3n, 2n, 1n, 1n, 3n],
    ],
    ['leaves the index past the last turn', 'do i = 1, 8, 3\nend do\ndo j = 5, 1\nend do\nprint *, i, j', [10n, 5n]],
    [
      'follows EXIT and CYCLE by name',
      'o: do i = 1, 3\ndo\nif (i == 1) cycle o\nexit o\nend do\nend do o\nprint *, i',
      [2n],
    ],
    [
      'follows jumps to the end of a loop',
      'n = 0\ndo 1 i = 1, 3\ngo to (1, 2), i\nn = n + 10\n2 n = n + 1\n1 end do\nprint *, n',
      [12n],
    ],
    [
      'selects a case',
      'do i = 1, 3\nselect case (i)\ncase default\nprint *, 0\ncase (:1, 3)\nprint *, i\nend select\nend do',
      [1n, 0n, 3n],
    ],
    [
      'passes a row by reference, under new bounds',
      'integer a(2, 2)\na = 0\ncall s(a(2, :))\nprint *, a\ncontains\nsubroutine s(v)\ninteger v(0:)\nv(1) = 7\nend',
      [0n, 0n, 0n, 7n],
    ],
    [
      'keeps saved variables, and each call its own',
      'print *, f(3)\ncontains\nrecursive integer function f(n) result(r)\ninteger :: calls = 0\ncalls = calls + 1\nr = calls\nif (n > 1) r = f(n - 1) * n\nend',
      [18n],
    ],
    [
      'knows the kinds of iso_fortran_env',
      'use iso_fortran_env\nprint *, real(1, real64) / 3\nstop\nprint *, 2',
      [1 / 3],
    ],
    [
      'changes a variable through an associate name',
      'integer a(3)\na = 0\nassociate (b => a(2:), c => 5)\nb(1) = c\nend associate\nprint *, a',
      [0n, 5n, 0n],
    ],
  ])('%s', (_, text, printed) => {
    const outcome = run(text);
    expect(outcome.failure).toBeUndefined();
    expect(outcome.printed).toEqual(printed);
  });

  it.each([
    ['do\nend do', 'The program runs far too long. Does each loop end?'],
    ['1 go to 1', 'The program runs far too long. Does each loop end?'],
    ['real a(9999999)\na = 0', '`a` needs a larger array than this check can hold.'],
    ['call s\ncontains\nrecursive subroutine s\ncall s\nend', '`call s` calls itself too often.'],
    ['i = 0\nprint *, 1 / i', '`print *, 1 / i` divides an integer by zero, or overflows.'],
    ['call gone', '`call gone` calls a procedure that the workspace lacks.'],
    ['read *, x', '`read *, x` is beyond the Fortran that this check can run.'],
  ])('tells why %j does not end', (text, failure) => {
    expect(run(text).failure).toBe(failure);
  });
});
