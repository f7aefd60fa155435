// What ties the turns of a loop together, once private variables and reductions are set aside.
import { labelReferencesOf } from '../../ir/labels.ts';
import type * as ir from '../../ir/nodes.ts';
import type { Analysis } from '../analysis.ts';
import { isTrustable, type Cause } from '../answer.ts';
import { wordsOf } from '../directive-words.ts';
import { findJumpsOut, takesJump } from '../jumps.ts';
import { obtain } from '../memo.ts';
import { resolve } from '../resolve.ts';
import type { FortranSymbol } from '../symbol.ts';
import { referencesByVariable } from './coverage.ts';
import { findCarriedAmong, referencesAtDepth, variableOf, type Dependence } from './dependences.ts';
import { directivesOf, isLoopDirective, namesInClauses } from './directives.ts';
import { regionOfLoop } from './region.ts';
import { findRole, isNeededAfter, isSetBeforeUse, type Nest, type VariableRole } from './roles.ts';
import { findStride, type Stride } from './stride.ts';

export interface LoopSummary {
  /** `reduction`: nothing but reductions ties its turns. `unknown`: something may, or it is no counted loop. */
  readonly verdict: 'independent' | 'reduction' | 'dependent' | 'unknown';
  /** The variables that the verdict takes as private, reductions or induction variables. */
  readonly roles: readonly VariableRole[];
  /** The dependence that stands most in the way. */
  readonly dependence?: Dependence;
  /** A statement that leaves the loop before its last turn. */
  readonly exit?: ir.Statement;
  /** The loop's own OpenMP directive, where that leaves the variable of `dependence` shared. */
  readonly sharedBy?: ir.Directive;
  readonly stride: Stride;
}

export function describeNest(analysis: Analysis, loops: Nest['loops'], trusts = false): Nest {
  const region = regionOfLoop(loops[0], analysis.scopeOf(loops[0]), trusts);
  return { analysis, loops, region, depth: loops.flatMap((loop) => region.levelsOf(loop)).length, trusts };
}

/** The first jump out of the loop. A CYCLE of its own, or a jump to its END DO, only ends one turn. */
export function findExit(loop: ir.Do): ir.Statement | undefined {
  const endsTurn = (jump: ir.Statement): boolean => {
    if (jump.kind === 'cycle') return takesJump(loop, jump);
    const references = labelReferencesOf(jump).filter(({ use }) => use === 'jump');
    return references.length > 0 && references.every(({ label }) => label.value === loop.end?.label);
  };
  return findJumpsOut(loop.body).find((jump) => !endsTurn(jump));
}

interface Standing {
  readonly role?: VariableRole;
  readonly isRefilled: boolean;
  /** What the workspace lacks to show that the variable is private. */
  readonly doubt?: Cause;
}

const NO_STANDING: Standing = { isRefilled: false };

function findStanding(nest: Nest, symbol: FortranSymbol): Standing {
  const role = findRole(nest, symbol);
  if (role || !isSetBeforeUse(nest, symbol)) return { role, isRefilled: false };
  const later = isNeededAfter(nest.analysis, nest.loops[0], symbol, nest.loops.at(-1));
  const isLacking = later.answer === 'unknown' && !nest.trusts && isTrustable(later.cause);
  return {
    isRefilled: true,
    doubt: isLacking && findRole({ ...nest, trusts: true }, symbol) ? later.cause : undefined,
  };
}

/** The dependences that the nest carries, each with the role that lifts it, if its variable has one. */
export function* findCarriedWithRoles(nest: Nest): Generator<[Dependence, VariableRole | undefined]> {
  const standings = new Map<FortranSymbol, Standing>();
  for (const dependence of findCarriedAmong(referencesAtDepth(nest.region, nest.depth), nest.depth)) {
    const symbol = dependence.cause ? undefined : variableOf(dependence);
    const { role, isRefilled, doubt } = symbol
      ? obtain(standings, symbol, () => findStanding(nest, symbol))
      : NO_STANDING;
    // Where each turn sets the variable anew, no value flows between turns: only the last one matters.
    const isMoot = doubt !== undefined || (isRefilled && dependence.kind !== 'output');
    yield [isMoot ? { ...dependence, isCertain: false, cause: doubt } : dependence, role];
  }
}

/** Proof counts most. What the workspace lacks comes before subscripts that can't be told apart, since it may be why. */
export function weightOf({ isCertain, cause, kind }: Dependence, trusts: boolean): number {
  if (isCertain) return kind === 'output' || kind === 'anti' ? 6 : 7;
  if (!cause || !isTrustable(cause)) return kind === 'unknown' ? 5 : 2;
  if (trusts) return 1;
  return kind === 'unknown' ? 4 : 3;
}

/** The loop's `!$omp do` or kin, if no clause of it or of the regions around it gives each thread its own copy. */
function findSharingDirective({ analysis, loops: [loop], region }: Nest, role: VariableRole): ir.Directive | undefined {
  const { own, around } = directivesOf(analysis, loop);
  const directive = own.find((one) => one.sentinel === '$omp' && isLoopDirective(one));
  if (!directive) return undefined;
  const { symbol } = role;
  const isIndex = referencesByVariable(region)
    .get(symbol)
    ?.some(({ statement, mode }) => mode === 'write' && statement.kind === 'do-heading');
  const kinds =
    role.kind === 'reduction' ? /^(in_)?reduction$/i : role.kind === 'induction' ? /^linear$/i : /private$|^linear$/i;
  const isListed = [...own, ...around].some(
    (one) =>
      namesInClauses(one, kinds).some((name) => resolve(name, analysis.scopeOf(one)) === symbol) ||
      one.clauses.some(({ name, modifier = '' }) => /^default$/i.test(name) && kinds.test(modifier)),
  );
  // Outside any region in sight, the unit's local variables belong to the thread that called it.
  const isOrphaned = around.length === 0 && wordsOf(directive)[0] === 'do' && role.kind !== 'reduction';
  return isListed || isIndex || isOrphaned ? undefined : directive;
}

/** For a loop of the analysed tree. With `trusts`, what the workspace lacks is taken to change no subscript. */
export function summariseLoop(analysis: Analysis, loop: ir.Do, trusts = false): LoopSummary {
  const nest = describeNest(analysis, [loop], trusts);
  const exit = findExit(loop);
  const roles = new Set<VariableRole>();
  let dependence: Dependence | undefined;
  let sharedBy: ir.Directive | undefined;
  for (const [found, role] of findCarriedWithRoles(nest)) {
    if (role && roles.has(role)) continue;
    const directive = role && findSharingDirective(nest, role);
    if (role && !directive) roles.add(role);
    else if (!dependence || weightOf(found, trusts) > weightOf(dependence, trusts))
      [dependence, sharedBy] = [found, directive];
    if (dependence?.isCertain && dependence.kind === 'flow') break;
  }
  const { control } = loop.head;
  const isCounted = control !== undefined && control.kind !== 'while-control' && nest.depth > 0;
  const reduces = [...roles].some(({ kind }) => kind === 'reduction');
  const free = reduces ? 'reduction' : 'independent';
  const verdict = exit || dependence?.isCertain ? 'dependent' : dependence || !isCounted ? 'unknown' : free;
  return { verdict, roles: [...roles], dependence, exit, sharedBy, stride: findStride(nest.region) };
}
