// A serial run shows no race, so the clauses are compared with what the loop does to each variable.
import type { Access } from '../../analysis/access.ts';
import type { Analysis } from '../../analysis/analysis.ts';
import { findEnclosing, isInside, lineOf, listPositionOf } from '../../analysis/context.ts';
import { directivesOf } from '../../analysis/dependence/directives.ts';
import { describeNest, findCarriedWithRoles } from '../../analysis/dependence/loop-summary.ts';
import type { VariableRole } from '../../analysis/dependence/roles.ts';
import { wordsOf } from '../../analysis/directive-words.ts';
import { effectsOf } from '../../analysis/effects.ts';
import { append } from '../../analysis/memo.ts';
import type { FortranSymbol } from '../../analysis/symbol.ts';
import { isRemark, keyOf } from '../../ir/kinds.ts';
import type * as ir from '../../ir/nodes.ts';
import { findAll, findInUnit } from '../../ir/walk.ts';
import { quote } from '../../print/print-node.ts';
import {
  describeNoLoop,
  describeTie,
  findArrayAssignment,
  findFirstLack,
  inRoutine,
  listOutermostLoops,
  type Goal,
} from './goal.ts';

const SHARING_CLAUSES = /^(shared|private|firstprivate|lastprivate|reduction)$/;

interface VariableUse {
  readonly symbol: FortranSymbol;
  readonly accesses: readonly Access[];
  readonly role?: VariableRole;
  /** Those that name it, or else the DEFAULT clause. */
  readonly clauses: readonly ir.Clause[];
}

function listDirectives(item: ir.Do | ir.Line, analysis: Analysis): ir.Directive[] {
  const { own, around } = directivesOf(analysis, item);
  return [...around, ...own].filter(({ sentinel }) => sentinel === '$omp');
}

function describeSerialWork(routine: ir.Unit, analysis: Analysis): string | undefined {
  const assignment = findArrayAssignment(routine, analysis);
  if (assignment) return `${quote(assignment)} runs on one thread.`;
  const repeated = findInUnit(routine, 'assignment').find(
    (one) =>
      !findEnclosing(analysis, one, 'do') && listDirectives(one, analysis).map(wordsOf).at(-1)?.[0] === 'parallel',
  );
  if (repeated) return `Every thread runs ${quote(repeated)}.`;
  return findFirstLack(listOutermostLoops(routine, analysis), (loop) => {
    const words = listDirectives(loop, analysis).flatMap(wordsOf);
    const isShared = words.includes('parallel') && (words.includes('do') || words.includes('loop'));
    return isShared ? undefined : `${quote(loop.head)} has no \`!$omp parallel do\`.`;
  });
}

function listUses(loop: ir.Do, analysis: Analysis): VariableUse[] {
  const roles = [...findCarriedWithRoles(describeNest(analysis, [loop]))].flatMap(([, role]) => role ?? []);
  const clauses = listDirectives(loop, analysis).flatMap((directive) => directive.clauses);
  const indices = findAll(loop, 'loop-control').map(({ index }) => keyOf(index));
  const bySymbol = new Map<FortranSymbol, Access[]>();
  for (const access of effectsOf([loop], analysis.scopeOf(loop)).accesses)
    append(bySymbol, access.storage.root, access);
  return [...bySymbol].flatMap(([symbol, accesses]) => {
    if (symbol.category !== 'variable' || indices.includes(symbol.key) || isInside(analysis, symbol.scope.node, loop)) {
      return [];
    }
    const naming = clauses.filter(
      (clause) =>
        SHARING_CLAUSES.test(keyOf(clause)) && findAll(clause, 'name').some((name) => keyOf(name) === symbol.key),
    );
    const applying = naming.length > 0 ? naming : clauses.filter((clause) => keyOf(clause) === 'default');
    return { symbol, accesses, role: roles.find((role) => role.symbol === symbol), clauses: applying };
  });
}

/** Under ATOMIC or CRITICAL the threads take turns, which is slow but right. */
function isGuarded({ node }: Access, analysis: Analysis): boolean {
  const line = lineOf(analysis, node);
  if (!line) return false;
  const { list = [], index = 0 } = listPositionOf(analysis, line) ?? {};
  const before = list.slice(0, index).findLast((item) => !isRemark(item));
  const isAtomic = line.kind === 'assignment' && before?.kind === 'directive' && wordsOf(before)[0] === 'atomic';
  return isAtomic || listDirectives(line, analysis).some((directive) => wordsOf(directive)[0] === 'critical');
}

const readModifier = ({ modifier = '' }: ir.Clause): string => modifier.replace(/[\s:]/g, '').toLowerCase();

function readSharing(clause: ir.Clause | undefined): string {
  if (!clause) return 'shared';
  return keyOf(clause) === 'default' ? readModifier(clause) : keyOf(clause);
}

function isRaced({ accesses, role, clauses }: VariableUse, analysis: Analysis): boolean {
  if (!role || readSharing(clauses[0]) !== 'shared') return false;
  return role.kind !== 'reduction' || !accesses.every((access) => isGuarded(access, analysis));
}

function describeWrongClause({ symbol, accesses, role, clauses }: VariableUse): string | undefined {
  const name = `\`${symbol.name}\``;
  const [clause] = clauses;
  if (clauses.length > 1) return `${name} stands in more than one clause.`;
  const sharing = readSharing(clause);
  if (!clause || sharing === 'shared') return undefined;
  if (sharing === 'none') return `${quote(clause)} needs a clause for ${name}.`;
  if (role?.kind === 'reduction') {
    if (sharing !== 'reduction') return `With ${quote(clause)}, the threads' parts of ${name} are never combined.`;
    return readModifier(clause) === role.operator
      ? undefined
      : `${quote(clause)} has the wrong operator for ${quote(role.statement)}.`;
  }
  if (sharing === 'reduction') return `The loop does not accumulate into ${name}, so it is no reduction.`;
  if (role) return undefined;
  if (accesses.some(({ mode }) => mode === 'write'))
    return `With ${quote(clause)}, what the threads write to ${name} is lost.`;
  return sharing === 'firstprivate' ? undefined : `With ${quote(clause)}, no thread sees the value of ${name}.`;
}

function describeRaces(loop: ir.Do, analysis: Analysis): string | undefined {
  const isTied = [...findCarriedWithRoles(describeNest(analysis, [loop]))].some(([, role]) => !role);
  if (isTied) return describeTie(loop, analysis);
  const uses = listUses(loop, analysis);
  const raced = uses.filter((use) => isRaced(use, analysis)).map(({ symbol }) => `\`${symbol.name}\``);
  const race =
    raced.length > 0 ? `The threads race to write ${new Intl.ListFormat('en-GB').format(raced)}.` : undefined;
  return findFirstLack(uses, describeWrongClause) ?? race;
}

export const OPENMP_GOALS: readonly Goal[] = [
  inRoutine(
    'survey',
    'The loop of `survey` runs in parallel',
    (routine, analysis) => describeNoLoop(routine) ?? describeSerialWork(routine, analysis),
  ),
  inRoutine('survey', 'Each variable has the right clause', (routine, analysis) => {
    const loops = listOutermostLoops(routine, analysis);
    return describeNoLoop(routine) ?? findFirstLack(loops, (loop) => describeRaces(loop, analysis));
  }),
];
