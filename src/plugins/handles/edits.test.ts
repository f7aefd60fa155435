import { describe, expect, test } from 'vitest';
import { engine } from '../../testing/engine.ts';
import { toFiles } from '../../testing/parse.ts';
import { runPlugin } from '../../testing/plugins.ts';

const wrap = (body) => `subroutine s(a, n)\n  real :: a(n), x\n${body}\nend subroutine s\n`;

/** Makes the edit through the library and as a plugin, whose result is verified, and demands that they agree. */
function edit(source, code) {
  const workspace = engine.parse({ files: toFiles(source) });
  new Function('unit', code)(workspace.find('unit')[0]);
  const { text, errors } = runPlugin(source, `if (unit !== context.workspace.find('unit')[0]) return; ${code}`);
  expect(errors).toEqual([]);
  expect(workspace.files[0].print()).toBe(text);
  return text;
}

describe('an edit of statements', () => {
  test.each([
    [
      'is indented to fit',
      '  do i = 1, n\n     x = 1\n  end do',
      "unit.find('assignment')[0].replace('if (n > 0) then\\nx = 2\\nend if')",
      '  do i = 1, n\n     if (n > 0) then\n        x = 2\n     end if\n  end do',
    ],
    [
      'keeps the label and the comment',
      '1 x = 1 ! one\n  goto 1',
      "unit.find('assignment')[0].replace('x = 2')",
      '1 x = 2 ! one\n  goto 1',
    ],
    [
      'leaves a needed label behind',
      '1 x = 1\n  goto 1',
      "unit.find('assignment')[0].remove()",
      '1 continue\n  goto 1',
    ],
    [
      'keeps a one-line IF for one action',
      '  if (n > 0) x = 1 ! one',
      "unit.find('assignment')[0].replace('call f(x)')",
      '  if (n > 0) call f(x) ! one',
    ],
    ['empties a one-line IF', '  if (n > 0) x = 1', "unit.find('assignment')[0].remove()", '  if (n > 0) continue'],
    [
      'opens a one-line IF for neighbours',
      '  if (n > 0) x = 1',
      "const [a] = unit.find('assignment'); a.insertBefore('call f'); a.insertAfter('call g'); a.value.replace(2)",
      '  if (n > 0) then\n    call f\n    x = 2\n    call g\n  end if',
    ],
    [
      'puts a statement under an IF',
      '  x = 1',
      "const [a] = unit.find('assignment'); a.replace(`if (n > 0) ${a.text}`); a.value.replace(2)",
      '  if (n > 0) x = 2',
    ],
    [
      'wraps nested loops, whose handles stay good',
      '  do i = 1, n\n    do j=1,n ! j\n      x = 1\n    end do\n  end do',
      "for (const l of unit.find('do')) l.replace(`call f\\n${l.text}`)",
      '  call f\n  do i = 1, n\n    call f\n    do j=1,n ! j\n      x = 1\n    end do\n  end do',
    ],
    [
      'takes a list that opens and closes a construct',
      '  x  =  1',
      "const [a] = unit.find('assignment'); a.replace(['if (n > 0) then', a, 'end if'])",
      '  if (n > 0) then\n    x  =  1\n  end if',
    ],
    [
      'unwraps a construct',
      '  if (n > 0) then\n    x = 1\n    x = 2\n  end if',
      "const [i] = unit.find('if'); const body = i.body; i.replace(body); body[1].remove()",
      '  x = 1',
    ],
    [
      'moves a removed node, and copies any other',
      '  x = 1\n  call f',
      'const [a, b] = unit.body; a.remove(); b.insertAfter(a); a.insertAfter(b); a.value.replace(2)',
      '  call f\n  x = 2\n  call f',
    ],
    [
      'edits a clone apart',
      '  x = n',
      "const [a] = unit.body; const c = a.clone(); c.substitute({ n: 'n + 1' }); a.insertAfter(c)",
      '  x = n\n  x = n + 1',
    ],
    [
      'replaces a heading',
      '  do i = 1, n ! all\n    x = 1\n  end do',
      "unit.find('do-heading')[0].replace('do i = n, 1, -1')",
      '  do i = n, 1, -1 ! all\n    x = 1\n  end do',
    ],
    [
      'goes before the construct of a heading',
      '  if (n > 0) then\n    x = 1\n  end if',
      "unit.find('if')[0].condition.closest('statement').insertBefore('call f')",
      '  call f\n  if (n > 0) then\n    x = 1\n  end if',
    ],
    [
      'adds to a labelled loop',
      '  do 1 i = 1, n\n1 x = 1',
      "const [l] = unit.find('do'); l.append('call g'); l.prepend('call f')",
      '  do i = 1, n\n  call f\n  x = 1\n  call g\n  end do',
    ],
    [
      'adds to both ends of a unit',
      '1 x = 1\n  goto 1',
      "unit.prepend('call f'); unit.append('call g')",
      '  call f\n1 x = 1\n  goto 1\n  call g',
    ],
    [
      'crosses the end of the declarations',
      '  x = 1',
      "unit.specification[0].insertAfter('call f'); unit.body[0].insertBefore('integer :: k')",
      '  integer :: k\n  call f\n  x = 1',
    ],
    [
      'keeps a macro',
      '#define STEP(v) v = 1\n  do i = 1, n\n    STEP(x)\n  end do',
      "const [l] = unit.find('do'); l.replace(`call f\\n${l.text}`)",
      '#define STEP(v) v = 1\n  call f\n  do i = 1, n\n    STEP(x)\n  end do',
    ],
  ])('%s', (_, before, code, after) => {
    expect(edit(wrap(before), code)).toBe(wrap(after));
  });

  test.each([
    ['a.f90', 'x = 1\nend\n', 132],
    ['b.f90', '    x = 1\nend\n', 132],
    ['a.f', '      X = 1\n      END\n', 72],
  ])('is continued where it is too long for %s', (name, source, width) => {
    const text = edit({ [name]: source }, "unit.body[0].replace('x = ' + Array(60).fill('1.5').join(' + '))");
    expect(Math.max(...text.split('\n').map((line) => line.length))).toBeLessThanOrEqual(width);
    expect(text.match(/1\.5/g)).toHaveLength(60);
  });

  test('keeps the lines of a continued statement that it repeats', () => {
    const lines = '  x = x *   &\n      ( n + a(1)**2 )';
    expect(edit(wrap(lines), 'const [a] = unit.body; a.replace(`call f\\n${a.text}`)')).toBe(
      wrap(`  call f\n${lines}`),
    );
  });

  test('keeps each comment of a continued one-line IF once', () => {
    const text = edit(
      wrap('  if (n > 0 .and. & ! one\n    x > 0) call f ! two'),
      "unit.find('call')[0].insertBefore('call g')",
    );
    expect(text.match(/! \w+/g)).toEqual(['! one', '! two']);
  });

  test('takes a block of text without the lines that its quotes stand on', () => {
    expect(edit(wrap('  x = 1'), 'unit.append(`\n      call f\n      call g\n    `)')).toBe(
      wrap('  x = 1\n  call f\n  call g'),
    );
  });

  test('removes a later branch', () => {
    const source = (rest) => wrap(`  if (n > 0) then\n    x = 1\n${rest}  end if`);
    expect(edit(source('  else\n    x = 2\n'), "unit.find('if')[0].branches[1].remove()")).toBe(source(''));
  });

  test('keeps CRLF', () => {
    expect(edit('x = 1\r\nend\r\n', "unit.body[0].insertAfter('! note\\ny = 2')")).toBe(
      'x = 1\r\n! note\r\ny = 2\r\nend\r\n',
    );
  });

  test('keeps the readings of a statement that #if cuts', () => {
    const call = '  call f(x &\n#ifdef A\n  , n &\n#endif\n  )';
    expect(edit(wrap(call), "for (const c of unit.find('call')) c.replace(`call g\\n${c.text}`)")).toBe(
      wrap(`  call g\n${call}`),
    );
  });
});

describe('an edit of expressions', () => {
  test.each([
    [
      'adds the parentheses that it needs',
      'x = 2 * n',
      "unit.substitute({ x: 'a(1)', N: 'n + 1' })",
      'a(1) = 2 * (n + 1)',
    ],
    ['swaps', 'x = i - j', "unit.body[0].substitute({ i: 'j', j: 'i' })", 'x = j - i'],
    [
      'substitutes inside each other',
      'x = a(i) + a(i + 1)',
      "unit.body[0].substitute({ 'A( i )': 'b(i, 1)', i: 'j' })",
      'x = b(j, 1) + a(j + 1)',
    ],
    ['takes a map of handles', 'x = n', 'const [s] = unit.body; s.substitute(new Map([[s.value, s.target]]))', 'x = x'],
    [
      'replaces nested nodes by their text',
      'x = f(f(n))',
      "for (const c of unit.find('apply')) c.replace(`g(${c.arguments[0].text}, 1)`)",
      'x = g(g(n, 1), 1)',
    ],
    [
      'adds and removes arguments',
      'call f(a, n)',
      "const [c] = unit.body; c.arguments[0].remove(); c.arguments[0].insertBefore('1, 2'); c.addArgument('k=x'); c.target.replace('g')",
      'call g(1, 2, n, k=x)',
    ],
    ['gives a call its first argument', 'call f', 'unit.body[0].addArgument(1)', 'call f(1)'],
  ])('%s', (_, before, code, after) => {
    expect(edit(wrap(`  ${before}`), code)).toBe(
      wrap(`  ${after}`).replace('a(n), x', /N:/.test(code) ? 'a(n + 1), x' : 'a(n), x'),
    );
  });
});

describe('a unit', () => {
  test('takes declarations, imports and arguments', () => {
    const code = `unit.addImport('kinds', 'wp'); unit.addImport('kinds', ['wp', 'sp']); unit.addArgument('y');
      unit.declare('real(wp), intent(in) :: y'); unit.find('entity')[1].remove()`;
    expect(edit(wrap('  a = 1'), code)).toBe(
      'subroutine s(a, n, y)\n  use kinds, only: wp, sp\n  real :: a(n)\n  real(wp), intent(in) :: y\n  a = 1\nend subroutine s\n',
    );
  });

  test('gives fresh names, and a fresh or an existing integer', () => {
    const code = `unit.append('t = 1');
      const names = [unit.freshName('t'), unit.freshName('t'), ...['i', 'x', 'n', 'k', 'k'].map((n) => unit.integerVariable(n))];
      unit.append('! ' + names.join(' '))`;
    expect(edit(wrap('  integer :: i'), code)).toBe(
      wrap(
        '  integer :: i\n  integer :: x1\n  integer :: n1\n  integer :: k\n  t = 1\n! t1 t2 i x1 n1 k k'.replace(
          '\n!',
          '\n  !',
        ),
      ),
    );
  });

  test('is cloned under another name, and takes members', () => {
    const source = 'recursive subroutine s\n  call s\nend subroutine s\n';
    expect(
      edit(source, "unit.file.append(unit.clone('t')); unit.append('subroutine u\\nx = 1\\nend subroutine')"),
    ).toBe(
      'recursive subroutine s\n  call s\ncontains\n  subroutine u\n    x = 1\n  end subroutine\nend subroutine s\n\n' +
        'recursive subroutine t\n  call t\nend subroutine t\n',
    );
  });

  test('runs what is appended after a jump to its END', () => {
    expect(edit('subroutine s\n  goto 9\n9 end\n', "unit.append('call f')")).toMatch(
      /goto 9\n9 +continue\n +call f\n *end\n/,
    );
  });

  test('takes components, bindings and statement functions', () => {
    const source = 'module m\n  type t\n    real :: x\n  contains\n    procedure :: p\n  end type\nend\n';
    const code =
      "unit.find('declaration')[0].insertAfter('integer :: x2'); unit.find('binding')[0].insertAfter('procedure :: q')";
    expect(edit(source, code)).toBe(
      source.replace('x\n', 'x\n    integer :: x2\n').replace(' p\n', ' p\n    procedure :: q\n'),
    );
    const code2 = "unit.find('statement-function')[0].replace('f(y) = 2')";
    expect(edit(wrap('  f(y) = 1\n  real :: z'), code2)).toBe(wrap('  f(y) = 2\n  real :: z'));
  });

  test('runs a built-in step, and its handles live on', () => {
    const code = `const [, call, last] = unit.body; call.insertBefore('print *, 2');
      const { applied } = unit.runStep('remove-prints'); last.value.replace(applied)`;
    expect(edit(wrap('  print *, 1\n  call f\n  x = 0'), code)).toBe(wrap('  call f\n  x = 2'));
  });
});

test('a file can be added, but only a Fortran file below the folder', () => {
  const add = (name) => runPlugin('end\n', `context.workspace.addFile('${name}', 'module m\\nend\\n')`);
  expect(add('lib/m.f90').files[1]).toEqual({ name: 'lib/m.f90', text: 'module m\nend\n' });
  for (const name of ['../m.f90', '/m.f90', '.git/m.f90', 'Makefile', 'a/../m.f90', 'test.F90'])
    expect(add(name).errors, name).toHaveLength(1);
});

test.each([
  ["first.replace('x = = 1')", "`x = = 1` can't be read as Fortran."],
  ["first.replace('do i = 1, 2')", "`do i = 1, 2` can't be read as Fortran."],
  ["first.value.replace('1 +')", '`1 +` is not a Fortran expression.'],
  ["first.value.replace('1); call g(2')", 'is not a Fortran expression.'],
  ["first.value.replace('1, 2')", 'has room for one node only'],
  ['first.value.remove()', "`1` in `x = 1` can't be left out."],
  ["first.value.insertAfter('2')", "can't have a neighbour"],
  ['first.replace()', 'but this is undefined'],
  ["first.insertAfter('real :: y')", "Give it to the unit's `declare`."],
  ["first.insertAfter('subroutine t\\nend')", 'Give it to `append`'],
  ["unit.specification[0].insertBefore('x = 1')", "Give it to the unit's `prepend`."],
  ["unit.declare('x = 1')", 'is no declaration'],
  ["unit.find('do')[0].index.replace('1')", "can't stand for `i`"],
  [
    "first.replace('x = 3'); first.replace('x = 4')",
    '`x = 1` is no longer in the program: it was replaced or removed.',
  ],
  ["const [l] = unit.find('do'); const [a] = l.body; l.remove(); a.remove(); a.replace('x = 4')", 'which held it,'],
  ["first.clone().replace('x = 4')", 'stands nowhere yet'],
  ["unit.freshName('1x')", '`1x` is not a Fortran name.'],
  ["unit.substitute('x', 'y')", 'in one object'],
  ["unit.runStep('remove-print')", 'Did you mean `remove-prints`?'],
  ["unit.runStep('remove-calls', { nam: 1 })", 'no option `nam`'],
  ["for (const _ of 'ab') first.replace(['do\\n'.repeat(150), first, 'end do\\n'.repeat(150)])", 'limit of 200 levels'],
])('%s is refused', (code, message) => {
  const source = wrap('  x = 1\n  do i = 1, n\n    x = 2\n  end do');
  const { errors, text } = runPlugin(source, `const [first] = unit.body;\n${code}`);
  expect(errors).toEqual([expect.stringMatching(/^mine\.js:3: The step `mine` was rolled back\. /)]);
  expect(errors[0]).toContain(message);
  expect(text).toBe(source);
});

test('an edit that fails changes nothing', () => {
  const source = wrap('  if (n > 0) x = 1');
  const code = "try { unit.find('assignment')[0].replace('call f\\nreal :: y') } catch {}";
  expect(runPlugin(source, code)).toMatchObject({ text: source, errors: [], steps: [{ applied: 0 }] });
});
