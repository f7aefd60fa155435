import { expect, test } from 'vitest';
import { buildPipelineEntry } from './step-options.ts';

const properties = {
  statement: { type: 'string' },
  names: { type: 'array', items: { type: 'string' } },
  map: { type: 'object', additionalProperties: { type: 'string' } },
  factor: { type: 'integer' },
  simplify: { type: 'boolean' },
};

test.each([
  [['statement=print *, [1]', 'factor=4', 'simplify=true'], { statement: 'print *, [1]', factor: 4, simplify: true }],
  [['names=a, true', 'names=[c]'], { names: ['a', 'true', 'c'] }],
  [['map={a: b}', 'map.c=true'], { map: { a: 'b', c: 'true' } }],
  [['factor=many', 'unknown.deep=2'], { factor: 'many', unknown: { deep: 2 } }],
])('reads %j by the schema', (settings, options) => {
  const flags = { id: 'step', options: settings.map((setting) => setting.split('=')), routines: [] };
  expect(buildPipelineEntry(flags, { options: { properties } })).toEqual({ step: 'step', options });
});
