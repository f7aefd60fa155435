import { describe, expect, it } from 'vitest';
import { printFile } from '../print/print-file.ts';
import { parseProgram } from '../testing/parse.ts';
import * as build from './build.ts';
import { Edits } from './edits.ts';
import { findAll } from './walk.ts';

async function edit(text, kind, replace, { name = 'x.f90', keepIndentation = false } = {}) {
  const [file] = (await parseProgram({ [name]: text })).files;
  const edits = new Edits();
  for (const node of findAll(file, kind)) {
    const replacement = replace(node);
    if (replacement) Object.assign(edits.for(node), { replacement: [replacement].flat(), keepIndentation });
  }
  return printFile(edits.applyTo(file)).text;
}

const twoCalls = () => [build.call('a', []), build.call('b', [])];
const inLoop = (node) => build.doLoop(build.loopControl(build.name('i'), build.integer(1), build.name('n')), [node]);

describe('a replaced statement', () => {
  it('hands down its label, comment and indentation', async () => {
    expect(await edit('    go to 5\n5   call x ! why\n', 'call', twoCalls)).toBe(
      '    go to 5\n5   call a\n    call b ! why\n',
    );
  });

  it('leaves a label that is jumped to, and takes along one that is not', async () => {
    expect(await edit('   go to 5\n5  call x\n6  call y\n', 'call', () => [])).toBe('   go to 5\n5  continue\n');
  });

  it('hands down `!$`', async () => {
    expect(await edit('  i = 1\n  !$ call x\n', 'call', twoCalls)).toBe('  i = 1\n  !$ call a\n  !$ call b\n');
  });

  it('moves its label to the loop that now holds it', async () => {
    expect(await edit('   GO TO 5\n5  X(I) = 1\n', 'assignment', inLoop)).toBe(
      '   GO TO 5\n5  DO i = 1, n\n     X(I) = 1\n   END DO\n',
    );
  });

  it('turns a one-line IF into a construct', async () => {
    expect(await edit('  if(p) call x ! c\n', 'call', twoCalls)).toBe(
      '  if(p) then ! c\n    call a\n    call b\n  end if\n',
    );
  });

  it('gives the loops that ended on it an END DO', async () => {
    const text = '      do 10 j = 1, 2\n      do 10 i = 1, 2\n   10 call x\n';
    expect(await edit(text, 'call', twoCalls, { name: 'x.f' })).toBe(
      '      do j = 1, 2\n      do i = 1, 2\n      call a\n      call b\n      end do\n      end do\n',
    );
    expect(await edit(text, 'call', () => [], { name: 'x.f' })).toBe(text.replace('call x', 'continue'));
  });

  it('leaves its neighbours on the line whole', async () => {
    expect(await edit('  a=1; call x; b = 2 ! c\n', 'call', () => [])).toBe('  a=1\n  b = 2 ! c\n');
  });

  it('may not be rebuilt where preprocessor lines cut it', async () => {
    await expect(edit('call x(a &\n#ifdef B\n, b &\n#endif\n)\n', 'call', twoCalls)).rejects.toThrow('line 1');
  });
});

describe('a construct replaced by its body', () => {
  const text = 'do\n  block ! opens\n    ! note\n    if (p) then\n      go to 3\n    end if\n3 end block\nend do\n';

  it('indents the body anew, and keeps its own comment and END label', async () => {
    expect(await edit(text, 'block', ({ body }) => body)).toBe(
      'do\n  ! opens\n  ! note\n  if (p) then\n    go to 3\n  end if\n3 continue\nend do\n',
    );
  });

  it('can leave the body where it is', async () => {
    expect(await edit(text, 'block', ({ body }) => body, { keepIndentation: true })).toBe(
      'do\n  ! opens\n    ! note\n    if (p) then\n      go to 3\n    end if\n3 continue\nend do\n',
    );
  });
});

it('copies a node that a step puts in two places', async () => {
  const [file] = (await parseProgram('x = y\n')).files;
  const [{ value }] = findAll(file, 'assignment');
  const edits = new Edits();
  edits.for(value).replacement = [build.binary(value, '*', value)];
  expect(new Set(findAll(edits.applyTo(file), 'name')).size).toBe(3);
});
