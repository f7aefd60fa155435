import type { Step } from '../step.ts';
import { removeArraySyntax } from './remove-array-syntax/remove-array-syntax.ts';
import { resolveAssociates } from './resolve-associates/resolve-associates.ts';
import { removeDeadCode } from './remove-dead-code.ts';
import { removeCalls } from './remove-calls.ts';
import { removePrints } from './remove-prints.ts';
import { setFalse } from './set-false.ts';
import { inlineCalls } from './inline/inline-calls.ts';
import { inlineContained } from './inline/inline-contained.ts';
import { outline } from './outline/outline.ts';
import { insertStatement } from './insert-statement/insert-statement.ts';

export const STATEMENT_STEPS: readonly Step[] = [
  removeArraySyntax,
  inlineContained,
  inlineCalls,
  outline,
  resolveAssociates,
  removeDeadCode,
  removeCalls,
  removePrints,
  setFalse,
  insertStatement,
];
