import type { Rule } from '../../rule.ts';
import { fortran90Operators } from './fortran90-operators.ts';

export const IFS_RULES: readonly Rule[] = [fortran90Operators];
