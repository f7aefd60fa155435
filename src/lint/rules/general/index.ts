import type { Rule } from '../../rule.ts';
import { argumentMismatch } from './argument-mismatch.ts';
import { implicitSave } from './implicit-save.ts';
import { intentInWrite } from './intent-in-write.ts';
import { intentOutUnset } from './intent-out-unset.ts';
import { literalPrecision } from './literal-precision.ts';
import { loopOrder } from './loop-order.ts';
import { missingIntent } from './missing-intent.ts';
import { parallelRace } from './parallel-race.ts';
import { undeclaredName } from './undeclared-name.ts';
import { uninitialisedVariable } from './uninitialised-variable.ts';
import { unusedArgument } from './unused-argument.ts';
import { unusedImport } from './unused-import.ts';
import { unusedVariable } from './unused-variable.ts';

export const GENERAL_RULES: readonly Rule[] = [
  undeclaredName,
  unusedVariable,
  unusedArgument,
  unusedImport,
  missingIntent,
  intentInWrite,
  intentOutUnset,
  uninitialisedVariable,
  implicitSave,
  argumentMismatch,
  literalPrecision,
  loopOrder,
  parallelRace,
];
