import { expect, test } from 'vitest';
import { engine, runStep } from '../testing/engine.ts';
import { toFiles } from '../testing/parse.ts';

const TEXT = `module m
contains
subroutine top
call trace('top')
call mid
end subroutine
subroutine mid
call trace('mid')
call inner
contains
subroutine inner
call trace('inner')
end subroutine
end subroutine
subroutine aside
call trace('aside')
end subroutine
end module
`;
const REMOVE = { step: 'remove-calls', options: { names: ['trace'] } };
const listKept = (entry, graph) =>
  [...runStep(TEXT, entry, { graph }).text.matchAll(/'(\w+)'/g)].map(([, name]) => name);

test('no step touches what is ignored, also when only the graph options change between runs', () => {
  expect(listKept(REMOVE, { ignore: ['mid'] })).toEqual(['mid', 'inner']);
  expect(listKept(REMOVE, { ignore: ['inner', 'a*'] })).toEqual(['inner', 'aside']);
  expect(listKept(REMOVE, { seeds: ['mid'], block: ['top'] })).toEqual([]);
});

test('a step can be limited to what the seeds reach', () => {
  const limited = { ...REMOVE, reachedOnly: true };
  expect(listKept(limited, { seeds: ['top'] })).toEqual(['aside']);
  expect(listKept(limited, { seeds: ['mid'] })).toEqual(['top', 'aside']);
  expect(listKept(limited, { seeds: ['top'], block: ['mid'] })).toEqual(['mid', 'inner', 'aside']);
});

test('a limited step warns where the seeds give it no limit, or nothing to do', () => {
  const warn = (graph) => runStep(TEXT, { ...REMOVE, reachedOnly: true }, { graph }).diagnostics[0].message;
  expect(warn({})).toContain('The graph has no seeds');
  expect(warn({ seeds: ['nowhere'] })).toContain('The seed `nowhere` names nothing');
});

test('formatting a module leaves an ignored procedure as it is', () => {
  const { text } = runStep(TEXT, 'format', { graph: { ignore: ['aside'] } });
  expect(text).toContain("\nsubroutine aside\ncall trace('aside')\nend subroutine\n");
  expect(text).toContain("  call trace('top')");
});

test('a step that would have to change an ignored unit changes nothing', () => {
  const files = toFiles('module m\ninteger :: n\nend\nsubroutine s\nuse m\nn = 1\nend\n');
  const pipeline = [{ step: 'rename-variables', options: { map: { n: 'count' } } }];
  const result = engine.transform({ files, pipeline, graph: { ignore: ['s'] } });
  expect(result.files).toEqual(files);
  expect(JSON.stringify(result.steps)).toContain('`#s`');
});
