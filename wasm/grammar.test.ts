import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';
import { structureKey } from '../src/ir/equality.ts';
import { isStatement } from '../src/ir/kinds.ts';
import { linesOf } from '../src/ir/walk.ts';
import { printAfresh, DEFAULT_LAYOUT } from '../src/print/regenerate.ts';
import { DEFAULT_HABITS } from '../src/print/habits.ts';
import { parseFile } from '../src/syntax/parse-file.ts';
import { grammar } from '../src/testing/parse.ts';
import built from './fortran.json';
import { hashGrammar } from './grammar-hash.mjs';

it('was built from the grammar as it stands; if not, run `npm run build:grammar`', () => {
  expect(built.grammarHash).toBe(hashGrammar(fileURLToPath(new URL('.', import.meta.url))));
});

const corpus = readFileSync(new URL('corpus.txt', import.meta.url), 'utf8')
  .split(/\r?\n/)
  .filter((line) => line.includes(' | '))
  .map((line) => line.split(' | '));

const read = (text, form) =>
  linesOf(parseFile(grammar, { name: 'x', text, form, columns: 200 }).file).find(isStatement);

it.each(corpus)('reads and prints %s: %s', (kind, text) => {
  const node = read(text, 'free');
  expect(node.kind).toBe(kind);
  const style = { form: 'free', width: 132, habits: DEFAULT_HABITS };
  expect(printAfresh({ node, indent: 0 }, DEFAULT_LAYOUT, style)).toEqual([text]);
});

// With no blanks, only the statements around these tell what they are.
const CHANGED_BY_BLANKS = new Set(['module procedures', 'end block data init', 'function twice{t, add}(x)']);

it.each(corpus.filter(([, text]) => !CHANGED_BY_BLANKS.has(text)))(
  'reads %s without blanks in fixed form: %s',
  (_, text) => {
    const squeezed = text.replace(/'[^']*'| /g, (part) => part.trim());
    expect(structureKey(read(`      ${squeezed}`, 'fixed'))).toBe(structureKey(read(text, 'free')));
  },
);
