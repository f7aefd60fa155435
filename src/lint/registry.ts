import type { Rule } from './rule.ts';
import { CALL_RULES } from './rules/calls/index.ts';
import { GENERAL_RULES } from './rules/general/index.ts';
import { IFS_RULES } from './rules/ifs/index.ts';

export const RULES: readonly Rule[] = [...GENERAL_RULES, ...CALL_RULES, ...IFS_RULES];
