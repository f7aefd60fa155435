import type { Step } from '../step.ts';
import { renameVariables } from './rename-variables/rename-variables.ts';

export const NAME_STEPS: readonly Step[] = [renameVariables];
