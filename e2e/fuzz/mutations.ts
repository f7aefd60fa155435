// Damages programs as typing, pasting and merging do, and as no one would.
import type { Random } from '../../src/testing/random.ts';

const CHARACTERS = [...'\'"&!;#()[]*/=,:%.\\\r\t\f\0 $h1_?<>\u00a0\ufeff\u2013\ud83c'];
const WORDS = `end if then else do while concurrent call real integer type contains use only result function exit cycle
  goto 10 => :: (/ /) ** // .and. .not. 1.5d0 3habc z'ff' size sum present kind= (:) (*) (..) __proto__ constructor`.split(
  /\s+/,
);
const LINES = `#if A
#ifdef B
#elif defined(A) && (1 << 70) / 0
#else
#endif
#define A A + 1
#define F(x, ...) F(x) ## #x __VA_ARGS__
#undef A
#include "missing.h"
#include A
#line 7 "elsewhere.F90"
include 'missing.inc'
!$omp parallel do private(i) reduction(+:x) collapse(2)
!$omp end parallel do
!$omp parallel workshare &
!$omp& shared(
!$acc kernels loop independent
!$acc end kernels
!$loki outline
!$loki end outline
!$loki loop-fusion group(
!$loki loop-fission promote(x)
!$loki loop-unroll depth(-1)
!$loki inline
!$mnh_expand_array(i=1:n)
!$mnh_end_expand_array(i=1:n)
!dir$ ivdep
! loki-lint: disable=
!$ x = 1
contains
end
implicit none
return
10 continue
goto 10
entry other(x)
save
block
associate (x => x)
where (x > 0)
do 10 i = 1, 0, 0
     &  + 1`.split('\n');

const TOKEN = /\w+|'[^'\n]*'|\S/g;

function editToken(text: string, random: Random, change: (token: string, tokens: string[]) => string) {
  const matches = [...text.matchAll(TOKEN)];
  if (matches.length === 0) return text;
  const { 0: token, index } = random.pick(matches);
  const tokens = matches.map(([one]) => one);
  return text.slice(0, index) + change(token, tokens) + text.slice(index + token.length);
}

function editLines(text: string, random: Random, change: (lines: string[], at: number) => string[]) {
  const lines = text.split('\n');
  return change(lines, random.below(lines.length)).join('\n');
}

const isName = (token: string) => /^[a-z]/i.test(token);

/** Each takes the text, the dice, and the lines of another program. */
const MUTATIONS: ((text: string, random: Random, others: string[]) => string)[] = [
  (text, random) => editToken(text, random, () => ''),
  (text, random) => editToken(text, random, () => random.pick(WORDS)),
  (text, random) => editToken(text, random, (token) => token + random.pick(CHARACTERS)),
  (text, random) => editToken(text, random, (_token, tokens) => random.pick(tokens)),
  (text, random) =>
    editToken(text, random, (token, tokens) => (isName(token) ? random.pick(tokens.filter(isName)) : token)),
  (text, random) => editToken(text, random, (token) => `${token} &\n${random.pick(['', '&', '! why\n', '#if A\n'])}`),
  (text, random) =>
    text.replace(/\b\d+\b/g, (number) => (random.below(8) ? number : random.pick(['0', '1', '2147483648']))),
  (text, random) => editLines(text, random, (lines, at) => lines.toSpliced(at, 1)),
  (text, random) => editLines(text, random, (lines, at) => lines.toSpliced(at, 0, random.pick(lines))),
  (text, random) => editLines(text, random, (lines, at) => lines.toSpliced(at, 0, random.pick(LINES))),
  (text, random) => editLines(text, random, (lines, at) => lines.slice(at, at + 3 + random.below(20))),
  (text, random) => editLines(text, random, (lines, at) => lines.toSpliced(at, 2, lines.slice(at, at + 2).join('; '))),
  (text, random) => editLines(text, random, (lines, at) => lines.with(at, `${at + 100} ${lines[at]}`)),
  (text, random) => editLines(text, random, (lines, at) => lines.with(at, `!$ ${lines[at]}`)),
  (text, random) => editLines(text, random, (lines, at) => lines.with(at, `if (.true.) ${lines[at]}`)),
  (text, random) =>
    editLines(text, random, (lines, at) =>
      lines.toSpliced(at + 1 + random.below(4), 0, '#endif').toSpliced(at, 0, '#if A'),
    ),
  (text, random, others) => editLines(text, random, (lines, at) => lines.toSpliced(at, 0, random.pick(others))),
  (text, random) => text.slice(0, random.below(text.length + 1)),
  (text, random) => text.replaceAll('\n', random.pick(['\r\n', '\r', '\n\n'])),
];

export function mutate(text: string, otherText: string, random: Random) {
  const others = otherText.split('\n');
  let mutated = text;
  for (let count = 1 + random.below(3); count > 0; count--) mutated = random.pick(MUTATIONS)(mutated, random, others);
  return mutated;
}

/** Changes, drops or repeats a few characters, as mail and chat do to links. */
export function garble(text: string, random: Random) {
  const at = random.below(text.length);
  return text.slice(0, at) + random.pick(['', 'A', '_', '%', '#', text.slice(0, 9)]) + text.slice(at + random.below(3));
}

/** Puts a wrong value at some place in a JSON value. */
export function spoil(value: unknown, random: Random): unknown {
  const entries = typeof value === 'object' && value ? Object.entries(value) : [];
  if (entries.length === 0 || random.below(5) === 0)
    return random.pick([null, -1, 1e21, '', '__proto__', [], [{}], {}, true]);
  const [key, inner] = random.pick(entries);
  return Object.assign(Array.isArray(value) ? [] : {}, value, { [key]: spoil(inner, random) });
}
