// The reference in docs/handles.md is made from the interfaces. `npm run docs` writes it.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { expect, test } from 'vitest';
import { INTERFACES } from '../../src/app/plugins/api-index.ts';
import { MEMBER_NAMES } from '../../src/plugins/member-names.ts';
import { ROOT } from './support.ts';

const PATH = join(ROOT, 'docs/handles.md');
const HEADING = '## Reference\n';

const code = (text) => `\`${text.replaceAll('|', '\\|')}\``;

function describeMember({ name, parameters, type, summary }) {
  const names = parameters?.replace(/<.*>/, '').match(/\w+\??(?=:)/g) ?? [];
  const gives =
    type === 'void' ? '' : code(type.replace(/HandleOf<Kind>|Found/, 'NodeHandle').replace(/^readonly (.*)/, '$1'));
  return `| ${code(parameters ? `${name}(${names.join(', ')})` : name)} | ${gives.length > 60 ? '' : gives} | ${summary} |`;
}

function describeInterface({ name, summary, base, members }) {
  const inherited = base ? ` It has the members of [${base}](#${base.toLowerCase()}) too.` : '';
  const rows = ['| member | gives | meaning |', '| - | - | - |', ...members.map(describeMember)];
  return `### ${name}\n\n${summary}${inherited}\n\n${rows.join('\n')}`;
}

test('docs/handles.md is up to date', async () => {
  const [guide] = readFileSync(PATH, 'utf8').split(HEADING);
  const text = [guide + HEADING, ...INTERFACES.map(describeInterface)].join('\n\n');
  await expect(await format(text, { ...(await resolveConfig(PATH)), filepath: PATH })).toMatchFileSnapshot(PATH);
});

test('a plugin reaches just the members that the manual lists', () => {
  const handles = INTERFACES.filter(({ name }) => name.endsWith('Handle'));
  const listed = handles.flatMap(({ members }) => members.map(({ name }) => name));
  expect(MEMBER_NAMES).toEqual(new Set([...listed, 'toString', 'toJSON']));
});
