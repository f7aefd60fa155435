// Runs small random nests, notes which accesses really meet, and compares. SOUNDNESS_NESTS sets how many.
import { assert, expect, it } from 'vitest';
import { findAll, positionOf } from '../../ir/walk.ts';
import { parseProgram } from '../../testing/parse.ts';
import { createRandom, type Random } from '../../testing/random.ts';
import { analyse } from '../analysis.ts';
import { findCarriedDependences, findStatementDependences, type Dependence } from './dependences.ts';
import type { Reference } from './reference.ts';

const NESTS = Number(process.env.SOUNDNESS_NESTS ?? 60);
const MOST_TURNS = 2000;
const SIZES = [-1, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9];

/** `constant` nests are affine with constant bounds, `symbolic` ones use `n`, and `wild` ones anything. */
type Family = 'constant' | 'symbolic' | 'wild';
type Variables = Record<string, number>;

interface Term {
  text: string;
  value: (variables: Variables) => number;
}

interface Subscript {
  text: string;
  values: (variables: Variables) => number[];
}

type Statement =
  | { kind: 'loop'; index: string; start: Term; stop: Term; step: Term; body: Statement[] }
  | { kind: 'copy'; line: number; write: Subscript[]; read: Subscript[] }
  | { kind: 'set'; value: Term; isConditional: boolean };

const number = (value: number): Term => ({ text: `(${value})`, value: () => value });
const variable = (name: string): Term => ({ text: name, value: (variables) => variables[name] ?? 0 });
const combine = (left: Term, right: Term, spelling: string, apply: (a: number, b: number) => number): Term => ({
  text: spelling.replace('A', left.text).replace('B', right.text),
  value: (variables) => apply(left.value(variables), right.value(variables)),
});
const plus = (left: Term, right: Term) => combine(left, right, '(A + B)', (a, b) => a + b);
const times = (left: Term, right: Term) => combine(left, right, '(A * B)', (a, b) => a * b);

function makeNest(random: Random, family: Family) {
  const lines: string[] = [];
  const rank = random.between(1, 2);
  const isWild = (percent: number) => family === 'wild' && random.chance(percent);
  const makeTerm = (indices: string[]): Term => {
    const names = [
      ...indices.filter(() => random.chance(55)),
      ...(family !== 'constant' && random.chance(20) ? ['n'] : []),
    ];
    if (isWild(30)) names.push('t');
    const scaled = names.map((name) => times(number(random.pick([1, 1, 1, -1, 2, -2, 3])), variable(name)));
    const sum = scaled.reduce(plus, number(random.between(-3, 3)));
    if (!isWild(25)) return sum;
    return random.pick([
      combine(sum, number(2), '(A / B)', (a, b) => Math.trunc(a / b)),
      combine(sum, number(3), 'mod(A, B)', (a, b) => a % b),
      combine(sum, variable('n'), 'min(A, B)', Math.min),
      plus(sum, times(variable('n'), variable(random.pick(indices)))),
      times(sum, variable(random.pick(indices))),
    ]);
  };
  const makeSubscript = (indices: string[]): Subscript => {
    const term = makeTerm(indices);
    if (!random.chance(12)) return { text: term.text, values: (variables) => [term.value(variables)] };
    const stride = random.pick([1, 2, -1]);
    return {
      text: `${term.text}:${term.text} + (${2 * stride}):${stride}`,
      values: (variables) => [0, 1, 2].map((count) => term.value(variables) + count * stride),
    };
  };
  const makeLoop = (outer: string[]): Statement => {
    const index = 'ijk'.charAt(outer.length);
    const makeBound = (least: number, most: number) => {
      const names = [...outer, ...(family === 'constant' ? [] : ['n']), ...(isWild(30) ? ['t'] : [])];
      const isVarying = names.length > 0 && random.chance(40);
      return isVarying
        ? plus(variable(random.pick(names)), number(random.between(-1, 1)))
        : number(random.between(least, most));
    };
    const stride = random.pick([1, 1, 1, 1, -1, -1, 2, -2, 3]);
    const step = isWild(15) ? plus(times(number(2), variable('n')), number(-5)) : number(stride);
    const [low, high] = [makeBound(-1, 2), makeBound(2, 6)];
    const [start, stop] = stride > 0 ? [low, high] : [high, low];
    lines.push(`do ${index} = ${start.text}, ${stop.text}, ${step.text}`);
    const body = random.times(random.between(1, 2) + Number(isWild(50)), () => makeStatement([...outer, index]));
    lines.push('end do');
    return { kind: 'loop', index, start, stop, step, body };
  };
  const makeStatement = (indices: string[]): Statement => {
    if (random.chance([0, 50, 20, 0][indices.length] ?? 0)) return makeLoop(indices);
    if (isWild(35)) {
      const value = random.chance(50)
        ? plus(variable('t'), number(random.between(-1, 2)))
        : plus(variable(random.pick(indices)), number(1));
      const isConditional = random.chance(30);
      lines.push(`${isConditional ? 'if (i > 1) ' : ''}t = ${value.text}`);
      return { kind: 'set', value, isConditional };
    }
    const [write = [], read = []] = random.times(2, () => random.times(rank, () => makeSubscript(indices)));
    const spell = (subscripts: Subscript[]) => `a(${subscripts.map(({ text }) => text).join(', ')})`;
    lines.push(`${spell(write)} = sum([${spell(read)}])`);
    return { kind: 'copy', line: lines.length, write, read };
  };
  lines.push('subroutine s(a, n, t)', `integer :: a(${rank === 1 ? '-999:999' : '-999:999, -999:999'}), n, t, i, j, k`);
  const nest = makeLoop([]);
  return { nest, text: [...lines, 'end', ''].join('\n') };
}

interface Touch {
  name: string;
  isWrite: boolean;
  /** For each loop around it, the index and the step. */
  turn: { loop: Statement; value: number; step: number }[];
}

/** Each true dependence, as its ends and directions, with the distances that it has. */
function runNest(nest: Statement, variables: Variables, found: Map<string, Set<string>>) {
  let turnCount = 0;
  const history = new Map<string, Touch[]>();
  const touch = (subscripts: Subscript[], sink: Touch) => {
    const [rows = [], columns = [0]] = subscripts.map(({ values }) => values(variables));
    for (const element of rows.flatMap((row) => columns.map((column) => `${row + 0},${column + 0}`))) {
      const earlier = history.get(element) ?? [];
      for (const source of earlier.filter(({ isWrite }) => isWrite || sink.isWrite)) {
        const common = source.turn.filter(({ loop }, level) => sink.turn[level]?.loop === loop);
        const distances = common.map(({ value, step }, level) => ((sink.turn[level]?.value ?? 0) - value) / step + 0);
        const isOneStatement =
          parseInt(source.name) === parseInt(sink.name) && distances.every((distance) => distance === 0);
        const key = `${source.name} ${sink.name} ${distances.map((one) => (one > 0 ? '<' : one < 0 ? '>' : '=')).join('')}`;
        if (!isOneStatement) found.set(key, (found.get(key) ?? new Set<string>()).add(distances.join()));
      }
      earlier.push(sink);
      history.set(element, earlier);
    }
  };
  const run = (statement: Statement, turn: Touch['turn']) => {
    if (statement.kind === 'set') {
      if (!statement.isConditional || (variables.i ?? 0) > 1) variables.t = statement.value.value(variables);
    } else if (statement.kind === 'copy') {
      touch(statement.read, { name: `${statement.line}read`, isWrite: false, turn });
      touch(statement.write, { name: `${statement.line}write`, isWrite: true, turn });
    } else {
      const [start = 0, stop = 0, step = 1] = [statement.start, statement.stop, statement.step].map(({ value }) =>
        value(variables),
      );
      for (let value = start; (stop - value) * step >= 0; value += step) {
        // A bound that the loop's own body raises can make a nest very long.
        if (++turnCount > MOST_TURNS) return;
        variables[statement.index] = value;
        for (const inner of statement.body) run(inner, [...turn, { loop: statement, value, step }]);
      }
    }
  };
  run(nest, []);
}

const nameOf = ({ node, mode }: Reference) => `${positionOf(node)?.line}${mode}`;
const isOnArray = ({ source }: Dependence) => source.access?.storage.root.key === 'a';

async function checkNest(seed: number, family: Family) {
  const { nest, text } = makeNest(createRandom(seed), family);
  const truth = new Map<string, Set<string>>();
  for (const n of family === 'constant' ? [0] : SIZES) runNest(nest, { n, t: n % 3 }, truth);

  const program = await parseProgram(text);
  const [loop] = findAll(program, 'do');
  assert(loop);
  const scope = analyse(program).scopeOf(loop);
  const claims = new Map<string, Dependence>();
  for (const one of [...findStatementDependences(loop, scope)].filter(isOnArray)) {
    claims.set(`${nameOf(one.source)} ${nameOf(one.sink)} ${one.directions.join('')}`, one);
  }
  for (const [key, distances] of truth) {
    const claim = claims.get(key);
    assert(claim, `The dependence ${key} was missed in\n${text}`);
    for (const vector of distances) {
      const fits = vector
        .split(',')
        .every((distance, level) => (claim.distances[level] ?? Number(distance)) === Number(distance));
      assert(fits, `The dependence ${key} also has the distance ${vector} in\n${text}`);
    }
  }
  if ([...truth.keys()].some((key) => key.includes(' <'))) {
    assert(findCarriedDependences(loop, scope).some(isOnArray), `The outer loop was called independent in\n${text}`);
  }
  return { claimed: claims.size, real: truth.size };
}

// The floors catch an analysis that is sound only by claiming everything.
it.each([
  ['constant', 0.9],
  ['symbolic', 0.6],
  ['wild', 0.1],
] as const)(
  'misses no dependence in %s nests',
  async (family, leastExact) => {
    const counts = { exact: 0, claimed: 0, real: 0 };
    for (let seed = 1; seed <= NESTS; seed++) {
      const { claimed, real } = await checkNest(seed, family);
      counts.exact += Number(claimed === real);
      counts.claimed += claimed;
      counts.real += real;
    }
    if (process.env.SOUNDNESS_NESTS) console.log(family, NESTS, 'nests:', counts);
    expect(counts.real).toBeGreaterThan(NESTS);
    expect(counts.exact / NESTS).toBeGreaterThan(leastExact);
  },
  0,
);
