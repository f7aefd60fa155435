import type { Rule } from '../../rule.ts';
import { argSizeMismatch } from './arg-size-mismatch.ts';
import { dynamicUboundCheck } from './dynamic-ubound-check.ts';
import { operationArgument } from './operation-argument.ts';
import { wholeArrayArgument } from './whole-array-argument.ts';

export const CALL_RULES: readonly Rule[] = [argSizeMismatch, dynamicUboundCheck, operationArgument, wholeArrayArgument];
