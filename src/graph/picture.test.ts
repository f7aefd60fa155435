import { expect, test } from 'vitest';
import { engine } from '../testing/engine.ts';
import { toFiles } from '../testing/parse.ts';
import { matchItems } from './patterns.ts';
import { chooseOverview, framePicture } from './picture.ts';
import { layOutAsPdf, layOutAsSvg } from './render.ts';

const graphOf = (sources, graph = {}) => engine.graph({ files: toFiles(sources), graph });
const range = (length) => Array.from({ length }, (_, index) => index);
const writeModule = (name, size, call) =>
  `module ${name}\ncontains\n${range(size)
    .map((index) => `subroutine ${name}${index}\n${call(index)}\nend subroutine\n`)
    .join('')}end\n`;
const TEXT =
  writeModule('a', 2, (index) => `use b, only: b${index}\ncall b${index}`) + writeModule('b', 2, () => 'call far');
const listEdges = ({ edges }) => edges.map(({ from, to }) => `${from} > ${to}`);

test('a focus shows users and uses as far as its radius', () => {
  expect(listEdges(framePicture(graphOf(TEXT), { focus: 'b0' }))).toEqual(['a#a0 > b#b0', 'b#b0 > #far']);
  expect(listEdges(framePicture(graphOf(TEXT), { focus: 'a0' }))).toEqual(['a#a0 > b#b0']);
  expect(listEdges(framePicture(graphOf(TEXT), { focus: 'a0', radius: 2 }))).toHaveLength(2);
});

test('folding makes one node of each module that is not unfolded', () => {
  expect(listEdges(framePicture(graphOf(TEXT), { fold: true }))).toEqual(['a > b', 'b > #far']);
  expect(listEdges(framePicture(graphOf(TEXT), { fold: true, unfolded: ['a'] }))).toEqual([
    'a#a0 > b',
    'a#a1 > b',
    'b > #far',
  ]);
});

test('a large graph is first folded, or else focused on the entry point that reaches the most', () => {
  expect(chooseOverview(graphOf(TEXT), {})).toBeUndefined();
  expect(chooseOverview(graphOf(writeModule('a', 200, () => '')), {})).toEqual({ fold: true });
  const chain = graphOf(
    range(200)
      .map((index) => `subroutine s${index}\ncall s${index === 0 ? 199 : index + 1}\nend\n`)
      .join(''),
  );
  expect(chooseOverview(chain, {})).toEqual({ focus: '#s1', radius: 4 });
  expect(chooseOverview(chain, { fold: false })).toBeUndefined();
});

test.each(['a"];b[label="c', '<b>bold</b>', 'back\\N\\', '&lt;&nbsp;&', 'two\nlines', 'é 数', '%7', '{x|y}'])(
  'the file name %j stays text in SVG, and can be drawn in PDF',
  async (name) => {
    const { dot } = graphOf(
      { [name]: 'call s\nend', 'z.f90': 'subroutine s\nend' },
      { level: 'file', clusters: false },
    );
    const svg = await layOutAsSvg(dot);
    const entities = { lt: '<', gt: '>', quot: '"', amp: '&' };
    const texts = [...svg.matchAll(/<text[^>]*>([^<]*)</g)].map(([, text]) =>
      text.replace(/&(\w+);/g, (_, entity) => entities[entity]),
    );
    expect(texts).toEqual([name.replace('\n', '\\u000a'), 'z.f90']);
    expect(svg.replace(/<!--.*?-->/gs, '')).not.toMatch(/&(?!(lt|gt|quot|amp|#\d+);)/);
    expect(new TextDecoder().decode((await layOutAsPdf(dot)).slice(0, 5))).toBe('%PDF-');
  },
);

test('a graph too dense to lay out is stacked by depth', async () => {
  const calls = range(70).map((index) => `call leaf${index}\n`);
  const { dot } = graphOf(
    range(60)
      .map((index) => `subroutine s${index}\n${calls.join('')}end\n`)
      .join(''),
  );
  const columns = [...(await layOutAsSvg(dot)).matchAll(/<text[^>]* x="([^"]*)"/g)].map(([, x]) => x);
  expect([columns.length, new Set(columns).size]).toEqual([130, 2]);
});

test('a star in an operator is no wildcard, and many stars take no time', () => {
  expect(['m#operator(*)', 'm#operator(+)'].map(matchItems(['operator(*)']))).toEqual([true, false]);
  expect(matchItems([`${'*a'.repeat(40)}b`])('a'.repeat(63))).toBe(false);
  expect(['#ab', '#bb'].map(matchItems(['[!a]*']))).toEqual([false, true]);
});
