import type { Unit } from '../../../ir/nodes.ts';
import { canonicalOperator } from '../../../ir/operators.ts';
import { findAll, findInUnit } from '../../../ir/walk.ts';
import { defineStep, type StepContext } from '../../step.ts';
import { findWholeFiles, warnOfFixedIncludes } from '../whole-files.ts';
import { dropFreedLabels, listReferencedLines } from './freed-labels.ts';
import { wrapPassedStatements } from './if-blocks.ts';
import { replaceLabelledLoops } from './labelled-loops.ts';
import { replaceOldJumps } from './old-jumps.ts';

export const modernise = defineStep({
  id: 'modernise',
  group: 'layout',
  summary: 'Brings Fortran 77 into free form, with END DO, symbolic comparisons, IF and SELECT CASE.',
  why:
    'Fixed form, labelled DO loops, the arithmetic IF and the computed GO TO are obsolescent or deleted in the ' +
    'standard, and hide where a loop ends and where control goes. Statements keep their line breaks. Limited to some ' +
    'routines of a file, it keeps the source form of that file.',
  options: {},
  staysInFile: true,
  example: {
    name: 'count.f',
    text: `      PROGRAM COUNT
C     ADD THE ODD NUMBERS UP TO NINE
      NSUM = 0
      DO 20 I = 1, 9
         IF (MOD(I,2) .EQ. 0) GO TO 20
         NSUM = NSUM +
     +          I
   20 CONTINUE
      IF (NSUM - 25) 30, 40, 30
   30 PRINT *, 'WRONG'
   40 PRINT *, NSUM
      END
`,
  },
  runOnProgram(_, context) {
    const referenced = listReferencedLines(context);
    for (const unit of context.units) {
      replaceOperators(unit, context);
      replaceLabelledLoops(unit, context);
    }
    context.commit();
    for (const unit of context.units) replaceOldJumps(unit, context);
    context.commit();
    for (const unit of context.units) wrapPassedStatements(unit, context);
    context.commit();
    for (const unit of context.units) dropFreedLabels(unit, referenced, context);
    changeSourceForms(context);
  },
});

function replaceOperators(unit: Unit, context: StepContext): void {
  // Interface bodies are no units of their own to a step, and their bounds may hold comparisons too.
  const units = [unit, ...findInUnit(unit, 'interface').flatMap((block) => findAll(block, 'unit'))];
  for (const operation of units.flatMap((one) => findInUnit(one, 'operation'))) {
    const operators = operation.operators.map(canonicalOperator);
    if (operators.every((operator, index) => operator === operation.operators[index])) continue;
    context.update(operation, (current) => ({ ...current, operators }));
    context.countApplied(1, operation);
  }
  for (const spec of units.flatMap((one) => findInUnit(one, 'generic-spec'))) {
    const name = spec.name.replace(/\.\w+\./, canonicalOperator);
    if (name === spec.name) continue;
    context.replace(spec, { ...spec, name });
    context.countApplied(1, spec);
  }
}

function changeSourceForms(context: StepContext): void {
  const whole = new Set(findWholeFiles(context));
  for (const file of whole) {
    if (file.form === 'free') continue;
    warnOfFixedIncludes(context, file);
    context.update(file, (current) => ({ ...current, form: 'free' as const }));
    context.countApplied(1, file);
  }
  for (const unit of context.units) {
    const { file } = context.analysis.scopeOf(unit);
    if (file.form === 'fixed' && !whole.has(file)) {
      context.skip(
        file,
        `${file.name} stays in fixed form, since the step is limited to some of the code that is read with it.`,
      );
    }
  }
}
