import { expect, test } from 'vitest';
import { engine } from '../testing/engine.ts';

const describeRanges = (ranges = [], mark) =>
  ranges.map(
    ({ file, line, endLine }) =>
      `${mark}${file === 'a.f90' ? '' : `${file}:`}${line}${endLine > line ? `-${endLine}` : ''}`,
  );

/** Each printed statement's first line, then where it came from. */
function annotate(workspace, name = 'a.f90') {
  const map = engine.sourceMap(workspace, name);
  const lines = engine
    .transform(workspace)
    .files.find((file) => file.name === map.file)
    .text.split(/\r?\n/);
  return map.statements
    .filter(({ line, endLine }) => endLine >= line && lines[line - 1].trim() !== '')
    .map(({ line, source, standsFor, borrowsFrom }) => {
      const sources = [
        describeRanges([source], ''),
        describeRanges(standsFor, 'for '),
        describeRanges(borrowsFrom, 'with '),
      ];
      return `${lines[line - 1].trim()} <- ${sources.flat().join(', ')}`;
    });
}

const withText = (text, ...steps) => ({ files: [{ name: 'a.f90', text }], pipeline: steps.map((step) => ({ step })) });

test('each inlined copy leads to the callee and to its own call, through nested calls', () => {
  const text = `program p
  real :: x, y
  call outer(x)
  call outer( &
    y)
  print *, twice(x)
contains
  subroutine outer(v)
    real :: v
    call inner(v)
  end subroutine
  subroutine inner(w)
    real :: w
    w = 1.0
  end subroutine
  real function twice(u)
    real, intent(in) :: u
    twice = 2 * u
  end function
end program
`;
  expect(annotate(withText(text, 'inline-contained'))).toMatchInlineSnapshot(`
    [
      "program p <- 1",
      "real :: x, y <- 2",
      "x = 1.0 <- 14, for 10, for 3",
      "y = 1.0 <- 14, for 10, for 4-5",
      "print *, twice(x) <- 6",
      "contains <- 7",
      "real function twice(u) <- 16",
      "real, intent(in) :: u <- 17",
      "twice = 2 * u <- 18",
      "end function <- 19",
      "end program <- 20",
    ]
  `);
});

test('a statement leads to the formula and the selector that it took in', () => {
  const text = `program p
  real :: x(2)
  associate (y => x(1))
    print *, twice(y)
  end associate
contains
  real function twice(u)
    real, intent(in) :: u
    twice = 2 * u
  end function
end program
`;
  const pipeline = [{ step: 'resolve-associates' }, { step: 'inline-calls', options: { names: ['twice'] } }];
  expect(annotate({ ...withText(text), pipeline })).toContain('print *, 2 * x(1) <- 4, with 9, with 3');
});

test('a fused loop stands for each of its members', () => {
  const text = `subroutine s(a, b, n)
  integer :: n, i
  real :: a(n), b(n)
  do i = 1, n
    a(i) = 1
  end do
  do i = 1, n
    b(i) = 2
  end do
end
`;
  expect(annotate(withText(text, 'loop-fusion'))).toMatchInlineSnapshot(`
    [
      "subroutine s(a, b, n) <- 1",
      "integer :: n, i <- 2",
      "real :: a(n), b(n) <- 3",
      "do i = 1, n <- 4, for 7",
      "a(i) = 1 <- 5",
      "b(i) = 2 <- 8",
      "end do <- 6, for 9",
      "end <- 10",
    ]
  `);
});

test('new loops lead to the whole statement that they replace', () => {
  const text = 'subroutine s(a)\r\n  real :: a(9); integer :: i\r\n  a(2:5) = 1 + &\r\n    2\r\nend';
  expect(annotate(withText(text, 'remove-array-syntax'))).toMatchInlineSnapshot(`
    [
      "subroutine s(a) <- 1",
      "real :: a(9); integer :: i <- 2",
      "real :: a(9); integer :: i <- 2",
      "do i = 2, 5 <- 3-4",
      "a(i) = 1 + & <- 3-4",
      "end do <- 3-4",
      "end <- 5",
    ]
  `);
});

test('a regenerated file is found by either name, and dropped blank lines shift nothing', () => {
  const text = '      X = 1 +\n     & 2\n\n\n\n      END\n';
  const workspace = { files: [{ name: 'b.f', text }], output: { style: 'regenerate' } };
  expect(annotate(workspace, 'b.f')).toEqual(['X = 1 + 2 <- b.f:1-2', 'END <- b.f:6']);
  expect(engine.sourceMap(workspace, 'b.f90')).toEqual(engine.sourceMap(workspace, 'b.f'));
});

test('preprocessed lines lead to the files that they came from', () => {
  const files = [
    { name: 'a.f90', text: '#if 0\nx = 0\n#endif\n#include "b.h"\nend\n' },
    { name: 'b.h', text: '\nx = &\n 1\n' },
  ];
  expect(annotate({ files, preprocess: {} })).toEqual(['x = & <- b.h:2-3', 'end <- 5']);
  expect(engine.sourceMap({ files, preprocess: {} }, 'b.h')).toBeUndefined();
  expect(engine.sourceMap({ files }, 'none.f90')).toBeUndefined();
});

test.each(engine.steps())('the map of $id covers the output, and agrees with the outline', ({ id, example }) => {
  const name = example.name ?? 'example.f90';
  const workspace = { files: [{ name, text: example.text }], pipeline: [{ step: id, options: example.options }] };
  for (const { name: file, text } of engine.transform(workspace).files) {
    const { statements } = engine.sourceMap(workspace, file);
    expect(statements.at(-1).endLine).toBe(text.replace(/\n$/, '').split('\n').length);
    expect(statements.map(({ line }) => line)).toEqual(statements.map(({ line }) => line).sort((a, b) => a - b));
  }
  const { statements } = engine.sourceMap(workspace, name);
  const outline = engine.outline(workspace).content;
  const strays = outline.labels.filter((label, row) => {
    const source = statements[outline.statements[row]]?.source;
    return (
      source &&
      /^<(Assignment|Call|Loop)/.test(label) &&
      (outline.lines[row] < source.line || outline.lines[row] > source.endLine)
    );
  });
  expect(strays).toEqual([]);
});
