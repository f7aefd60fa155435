import { describe, expect, it } from 'vitest';
import { engine } from '../testing/engine.ts';

function diagnose(text, name = 'x.f90', ...others) {
  const { files, diagnostics } = engine.transform({ files: [{ name, text }, ...others] });
  expect(files[0].text).toBe(text);
  return diagnostics;
}
const errorsOf = (...args) =>
  diagnose(...args)
    .filter(({ severity }) => severity === 'error')
    .map(({ line, column, message }) => `${line}:${column} ${message}`);

describe('a statement that does not parse', () => {
  it.each([
    ['x = a +', '1:8 Expected an expression, but the statement ends.'],
    ['x = (a + b', '1:11 Expected an operator, `,` or `)`, but the statement ends.'],
    ['x = a b', '1:7 Expected an operator or the end of the statement, but found `b`.'],
    ['x = 1 + &\n  ! why\n  & 2 * ]', '3:9 Expected an expression, but found `]`.'],
    ["print *, 'é🌡', a b", '1:19 Expected an operator, `,` or the end of the statement, but found `b`.'],
    ["print *, 'open", "1:10 Expected a closing ' for this string, but the statement ends."],
    ['real, intent(inn) :: x', '1:16 Expected `)`, but found `n`.'],
    ['  cal f(x)', '1:3 Expected a keyword or an assignment, but found `cal`. Did you mean CALL?'],
    ['callf(x)', '1:1 Expected a keyword or an assignment, but found `callf`. Did you mean CALL?'],
    ['x = a < b < c', '1:11 Expected .AND. or .OR., but found `<`.'],
    ['use m, a', '1:8 Expected `ONLY:` or a renaming with `=>`, but found `a`.'],
    ['if (p) do i = 1, 2', '1:8 Expected THEN, or a statement that opens no construct.'],
    ['= x = 1', '1:1 Expected a keyword or an assignment, but found `=`.'],
  ])('%j', (text, error) => expect(errorsOf(text)).toEqual([error]));

  it('costs only itself', () => {
    const text = 'subroutine s(a\n  do i = 1 n\n    if (a > 1\n      b = 2\n    end if\n  end do\nend subroutine s\n';
    expect(errorsOf(text).map((error) => error.split(':')[0])).toEqual(['1', '2', '3']);
  });

  it('is kept to the letter when the rest is printed afresh', () => {
    const { files } = engine.transform({
      files: [{ name: 'x.f90', text: 'a=1\n  b =  * 2 ! c\n' }],
      output: { style: 'regenerate' },
    });
    expect(files[0].text).toBe('a = 1\n  b =  * 2 ! c\n');
  });

  it('names a wrong label field or a stray continuation in fixed form', () => {
    const fixed = (text) => engine.transform({ files: [{ name: 'x.f', text, form: 'fixed' }] }).diagnostics[0].message;
    expect(fixed('  x = 1\n')).toContain('columns 1 to 5 hold only a label');
    expect(fixed('     & x = 1\n')).toContain('follows no statement');
  });
});

describe('a missing or mismatched END', () => {
  it.each([
    [
      'subroutine s\ndo i = 1, 2\nend subroutine',
      '2:1 The DO that opens on line 2 has no END DO before the END SUBROUTINE on line 3.',
    ],
    ['module m\n', '1:1 The MODULE `m` that opens on line 1 has no END MODULE before the end of the file.'],
    ['do i = 1, 2\nend if', '2:1 This END IF does not match the DO that opens on line 1. Expected END DO.'],
    ['a: do\nend do b', '2:8 This END DO names `b`, but closes the DO `a` that opens on line 1.'],
    ['a: do\nend do', '2:1 This END DO has no name, but closes the DO `a` that opens on line 1.'],
    [
      'do 10 i = 1, 2\nx = 1\nend',
      '1:1 The DO that opens on line 1 has no statement with the label 10 before the END on line 3.',
    ],
    ['x = 1\nelse', '2:1 This ELSE stands in no IF construct.'],
    [
      'module m\nsubroutine s\nend\nend',
      '2:1 Expected CONTAINS before this procedure, in the MODULE `m` that opens on line 1.',
    ],
    ['#ifdef A\nx = 1', '1:1 This #ifdef has no #endif.'],
  ])('%j', (text, error) => expect(errorsOf(text)).toEqual([error]));
});

describe('a macro', () => {
  it.each([
    '#define CHECK(x) if (.not. x) stop\nCHECK(a > 1)\nif (p) CHECK(a, *+)',
    '#include "missing.h"\nREAL_T :: x\nMat a, b\nreal, CONTIGUOUS_ATTR :: y(:)\nreal DEVICE_ATTR :: z\nPetscCall(f(a))',
    'MAYBE_PURE subroutine s\nend',
    '#define JOIN(a, b) a/**/b\nsubroutine JOIN(f, 1)(x)\nend',
  ])('is no error in %j', (text) => expect(errorsOf(text, 'x.F90')).toEqual([]));

  it('that the workspace lacks is a warning', () => {
    expect(diagnose('CHECK(a)', 'x.F90')[0].message).toContain('`CHECK` is taken for a macro');
    expect(diagnose('#include "m.h"\nCHECK(a)', 'x.F90', { name: 'm.h', text: '#define CHECK(x)' })).toEqual([]);
  });

  it('is not assumed for a misspelt keyword, or in a file that is not preprocessed', () => {
    expect(errorsOf('INTEGR :: I', 'x.F90')).toHaveLength(1);
    expect(errorsOf('CHECK(a)')).toHaveLength(1);
  });
});

describe('text that is not plain Fortran', () => {
  it('has its typographic characters named, and mended by one fix', () => {
    const lines = ['\u00a0x = a \u2013 1 ! \u2013 stays', 'print *, \u2018it\u2019s\u2019, "\u201cstays\u201d"'];
    const [first, second] = diagnose(lines.join('\n'));
    expect(first).toMatchObject({ line: 1, column: 1, message: expect.stringContaining('a no-break space (U+00A0)') });
    expect(second).toMatchObject({ line: 2, column: 10, message: expect.stringContaining('a curly quote (U+2018)') });
    for (const { line, column, length, text } of first.fix.edits.toReversed()) {
      lines[line - 1] = lines[line - 1].slice(0, column - 1) + text + lines[line - 1].slice(column - 1 + length);
    }
    expect(lines).toEqual([' x = a - 1 ! \u2013 stays', 'print *, \'it\u2019s\', "\u201cstays\u201d"']);
  });

  it.each([
    ['binary', '\u007fELF\u0002\u0001\u0001\0\0\0\0\0\n\0\0', 'binary file'],
    [
      'Python',
      'import os\ndef f(x):\n    y = x\n    for i in y:\n        yield i\nclass A:\n    pass\nwhile True:\n  f(1)\n'.repeat(
        20,
      ),
      'does not look like',
    ],
    [
      'C',
      '#include <stdio.h>\nint main(void) {\n  int i = 0;\n  for (i = 0; i < 3; i++) {\n    printf("%d", i);\n  }\n  return 0;\n}\n'.repeat(
        20,
      ),
      'does not look like',
    ],
    ['prose', 'Dear reader,\nthis is a letter.\nIt goes on and on.\n'.repeat(50), 'does not look like'],
  ])('gets one message for %s', (_, text, message) => {
    expect(errorsOf(text)).toEqual([expect.stringContaining(message)]);
  });
});

describe('the limits', () => {
  it.each([
    ['parentheses', `x = ${'('.repeat(100_000)}`],
    ['constructs', `${'do\n'.repeat(5000)}${'end do\n'.repeat(5000)}`],
    ['signs', `x = ${'- '.repeat(5000)}1`],
    ['components', `x = a${'%b'.repeat(5000)}`],
  ])('refuse deeply nested %s, once', (_, text) => expect(errorsOf(text)).toEqual([expect.stringContaining('200')]));

  it('let a flat sum of 20,000 terms through', () => {
    const text = `x = ${Array.from({ length: 20_000 }, (_, index) => `a${index}`).join(' + ')}\n`;
    const { files, diagnostics } = engine.transform({
      files: [{ name: 'x.f90', text }],
      output: { style: 'regenerate' },
    });
    expect(diagnostics).toEqual([]);
    expect(files[0].text.replace(/ &\n *&/g, '')).toBe(text);
  });
});
