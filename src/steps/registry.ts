import { LAYOUT_STEPS } from './layout/index.ts';
import { LOOP_STEPS } from './loops/index.ts';
import { NAME_STEPS } from './names/index.ts';
import { STATEMENT_STEPS } from './statements/index.ts';
import type { Step } from './step.ts';

export const STEPS: readonly Step[] = [...STATEMENT_STEPS, ...NAME_STEPS, ...LAYOUT_STEPS, ...LOOP_STEPS];
