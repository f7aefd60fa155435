// Who calls a procedure, and whether something other than its callers settles its argument list.
import { keyOf, unitName, unitType } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { findAll, flattenConditionals } from '../ir/walk.ts';
import { associateArguments, resolveCall, soleCalleeOf, type Callee, type Invocation } from './calls.ts';
import { formOfApply } from './designators.ts';
import { append, memoise } from './memo.ts';
import { definitionsOf, procedureOfScope, type Procedure } from './procedures.ts';
import { findNamingFiles } from './references/naming-files.ts';
import { nearKinOf } from './references/procedure-kin.ts';
import { referencesIn } from './references/references.ts';
import type { Reference } from './references/reference.ts';
import { hasPrefix } from './resolve.ts';
import { walkScoped, type Scope } from './scope.ts';
import { declarersOf } from './symbol.ts';

/** The CALL statements and function references of a unit's own statements. */
export function forEachCall(scope: Scope, visit: (call: ir.Call | ir.Apply, scope: Scope) => void): void {
  walkScoped(scope.node, scope, (node, own) => {
    const isText = node.kind === 'directive' || node.kind === 'macro' || node.kind === 'instantiation';
    if (isText || (node.kind === 'apply' && node.braces)) return false;
    if (node.kind === 'call' || (node.kind === 'apply' && formOfApply(node, own) === 'function')) visit(node, own);
    return node.kind !== 'unit' || node === scope.node;
  });
}

export const holdsMainProgram = memoise((file: ir.SourceFile): boolean =>
  flattenConditionals(file.body).some((item) => item.kind === 'unit' && unitType(item) === 'program'),
);

/**
 * The argument lists that a call of one procedure may have to suit: one for each `#if` branch or file that describes
 * it. None where that is not known. Files that each hold a main program are not linked together.
 */
export function listRivalCallees(invocation: Invocation): Callee[] {
  const callee = soleCalleeOf(invocation);
  const { actuals, scope } = invocation;
  if (!callee?.procedure || declarersOf(callee.symbol, 'interface-body').length > 1) return [];
  const { symbol, procedure } = callee;
  const bodies = procedure.scope.isInterfaceBody || callee.isIndirect ? [] : (definitionsOf(symbol) ?? []);
  if (bodies.length > 1 && symbol.category === 'binding') return [];
  const isForeign = ({ scope: { file, outer } }: Procedure): boolean =>
    outer?.node === file && file !== scope.file && holdsMainProgram(file) && holdsMainProgram(scope.file);
  if (bodies.length <= 1) return isForeign(procedure) ? [] : [callee];
  return bodies
    .filter((body) => !isForeign(body))
    .map((body) => ({ ...callee, procedure: body, associations: associateArguments(body, actuals) }));
}

export interface CallSite {
  readonly invocation: Invocation;
  readonly callee: Callee;
}

interface Mentions {
  readonly calls: Map<Scope, CallSite[]>;
  /** Passed, pointed at, bound to a type, taken as an interface, or named in text that we can't read. */
  readonly handedOn: Map<Scope, Reference[]>;
}

const mentionsIn = memoise(({ analysis, file }: Scope): Mentions => {
  const mentions: Mentions = { calls: new Map(), handedOn: new Map() };
  for (const reference of referencesIn(analysis, file)) {
    const { symbol, role, node, parent, scope } = reference;
    if (role === 'declaration' || role === 'import' || role === 'keyword' || symbol.category === 'variable') continue;
    const isCall =
      (parent.kind === 'call' && parent.callee === node) || (parent.kind === 'apply' && parent.target === node);
    if (isCall && role === 'use') {
      if (parent.kind === 'apply' && formOfApply(parent, scope) !== 'function') continue;
      const invocation = resolveCall(parent, scope);
      for (const callee of invocation.callees) {
        for (const body of definitionsOf(callee.symbol) ?? [])
          append(mentions.calls, body.scope, { invocation, callee });
      }
    } else if (!/^(end|procedure-heading|entry|clause|procedure-list|generic)$/.test(parent.kind)) {
      for (const body of definitionsOf(symbol) ?? []) append(mentions.handedOn, body.scope, reference);
    }
  }
  return mentions;
});

/** From just the files that may name it, so that a question about one file does not analyse them all. */
const mentionsOf = memoise((procedure: Scope) => {
  const { node, analysis } = procedure;
  const files = node.kind === 'unit' ? findNamingFiles(unitName(node), analysis) : [];
  const all = [...files].map((file) => mentionsIn(analysis.scopeOf(file)));
  return {
    calls: all.flatMap(({ calls }) => calls.get(procedure) ?? []),
    handedOn: all.flatMap(({ handedOn }) => handedOn.get(procedure) ?? []),
  };
});

/** The calls in the workspace, by its own name or a generic one, of the procedure whose scope this is. */
export const callSitesOf = (procedure: Scope): readonly CallSite[] => mentionsOf(procedure).calls;

function isBinding({ parent, scope }: Reference): boolean {
  return parent.kind === 'entity' && scope.analysis.parentOf(parent)?.kind === 'binding';
}

/** The words by which the procedure is named as the target of a binding. */
export const bindingsOf = (procedure: Scope): Reference[] => mentionsOf(procedure).handedOn.filter(isBinding);

const listDummies = ({ dummies }: Procedure['heading']): string =>
  dummies.map((dummy) => (dummy.kind === 'name' ? keyOf(dummy) : '*')).join();

/** A procedure with the arguments of an abstract interface beside it is there to be passed, if only by a missing file. */
const abstractListsIn = memoise(({ node }: Scope): ReadonlySet<string> => {
  const blocks =
    node.kind === 'unit' ? findAll(node.specification, 'interface').filter(({ head }) => head.abstract) : [];
  return new Set(findAll(blocks, 'procedure-heading').map(listDummies));
});

/**
 * Whether its arguments must match some other list: it is a callback, a finalizer, an operator, a separate module
 * procedure or one that C calls, or it overrides a binding or is overridden.
 */
export const hasDictatedArguments = memoise((scope: Scope): boolean => {
  const procedure = procedureOfScope(scope);
  if (!procedure) return false;
  const { unit, heading, name } = procedure;
  if (heading.bind || hasPrefix(unit, 'module') || unit.head?.opens === 'procedure') return true;
  if (mentionsOf(scope).handedOn.some((reference) => !isBinding(reference))) return true;
  if (scope.outer && abstractListsIn(scope.outer).has(listDummies(heading))) return true;
  const { twins, otherNames, cause } = nearKinOf(scope);
  const isOwnInterface = (twin: Procedure): boolean =>
    twin.scope.isInterfaceBody && twin.name.toLowerCase() === name.toLowerCase();
  return !!cause || ![...twins].every(isOwnInterface) || [...otherNames].some((key) => key.includes('('));
});
