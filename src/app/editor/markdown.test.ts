import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import Markdown from 'react-markdown';
import { expect, test } from 'vitest';
import { toMarkdown } from './markdown.ts';

const render = (text) => renderToStaticMarkup(createElement(Markdown, {}, toMarkdown(text)));

test.each([
  ['`a(i) * b_1` reads *x* in [a_b](c).f90', '<code>a(i) * b_1</code> reads *x* in [a_b](c).f90'],
  ['`a\n\n[click](https://example.org)`', '<code>a [click](https://example.org)</code>'],
  ['title\n===\n\n- item', 'title === - item'],
  ['1. a ` alone', '1. a ` alone'],
])('%j stays text in a hover', (text, html) => {
  expect(render(text)).toBe(`<p>${html}</p>`);
});
