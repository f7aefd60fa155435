import { expect, test } from 'vitest';
import { z } from 'zod';
import { readField } from './field-model.ts';
import { readValue, summariseOptions } from './field-text.ts';

const fieldOf = (schema) => readField(z.toJSONSchema(schema, { io: 'input' }));

test.each([
  [z.boolean().default(true), { kind: 'boolean', defaultValue: true }],
  [z.int().positive(), { kind: 'number', isInteger: true, minimum: 1, maximum: undefined }],
  [z.string().describe('A name.'), { kind: 'string', description: 'A name.' }],
  [z.enum(['a', 'b']), { kind: 'choice', choices: ['a', 'b'] }],
  [z.union([z.literal(1), z.literal('a')]), { kind: 'choice', choices: [1, 'a'] }],
  [z.array(z.string()), { kind: 'list' }],
  [z.union([z.string(), z.array(z.string())]), { kind: 'list' }],
  [z.partialRecord(z.enum(['do', 'if']), z.int()), { kind: 'map', keys: ['do', 'if'], values: { kind: 'number' } }],
  [z.tuple([z.string(), z.int()]), { kind: 'tuple', items: [{ kind: 'string' }, { kind: 'number' }] }],
  [z.array(z.object({})), { kind: 'json' }],
])('reads schema %# as its control', (schema, expected) => {
  expect(fieldOf(schema)).toMatchObject(expected);
});

test('a member is required only where it has no default', () => {
  const { members } = fieldOf(z.object({ a: z.string(), b: z.string().default('x'), c: z.string().optional() }));
  expect(members.map(({ field }) => field.isRequired)).toEqual([true, false, false]);
});

test('splits a list at commas and blanks, but not inside parentheses', () => {
  const list = fieldOf(z.array(z.string()));
  expect(readValue(list, 'a,b  cfg(1, 2)%debug, ')).toEqual({ value: ['a', 'b', 'cfg(1, 2)%debug'] });
  expect(readValue(list, ' , ')).toEqual({ value: undefined });
});

test('says what is wrong with a number', () => {
  const width = fieldOf(z.int().min(30).max(200));
  expect(['8', '3.5', 'x', '999', '80', ''].map((text) => readValue(width, text))).toEqual([
    { fault: 'Give 30 or more.' },
    { fault: 'Give a whole number.' },
    { fault: 'Give a whole number.' },
    { fault: 'Give 200 or less.' },
    { value: 80 },
    { value: undefined },
  ]);
});

test('summarises options on one line', () => {
  expect(summariseOptions({ names: ['a', 'b'], simplify: true, map: { x: 'y' } })).toBe(
    'names: a, b · simplify · map: x → y',
  );
});
