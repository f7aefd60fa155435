import { z } from 'zod';
import { append, obtain } from '../../../analysis/memo.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { attributesIn, type FortranSymbol } from '../../../analysis/symbol.ts';
import * as build from '../../../ir/build.ts';
import type { PreprocessorLine } from '../../../ir/nodes.ts';
import { defineStep, OptionError, type StepContext } from '../../step.ts';
import { spellIntrinsic } from '../../support/declare.ts';
import { declines, type Obstacle } from '../../support/obstacles.ts';
import { removeParts } from '../../support/remove-names.ts';
import { insertInto, keepUnexported, needsDeclaration, openingOf, planDeclarations } from '../implicit-types.ts';
import { buildEarlyDeclaration, isDeclaredLate, lateEntitiesOf } from '../late-declarations.ts';
import { fortranName } from '../name-option.ts';
import { Plan } from './clashes.ts';
import { findDefinitionsNaming, renameInDefinition } from './macro-bodies.ts';
import { findDefaultBinding, findObstacle, mustMoveUp } from './obstacles.ts';
import { findRenamings, namesFunction, type Renaming } from './renamings.ts';

export const renameVariables = defineStep({
  id: 'rename-variables',
  group: 'names',
  summary: 'Renames variables, named constants and dummy arguments, wherever they are referred to.',
  why:
    'A name also stands in keywords of calls, directives, macros and included files, while a component that is spelled ' +
    'alike is something else. `routines` picks the declarations. An implicitly typed variable is declared where its ' +
    'new name would change its type, and a name from a module outside the workspace becomes `new => old`. A function ' +
    'keeps its name and gets a RESULT clause. A name that would clash stays, as does a member of a namelist.',
  options: {
    map: z
      .record(z.string(), fortranName)
      .default({})
      .describe('The new name for each old one. Old names match in any letter case.'),
    contained: z.boolean().default(true).describe('Also rename what the procedures inside the chosen units declare.'),
  },
  example: {
    options: { map: { t: 'temperature', dt: 'warming' } },
    text: `program climate
  implicit none
  real :: t = 14.0
  call warm(dt=1.5)
  print *, t
contains
  subroutine warm(dt)
    real, intent(in) :: dt
    t = t + dt
  end subroutine warm
end program climate
`,
  },
  runOnProgram({ map, contained }, context) {
    assertDistinct(Object.keys(map));
    let decision = decide(context, map, contained);
    if (declareImplicitTypes(context, decision.accepted)) decision = decide(context, map, contained);
    const { accepted, declined } = decision;
    for (const [{ first }, obstacle] of declined) declines(context, first.node, obstacle);
    const found = new Set([...accepted, ...declined.keys()].map(({ key }) => key));
    for (const name of Object.keys(map)) {
      if (!found.has(name.toLowerCase())) context.warn(undefined, `There is no variable \`${name}\` to rename.`);
    }
    for (const renaming of accepted) rename(context, renaming);
    renameInMacros(context, accepted);
    context.countApplied(accepted.length);
  },
});

function assertDistinct(names: readonly string[]): void {
  const seen = new Set<string>();
  for (const name of names) {
    if (seen.has(name.toLowerCase()))
      throw new OptionError(`\`map\` holds \`${name}\` twice, in different letter cases.`);
    seen.add(name.toLowerCase());
  }
}

interface Decision {
  readonly accepted: readonly Renaming[];
  readonly declined: ReadonlyMap<Renaming, Obstacle>;
}

function decide(context: StepContext, map: Readonly<Record<string, string>>, contained: boolean): Decision {
  const declined = new Map<Renaming, Obstacle>();
  const keepUnless = (renamings: readonly Renaming[], find: (renaming: Renaming) => Obstacle | undefined): Renaming[] =>
    renamings.filter((renaming) => {
      const obstacle = find(renaming);
      if (obstacle) declined.set(renaming, obstacle);
      return !obstacle;
    });
  let accepted = keepUnless(findRenamings(context, map, contained), (renaming) => findObstacle(context, renaming));
  // A name that stays may be one that another variable was to take over.
  for (let count = Infinity; accepted.length < count;) {
    count = accepted.length;
    const plan = new Plan(accepted);
    accepted = keepUnless(accepted, (renaming) => plan.findClash(renaming));
  }
  return { accepted, declined };
}

/** Declares them under their old names, ahead of their uses, and commits that. Tells whether there were any. */
function declareImplicitTypes(context: StepContext, renamings: readonly Renaming[]): boolean {
  const byScope = new Map<Scope, FortranSymbol[]>();
  for (const { symbols, newName, aliases } of renamings) {
    for (const symbol of aliases.size === 0 ? symbols : []) {
      if (needsDeclaration(symbol, newName) || mustMoveUp(symbol, newName)) append(byScope, symbol.scope, symbol);
    }
  }
  const moved: FortranSymbol[] = [];
  // A unit in an included file has a scope for each includer.
  for (const scope of new Map([...byScope.keys()].map((one) => [one.node, one])).values()) {
    const symbols = byScope.get(scope) ?? [];
    const late = symbols.filter(isDeclaredLate);
    const insertions = planDeclarations(
      symbols.filter((symbol) => !isDeclaredLate(symbol)),
      scope,
    );
    const { end } = openingOf(scope);
    insertions.set(end, [
      ...late.flatMap((symbol) => buildEarlyDeclaration(symbol) ?? []),
      ...keepUnexported(symbols),
      ...(insertions.get(end) ?? []),
    ]);
    insertInto(context, scope, insertions);
    for (const symbol of late) moved.push(symbol);
  }
  context.commit();
  removeParts(context, moved.flatMap(lateEntitiesOf));
  context.commit();
  return byScope.size > 0;
}

function rename(context: StepContext, { references, newName, aliases, symbols }: Renaming): void {
  for (const reference of references) {
    const { node, parent, role } = reference;
    if (namesFunction(reference)) context.update(parent, (heading) => ({ ...heading, result: build.name(newName) }));
    else if (role !== 'macro-body') context.replace(node, { ...node, name: newName });
  }
  for (const { parent, node } of aliases) {
    if (parent.kind !== 'use-item' || parent.remote) continue;
    context.update(parent, (item) => ({ ...item, remote: build.identifier(node.name) }));
  }
  for (const symbol of aliases.size === 0 ? symbols : []) {
    const declarer = findDefaultBinding(symbol);
    const bind = declarer && attributesIn(declarer).find(({ name }) => name === 'bind');
    if (!bind) continue;
    const label = build.keywordArgument(spellIntrinsic(context, 'name', symbol.scope), build.character(symbol.key));
    context.replace(bind, { ...bind, args: [label] });
  }
}

function renameInMacros(context: StepContext, renamings: readonly Renaming[]): void {
  const namesByLine = new Map<PreprocessorLine, Map<string, string>>();
  for (const { references, key, newName } of renamings) {
    const definitions = references.filter(({ role }) => role === 'macro-body').flatMap(findDefinitionsNaming);
    for (const { line } of definitions) obtain(namesByLine, line, () => new Map()).set(key, newName);
  }
  for (const [line, names] of namesByLine) context.replace(line, renameInDefinition(line, names));
}
