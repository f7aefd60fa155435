// Random kernels print the same under gfortran before and after `single-column`. KERNEL_ROUNDS asks for more of them.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runStep } from '../../src/testing/engine.ts';
import { compileAndRun } from './gfortran.ts';

const KERNELS = 40;
const ROUNDS = Array.from({ length: Number(process.env.KERNEL_ROUNDS ?? 1) }, (_, round) => round + 11);

const oneOf = (text) => fc.constantFrom(...text.split(' '));
const lines = (statement, maxLength) => fc.array(statement, { minLength: 1, maxLength }).map((list) => list.join('\n'));
const weighted = (...pairs) => fc.oneof(...pairs.map(([weight, arbitrary]) => ({ weight, arbitrary })));
const assign = (target, operand) =>
  fc.tuple(target, operand, operand).map(([left, a, b]) => `${left} = mod(${a} + 3 * ${b} + 1, 101)`);
const guard = (operand, body) =>
  fc.tuple(operand, body).map(([tested, text]) => `if (mod(${tested}, 3) > 0) then\n${text}\nend if`);

/** `level` is `jk` inside a loop over the levels, and a constant elsewhere. */
function statementsAt(level) {
  const uniformTarget = oneOf(`s t kcount w(${level}) pw(${level})`);
  const uniform = oneOf(`s t kcount w(${level}) w(1) pw(${level}) pw(${level}-1) ${level} 7`);
  const field = oneOf(`za(jl) zc(jl) ps(jl) pq(jl,${level}) pq(jl,${level}-1) zb(jl,${level}) zb(jl,${level}-1)`);
  const operand = weighted([20, field], [8, uniform], [1, oneOf('pq(kidia,1) ps(jl-1) u jl')]);
  const section = (range) =>
    oneOf(`za(${range}) zc(${range}) ps(${range}) pq(${range},${level}) zb(${range},${level})`);
  const inColumn = weighted(
    [16, assign(field, operand)],
    [4, guard(operand, assign(field, operand))],
    [4, fc.tuple(oneOf('u u t'), field, field).map(([temp, a, b]) => `${temp} = ${a} / 2\n${b} = ${temp} + 1`)],
    [2, field.map((tested) => `if (mod(${tested}, 4) == 0) cycle`)],
    [1, field.map((term) => `ksum = ksum + ${term}`)],
    [1, assign(uniformTarget, operand)],
  );
  const loop = lines(inColumn, 3).map((body) => `do jl = kidia, kfdia\n${body}\nend do`);
  const plain = weighted(
    [20, loop],
    [12, assign(uniformTarget, uniform)],
    [4, assign(section('kidia:kfdia'), fc.oneof(section('kidia:kfdia'), uniform))],
    [3, assign(section(':'), fc.oneof(section(':'), uniform))],
    [2, uniform.map((value) => `print *, ${value}`)],
    [1, oneOf('s=sum(za(kidia:kfdia)) t=zc(1) s=ksum')],
    [1, oneOf('za zc ps').map((array) => `call nested(kidia, kfdia, klon, ${array})`)],
    [1, uniform.map((tested) => `if (mod(${tested}, 5) == 0) ${level === 'jk' ? 'exit' : 'return'}`)],
  );
  return weighted([6, plain], [1, guard(uniform, lines(plain, 2))]);
}

const levelLoop = lines(statementsAt('jk'), 4).map((body) => `do jk = 2, klev\n${body}\nend do`);
const body = lines(fc.oneof(levelLoop, statementsAt('2')), 5);

const kernelOf = (text, number) => `subroutine kernel${number}(kidia, kfdia, klon, klev, pq, ps, pw, kcount, ksum)
integer, intent(in) :: kidia, kfdia, klon, klev
integer, intent(inout) :: pq(klon, klev), ps(klon), pw(klev), kcount, ksum
integer :: za(klon), zb(klon, klev), zc(klon), w(klev), s, t, u, jl, jk
za = 1; zb = 2; zc = 3; w = 4; s = 5; t = 6; u = 8
${text}
end subroutine
`;

/** The third block has no columns. */
const driverOf = (_, number) => `q = reshape([(mod(29 * p, 53), p = 1, 60)], shape(q)); s = 3; w = 9; c = 1; t = 0
do b = 1, 3
call kernel${number}(2, 7 - 2 * b, 5, 4, q(:, :, b), s(:, b), w(:, b), c(b), t(b))
end do
print '(100i7)', ${number}, q, s, w, c, t
`;

const programOf = (bodies) => `module kernels
contains
subroutine nested(kidia, kfdia, klon, p)
integer :: kidia, kfdia, klon, p(klon), jl
do jl = kidia, kfdia
p(jl) = p(jl) + jl
end do
end subroutine
${bodies.map(kernelOf).join('')}end module
program main
use kernels
integer :: q(5, 4, 3), s(5, 3), w(4, 3), c(3), t(3), p, b
${bodies.map(driverOf).join('')}end program
`;

test.each(ROUNDS)(
  'random kernels keep their results, round %i',
  async (seed) => {
    const source = programOf(fc.sample(body, { seed, numRuns: KERNELS }));
    const { text } = runStep(source, 'single-column');
    expect(text.match(/^ *do jl.*\n(?:(?!.*end do).*\n)*? *do jk/gm).length).toBeGreaterThan(KERNELS / 5);
    const expected = await compileAndRun([{ name: 'before.f90', text: source }]);
    for (const flags of [[], ['-fopenacc']])
      expect(await compileAndRun([{ name: 'after.f90', text }], flags)).toBe(expected);
  },
  600_000,
);
