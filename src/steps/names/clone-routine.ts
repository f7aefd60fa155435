import { z } from 'zod';
import { isSaved } from '../../analysis/attributes.ts';
import { resolveCall, soleCalleeOf } from '../../analysis/calls.ts';
import { isInside } from '../../analysis/context.ts';
import { isNameFree } from '../../analysis/fresh-names.ts';
import { findExternalProcedures, findModules } from '../../analysis/global-units.ts';
import { findEntanglement } from '../../analysis/guards.ts';
import { procedureOfScope, type Procedure } from '../../analysis/procedures.ts';
import type { Reference } from '../../analysis/references/reference.ts';
import { findSilentImporters, referencesIn, referencesReaching } from '../../analysis/references/references.ts';
import { lookUp } from '../../analysis/resolve.ts';
import { isModuleScope, isWithin, type Scope } from '../../analysis/scope.ts';
import { specificationOf } from '../../analysis/specification.ts';
import { declaredSymbols } from '../../analysis/symbol-table.ts';
import { hasRole, type FortranSymbol } from '../../analysis/symbol.ts';
import * as build from '../../ir/build.ts';
import { unitName } from '../../ir/kinds.ts';
import type { Node, Unit } from '../../ir/nodes.ts';
import { rewrite } from '../../ir/rewrite.ts';
import { findInUnit } from '../../ir/walk.ts';
import { quote } from '../../print/print-node.ts';
import { defineStep, type StepContext } from '../step.ts';
import { findTypeObstacle, needsDeclaration, planDeclarations } from './implicit-types.ts';
import { fortranName } from './name-option.ts';
import { spellLike } from './spelling.ts';
import { listNames } from './wording.ts';

export const cloneRoutine = defineStep({
  id: 'clone-routine',
  group: 'names',
  summary: 'Copies a procedure under a new name, next to it.',
  why:
    'A copy can be ported or tuned while the original still serves as the reference. Its recursive calls go to the ' +
    'copy, a function keeps its type, and a module gives it out as it does the original. A procedure with an ENTRY ' +
    'or a BIND(C) label is not copied, since those can exist only once.',
  options: {
    name: z.string().min(1).describe('The procedure to copy.'),
    newName: fortranName.describe('The name of the copy.'),
  },
  example: {
    options: { name: 'factorial', newName: 'factorial_gpu' },
    text: `program main
  implicit none
  print *, factorial(5)
contains
  recursive function factorial(n) result(product)
    integer, intent(in) :: n
    integer :: product
    product = 1
    if (n > 1) product = n * factorial(n - 1)
  end function factorial
end program main
`,
  },
  runOnProgram({ name, newName }, context) {
    const units = context.units.filter((unit) => unitName(unit) === name.toLowerCase());
    const procedures = units.flatMap((unit) => procedureOfScope(context.analysis.scopeOf(unit)) ?? []);
    if (procedures.length === 0) context.warn(undefined, `There is no procedure \`${name}\` to copy.`);
    const published = new Set<Node>();
    for (const procedure of procedures) {
      const spelled = spellLike(procedure.heading.name, name, newName);
      const own = findOwnNames(procedure);
      const reason = whyNotCopied(procedure, spelled, own);
      if (reason) {
        context.skip(procedure.heading, reason);
        continue;
      }
      context.insertAfter(procedure.unit, [{ kind: 'blank' }, buildCopy(procedure, spelled, own)]);
      copyAccess(context, procedure, spelled, published);
      warnOfSavedVariables(context, procedure, spelled);
      context.countApplied();
    }
  },
});

const symbolOfProcedure = ({ scope, name }: Procedure): FortranSymbol | undefined =>
  scope.outer && declaredSymbols(scope.outer).get(name.toLowerCase());

/** The words in a procedure that mean the procedure, or the result variable that bears its name. */
function findOwnNames(procedure: Procedure): Reference[] {
  const { scope, name, result } = procedure;
  const key = name.toLowerCase();
  const itself = symbolOfProcedure(procedure);
  return referencesIn(scope.analysis, scope.file).filter((reference) => {
    const { symbol, parent } = reference;
    if (reference.key !== key || (symbol !== itself && symbol !== result) || !isWithin(reference.scope, scope))
      return false;
    // A generic of the same name may lead to another specific.
    if (symbol.category !== 'generic' || (parent.kind !== 'call' && parent.kind !== 'apply')) return true;
    return soleCalleeOf(resolveCall(parent, reference.scope))?.procedure?.scope === scope;
  });
}

function whyNotCopied(procedure: Procedure, newName: string, own: readonly Reference[]): string | undefined {
  const { unit, heading, scope, name, result } = procedure;
  const [entry] = findInUnit(unit, 'entry');
  if (entry) return `${quote(entry)} would be defined twice. Make that entry a procedure of its own first.`;
  if (heading.bind?.args?.length) return `${quote(heading.bind)} gives it a label, which only one procedure can have.`;
  const isSeparate =
    heading.kind === 'procedure-heading' &&
    (heading.opens === 'procedure' ||
      heading.prefixes.some((prefix) => prefix.kind === 'attribute' && prefix.name === 'module'));
  if (isSeparate)
    return `\`${name}\` is a separate module procedure, and a copy would need an interface of its own in the module.`;
  const entanglement = findEntanglement(scope.analysis, unit);
  if (entanglement)
    return `${quote(entanglement)} cuts through \`${name}\`, so it can't be copied as a whole. Turn on preprocessing.`;
  const hidden = own.find(
    ({ role, node }) => role === 'macro-body' || role === 'text' || !isInside(scope.analysis, node, unit),
  );
  if (hidden)
    return `\`${name}\` is named in a macro, an included file or a statement that could not be read, where the copy can't have its own name.`;
  if (isTaken(procedure, newName)) return `\`${newName}\` already names something else. Choose another name.`;
  return result?.key === name.toLowerCase() && needsDeclaration(result, newName)
    ? findTypeObstacle(result)?.reason
    : undefined;
}

function isTaken(procedure: Procedure, newName: string): boolean {
  const { scope } = procedure;
  const key = newName.toLowerCase();
  const host = scope.outer ?? scope;
  if (!isNameFree(newName, scope)) return true;
  if (host.node.kind === 'file') {
    const isProgram = scope.analysis.program.files.some(({ body }) =>
      body.some((item) => item.kind === 'unit' && unitName(item) === key),
    );
    return isProgram || findExternalProcedures(key, scope).length + findModules(key, scope).length > 0;
  }
  const itself = symbolOfProcedure(procedure);
  const importers = itself && isModuleScope(host) ? findSilentImporters(itself, itself.key) : [];
  const knowsName = (other: Scope): boolean =>
    lookUp(key, other) !== undefined || referencesReaching(key, other).length > 0;
  return [host, ...importers].some(knowsName);
}

function buildCopy({ unit, scope, result, name }: Procedure, newName: string, own: readonly Reference[]): Unit {
  const words = new Set<Node | undefined>(own.map(({ node }) => node));
  const changesType = result?.key === name.toLowerCase() && needsDeclaration(result, newName);
  const [place = 0, declarations = []] = [...planDeclarations(changesType ? [result] : [], scope)][0] ?? [];
  for (const declaration of declarations)
    if (declaration.kind === 'declaration') words.add(declaration.entities[0]?.name);
  const declared = { ...unit, specification: unit.specification.toSpliced(place, 0, ...declarations) };
  return rewrite(declared, (node, before) =>
    words.has(before) && (node.kind === 'name' || node.kind === 'identifier') ? { ...node, name: newName } : undefined,
  );
}

/** Lists the copy in the PUBLIC or PRIVATE statement that lists the original. */
function copyAccess(context: StepContext, { scope, name }: Procedure, newName: string, done: Set<Node>): void {
  const declarers = scope.outer ? specificationOf(scope.outer).declarers.get(name.toLowerCase()) : undefined;
  for (const { statement, entity } of declarers ?? []) {
    const isAccess = statement.kind === 'attribute-statement' && /^(public|private)$/.test(statement.attribute.name);
    if (!isAccess || !entity || done.has(entity)) continue;
    done.add(entity);
    context.replace(entity, [entity, build.entity(newName)]);
  }
}

function warnOfSavedVariables(context: StepContext, { scope, heading }: Procedure, newName: string): void {
  const saved = [...declaredSymbols(scope).values()].filter(
    (symbol) => isSaved(symbol) === 'yes' && !hasRole(symbol, 'common'),
  );
  if (saved.length === 0) return;
  context.warn(
    heading,
    `\`${newName}\` has its own ${listNames(saved.map(({ name }) => name))}: saved values are not shared with the original.`,
  );
}
