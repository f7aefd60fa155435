// Works out the edits for one call. Nothing is edited here.
import { statementOf } from '../../../analysis/context.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import * as build from '../../../ir/build.ts';
import { isSpecificationStatement } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { quote } from '../../../print/print-node.ts';
import type { StepContext } from '../../step.ts';
import { refuse, refuseIf } from '../../support/refusal.ts';
import { Additions } from './additions.ts';
import { copyStatements, enterRoutine, listFinalizedLocals, startCopy, type CopyOptions } from './copy-body.ts';
import type { Copy } from './copy.ts';
import { listArrayDummies, planSweep, worksOnArrays } from './elemental.ts';
import { findDirectTarget, fitValue, writeResult, writeValue } from './function-results.ts';
import { findHoistingObstacle } from './hoisting.ts';
import { carryOwnName } from './own-names.ts';
import { NeedsVariable, type Preparation } from './retries.ts';
import { definitionsIn, soleValueOf, wordsIn, type Routine } from './routine.ts';
import type { CallSite } from './sites.ts';

export interface Expansion {
  readonly additions: Additions;
  /** What must be done in a round of its own, in the place of these edits. */
  readonly preparations: readonly Preparation[];
  /** What takes the place of a function reference. */
  readonly value?: ir.Expression;
  /** What takes the place of the statement, given what is left of it. Absent where `value` is all. */
  readonly surround?: (statement: readonly ir.Item[]) => ir.Item[];
}

type Edits = Pick<Expansion, 'value' | 'surround'>;

/** Tries again, each time that a dummy argument turns out to need a variable. */
function attempt(site: CallSite, keepsCostly: Copy['keepsCostly'], make: (options: CopyOptions) => Edits): Expansion {
  const forced = new Map<FortranSymbol, ir.Node>();
  for (;;) {
    const additions = new Additions(site.scope, wordsIn(site.routine.node));
    const preparations: Preparation[] = [];
    try {
      return { additions, preparations, ...make({ additions, preparations, forced, keepsCostly }) };
    } catch (error) {
      if (!(error instanceof NeedsVariable)) throw error;
      const { dummy, use } = error;
      if (forced.has(dummy)) refuse(`Nothing can stand for \`${dummy.name}\` in ${quote(use)}.`, use);
      forced.set(dummy, use);
    }
  }
}

export function expandCall(context: StepContext, site: CallSite): Expansion {
  const { routine } = site;
  const arrays = listArrayDummies(context, site);
  const obstacle = routine.result && findHoistingObstacle(context, site);
  const value = findSoleValue(routine);
  if (value && (arrays.length === 0 || worksOnArrays(context, routine, value, arrays))) {
    const keepsCostly = obstacle ? 'never' : 'if-repeated';
    const expansion = attempt(site, keepsCostly, (options) => expandOnce(startCopy(context, site, options), site));
    const isDeclaration = isSpecificationStatement(statementOf(context.analysis, site.node) ?? site.node);
    if (!expansion.surround && !(isDeclaration && expansion.additions.declarations.length > 0)) return expansion;
    refuseIf(obstacle);
    if (arrays.length === 0) return expansion;
  }
  refuseIf(obstacle);
  return attempt(site, 'if-repeated', (options) =>
    arrays.length > 0
      ? expandInLoops(context, site, arrays, options)
      : expandOnce(startCopy(context, site, options), site),
  );
}

/** An argument that the expression may change has to be handed back after it, which takes a statement. */
const findSoleValue = (routine: Routine): ir.Expression | undefined =>
  routine.dummies.some((dummy) => dummy && definitionsIn(routine).has(dummy)) || listFinalizedLocals(routine).length > 0
    ? undefined
    : soleValueOf(routine);

/** `site` is absent for one element of an elemental call, whose result is assigned at once. */
function expandOnce(copy: Copy, site?: CallSite): Edits {
  const { routine, frame } = copy;
  const { result } = routine;
  enterRoutine(copy);
  const sole = findSoleValue(routine);
  if (result && sole) {
    const written = writeValue(copy, sole, result);
    const value = site ? fitValue(site, written, frame.scope) : written;
    return frame.isEmpty ? { value } : leadUpTo(copy, [], value);
  }
  const target = site && findDirectTarget(site);
  if (result && target) copy.names.set(result, target.name);
  const statements = copyStatements(copy);
  if (!result || target) {
    const items = frame.assemble([...statements, ...frame.finish]);
    return { surround: () => items };
  }
  const value = site ? writeResult(copy, site, result) : build.name(carryOwnName(copy, result));
  return leadUpTo(copy, [...statements, ...frame.finish], value);
}

/** The calling statement goes into the BLOCK where it needs a variable of it. */
function leadUpTo({ frame, routine }: Copy, statements: readonly ir.Item[], value: ir.Expression): Edits {
  const closed = frame.assemble(statements);
  if (!frame.mentions(value, 'entry', 'body')) return { value, surround: (statement) => [...closed, ...statement] };
  const [finalized] = listFinalizedLocals(routine);
  if (finalized)
    refuse(`\`${finalized.name}\` of \`${routine.name}\` would be finalized only after the result is used.`);
  return { value, surround: (statement) => frame.assemble([...statements, ...statement]) };
}

function expandInLoops(
  context: StepContext,
  site: CallSite,
  arrays: readonly FortranSymbol[],
  options: CopyOptions,
): Edits {
  const outer = startCopy(context, site, { ...options, forced: new Map(), keepsCostly: 'always' });
  const { actuals, results, enclose } = planSweep(outer, arrays);
  const { value, surround } = expandOnce(startCopy(context, site, { ...options, scope: outer.frame.scope, actuals }));
  const store = results && value ? [build.assignment(results.element, value)] : [];
  const loops = enclose(surround ? surround(store) : store);
  if (results) return leadUpTo(outer, loops, results.array);
  const items = outer.frame.assemble(loops);
  return { surround: () => items };
}
