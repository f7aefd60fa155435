import { describe, expect, it } from 'vitest';
import { findAll, positionOf } from '../../ir/walk.ts';
import { parseProgram, type Sources } from '../../testing/parse.ts';
import { analyse } from '../analysis.ts';
import { symbolOf } from '../resolve.ts';
import { referencesTo } from './references.ts';
import { isImportUsed, isUsed } from './unused.ts';

async function findSymbol(sources: Sources, name: string) {
  const analysis = analyse(await parseProgram(sources));
  const first = findAll(analysis.program, 'name').find((node) => node.name === name);
  if (!first) throw new Error(`No ${name}`);
  return symbolOf(analysis, first);
}

async function listReferences(sources: Sources, name: string) {
  const references = referencesTo(await findSymbol(sources, name));
  return references.map(({ node, role }) => `${positionOf(node)?.file}:${positionOf(node)?.line} ${role}`);
}

describe('referencesTo', () => {
  it('finds keywords in other files, but no component', async () => {
    const sources = {
      'a.f90': 'module m\ncontains\nsubroutine s(n)\nprint *, n\nend subroutine\nend module',
      'b.f90': 'use m\ncall s(n=p%n)\nend',
    };
    expect(await listReferences(sources, 'n')).toEqual(['a.f90:3 declaration', 'a.f90:4 use', 'b.f90:2 keyword']);
  });

  it('reads included files, directives and macros in the scope that holds them', async () => {
    const sources = {
      'a.F90': '#define TWICE (2*n)\ninteger n\n!$omp parallel private(n)\n#include "b.h"\nk = TWICE\nend',
      'b.h': 'n = 1',
    };
    const expected = ['a.F90:2 declaration', 'a.F90:3 use', 'b.h:1 use', 'a.F90:5 macro-body'];
    expect(await listReferences(sources, 'n')).toEqual(expected);
  });

  it('sees past a local that only some builds declare', async () => {
    const text = 'integer n\ncontains\nsubroutine s\n#ifdef A\nreal n\n#endif\nn = 1\nend subroutine\nend';
    expect(await listReferences(text, 'n')).toContain('test.F90:7 use');
  });
});

describe('isUsed', () => {
  it.each([
    ['integer n\ndimension n(3)\nend', 'no'],
    ['integer n\nprint *, [(1, n = 1, 3)]\nend', 'yes'],
    ['integer n\n#include "absent.h"\nend', 'unknown'],
    ['integer n\n#include "absent.intfb.h"\nend', 'no'],
  ])('answers for %j', async (text, answer) => {
    expect(isUsed(await findSymbol(text, 'n')).answer).toBe(answer);
  });
});

it('tells which imports are needed', async () => {
  const text = 'use m, only: a, b => c, c, operator(.x.), operator(+)\nprint *, b .x. 1_a, 1 + 2\nend';
  const analysis = analyse(await parseProgram(text));
  const answers = findAll(analysis.program, 'use-item').map(
    (item) => isImportUsed(item, analysis.scopeOf(item)).answer,
  );
  expect(answers).toEqual(['yes', 'yes', 'no', 'yes', 'no']);
});
