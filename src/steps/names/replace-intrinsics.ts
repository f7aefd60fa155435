import { z } from 'zod';
import { resolveCall } from '../../analysis/calls.ts';
import { ancestorsOf } from '../../analysis/context.ts';
import { findIntrinsic } from '../../analysis/intrinsics.ts';
import { interfaceOf, procedureOfScope } from '../../analysis/procedures.ts';
import { isInvoked } from '../../analysis/references/reference.ts';
import { referencesIn, referencesTo } from '../../analysis/references/references.ts';
import { resolve } from '../../analysis/resolve.ts';
import { unitScopeOf, type Scope } from '../../analysis/scope.ts';
import type { FortranSymbol } from '../../analysis/symbol.ts';
import { keyOf } from '../../ir/kinds.ts';
import type { Apply, Call, Name, Node } from '../../ir/nodes.ts';
import { quote } from '../../print/print-node.ts';
import { defineStep, type StepContext } from '../step.ts';
import { fortranName } from './name-option.ts';
import { spellLike } from './spelling.ts';

export const replaceIntrinsics = defineStep({
  id: 'replace-intrinsics',
  group: 'names',
  summary: 'Makes calls of intrinsics call something else, or replaces them by a name.',
  why:
    'A device may lack an intrinsic, or a model may want its own. Arrays, components and procedures that are named ' +
    'like the intrinsic stay. The new name must be known where the call stands, and be allowed there.',
  changesBehaviour: true,
  options: {
    functions: z
      .record(z.string(), fortranName)
      .default({})
      .describe('For each intrinsic, the procedure to call with the same arguments.'),
    symbols: z
      .record(z.string(), fortranName)
      .default({})
      .describe('For each intrinsic, the name that replaces the whole call.'),
    caseSensitive: z.boolean().default(false).describe('Match only calls that are spelled as the key is.'),
  },
  example: {
    options: { functions: { nint: 'floor' }, symbols: { epsilon: 'tolerance' } },
    text: `program rounding
  implicit none
  real, parameter :: tolerance = 0.01
  real :: x = 2.75
  print *, nint(x), epsilon(x)
end program rounding
`,
  },
  runOnProgram({ functions, symbols, caseSensitive }, context) {
    const fold = (name: string): string => (caseSensitive ? name : name.toLowerCase());
    const list = (map: Record<string, string>, isWhole: boolean): [string, Replacement][] =>
      Object.entries(map).map(([from, to]) => [fold(from), { from, to, isWhole }]);
    const replacements = new Map([...list(functions, false), ...list(symbols, true)]);
    for (const { from } of replacements.values()) {
      const isKnown = (['function', 'subroutine'] as const).some((form) =>
        findIntrinsic(from.toLowerCase(), form, true),
      );
      if (!isKnown) context.warn(undefined, `\`${from}\` is no intrinsic, so nothing is replaced for it.`);
    }
    replaceCalls(context, (name) => replacements.get(fold(name)));
  },
});

interface Replacement {
  readonly from: string;
  readonly to: string;
  /** The arguments go too. */
  readonly isWhole: boolean;
}

function replaceCalls(context: StepContext, findReplacement: (name: string) => Replacement | undefined): void {
  const { analysis } = context;
  const seen = new Set<Node>();
  const gone = new Set<Node>();
  for (const reference of analysis.program.files.flatMap((file) => referencesIn(analysis, file))) {
    const { node, parent, role, scope, symbol, key } = reference;
    if (
      role === 'macro-body' &&
      symbol.category === 'intrinsic' &&
      findReplacement(symbol.name) &&
      context.isSelected(scope.node)
    ) {
      context.skip(node, `\`${key}\` stands in the macro \`${node.name}\`. Turn on preprocessing to expand it.`);
    }
    const replacement = findReplacement(node.name);

    if (!replacement || !isInvoked(reference) || role !== 'use' || node.kind !== 'name' || seen.has(node)) continue;
    if (parent.kind !== 'apply' && parent.kind !== 'call') continue;
    const { intrinsic, callees } = resolveCall(parent, scope);
    if (!intrinsic || !context.isSelected(scope.node) || ancestorsOf(analysis, parent).some((outer) => gone.has(outer)))
      continue;
    seen.add(node);
    const name: Name = { ...node, name: spellLike(node, replacement.from, replacement.to) };
    const reason =
      callees.length > 0
        ? `${quote(parent)} may call the generic \`${node.name}\` rather than the intrinsic.`
        : (replacement.isWhole ? whyNoValue : whyNoProcedure)(resolve(name, scope), parent, scope);
    if (reason) {
      context.skip(parent, reason);
      continue;
    }
    if (replacement.isWhole) gone.add(parent);
    context.replace(replacement.isWhole ? parent : node, name);
    context.countApplied();
  }
}

/** An initial value, a kind or a CASE value. */
function mustBeConstant(call: Node, { analysis }: Scope): boolean {
  let inner = call;
  for (const outer of ancestorsOf(analysis, call)) {
    if (outer.kind === 'entity' && outer.initial === inner) return true;
    if (outer.kind === 'case' || (outer.kind === 'type-spec' && outer.base !== 'character')) return true;
    inner = outer;
  }
  return false;
}

const describeUndeclared = ({ name }: FortranSymbol, call: Node): string =>
  `\`${name}\` is not declared where ${quote(call)} stands. Declare or import it first.`;

function whyNoValue(symbol: FortranSymbol, call: Apply | Call, scope: Scope): string | undefined {
  const { name, category, cause } = symbol;
  if (call.kind === 'call') return `${quote(call)} is a statement, which a name can't replace.`;
  if (category === 'unknown' || category === 'macro')
    return cause?.kind === 'undeclared' ? describeUndeclared(symbol, call) : undefined;
  if (referencesTo(symbol).length === 0 && symbol.declarations.length === 0) return describeUndeclared(symbol, call);
  if (!/^(variable|constant|associate|index)$/.test(category)) return `\`${name}\` is no variable or constant here.`;
  if (category !== 'constant' && mustBeConstant(call, scope))
    return `${quote(call)} must be a constant, and \`${name}\` is none.`;
  return undefined;
}

function whyNoProcedure(symbol: FortranSymbol, call: Apply | Call, scope: Scope): string | undefined {
  const { name, category, cause } = symbol;
  const procedure = interfaceOf(symbol);
  const caller = procedureOfScope(unitScopeOf(scope));
  if (caller && (procedure?.scope === caller.scope || caller.name.toLowerCase() === symbol.key)) {
    return `${quote(call)} stands in \`${name}\` itself, which would then call itself without end.`;
  }
  if (cause?.kind === 'undeclared' && call.kind === 'apply') return describeUndeclared(symbol, call);
  // A scalar that is only given a type becomes an external function by being called.
  const isData = referencesTo(symbol).some(({ role, declarer }) => role !== 'declaration' || declarer?.entity?.shape);
  if (/^(variable|constant|associate|index)$/.test(category) && isData)
    return `\`${name}\` is a variable or constant here, not a procedure.`;
  if (category === 'macro') return undefined;
  if (category !== 'intrinsic' && mustBeConstant(call, scope)) {
    return `${quote(call)} must be a constant, so it can only call an intrinsic, which \`${name}\` is not.`;
  }
  if (caller?.isPure && procedure && !procedure.isPure)
    return `\`${caller.name}\` is pure, so it can't call \`${name}\`, which is not.`;
  const intrinsic =
    category === 'intrinsic'
      ? findIntrinsic(symbol.key, call.kind === 'call' ? 'subroutine' : 'function', true)
      : undefined;
  const keywords = intrinsic?.arguments.map(({ keyword }) => keyword) ?? procedure?.dummies.map((dummy) => dummy?.key);
  for (const argument of call.args) {
    if (argument.kind !== 'keyword-argument' || !keywords || keywords.includes(keyOf(argument.keyword))) continue;
    if (!/^a\d+$/.test(keyOf(argument.keyword)) || !intrinsic)
      return `\`${name}\` has no argument \`${argument.keyword.name}\`, which ${quote(call)} names.`;
  }
  return undefined;
}
