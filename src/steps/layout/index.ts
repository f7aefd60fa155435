import type { Step } from '../step.ts';
import { format } from './format.ts';
import { modernise } from './modernise/modernise.ts';

export const LAYOUT_STEPS: readonly Step[] = [format, modernise];
