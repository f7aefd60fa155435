import { keyOf } from '../../../ir/kinds.ts';
import { findInUnit } from '../../../ir/walk.ts';
import { defineRule } from '../../rule.ts';

export const mplCdstring = defineRule({
  id: 'MplCdstringRule',
  presets: ['ifs'],
  code: '3.12',
  severity: 'error',
  summary: 'A call of an `MPL_` routine passes `CDSTRING=`.',
  why: 'The message-passing layer prints that text when it fails, which tells who called it.',
  options: {},
  example: {
    text: `subroutine wait_for_all()
  use mpl_module, only: mpl_barrier
  call mpl_barrier()
end subroutine wait_for_all
`,
  },
  check(unit, _options, { report }) {
    for (const call of findInUnit(unit, 'call')) {
      const { callee, args } = call;
      if (callee.kind !== 'name' || !keyOf(callee).startsWith('mpl_')) continue;
      if (args.some((argument) => argument.kind === 'keyword-argument' && keyOf(argument.keyword) === 'cdstring'))
        continue;
      report(call, `The call of \`${callee.name}\` does not pass \`CDSTRING=\`.`);
    }
  },
});
