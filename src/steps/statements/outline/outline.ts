import type { FortranSymbol } from '../../../analysis/symbol.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findFirst, findInUnit } from '../../../ir/walk.ts';
import { defineStep, type StepContext } from '../../step.ts';
import { declines } from '../../support/obstacles.ts';
import { placeKeyOf } from '../../support/place-key.ts';
import { Refusal } from '../../support/refusal.ts';
import { removeVariables } from '../../support/remove-names.ts';
import { extractRegion } from './extract.ts';
import { checkRegion, opensRegion, readRegion } from './regions.ts';

const EXAMPLE = `module columns
  implicit none
contains
  subroutine warm(n, heat, rate)
    integer, intent(in) :: n
    real, intent(inout) :: heat(n)
    real, intent(in) :: rate
    real :: gain
    integer :: k
    !$loki outline name(add_heat)
    gain = 0.0
    do k = 1, n
      heat(k) = heat(k) + k * rate
      gain = gain + k * rate
    end do
    !$loki end outline
    print *, gain
  end subroutine warm
end module columns

program forecast
  use columns
  implicit none
  real :: heat(3) = [280.0, 275.0, 268.0]
  call warm(3, heat, 0.5)
  print *, heat
end program forecast
`;

export const outline = defineStep({
  id: 'outline',
  group: 'statements',
  summary: 'Turns each region from `!$loki outline` to `!$loki end outline` into a subroutine.',
  why:
    'A part of a long routine can then be named, tested or moved to a device on its own. What the region reads comes ' +
    'in, what is read after it goes out, and the rest becomes local. The pragma takes `name(x)`, and `in(a, b)`, ' +
    '`out(c)` and `inout(d)` to set intents. The subroutine stands beside a module procedure, with the constants and ' +
    'imports that it needs, or else is contained in the routine. A jump out of the region comes back as a number, ' +
    'which the caller acts on.',
  options: {},
  example: { text: EXAMPLE },
  runOnProgram(_, context) {
    const declined = new Set<string>();
    // From the inside out, so that an outer region holds just the call of an inner one.
    while (outlineInnermost(context, declined)) context.commit();
  },
});

/** Says whether there was a region to deal with. */
function outlineInnermost(context: StepContext, declined: Set<string>): boolean {
  const isWaiting = (node: ir.Node): boolean => opensRegion(node) && !declined.has(placeKeyOf(node));
  const unneeded: FortranSymbol[] = [];
  let hasMet = false;
  for (const unit of context.units) {
    for (const opener of findInUnit(unit, 'directive').filter(isWaiting)) {
      hasMet = true;
      try {
        const region = readRegion(context.analysis, opener, unit);
        if (findFirst(region.items, isWaiting)) continue;
        checkRegion(region);
        unneeded.push(...extractRegion(context, region));
        context.countApplied();
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        declines(context, opener, error.obstacle);
        declined.add(placeKeyOf(opener));
      }
    }
  }
  removeVariables(context, unneeded);
  return hasMet;
}
