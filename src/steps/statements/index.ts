import type { Step } from '../step.ts';

export const STATEMENT_STEPS: readonly Step[] = [];
