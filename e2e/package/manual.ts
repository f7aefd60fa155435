// What the generated pages of docs/ have in common.
import { format, resolveConfig } from 'prettier';
import { expect } from 'vitest';

export const code = (value) => `\`${JSON.stringify(value)}\``;
export const table = (rows) =>
  rows
    .toSpliced(
      1,
      0,
      rows[0].map(() => '---'),
    )
    .map((row) => `| ${row.join(' | ')} |`)
    .join('\n');

function listOptions(schema, prefix = '') {
  return Object.entries(schema.properties ?? {}).flatMap(([name, option]) => {
    const fallback = schema.required?.includes(name) ? 'required' : 'none';
    const choices = option.enum ? ` One of ${option.enum.map((choice) => `\`${choice}\``).join(', ')}.` : '';
    const row = [
      `\`${prefix}${name}\``,
      option.default === undefined ? fallback : code(option.default),
      (option.description ?? '') + choices,
    ];
    return [row, ...listOptions(option, `${prefix}${name}.`)];
  });
}

export function tabulateOptions(schema) {
  const options = listOptions(schema);
  return options.length > 0 && table([['option', 'default', 'meaning'], ...options]);
}

export async function expectPage(path, parts) {
  const text = parts.filter(Boolean).join('\n\n');
  await expect(await format(text, { ...(await resolveConfig(path)), filepath: path })).toMatchFileSnapshot(path);
}
