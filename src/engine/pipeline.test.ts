import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import * as build from '../ir/build.ts';
import { findInUnit } from '../ir/walk.ts';
import { defineStep } from '../steps/step.ts';
import { grammarBytes } from '../testing/parse.ts';
import { loadEngine } from './engine.ts';

const described = { group: 'statements', summary: '', why: '', example: { text: '' } };
const step = (id, run, options = {}) => defineStep({ ...described, id, options, run });
const forEach = (id, kind, edit, options) =>
  step(id, (unit, given, context) => findInUnit(unit, kind).forEach((node) => edit(node, context, given)), options);

const engine = await loadEngine({ grammar: grammarBytes }, [
  forEach(
    'set',
    'assignment',
    (node, context, { value }) => {
      context.replace(node.value, build.integer(value));
      context.countApplied();
    },
    { value: z.int() },
  ),
  forEach('throw', 'assignment', (node, context) => {
    context.remove(node);
    context.commit();
    throw new Error('out of ideas');
  }),
  forEach('undeclare', 'declaration', (node, context) => context.remove(node)),
  forEach('redeclare', 'declaration', (node, context) => context.insertAfter(node, [node])),
  forEach('stray-jump', 'assignment', (node, context) =>
    context.replace(node, { kind: 'goto', target: build.label(9) }),
  ),
  forEach('stray-exit', 'assignment', (node, context) => context.replace(node, { kind: 'exit' })),
  forEach('stray-end', 'assignment', (node, context) => context.replace(node, build.end('do'))),
  forEach('bad-target', 'assignment', (node, context) => context.replace(node.target, build.integer(1))),
  forEach('decline', 'assignment', (node, context) => {
    if (!context.assume(node, 'Taken as harmless.')) context.skip(node, 'Not sure.', { trustWouldHelp: true });
  }),
]);

const text = 'subroutine a\n  implicit none\n  integer :: i\n  i = 1\nend\nsubroutine b\n  j = 2\nend\n';
const run = (...pipeline) => engine.transform({ files: [{ name: 'x.f90', text }], pipeline });
const set = { step: 'set', options: { value: 7 } };

describe('the pipeline', () => {
  it('counts places, and limits a step to its routines', () => {
    const { files, steps } = run({ ...set, routines: ['B'] });
    expect(files[0].text).toBe(text.replace('j = 2', 'j = 7'));
    expect(steps).toEqual([{ step: 'set', status: 'ran', applied: 1, skipped: [] }]);
  });

  it('warns of a routine that does not exist', () => {
    expect(run({ ...set, routines: ['c'] }).diagnostics[0].message).toContain('`c`, which the workspace does not');
  });

  it('keeps a disabled step in the report without running it', () => {
    const { files, steps } = run({ ...set, enabled: false });
    expect([files[0].text, steps[0].status]).toEqual([text, 'disabled']);
  });

  it.each([
    ['throw', 'out of ideas'],
    ['undeclare', '`i` is no longer declared'],
    ['redeclare', '`i` is declared twice'],
    ['stray-jump', 'no statement has the label 9'],
    ['stray-exit', '`exit` stands outside its construct'],
    ['stray-end', '`end do` stands alone'],
    ['bad-target', '`1 = 1` does not read back'],
  ])('rolls %s back and runs the rest', (id, cause) => {
    const { files, steps, diagnostics } = run({ step: id }, set);
    expect(files[0].text).toBe(text.replace(/= \d/g, '= 7'));
    expect(steps.map(({ status }) => status)).toEqual(['failed', 'ran']);
    expect(diagnostics).toMatchObject([{ severity: 'error', message: expect.stringContaining(cause) }]);
    expect(diagnostics[0].message).toContain(`\`${id}\` was rolled back`);
  });

  it.each([
    [{ step: 'sett' }, 'There is no step `sett`. Did you mean `set`?'],
    [{ step: 'set', options: { value: 1, valeu: 2 } }, 'no option `valeu`. Did you mean `value`?'],
    [{ step: 'set' }, '`value`: expected number, but it is missing.'],
  ])('names what is wrong with %j', (entry, message) => {
    expect(run(entry).steps[0]).toMatchObject({ isMisconfigured: true, failure: expect.stringContaining(message) });
  });

  it("blames itself for a rollback only where the user's code is sound", () => {
    const failureOn = (source) =>
      engine.transform({ files: [{ name: 'x.f90', text: source }], pipeline: [{ step: 'stray-end' }] }).steps[0]
        .failure;
    expect(failureOn('i = 1\n')).toContain('This is a bug in Refort.');
    expect(failureOn('do\ni = 1\n')).toContain('mend that first');
  });

  it('turns a doubt into a warning under trust', () => {
    expect(run({ step: 'decline', routines: ['a'] }).steps[0].skipped).toEqual([
      { file: 'x.f90', line: 4, column: 3, reason: 'Not sure.', trustWouldHelp: true },
    ]);
    expect(run({ step: 'decline', routines: ['a'], trust: true }).diagnostics).toEqual([
      { file: 'x.f90', line: 4, column: 3, severity: 'warning', message: 'Taken as harmless.' },
    ]);
  });

  it('is not misled by a caller who changes a workspace or a result in place', () => {
    const workspace = { files: [{ name: 'x.f90', text: 'i = 1\n' }], pipeline: [structuredClone(set)] };
    engine.transform(workspace).steps[0].applied = 99;
    expect(engine.transform(workspace).steps[0].applied).toBe(1);
    workspace.files[0].text = 'k = 1\n';
    workspace.pipeline[0].options.value = 8;
    expect(engine.transform(workspace).files[0].text).toBe('k = 8\n');
  });
});
