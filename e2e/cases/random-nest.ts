// Writes a subroutine of random loops, and a random pipeline of loop steps for it.
import type { PipelineEntry } from '../../src/engine/workspace.ts';
import type { Random } from '../../src/testing/random.ts';

const INDICES = ['i', 'j', 'k'];
const STEPS = [1, 1, 1, 1, 1, 1, -1, -1, 2, -2, 3];
const SCALARS = ['t', 'u', 's', 'c'];

/** No subscript that the writer makes passes these. */
const BOUNDS = '-40:40';

class NestWriter {
  readonly #random: Random;
  #count = 0;

  /** How often a subscript is just an index. Calm nests get rewritten, and restless ones test the refusals. */
  readonly #calm: number;

  constructor(random: Random) {
    this.#random = random;
    this.#calm = random.pick([60, 85, 97]);
  }

  writeLoops(count: number): string[] {
    const { times, chance, pick } = this.#random;
    const step = pick(STEPS);
    const range = this.#writeRange([], step);
    const pragmas = chance(30)
      ? [pick(['!$loki loop-fusion', '!$loki loop-fusion', '!$loki loop-fusion collapse(2)'])]
      : [];
    return times(count, (position) => [
      ...(position > 0 && chance(pragmas.length > 0 ? 50 : 5) ? [this.#writeAssignment([])] : []),
      ...pragmas,
      ...this.#writeLoop([], chance(50) ? range : this.#writeRange([], step)),
    ]).flat();
  }

  #writeRange(outer: string[], step = this.#random.pick(STEPS)): string {
    const { pick, chance } = this.#random;
    const varying = outer.length > 0 && chance(30) ? pick(outer) : undefined;
    const low =
      varying && chance(50)
        ? pick([varying, `${varying} + 1`, `5 - ${varying}`, `max(1, ${varying} - 2)`])
        : pick(['1', '1', '1', '2', '0', 'm']);
    const high =
      varying && chance(70)
        ? pick([varying, `${varying} - 1`, `min(n, ${varying} + 1)`, `min(7, 2 * ${varying})`])
        : pick(['n', 'n', 'm', 'n - 1', '3', '4', '5']);

    if (chance(3)) return `${low}, ${high}, 2 * m - 5`;
    return step === 1 ? `${low}, ${high}` : step > 0 ? `${low}, ${high}, ${step}` : `${high}, ${low}, ${step}`;
  }

  #writeLoop(outer: string[], range = this.#writeRange(outer)): string[] {
    const { pick, chance, between, times } = this.#random;
    const free = INDICES.filter((index) => !outer.includes(index));
    const index = chance(85) ? (free[0] ?? '') : pick(free);
    const indices = [...outer, index];
    const isPerfect = chance([0, 55, 20, 0][indices.length] ?? 0);
    const body = isPerfect
      ? this.#writeLoop(indices)
      : times(between(1, 3), () => this.#writeStatement(indices)).flat();
    const id = ++this.#count;
    if (chance(8)) return [`do ${id}0 ${index} = ${range}`, ...body, `${id}0 continue`];
    if (!chance(10)) return [`do ${index} = ${range}`, ...body, 'end do'];
    const named = body.map((line) =>
      line.replace(/\) (cycle|exit)$/, (jump) => (chance(50) ? `${jump} loop${id}` : jump)),
    );
    return [`loop${id}: do ${index} = ${range}`, ...named, `end do loop${id}`];
  }

  #writeStatement(indices: string[]): string[] {
    const { pick, chance } = this.#random;
    const condition = `mod(${this.#writeOperand(indices)}, 3) == 0`;
    const mark = () =>
      chance(10) ? [pick(['!$loki loop-fission', '!$loki loop-fission', '!$loki loop-fission collapse(2)'])] : [];
    const assign = () => this.#writeAssignment(indices);
    if (indices.length < 3 && chance(10)) return this.#writeLoop(indices);
    if (chance(5)) return [`if (${condition}) ${pick(['cycle', 'cycle', 'exit'])}`];
    if (chance(8)) return [`if (${condition}) ${assign()}`];
    if (chance(8))
      return [
        `if (${condition}) then`,
        assign(),
        ...mark(),
        assign(),
        ...(chance(50) ? ['else', assign()] : []),
        'end if',
      ];
    if (chance(6)) {
      const fill = `w(l) = ${this.#writeOperand(indices)} + ${pick(['l', 'l', 'w(l - 1)'])}`;
      const use = `${this.#writeElement(indices)} = mod(w(${pick(['1', '2', '3'])}), 1009)`;
      return [
        ...(chance(50) ? ['w(0) = 1'] : []),
        `do l = ${pick(['1, 3', '1, 3', '2, 3', '1, m'])}`,
        fill,
        'end do',
        ...mark(),
        use,
      ];
    }
    if (chance(20)) {
      const scalar = pick(['t', 'u']);
      const value = chance(40) ? pick(['n * m + 1', '60 / (n + 1)', 'a(2) + m']) : this.#writeValue(indices);
      return [
        `${scalar} = ${value}`,
        ...mark(),
        `${this.#writeElement(indices)} = mod(${scalar} + ${this.#writeOperand(indices)}, 1009)`,
      ];
    }
    return [assign(), ...mark()];
  }

  #writeAssignment(indices: string[]): string {
    const { pick, chance } = this.#random;
    const operand = this.#writeOperand(indices);
    if (chance(8)) return pick([`s = s + mod(${operand}, 7)`, `s = max(s, ${operand})`, 'c = c + 2']);
    if (chance(3)) return `call bump(${this.#writeElement(indices)}, ${pick(['n', ...indices])})`;
    if (chance(3))
      return `g(1:3, ${this.#writeSubscript(indices)}) = mod(g(0:2, ${this.#writeSubscript(indices)}) + 1, 1009)`;
    return `${chance(8) ? pick(['t', 'u']) : this.#writeElement(indices)} = ${this.#writeValue(indices)}`;
  }

  #writeValue(indices: string[]): string {
    return `mod(3 * ${this.#writeOperand(indices)} + ${this.#writeOperand(indices)}, 1009)`;
  }

  #writeOperand(indices: string[]): string {
    const { pick, chance } = this.#random;
    if (chance(6)) return pick(SCALARS);
    return chance(30) ? pick(['n', ...indices, ...indices]) : this.#writeElement(indices);
  }

  #writeElement(indices: string[]): string {
    const { pick, chance } = this.#random;
    if (chance(indices.length > 1 ? 25 : 85)) return `${pick(['a', 'b', 'd', 'e'])}(${this.#writeSubscript(indices)})`;
    const subscripts = [indices.slice(-1), indices.slice(-2, -1)].map((own) =>
      this.#writeSubscript(chance(85) ? own : indices),
    );
    return `${pick(['g', 'h'])}(${(chance(80) ? subscripts : subscripts.reverse()).join(', ')})`;
  }

  #writeSubscript(indices: string[]): string {
    const { pick, chance } = this.#random;
    if (indices.length === 0) return pick(['1', '2', 'n']);
    const [index, other] = [pick(indices), pick(indices)];
    if (chance(this.#calm)) return index;
    const offsets = [`${index} + 1`, `${index} - 1`, `${index} - 2`];
    return pick([
      ...offsets,
      ...offsets,
      `2 * ${index}`,
      `2 * ${index} + 1`,
      `n - ${index}`,
      `${index} + ${other}`,
      `${index} + m`,
      '2',
      'mod(c, 30)',
    ]);
  }
}

export function writeNest(random: Random, name: string, pipeline: readonly PipelineEntry[]): string {
  const fuses = pipeline.some(({ step }) => step === 'loop-fusion');
  const kept = [...INDICES, 'l', ...SCALARS, 'w(2)'].filter((variable) => random.chance(variable === 's' ? 90 : 25));
  return `subroutine ${name}(n, m, a, b, d, e, g, h, kept)
use support, only: bump
implicit none
integer, intent(in) :: n, m
integer, intent(inout) :: a(${BOUNDS}), b(${BOUNDS}), d(${BOUNDS}), e(${BOUNDS})
integer, intent(inout) :: g(${BOUNDS}, ${BOUNDS}), h(${BOUNDS}, ${BOUNDS}), kept
integer :: i, j, k, l, t, u, s, c, w(0:7)
i = 71; j = 72; k = 73; l = 74; t = 5; u = 6; s = 7; c = 1; w = 9
${new NestWriter(random).writeLoops(fuses ? random.between(2, 3) : 1).join('\n')}
${kept.map((variable) => `kept = mod(31 * kept + ${variable}, 1000003)`).join('\n')}
end subroutine ${name}
`;
}

export function choosePipeline({ pick, chance, between, times }: Random): PipelineEntry[] {
  const choose = (): PipelineEntry =>
    pick<PipelineEntry>([
      { step: 'loop-interchange' },
      { step: 'loop-interchange' },
      { step: 'loop-fusion' },
      { step: 'loop-fusion' },
      { step: 'loop-fission' },
      { step: 'loop-unroll', options: chance(50) ? { factor: between(2, 3) } : {} },
      { step: 'loop-tile', options: { size: between(2, 3) } },
      { step: 'hoist-invariants' },
      { step: 'parallelise', options: { model: pick(['openmp', 'openmp', 'openmp', 'do-concurrent']) } },
    ]);
  return times(between(1, 3), choose).map(({ step, options }) => ({
    step,
    options: { ...options, ...(chance(60) && { loop: pick(['*', '*', '*', 'i', 'j']) }) },
  }));
}

export const SUPPORT = `module support
implicit none
contains
subroutine bump(x, by)
  integer, intent(inout) :: x
  integer, intent(in) :: by
  x = mod(2 * x + by, 1009)
end subroutine
end module support
`;

/** Calls each subroutine for several sizes, some without turns, and prints one line of checksums for it. */
export const writeDriver = (names: readonly string[]): string => `program driver
implicit none
${names.map((name) => `external ${name}`).join('\n')}
${names.map((name) => `call try(${name})`).join('\n')}
contains
subroutine try(nest)
  external :: nest
  integer, parameter :: sizes(2, 6) = reshape([7, 4, 5, 6, 0, 3, 4, 0, 1, 1, 2, 3], [2, 6])
  integer :: rows(81, 4), planes(81 * 81, 2), kept, run, p
  integer(8) :: sums(6)
  do run = 1, 6
    rows = reshape([(mod(p * p, 97), p = 1, size(rows))], shape(rows))
    do p = 1, 81 * 81
      planes(p, :) = [mod(p * p, 89), mod(7 * p, 83)]
    end do
    kept = 1
    call nest(sizes(1, run), sizes(2, run), rows(:, 1), rows(:, 2), rows(:, 3), rows(:, 4), planes(:, 1), planes(:, 2), kept)
    sums(run) = fold(planes, size(planes), fold(rows, size(rows), int(kept, 8)))
  end do
  print '(6i11)', sums
end subroutine
integer(8) function fold(values, count, start)
  integer, intent(in) :: count, values(count)
  integer(8), intent(in) :: start
  integer :: p
  fold = start
  do p = 1, count
    fold = modulo(131 * fold + values(p), 1000000007_8)
  end do
end function
end program driver
`;
