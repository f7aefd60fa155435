// A made-up model that grows in one direction at a time, and gives each step and many rules work wherever it grows.
import type { PipelineEntry, WorkspaceFile } from '../../src/index.ts';

export interface Size {
  readonly files: number;
  /** Stretches of code in one routine, each with its own variables and loops. */
  readonly sections: number;
  /** Groups of statements in one loop body. */
  readonly groups: number;
  /** Terms in one statement. */
  readonly terms: number;
}

const SMALLEST: Size = { files: 1, sections: 1, groups: 1, terms: 2 };

export const SHAPES: Readonly<Record<string, (scale: number) => Size>> = {
  files: (scale) => ({ ...SMALLEST, files: 6 * scale }),
  routine: (scale) => ({ ...SMALLEST, sections: 10 * scale }),
  body: (scale) => ({ ...SMALLEST, groups: 40 * scale }),
  statement: (scale) => ({ ...SMALLEST, terms: 150 * scale }),
};

/** For the steps that need options, or do little without. */
export const STEP_OPTIONS: Readonly<Record<string, PipelineEntry['options']>> = {
  'inline-calls': { names: ['damp'] },
  'remove-calls': { names: ['trace'], simplify: true },
  'set-false': { flags: ['budget'], simplify: true },
  'insert-statement': { statement: "print *, 'leaving'", position: 'last' },
  'rename-variables': { map: { heat: 'temperature', jl: 'column' } },
  'replace-intrinsics': { functions: { abs: 'dabs' } },
  'clone-routine': { name: 'advance1', newName: 'advance_copy' },
  'loop-unroll': { factor: 2 },
};

const repeat = (count: number, write: (number: number) => string): string =>
  Array.from({ length: count }, (_, index) => write(index + 1)).join('\n');

const SUPPORT = `module support
  implicit none
  integer, parameter :: wp = selected_real_kind(13, 300), spare = 0
  real(wp), parameter :: gravity = 9.81_wp
  logical, parameter :: checking = .false.
  type :: tuning
    real(wp) :: rate, floor
  end type tuning
contains
  pure real(wp) function damp(x)
    real(wp), intent(in) :: x
    damp = 0.5_wp * x
  end function damp
  subroutine trace(stage)
    integer, intent(in) :: stage
    print *, stage
  end subroutine trace
end module support
`;

const declareSection = (n: number): string => `  real(wp) :: flux${n}(klon), work${n}(klon, klev), unused${n}
  real(selected_real_kind(13, 300)) :: scale${n}`;

const writeSection = (n: number): string => `  call trace(${n})
  if (checking) print *, 'section', ${n}
  if (budget) total = total + gravity
  ASSOCIATE (RATE => SETUP%RATE)
    work${n}(kidia:kfdia, :) = RATE * heat(kidia:kfdia, :)
  END ASSOCIATE
  !$loki outline name(part${n})
  nstage${n} = ${n}
  total = total + nstage${n}
  !$loki end outline
  do jl = kidia, kfdia
    do jk = 1, klev
      scale${n} = gravity * total
      rain(jl, jk) = scale${n} * damp(work${n}(jl, jk))
    end do
  end do
  do jl = kidia, kfdia
    flux${n}(jl) = abs(rain(jl, 1))
  end do
  do jl = kidia, kfdia
    heat(jl, 1) = heat(jl, 1) + flux${n}(jl)
  end do
  if (total .GT. ${n}) go to ${n}
  call clip(total)
  if (total < 0) return
${n} continue`;

const declareGroup = (n: number): string => `  real(wp) :: gain${n}, loss${n}(klon, klev)`;

const writeGroup = (n: number): string => `      gain${n} = ${n} * gravity
      loss${n}(jl, jk) = gain${n} * abs(heat(jl, jk))
      if (budget) loss${n}(jl, jk) = damp(loss${n}(jl, jk))
      heat(jl, jk) = heat(jl, jk) - setup%rate * loss${n}(jl, jk)`;

const writeSum = (terms: number, subscripts: string): string =>
  repeat(terms, (n) => `        + ${n} * gravity * abs(heat(${subscripts})) * setup%floor &`);

function writeKernel(number: number, { sections, groups, terms }: Size): string {
  return `subroutine advance${number}(kidia, kfdia, klon, klev, setup, budget, heat, rain, total)
  use support, only: wp, spare, gravity, checking, tuning, damp, trace
  integer, intent(in) :: kidia, kfdia, klon, klev
  type(tuning), intent(in) :: setup
  logical, intent(in) :: budget
  real(wp), intent(inout) :: heat(klon, klev), rain(klon, klev), total
  integer :: jl, jk
${repeat(sections, declareSection)}
${repeat(groups, declareGroup)}
${repeat(sections, writeSection).replaceAll('name(part', `name(part${number}_`)}
  do jk = 1, klev
    do jl = kidia, kfdia
${repeat(groups, writeGroup)}
      rain(jl, jk) = damp(rain(jl, jk)) &
${writeSum(terms, 'jl, jk')}
        + 1
    end do
  end do
  rain(kidia:kfdia, 1) = rain(kidia:kfdia, 1) &
${writeSum(terms, 'kidia:kfdia, 1')}
        + 1
contains
  subroutine clip(value)
    real(wp), intent(inout) :: value
    value = max(value, setup%floor)
  end subroutine clip
end subroutine advance${number}
`;
}

const writeDriver = (files: number): string => `program model
  use support, only: wp, tuning
  implicit none
  real(wp) :: heat(8, 4) = 1, rain(8, 4) = 0, total = 0
${repeat(files, (n) => `  call advance${n}(1, 8, 8, 4, tuning(0.1_wp, 0.0_wp), .false., heat, rain, total)`)}
  print *, total
end program model
`;

export function writeModel(size: Size): WorkspaceFile[] {
  const kernels = Array.from({ length: size.files }, (_, index) => ({
    name: `advance${index + 1}.f90`,
    text: writeKernel(index + 1, size),
  }));
  return [{ name: 'support.f90', text: SUPPORT }, ...kernels, { name: 'model.f90', text: writeDriver(size.files) }];
}
