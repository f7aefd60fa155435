import { z } from 'zod';
import type { Analysis } from '../../analysis/analysis.ts';
import { resolveCall, soleCalleeOf } from '../../analysis/calls.ts';
import { mentionsOfMacro, visibleMacros } from '../../analysis/macros.ts';
import { memoise } from '../../analysis/memo.ts';
import { targetOfBinding } from '../../analysis/procedures.ts';
import { keyOf, unitName } from '../../ir/kinds.ts';
import type { Call, Unit } from '../../ir/nodes.ts';
import { findAll, findInUnit } from '../../ir/walk.ts';
import { quote } from '../../print/print-node.ts';
import { defineStep, type StepContext } from '../step.ts';
import { removeActions } from '../support/remove-statement.ts';
import { simplifyAround, simplifyOption } from '../support/simplify/simplify.ts';
import { listSpellings, normaliseName } from './designator-names.ts';

const EXAMPLE = `module timers
  implicit none
contains
  subroutine tick(stamp)
    real, intent(out) :: stamp
    call cpu_time(stamp)
  end subroutine tick
end module timers

program squares
  use timers, only: tick
  implicit none
  real :: stamp
  integer :: i, total = 0
  call tick(stamp)
  do i = 1, 4
    if (i == 2) call tick(stamp)
    total = total + i**2
  end do
  print *, total
end program squares
`;

export const removeCalls = defineStep({
  id: 'remove-calls',
  group: 'statements',
  summary: 'Removes the calls to some subroutines.',
  why:
    'Timers, tracing and budget checks clutter a kernel, and often cannot run on a GPU. Each call goes with its ' +
    'arguments, whatever they do. A label that is jumped to stays, and so does a condition with a side effect.',
  changesBehaviour: true,
  options: {
    names: z
      .array(z.string().min(1))
      .describe(
        'The subroutines, also where a USE renames them. `log%flush` is a call through one object, `%flush` through any.',
      ),
    simplify: simplifyOption,
  },
  example: { text: EXAMPLE, options: { names: ['tick'], simplify: true } },
  runOnProgram({ names, simplify }, context) {
    const wanted = new Set(names.map(normaliseName));
    const found = new Set<string>();
    simplifyAround(context, simplify, () => {
      for (const unit of context.units) {
        reportMacros(context, unit, wanted);
        removeActions(context, unit, (action) => {
          const matches =
            action.kind === 'call' ? listCallNames(context.analysis, action).filter((name) => wanted.has(name)) : [];
          for (const name of matches) found.add(name);
          return matches.length > 0;
        });
      }
    });
    for (const name of names) {
      if (!found.has(normaliseName(name))) context.warn(undefined, `remove-calls found no call to \`${name}\`.`);
    }
  },
});

const procedureNamesOf = memoise(({ program }: Analysis) => new Set(findAll(program, 'unit').map(unitName)));

/** All the names under which a call can be asked for. */
function listCallNames(analysis: Analysis, call: Call): string[] {
  const scope = analysis.scopeOf(call);
  const { callee } = call;
  const symbol = soleCalleeOf(resolveCall(call, scope))?.symbol;
  const specific = symbol?.category === 'binding' ? targetOfBinding(symbol) : symbol;
  const names = [...listSpellings(callee, scope), ...(specific?.category === 'procedure' ? [specific.key] : [])];
  if (callee.kind !== 'component') return names;
  // Where a subroutine has the binding's name, that name means the subroutine.
  const binding = keyOf(callee.member);
  return [...names, `%${binding}`, ...(specific && procedureNamesOf(analysis).has(binding) ? [] : [binding])];
}

function reportMacros(context: StepContext, unit: Unit, wanted: ReadonlySet<string>): void {
  const macros = visibleMacros(context.analysis.scopeOf(unit));
  for (const macro of macros.size > 0 ? findInUnit(unit, 'macro') : []) {
    const name = mentionsOfMacro(macro.name.name, macros).find((word) => wanted.has(word.toLowerCase()));
    if (name)
      context.skip(macro, `${quote(macro)} is a macro that mentions \`${name}\`. Turn on preprocessing to expand it.`);
  }
}
