import { z } from 'zod';
import type { Unit } from '../../../ir/nodes.ts';
import { printNode } from '../../../print/print-node.ts';
import { defineStep, type StepContext } from '../../step.ts';
import { declines } from '../../support/obstacles.ts';
import { declareIndex, expandArraySyntax } from './array-syntax.ts';
import { ColumnLoops } from './column-loops.ts';
import { findDemotions } from './demote.ts';
import { DeviceCode } from './device.ts';
import { annotateDrivers } from './drivers.ts';
import { horizontalOption, listHorizontalLoops, readHorizontal, type Horizontal } from './horizontal.ts';
import { findSections } from './sections.ts';
import { surveyProgram, whyLeftAlone, type Survey } from './survey.ts';
import { writeKernel, type KernelPlan } from './write-kernel.ts';

const EXAMPLE = `module snowfall
  implicit none
contains
  subroutine settle(kidia, kfdia, klon, klev, psnow)
    integer, intent(in) :: kidia, kfdia, klon, klev
    real, intent(inout) :: psnow(klon, klev)
    real :: zfallen(klon)
    integer :: jl, jk
    zfallen(:) = 0.0
    do jk = 1, klev
      do jl = kidia, kfdia
        psnow(jl, jk) = psnow(jl, jk) + zfallen(jl)
      end do
      do jl = kidia, kfdia
        zfallen(jl) = 0.25 * psnow(jl, jk)
        psnow(jl, jk) = psnow(jl, jk) - zfallen(jl)
      end do
    end do
  end subroutine settle
end module snowfall

program winter
  use snowfall
  implicit none
  real :: snow(4, 3, 2)
  integer :: ibl
  snow = 8.0
  do ibl = 1, 2
    call settle(1, 5 - ibl, 4, 3, snow(:, :, ibl))
  end do
  print *, snow(:, 3, :)
end program winter
`;

export const singleColumn = defineStep({
  id: 'single-column',
  group: 'loops',
  summary: "Pulls a kernel's horizontal loops into one outer loop, for a GPU.",
  why: 'Physics code for CPUs has the columns innermost. A GPU wants a thread for each column that runs through all levels, with temporaries of its own. A kernel is a procedure with loops over the horizontal index and bounds. Its local arrays lose the horizontal dimension, and statements outside those loops still take effect once a call. A nested kernel call, `!$loki separator` or a dependence between columns ends the loop, and a new one starts after it. Routines with `!$loki routine seq`, OpenACC or OpenMP stay as they are. Where an IF or SELECT CASE picks among numbered schemes and has no default, the number is taken to be a listed one, with a warning.',
  options: {
    horizontal: horizontalOption.prefault({}).describe("The horizontal dimension, in the kernel's names."),
    directive: z
      .enum(['openacc', 'none'])
      .default('openacc')
      .describe(
        'With `openacc`, kernels become vector routines, and driver loops (those around a call of a kernel, or under `!$loki driver-loop`) gang loops where their blocks are independent.',
      ),
  },
  example: { text: EXAMPLE },
  runOnProgram(options, context) {
    const horizontal = readHorizontal(context, options.horizontal);
    for (const prepare of [declareIndex, expandArraySyntax]) {
      for (const unit of context.units)
        if (!whyLeftAlone(context, horizontal, unit)) prepare(context, horizontal, unit);
      context.commit();
    }

    const survey = surveyProgram(context.analysis, horizontal);
    if (!survey.units.some((unit) => listHorizontalLoops(horizontal, unit.body).length > 0)) {
      const loop = `do ${horizontal.index} = ${printNode(horizontal.lower)}, ${printNode(horizontal.upper)}`;
      context.warn(undefined, `No routine has a loop \`${loop}\`. Set \`horizontal\` to the kernel's names.`);
      return;
    }
    const plans = context.units.flatMap((unit) => planKernel(context, horizontal, survey, unit) ?? []);
    const kernelPlans = plans.filter(({ kernel }) => survey.kernels.has(kernel.unit));
    const annotates = options.directive === 'openacc';
    const annotated = annotates ? new DeviceCode(context, horizontal, survey, kernelPlans).annotate() : undefined;
    for (const plan of plans) writeKernel(plan, annotated?.has(plan.kernel.unit) ?? false);
    if (!annotates) return;

    context.commit();
    const after = surveyProgram(context.analysis, horizontal);
    for (const unit of context.units) if (!after.kernels.has(unit)) annotateDrivers(context, horizontal, after, unit);
  },
});

function planKernel(context: StepContext, horizontal: Horizontal, survey: Survey, unit: Unit): KernelPlan | undefined {
  if (!survey.kernels.has(unit) && listHorizontalLoops(horizontal, unit.body).length === 0) return undefined;
  if (declines(context, unit, whyLeftAlone(context, horizontal, unit))) return undefined;
  const kernel = { context, horizontal, unit, loops: new ColumnLoops(context, horizontal, unit) };
  const sections = findSections(kernel, survey);
  return { kernel, sections, demotions: findDemotions(kernel, sections) };
}
