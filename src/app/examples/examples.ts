import type { Workspace } from '../../engine/workspace.ts';
import condense from './sources/condense.F90?raw';
import driver from './sources/driver.F90?raw';
import refusal from './sources/refusal.f90?raw';
import smooth from './sources/smooth.F90?raw';
import support from './sources/support.F90?raw';
import trapezoid from './sources/trapezoid.f?raw';

interface Example {
  readonly title: string;
  readonly summary: string;
  readonly workspace: Workspace;
}

export const EMPTY_WORKSPACE: Workspace = { files: [{ name: 'kernel.F90', text: '' }] };

export const FIRST_EXAMPLE: Example = {
  title: 'Tidy a physics kernel',
  summary: 'Resolve associates, drop the timers, rename a variable.',
  workspace: {
    files: [
      { name: 'condense.F90', text: condense },
      { name: 'driver.F90', text: driver },
      { name: 'support.F90', text: support },
    ],
    pipeline: [
      { step: 'resolve-associates' },
      { step: 'remove-calls', options: { names: ['timer_start', 'timer_stop'] } },
      { step: 'rename-variables', options: { map: { zdq: 'excess' } } },
    ],
  },
};

export const EXAMPLES: readonly Example[] = [
  FIRST_EXAMPLE,
  {
    title: 'When a step says no',
    summary: 'One rename is safe; the other would clash, and is skipped.',
    workspace: {
      files: [{ name: 'refusal.f90', text: refusal }],
      pipeline: [
        { step: 'resolve-associates' },
        { step: 'rename-variables', options: { map: { k: 'level', z: 'total' } } },
      ],
    },
  },
  {
    title: 'Fortran 77',
    summary: 'Rename in fixed form, implicit types kept; then modernise.',
    workspace: {
      files: [{ name: 'trapezoid.f', text: trapezoid }],
      pipeline: [
        { step: 'rename-variables', options: { map: { S: 'TOTAL', H: 'WIDTH', I: 'STRIP' } } },
        { step: 'modernise' },
      ],
    },
  },
  {
    title: 'Macros and directives',
    summary: 'Run the preprocessor, or switch it off and keep every branch.',
    workspace: {
      files: [{ name: 'smooth.F90', text: smooth }],
      pipeline: [{ step: 'rename-variables', options: { map: { u: 'rough', v: 'smoothed' } } }],
      preprocess: { defines: { USE_OPENMP: '1', VERBOSITY: '1' } },
    },
  },
  {
    title: 'Empty workspace',
    summary: 'One blank file to paste into, and no steps.',
    workspace: EMPTY_WORKSPACE,
  },
];
