import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { structureKey } from '../ir/equality.ts';
import { isRemark, isStatement } from '../ir/kinds.ts';
import { rewrite } from '../ir/rewrite.ts';
import { linesOf } from '../ir/walk.ts';
import { DEFAULT_HABITS } from '../print/habits.ts';
import { statementDoc } from '../print/statement-doc.ts';
import { flatten } from '../print/tokens.ts';
import { parseFile } from '../syntax/parse-file.ts';
import { engine, runStep } from '../testing/engine.ts';
import { grammar } from '../testing/parse.ts';

const settings = { seed: Number(process.env.FUZZ_SEED ?? 20261220), numRuns: Number(process.env.FUZZ_RUNS ?? 300) };

const files = ['reading', 'layout'].flatMap((folder) => {
  const url = new URL(`../../e2e/cases/${folder}/`, import.meta.url);
  const names = readdirSync(url).filter((name) => /\.f(90)?$/i.test(name) && !name.includes('preprocess-first'));
  return names.map((name) => ({ name, text: readFileSync(new URL(name, url), 'utf8') }));
});

const STRAYS = [
  ...'\'"&!;#()[]*/=,:%.\\\n\r\t\f\0 $h1\u00a0\ufeff\u2013🌡',
  '\n#else\n',
  '\n#endif\n',
  '\n#if A\n',
  '\n!$ ',
  '\nend\n',
  '\n     &',
  '/*',
];
const place = fc.double({ min: 0, max: 1, noNaN: true });
const edit = fc.tuple(
  fc.constantFrom('cut', 'swap', 'truncate', 'stray'),
  place,
  fc.nat(60),
  fc.constantFrom(...STRAYS),
);

function applyEdit(text, [kind, where, length, stray]) {
  const at = Math.floor(where * text.length);
  const [before, first, second, after] = [
    [0, at],
    [at, at + length],
    [at + length, at + 2 * length],
    [at + 2 * length],
  ].map((range) => text.slice(...range));
  return {
    cut: before + second + after,
    swap: before + second + first + after,
    truncate: before,
    stray: before + stray + text.slice(at),
  }[kind];
}

const damagedFile = fc
  .tuple(fc.constantFrom(...files), fc.array(edit, { minLength: 1, maxLength: 4 }))
  .map(([{ name, text }, edits]) => ({ name, text: edits.reduce(applyEdit, text) }));

describe('any edit of a valid file', () => {
  it('comes back as it is, with diagnostics that point into it', () => {
    const check = (file) => {
      const {
        files: [output],
        diagnostics,
      } = engine.transform({ files: [file] });
      expect(output).toEqual(file);
      const lineCount = file.text.split(/\r\n?|\n/).length;
      expect(diagnostics.filter(({ line, column }) => !(line >= 1 && line <= lineCount && column >= 1))).toEqual([]);
    };
    fc.assert(fc.property(damagedFile, check), settings);
  });

  it('can be preprocessed, modernised and formatted with no step failing', () => {
    const check = (file, preprocess) => {
      const { steps } = engine.transform({
        files: [file],
        preprocess,
        pipeline: [{ step: 'modernise' }, { step: 'format' }],
      });
      expect(steps.map(({ failure }) => failure)).toEqual([undefined, undefined]);
    };
    fc.assert(fc.property(damagedFile, fc.constantFrom(undefined, {}), check), settings);
  });
});

it('an empty pipeline is the identity on any text', () => {
  const texts = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.string({ unit: fc.constantFrom(...STRAYS, 'x', 'do ', 'C', '     '), maxLength: 40 }),
  );
  const check = (name, text) => {
    expect(engine.transform({ files: [{ name, text }] }).files).toEqual([{ name, text }]);
  };
  fc.assert(fc.property(fc.constantFrom('a.f', 'a.F90', 'a'), texts, check), settings);
});

describe('the same program', () => {
  const read = (file) => parseFile(grammar, file).file;
  const keyOf = (file) => structureKey(rewrite(file, (node) => (isRemark(node) ? [] : undefined)).body);
  const plain = files.filter((file) =>
    linesOf(read(file)).every((line) => isRemark(line) || (isStatement(line) && !line.conditional && !line.variants)),
  );

  /** Each statement as its label and its text, in random letter case. */
  function respell(file, random) {
    const respellToken = ({ text, gap }) =>
      gap + (/['"]|^\d+h/i.test(text) || random() < 0.5 ? text : text.toUpperCase());
    const statements = linesOf(read(file)).filter(isStatement);
    return statements.map((node) => [
      String(node.label ?? ''),
      flatten(statementDoc(node), DEFAULT_HABITS).map(respellToken).join(''),
    ]);
  }

  function cutUp(text, measure) {
    const pieces = [];
    for (let rest = [...text]; rest.length > 0;) pieces.push(rest.splice(0, measure()).join(''));
    return pieces;
  }

  const writers = {
    free: ([label, text], random) =>
      `${label} ${cutUp(text, () => 1 + Math.floor(random() * 40)).join('&\n! between\n  &')}`,
    fixed([label, text], random) {
      const hasText = /['"]|\dh/i.test(text);
      const spread = hasText ? text : text.replace(/ |\B/g, () => (random() < 0.2 ? ' ' : ''));
      // A short line would pad a string that it breaks.
      const pieces = spread.match(hasText ? /.{1,66}/g : new RegExp(`.{1,${5 + Math.floor(random() * 60)}}`, 'g'));
      return `${label.padStart(5)} ${pieces.join('\nC between\n     +')}`;
    },
  };

  it('in another form, letter case, line breaking or line end gives the same IR', () => {
    const lineEnds = fc.constantFrom('\n', '\r\n', '\r');
    const check = (file, form, lineEnd, generate) => {
      const random = () => generate(fc.nat, 999) / 1000;
      const text = respell(file, random)
        .map((statement) => writers[form](statement, random))
        .join('\n')
        .replaceAll('\n', lineEnd);
      expect(keyOf(read({ name: 'x', text, form, columns: 72 }))).toBe(keyOf(read(file)));
    };
    expect(plain.length).toBeGreaterThan(15);
    fc.assert(
      fc.property(fc.constantFrom(...plain), fc.constantFrom('free', 'fixed'), lineEnds, fc.gen(), check),
      settings,
    );
  });

  it('formatted at any width gives the same IR and comments, and formatting again changes nothing', () => {
    const layouts = fc.record({
      width: fc.integer({ min: 30, max: 90 }),
      indent: fc.nat(8),
      indentChar: fc.constantFrom('space', 'tab'),
      keywordCase: fc.constantFrom('keep', 'lower', 'upper'),
    });
    const commentsOf = (file) =>
      linesOf(file)
        .flatMap((line) => [
          ...line.origin.line.comments.map(({ text }) => text),
          line.kind === 'comment' ? line.text : line.comment,
        ])
        .filter(Boolean);
    const check = (file, options) => {
      const [once] = runStep({ [file.name]: file.text }, { step: 'format', options }).files;
      expect(keyOf(read(once))).toBe(keyOf(read(file)));
      expect(commentsOf(read(once))).toEqual(commentsOf(read(file)));
      expect(runStep({ [once.name]: once.text }, { step: 'format', options }).text).toBe(once.text);
      const code = once.text
        .split(/\r?\n/)
        .filter((line) => !/^#|^\s*include|\\$|!(?!\$)|\b(SQ|Clamp|REQUIRE|AT)\(/i.test(line));
      expect(code.filter((line) => line.length > options.width)).toEqual([]);
    };
    fc.assert(fc.property(fc.constantFrom(...files), layouts, check), settings);
  });
});
