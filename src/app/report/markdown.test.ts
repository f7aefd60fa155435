import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import Markdown from 'react-markdown';
import { expect, test } from 'vitest';
import { engine } from '../../testing/engine.ts';
import { writeReport } from './markdown.ts';

const LINK = 'https://example.org/#v1.abc';
const report = (workspace, rest = {}) =>
  writeReport({ workspace, link: LINK, result: engine.transform(workspace), ...rest });

test('names, code and messages stay text when the report is rendered', () => {
  const hostile = '`` ![x](y) <img> **bold**\n\n# heading\n`````\n[link](z) `';
  const markdown = report(
    { files: [{ name: hostile, text: hostile }], pipeline: [{ step: hostile }] },
    { symptom: { kind: 'output', text: hostile } },
  );
  const html = renderToStaticMarkup(createElement(Markdown, {}, markdown));
  const outsideCode = html.replace(/<code.*?<\/code>/gs, '');
  expect(outsideCode).not.toMatch(/img|bold|heading|link\]|`/);
  expect(html.match(/(?<=<h3>).*?(?=<)/g)).toEqual([
    'What goes wrong',
    'What I expected',
    'Command',
    'Input',
    'Output',
    'Diagnostics',
  ]);
});

test('the output is given where it differs, and a long link is left out', () => {
  const files = [
    { name: 'a.f90', text: 'call trace\nend\n' },
    { name: 'b.f90', text: 'subroutine b\nend\n' },
  ];
  const markdown = report(
    { files, pipeline: [{ step: 'remove-calls', options: { names: ['trace'] } }] },
    { link: LINK.padEnd(40_000, 'x') },
  );
  expect(markdown).toContain('### Output\n\nFile `a.f90`:\n\n```fortran\nend\n```\n\nThe other files are unchanged.');
  expect(markdown).toContain('remove-calls: 1 rewritten, 0 skipped');
  expect(markdown).toContain('see the attached `refort-workspace.json`');
  expect(markdown).not.toContain(LINK);
});

test('the command for a lint problem holds no character that a terminal acts on', () => {
  const markdown = report(
    { files: [{ name: 'a.f90', text: "! it's \u009b" }] },
    { symptom: { kind: 'problem', text: 'x' } },
  );
  expect(markdown).toContain(`"text":"! it'\\''s \\u009b"}]}' |\n  refort lint -\n`);
});

test('a run that gave no result can be reported', () => {
  expect(report({ files: [] }, { result: 'The engine stopped.' })).toContain('```text\nThe engine stopped.\n```');
});
