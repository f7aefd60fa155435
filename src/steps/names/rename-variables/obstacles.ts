// What keeps a variable from changing its name at all, or from keeping its type and its binding label.
import { describeCause, type Cause } from '../../../analysis/answer.ts';
import { interfaceOf } from '../../../analysis/procedures.ts';
import { kinOf } from '../../../analysis/references/procedure-kin.ts';
import type { Reference } from '../../../analysis/references/reference.ts';
import { findUnresolvedKeywords, mayHideUses, referencesTo } from '../../../analysis/references/references.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { specificationOf } from '../../../analysis/specification.ts';
import { declaredSymbols } from '../../../analysis/symbol-table.ts';
import { attributesIn, type Declarer, type FortranSymbol } from '../../../analysis/symbol.ts';
import type { Node } from '../../../ir/nodes.ts';
import { quote } from '../../../print/print-node.ts';
import type { StepContext } from '../../step.ts';
import { weigh, type Obstacle } from '../../support/obstacles.ts';
import {
  changesRule,
  findTypeObstacle,
  findUseInHeading,
  isUsedInOpening,
  needsDeclaration,
} from '../implicit-types.ts';
import { buildEarlyDeclaration, isDeclaredLate } from '../late-declarations.ts';
import { homesOf } from './clashes.ts';
import { canRenameIn, findDefinitionsNaming } from './macro-bodies.ts';
import { isData, namesFunction, type Renaming } from './renamings.ts';

export function findObstacle(context: StepContext, renaming: Renaming): Obstacle | undefined {
  const { references, symbols, aliases } = renaming;
  for (const reference of references) {
    const reason = whyWordStays(reference, renaming);
    if (reason) return { reason, related: [reference.node] };
  }
  for (const symbol of aliases.size === 0 ? symbols : []) {
    const obstacle = findSymbolObstacle(context, symbol, renaming) ?? findCallObstacle(context, symbol, renaming);
    if (obstacle) return obstacle;
  }
  for (const home of homesOf(renaming)) {
    const verdict = mayHideUses(home);
    if (verdict.answer !== 'unknown') continue;
    const obstacle = weighDoubt(
      context,
      renaming,
      verdict.cause,
      verdict.node,
      `${quote(verdict.node)} may use \`${renaming.first.symbol.name}\``,
    );
    if (obstacle) return obstacle;
  }
  return undefined;
}

function weighDoubt(
  context: StepContext,
  { first }: Renaming,
  cause: Cause,
  node: Node,
  fear: string,
): Obstacle | undefined {
  return weigh(context, first.node, { answer: 'unknown', cause, node }, () => fear);
}

function whyWordStays(reference: Reference, { key, newName, first, references }: Renaming): string | undefined {
  const { node, parent, role, symbol } = reference;
  const name = `\`${first.symbol.key === key ? first.symbol.name : key}\``;
  if (!isData(symbol)) {
    return `${name} also means something that is no variable, in another build or in another unit that shares this text.`;
  }
  const isDeclarative =
    parent.kind === 'verbatim' || (parent.kind === 'clause' && /^(routine|target|simd|variant|to)$/i.test(parent.name));
  if (isDeclarative && namesFunction(references.find(({ declarer }) => declarer?.role === 'result') ?? reference)) {
    return `A directive may mean the function ${name} or its result. Give the function a RESULT clause first.`;
  }
  if (parent.kind === 'namelist-group') {
    return `${name} is in the namelist \`${parent.name.name}\`, so its name is part of the program's input and output.`;
  }
  if (role === 'text') {
    return `${name} stands in a statement that could not be read, or in a macro that relies on its spelling. Mend that, or turn on preprocessing.`;
  }
  if (role !== 'macro-body') return undefined;
  const definitions = findDefinitionsNaming(reference);
  if (definitions.length > 0 && definitions.every((definition) => canRenameIn(definition, key, newName)))
    return undefined;
  return `The macro \`${node.name}\` uses ${name} in a way that can't be changed safely. Turn on preprocessing to expand it.`;
}

function findSymbolObstacle(context: StepContext, symbol: FortranSymbol, renaming: Renaming): Obstacle | undefined {
  const { name, cause, category } = symbol;
  if (category === 'unknown' && cause && cause.kind !== 'fragment' && cause.kind !== 'undeclared') {
    return { reason: `The declaration of \`${name}\` is out of sight: ${describeCause(cause)}.` };
  }
  if (category === 'constant' && !context.analysis.fileOf(symbol.scope.node)) {
    return { reason: `\`${name}\` belongs to an intrinsic module. List it after ONLY, and it can get a local name.` };
  }
  const binding = findDefaultBinding(symbol);
  if (binding && !standsAlone(binding)) {
    const reason = `C knows \`${name}\` by its name, because of BIND(C). Declare it on its own, so that it can get a \`name=\`.`;
    return { reason, related: [binding.statement] };
  }
  // gfortran reads and writes a member under its original name, whatever a USE calls it.
  const member = referencesTo(symbol).find(({ parent }) => parent.kind === 'namelist-group');
  if (member)
    return {
      reason: `\`${name}\` is in a namelist as \`${member.node.name}\`, so its name is part of the program's input and output.`,
      related: [member.node],
    };
  const pointing = renaming.references.some(namesFunction) ? findLoosePointing(symbol) : undefined;
  if (pointing) {
    const reason = `\`${name}\` would need a RESULT clause, and gfortran then rejects ${quote(pointing)}. Give that pointer an interface.`;
    return { reason, related: [pointing] };
  }
  if (renaming.references.some(namesFunction) && specificationOf(symbol.scope).defaults.has('save')) {
    return {
      reason: `\`${name}\` would need a RESULT clause, which gfortran can mishandle beside a SAVE without a list. List what is saved.`,
    };
  }
  const inHeading = changesRule(symbol, renaming.newName) ? findUseInHeading(symbol) : undefined;
  if (inHeading) return inHeading;
  if (mustMoveUp(symbol, renaming.newName) && (isUsedInOpening(symbol) || !buildEarlyDeclaration(symbol))) {
    return {
      reason: `\`${name}\` is used before its declaration, where its first letter gives its type. Move the declaration up.`,
    };
  }
  if (!needsDeclaration(symbol, renaming.newName)) return undefined;
  if (!isUsedInOpening(symbol)) return findTypeObstacle(symbol);
  return {
    reason: `\`${name}\` takes its type from its first letter, and is used before a declaration could stand. Choose a name that gives the same type.`,
  };
}

export const mustMoveUp = (symbol: FortranSymbol, newName: string): boolean =>
  changesRule(symbol, newName) && isDeclaredLate(symbol);

/** The statement that makes a result's function the target of a pointer without an interface. */
function findLoosePointing({ key, scope }: FortranSymbol): Node | undefined {
  const procedure = scope.outer && declaredSymbols(scope.outer).get(key);
  return (procedure ? referencesTo(procedure) : []).find(
    ({ parent, scope: at }) =>
      parent.kind === 'pointer-assignment' && parent.target.kind === 'name' && !interfaceOf(resolve(parent.target, at)),
  )?.parent;
}

function findCallObstacle(context: StepContext, symbol: FortranSymbol, renaming: Renaming): Obstacle | undefined {
  if (!symbol.isDummy) return undefined;
  const { cause, otherNames } = kinOf(symbol.scope);
  const fear = `The procedure may override a binding that has an argument \`${symbol.name}\` too`;
  const overriding = cause && weighDoubt(context, renaming, cause, symbol.scope.node, fear);
  if (overriding) return overriding;
  for (const { keyword, invocation } of findUnresolvedKeywords(symbol.key, context.analysis)) {
    const mayRunIt = invocation.callees.some(({ procedure }) => procedure?.scope === symbol.scope);
    if (!mayRunIt && !(invocation.callees.length === 0 && otherNames.has(invocation.name.toLowerCase()))) continue;
    const unsure = `The keyword \`${keyword.name}\` in ${quote(invocation.node)} may or may not be this argument`;
    const obstacle = invocation.cause
      ? weighDoubt(context, renaming, invocation.cause, keyword, unsure)
      : { reason: `${unsure}. Pass it by position there.`, related: [keyword] };
    if (obstacle) return obstacle;
  }
  return undefined;
}

/** The statement that gives it BIND(C) without `name=`, which makes its own name the label. */
export const findDefaultBinding = (symbol: FortranSymbol): Declarer | undefined =>
  symbol.declarations.find(
    (declarer) => declarer.entity && attributesIn(declarer).some(({ name, args }) => name === 'bind' && !args?.length),
  );

function standsAlone({ statement }: Declarer): boolean {
  if (statement.kind === 'declaration') return statement.entities.length === 1;
  return statement.kind === 'attribute-statement' && statement.items.length === 1;
}
