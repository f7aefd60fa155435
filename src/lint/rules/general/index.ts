import type { Rule } from '../../rule.ts';

export const GENERAL_RULES: readonly Rule[] = [];
