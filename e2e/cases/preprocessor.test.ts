import { spawnSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { preprocess } from '../../src/source/preprocess/preprocess.ts';
import { GFORTRAN } from './gfortran.ts';

const WORDS = ['A', 'x', 'y', '1', ' ', '!', '"x"', "'A'", '/**/', '/* c */', '\\\n', '(x,y)', 'G(x,\\\n y)', 'G'];
const textOf = (...words) => fc.array(fc.constantFrom(...words), { maxLength: 7 }).map((chosen) => chosen.join(''));

const programs = fc
  .tuple(textOf(...WORDS), textOf('x', 'y', ' ', '/**/', '"x y"', "'x'"), textOf(...WORDS, '\n', 'F(1)', 'F\n(A)', "'"))
  .map(([outer, inner, code]) => `#define A 7\n#define F(x) ${outer};\n#define G(x,y) ${inner};\n${code};\nF(F(A))\n`);

const dropBlankLines = (text) => text.split(/\r?\n/).filter((line) => line.trim() !== '');

test('the preprocessor agrees with gfortran on random macros', () => {
  const property = fc.property(programs, (text) => {
    const theirs = spawnSync(GFORTRAN, ['-E', '-P', '-x', 'f95-cpp-input', '-'], { input: text, encoding: 'utf8' });
    expect(theirs.error).toBeUndefined();
    const ours = preprocess({ name: 'a.F90', text }, { defines: {}, findInclude: () => undefined, form: 'free' });
    expect(ours.diagnostics.length === 0).toBe(theirs.status === 0);
    fc.pre(theirs.status === 0);
    expect(dropBlankLines(ours.text)).toEqual(dropBlankLines(theirs.stdout));
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
