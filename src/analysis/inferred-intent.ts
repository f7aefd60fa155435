// The INTENT that a dummy argument can be given without any call or statement coming to mean something else.
import type { Node } from '../ir/nodes.ts';
import { findInUnit, flattenConditionals } from '../ir/walk.ts';
import { hasAttribute, type Intent } from './attributes.ts';
import { bindingsOf, callSitesOf, hasDictatedArguments, holdsMainProgram, type CallSite } from './call-sites.ts';
import type { Actual } from './calls.ts';
import { ancestorsOf } from './context.ts';
import { findDefinitions, isLockedAt } from './definable.ts';
import { designatorOf } from './designators.ts';
import { effectsOf, mayWrite } from './effects.ts';
import { findUnreadable } from './guards.ts';
import { isAlwaysWritten, isReadOnEntry } from './liveness.ts';
import { memoise } from './memo.ts';
import { procedureOfScope } from './procedures.ts';
import { rankOf } from './ranks.ts';
import { nearKinOf } from './references/procedure-kin.ts';
import type { Reference } from './references/reference.ts';
import { referencesReaching } from './references/references.ts';
import { isModuleScope, scopeInside, type Scope } from './scope.ts';
import { storageOf, storageOfSymbol } from './storage.ts';
import { sureWritesIn } from './sure-writes.ts';
import type { FortranSymbol } from './symbol.ts';
import { typeOfSymbol } from './types.ts';
import { isPublic } from './use-association.ts';

const UNSAFE_ATTRIBUTES = ['pointer', 'target', 'volatile', 'asynchronous', 'codimension'];

/** Undefined where the workspace doesn't prove one. */
export function inferIntent(dummy: FortranSymbol): Intent | undefined {
  const { scope } = dummy;
  if (!isFreeToChange(scope) || UNSAFE_ATTRIBUTES.some((name) => hasAttribute(dummy, name) !== 'no')) return undefined;
  const references = referencesReaching(dummy.key, scope);
  if (references.some(hidesUse) || typeOfSymbol(dummy) === undefined) return undefined;
  const scopes = scopesUnder(scope);
  if (scopes.some((one) => sureWritesIn(one).has(dummy))) return inferWritten(dummy);
  const isKept = (one: Scope): boolean =>
    mayWrite(effectsOf(one.node, one), storageOfSymbol(dummy)).answer === 'no' && !definitionsIn(one).has(dummy);
  // A procedure that is only passed on looks like a variable, until a caller shows what it is.
  const isData = callSitesOf(scope).every((site) => !isProcedureAt(site, dummy));
  return isData && scopes.every(isKept) ? 'in' : undefined;
}

/** Nothing else repeats its argument list, and all of its body is in sight. */
const isFreeToChange = memoise((scope: Scope): boolean => {
  const { node, analysis } = scope;
  if (node.kind !== 'unit' || findInUnit(node, 'entry').length > 0 || findUnreadable(analysis, node).length > 0)
    return false;
  return !hasDictatedArguments(scope) && nearKinOf(scope).twins.size === 0 && bindingsOf(scope).length === 0;
});

const scopesUnder = memoise((scope: Scope): readonly Scope[] => {
  const members = scope.node.kind === 'unit' ? flattenConditionals(scope.node.members) : [];
  return [scope, ...members.flatMap((member) => (member.kind === 'unit' ? scopeInside(member, scope) : []))];
});

const definitionsIn = memoise((scope: Scope) =>
  findDefinitions(scope.node.kind === 'unit' ? scope.node.body : [], scope),
);

/** Its address is taken, or a directive, macro or namelist names it. */
function hidesUse({ node, parent, role, scope, declarer }: Reference): boolean {
  if (role === 'macro-body' || role === 'text' || declarer?.role === 'namelist-member') return true;
  const isOpaque = (outer: Node): boolean =>
    outer.kind === 'passing' ||
    (outer.kind === 'clause' && !/^(shared|present|copyin|if|num_\w+)$/i.test(outer.name)) ||
    (outer.kind === 'apply' && outer.target.kind === 'name' && /^(c_)?loc$/i.test(outer.target.name));
  return isOpaque(parent) || ancestorsOf(scope.analysis, node).some(isOpaque);
}

function actualAt({ callee }: CallSite, dummy: FortranSymbol): Actual | undefined {
  return callee.associations.find((association) => association.dummy === dummy)?.actual;
}

function isProcedureAt(site: CallSite, dummy: FortranSymbol): boolean {
  const expression = actualAt(site, dummy)?.expression;
  const category = expression?.kind === 'name' && designatorOf(expression, site.invocation.scope)?.base.category;
  return category === 'procedure' || category === 'intrinsic';
}

function inferWritten(dummy: FortranSymbol): Intent | undefined {
  const { scope } = dummy;
  const sites = callSitesOf(scope);
  if (scope.node.kind !== 'unit' || !sites.every((site) => passesVariable(site, dummy))) return undefined;
  const isAlwaysSet = isAlwaysWritten(scope.analysis, scope.node.body, dummy);
  // A caller out of sight may pass a constant to an argument that is set only sometimes.
  if (!isAlwaysSet) return hasOnlyKnownCallers(scope) ? 'inout' : undefined;
  const base = typeOfSymbol(dummy)?.base ?? 'derived';
  const isPlain = base !== 'derived' && base !== 'any' && hasAttribute(dummy, 'allocatable') === 'no';
  const isOnlySet = isPlain && isReadOnEntry(dummy, scope).answer === 'no' && !isUsedInBounds(dummy);
  return isOnlySet && sites.every((site) => isPassedAlone(site, dummy)) ? 'out' : 'inout';
}

const isUsedInBounds = ({ key, scope }: FortranSymbol): boolean =>
  referencesReaching(key, scope).some(
    ({ role, node }) => role === 'use' && ancestorsOf(scope.analysis, node).some(({ kind }) => kind === 'declaration'),
  );

function hasOnlyKnownCallers(scope: Scope): boolean {
  const { outer, file } = scope;
  if (holdsMainProgram(file)) return true;
  if (outer?.node.kind !== 'unit') return false;
  const names = [procedureOfScope(scope)?.name.toLowerCase() ?? '', ...nearKinOf(scope).otherNames];
  return !isModuleScope(outer) || names.every((key) => !isPublic(key, outer));
}

function passesVariable(site: CallSite, dummy: FortranSymbol): boolean {
  const { node, scope } = site.invocation;
  const expression = actualAt(site, dummy)?.expression;
  if (!expression) return true;
  const root = storageOf(expression, scope)?.root;
  if (root?.category !== 'variable' || hasAttribute(root, 'protected') !== 'no' || isLockedAt(root, node)) return false;
  const subscripts = designatorOf(expression, scope)?.parts.flatMap((part) => part.subscripts?.args ?? []) ?? [];
  const isCounter = ancestorsOf(scope.analysis, node).some(({ kind }) => kind === 'implied-do');
  return !isCounter && subscripts.every((subscript) => subscript.kind === 'range' || rankOf(subscript, scope) === 0);
}

/** Under INTENT(OUT) a compiler may drop the old value, which `call add(x, x)` still reads by the other name. */
function isPassedAlone(site: CallSite, dummy: FortranSymbol): boolean {
  const { node, scope } = site.invocation;
  const expression = actualAt(site, dummy)?.expression;
  const root = expression && storageOf(expression, scope)?.root;
  return effectsOf(node, scope).accesses.every((access) => access.storage.root !== root || access.node === expression);
}
