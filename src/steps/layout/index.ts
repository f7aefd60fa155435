import type { Step } from '../step.ts';

export const LAYOUT_STEPS: readonly Step[] = [];
