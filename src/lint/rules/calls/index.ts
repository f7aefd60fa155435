import type { Rule } from '../../rule.ts';

export const CALL_RULES: readonly Rule[] = [];
