import type { Step } from '../step.ts';

export const NAME_STEPS: readonly Step[] = [];
