import type { Step } from '../step.ts';

export const LOOP_STEPS: readonly Step[] = [];
