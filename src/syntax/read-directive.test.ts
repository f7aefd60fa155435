import { expect, it } from 'vitest';
import { findAll, linesOf } from '../ir/walk.ts';
import { parseProgram } from '../testing/parse.ts';

const namesIn = async (sources) =>
  findAll(await parseProgram(sources), 'name')
    .map(({ name }) => name)
    .join(' ');

it.each([
  ['!$omp parallel do default(none) private(a, b) reduction(max:c) schedule(static, d)', 'a b c d'],
  ['!$OMP TARGET MAP(ALWAYS, TO: a(1:n)) &\n! note\n!$OMP& IF(TARGET: p) LINEAR(i:k)', 'a n p i k'],
  ['!$omp critical (section)', ''],
  ['!$omp threadprivate(/block/, a)', 'a'],
  ['!$acc data copyin(readonly: a%b) &\n#ifdef A\n!$acc& copy(c, &\n#endif\n!$acc& d)', 'a c d'],
  ['!$loki loop-fusion group(one) range(1:n)', 'n'],
  ['!$mnh_expand_array(ji=1:n, jk=k0:k1)', 'n k0 k1'],
  ['!GCC$ ATTRIBUTES NO_ARG_CHECK :: buffer', 'buffer'],
  ['!$cuf kernel do(2) <<<*, *>>>', ''],
  ['!$Id: a.f90 12 $', ''],
])('finds the variables in %j', async (text, names) => expect(await namesIn(text)).toBe(names));

it('reads sentinels and conditional code in the columns of fixed form', async () => {
  const text = 'C$OMP PARALLEL PRIVATE(A,\nC$OMP+B)\n*$    N = M\nc$   &  + K\nCDIR$ IVDEP\n      !$OMP PRIVATE(C)\n';
  expect(await namesIn({ 'x.f': text })).toBe('A B N M K');
  const kinds = linesOf(await parseProgram({ 'x.f': text })).map(({ kind }) => kind);
  expect(kinds).toEqual(['directive', 'assignment', 'directive', 'comment']);
});

it('takes prose behind `!$` for a comment', async () => {
  expect(linesOf(await parseProgram('!$ this costs money'))[0].kind).toBe('comment');
});
