import type { Step } from '../step.ts';
import { addImplicitNone } from './add-implicit-none/add-implicit-none.ts';
import { cloneRoutine } from './clone-routine.ts';
import { generateInterface } from './generate-interface/generate-interface.ts';
import { inlineConstants } from './inline-constants/inline-constants.ts';
import { lowerCase } from './lower-case.ts';
import { removeUnusedVariables } from './remove-unused-variables.ts';
import { renameVariables } from './rename-variables/rename-variables.ts';
import { replaceIntrinsics } from './replace-intrinsics.ts';
import { replaceSelectedKind } from './replace-selected-kind.ts';
import { sanitiseImports } from './sanitise-imports.ts';
import { singleVariableDeclaration } from './single-variable-declaration.ts';

export const NAME_STEPS: readonly Step[] = [
  lowerCase,
  renameVariables,
  replaceIntrinsics,
  replaceSelectedKind,
  sanitiseImports,
  singleVariableDeclaration,
  removeUnusedVariables,
  inlineConstants,
  addImplicitNone,
  generateInterface,
  cloneRoutine,
];
