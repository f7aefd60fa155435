import type { Rule } from '../../rule.ts';
import { bannedStatements } from './banned-statements.ts';
import { codeBody } from './code-body.ts';
import { drHook } from './dr-hook.ts';
import { explicitKind } from './explicit-kind.ts';
import { fortran90Operators } from './fortran90-operators.ts';
import { implicitNone } from './implicit-none.ts';
import { limitSubroutineStatements } from './limit-subroutine-statements.ts';
import { maxDummyArgs } from './max-dummy-args.ts';
import { missingImplicitNone } from './missing-implicit-none.ts';
import { missingIntfb } from './missing-intfb.ts';
import { moduleNaming } from './module-naming.ts';
import { mplCdstring } from './mpl-cdstring.ts';
import { onlyParameterGlobalVar } from './only-parameter-global-var.ts';

export const IFS_RULES: readonly Rule[] = [
  bannedStatements,
  codeBody,
  drHook,
  explicitKind,
  fortran90Operators,
  implicitNone,
  limitSubroutineStatements,
  maxDummyArgs,
  missingImplicitNone,
  missingIntfb,
  moduleNaming,
  mplCdstring,
  onlyParameterGlobalVar,
];
