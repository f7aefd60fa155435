// A dummy argument that only its calls showed to be a procedure must stay one when the last of them goes.
import type { Analysis } from '../../../analysis/analysis.ts';
import { procedureOfScope } from '../../../analysis/procedures.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import * as build from '../../../ir/build.ts';
import { isStatement } from '../../../ir/kinds.ts';
import type { SourceFile, Unit } from '../../../ir/nodes.ts';
import { walk } from '../../../ir/walk.ts';
import type { StepContext } from '../../step.ts';
import { addDeclarations } from '../declare.ts';
import { placeKeyOf } from '../place-key.ts';
import type { Baseline, Survey } from './baseline.ts';

interface Dummy {
  readonly key: string;
  readonly unit: Unit;
  readonly symbol: FortranSymbol;
}

function listDummies(analysis: Analysis, file: SourceFile, category: FortranSymbol['category']): Dummy[] {
  const dummies: Dummy[] = [];
  walk(file, (unit) => {
    if (unit.kind !== 'unit') return unit.kind !== 'interface' && !isStatement(unit);
    for (const symbol of procedureOfScope(analysis.scopeOf(unit))?.dummies ?? []) {
      if (symbol?.category === category) dummies.push({ key: `${placeKeyOf(unit)} ${symbol.key}`, unit, symbol });
    }
    return true;
  });
  return dummies;
}

const surveyProcedures: Survey = (analysis, file) => listDummies(analysis, file, 'procedure').map(({ key }) => key);

export function keepDummyProcedures(context: StepContext, file: SourceFile, baseline: Baseline): void {
  for (const { key, unit, symbol } of listDummies(context.analysis, file, 'variable')) {
    if (!baseline.had(surveyProcedures, file, key)) continue;
    addDeclarations(context, unit, [build.attributeStatement('external', [symbol.name], false)]);
  }
}
