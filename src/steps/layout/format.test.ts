import { describe, expect, it } from 'vitest';
import { engine, runStep } from '../../testing/engine.ts';

const format = (sources, options, entry) => runStep(sources, { step: 'format', options, ...entry });

describe('format', () => {
  const text = 'Module m\nContains\nsubroutine s(a)\n\n\nDO i=1,2;if(a.Gt.1)Exit\nendDo\nend subroutine\nend\n';

  it('indents by nesting, and keeps each keyword in its case', () => {
    expect(format(text).text).toBe(
      'Module m\nContains\n  subroutine s(a)\n\n    DO i = 1, 2\n      if (a .Gt. 1) Exit\n    end Do\n  end subroutine\nend\n',
    );
  });

  it('takes each option', () => {
    const options = {
      indent: 4,
      indentChar: 'tab',
      indentOverrides: { MODULE: 0, do: 2 },
      keywordCase: 'upper',
      collapseBlankLines: false,
    };
    expect(format(text, options).text).toBe(
      'MODULE m\nCONTAINS\nSUBROUTINE s(a)\n\n\n\tDO i = 1, 2\n\t  IF (a .GT. 1) EXIT\n\tEND DO\nEND SUBROUTINE\nEND\n',
    );
  });

  it('changes the case of logical constants and OpenMP clauses, but not of a keyword that is a macro', () => {
    expect(
      format('#define real double precision\nreal x\n!$omp parallel if(.true.)\n', { keywordCase: 'upper' }).text,
    ).toBe('#define real double precision\nreal x\n!$OMP PARALLEL IF(.TRUE.)\n');
  });

  it('names the constructs that can have their own indentation', () => {
    const pipeline = [{ step: 'format', options: { indentOverrides: { lop: 1 } } }];
    expect(engine.transform({ files: [], pipeline }).steps[0].failure).toContain('its keys are program, module');
  });

  it('sorts each run of imports apart, with their comments', () => {
    const uses = 'use b, only: y, X ! B\nuse a\n! apart\nuse d\nuse c, only: q, & ! Q\n p\nend\n';
    expect(format(uses, { sortImports: true }).text).toBe(
      'use a\nuse b, only: X, y ! B\n! apart\nuse c, only: q, & ! Q\n  & p\nuse d\nend\n',
    );
  });

  it('breaks outer lists before inner ones', () => {
    expect(format('call solve(first(i, j), second(i, j), third(i, j))\n', { width: 40 }).text).toBe(
      'call solve(first(i, j), second(i, j), &\n  & third(i, j))\n',
    );
  });

  it('breaks at a blank rather than inside a designator', () => {
    expect(format('result_of_it = state%column%temperature\n', { width: 34 }).text).toBe(
      'result_of_it = &\n  & state%column%temperature\n',
    );
  });

  it('joins a doubled quote that a break cuts, as gfortran does', () => {
    expect(format("1 format ('it'&\n  's')\n").text).toBe("1 format ('it''s')\n");
  });

  it('never breaks a macro call, which the preprocessor must find on one line', () => {
    const { text: result } = format('#define TWICE(a, b) a + b\nx = TWICE(a_long_first_name, a_long_second_name)\n', {
      width: 30,
    });
    expect(result).toContain('& TWICE(a_long_first_name, a_long_second_name)\n');
  });

  it('does not let a fixed-form comment turn into a directive', () => {
    expect(format({ 'x.f': '      !$omp barrier\nC$ 5 dollars\n      X = 1\n' }).text).toBe(
      '! $omp barrier\n! $ 5 dollars\nX = 1\n',
    );
  });

  it('carries on a fixed-form statement that only some builds continue', () => {
    expect(format({ 'x.F': '      X = 1\n#ifdef A\n     & + 2\n#endif\n' }).files).toEqual([
      { name: 'x.F90', text: 'X = 1 &\n#ifdef A\n  & + 2 &\n#endif\n& ;\n' },
    ]);
  });

  it('copies a cut statement whose readings would print differently', () => {
    const text = 'data a/1/ &\n#ifdef B\n b/2/ &\n#endif\n , c/3/\n';
    const pipeline = [{ step: 'rename-variables', options: { map: { b: 'bb' } } }, { step: 'format' }];
    expect(runStep(text, pipeline).text.replace(/[ ,&]/g, '')).toBe('dataa/1/\n#ifdefB\nbb/2/\n#endif\nc/3/\n');
  });

  it('converts an included file too, under its own name, and warns of one that is missing', () => {
    const { files, diagnostics } = format({
      'x.f': "      INCLUDE 'c.f'\n      INCLUDE 'd.h'\n      END\n",
      'c.f': '      REALA\n',
    });
    expect(files).toEqual([
      { name: 'x.f90', text: "INCLUDE 'c.f'\nINCLUDE 'd.h'\nEND\n" },
      { name: 'c.f', text: 'REAL A\n' },
    ]);
    expect(diagnostics.at(-1).message).toContain('`d.h` will now be read in free form');
  });

  it('leaves the routines that it was not given, and then the source form', () => {
    const routine = (name) => `      SUBROUTINE ${name}\n      X=1\n      END\n`;
    expect(format({ 'x.f': routine('A') + routine('B') }, {}, { routines: ['b'] }).files).toEqual([
      { name: 'x.f', text: `${routine('A')}      SUBROUTINE B\n        X = 1\n      END\n` },
    ]);
  });
});
