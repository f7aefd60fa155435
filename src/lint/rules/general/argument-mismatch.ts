import { hasAttribute } from '../../../analysis/attributes.ts';
import { forEachCall, listRivalCallees } from '../../../analysis/call-sites.ts';
import { resolveCall, type Actual, type Callee, type Invocation } from '../../../analysis/calls.ts';
import { statementOf } from '../../../analysis/context.ts';
import { classifyApply, symbolOfPart } from '../../../analysis/designators.ts';
import { acceptsType } from '../../../analysis/generics.ts';
import { memoise } from '../../../analysis/memo.ts';
import { hasExplicitInterface, isProcedurePointer, type Procedure } from '../../../analysis/procedures.ts';
import { rankOf, rankOfSymbol } from '../../../analysis/ranks.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { shapeOf } from '../../../analysis/shapes.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { DEFAULT_KIND, isSameType, typeOf, typeOfSymbol, type Type } from '../../../analysis/types.ts';
import type { Expression, Node, Unit } from '../../../ir/nodes.ts';
import { findAll } from '../../../ir/walk.ts';
import { printNode, quote } from '../../../print/print-node.ts';
import { formatCount } from '../../../source/wording.ts';
import { listNames } from '../../../steps/names/wording.ts';
import { defineRule } from '../../rule.ts';
import { isWhole, usesTemplates } from './locals.ts';

interface Mismatch {
  readonly node: Node;
  readonly message: string;
  readonly related?: Node;
}

export const argumentMismatch = defineRule({
  id: 'ArgumentMismatchRule',
  presets: ['general'],
  severity: 'error',
  summary: "A call's arguments match those of the procedure in number, keyword, type, kind and rank.",
  why:
    'Without an interface a compiler checks nothing across files, and the procedure reads the wrong bytes. Calls are ' +
    'compared with the interfaces and bodies in the workspace. An element or an array of any rank may be passed to ' +
    'an array of explicit shape or assumed size.',
  options: {},
  example: {
    text: `program weigh
  implicit none
  call show(70)
end program weigh

subroutine show(mass)
  implicit none
  real, intent(in) :: mass
  print *, mass
end subroutine show
`,
  },
  check(unit, _, { analysis, file, report }) {
    if (usesTemplates(file)) return;
    forEachCall(analysis.scopeOf(unit), (call, scope) => {
      const invocation = resolveCall(call, scope);
      if (statementOf(analysis, call)?.isIncomplete || invocation.actuals.some((one) => isMacro(one, scope))) return;
      for (const { node, message, related } of findMismatches(invocation)) {
        report(node, message, { related: related && [related] });
      }
    });
  },
});

/** A macro may stand for any number of arguments. Only macros and a compiler's own names start with an underscore. */
function isMacro({ expression }: Actual, scope: Scope): boolean {
  const symbol = symbolOfPart(expression.kind === 'apply' ? expression.target : expression, scope);
  return symbol !== undefined && (symbol.category === 'macro' || symbol.name.startsWith('_'));
}

function findMismatches(invocation: Invocation): Mismatch[] {
  const { node, scope, name, callees, cause } = invocation;
  const target = node.kind === 'call' ? node.callee : node.kind === 'apply' ? node.target : undefined;
  if (target && callees.length === 0 && cause?.kind === 'undeclared') {
    const isGeneric = symbolOfPart(target, scope)?.category === 'generic';
    return isGeneric ? [{ node, message: `No specific procedure of \`${name}\` takes these arguments.` }] : [];
  }
  // Where builds or files differ, the call need suit only one of them.
  const verdicts = listRivalCallees(invocation).map((callee) => compare(invocation, callee));
  return verdicts.every((mismatches) => mismatches.length > 0) ? (verdicts[0] ?? []) : [];
}

function compare(invocation: Invocation, callee: Callee): Mismatch[] {
  const { procedure, associations } = callee;
  if (!procedure || !isCheckable(procedure)) return [];
  const whole = compareForm(invocation, callee, procedure) ?? compareCount(invocation, callee, procedure);
  if (whole) return [{ node: invocation.node, message: whole, related: procedure.heading.name }];
  // The passed object suits its binding by the rules of the type.
  return associations.slice(associations.length - invocation.actuals.length).flatMap(({ actual, dummy }) => {
    const fault = dummy && compareArgument(actual.expression, dummy, procedure, invocation.scope);
    if (!fault) return [];
    const [given, wanted] = fault;
    const message = `${quote(actual.expression)} is ${given}, but the argument \`${dummy.name}\` of \`${procedure.name}\` is ${wanted}.`;
    return { node: actual.expression, message, related: dummy.declarations.at(-1)?.name };
  });
}

const isCheckable = ({ scope, unit, heading }: Procedure): boolean =>
  !heading.variants && !heading.isIncomplete && isWhole(scope.analysis, unit);

/** `!dir$ ignore_tkr` and `!gcc$ attributes no_arg_check` let an argument be anything. */
const waivesChecks = memoise((unit: Unit): boolean =>
  [...findAll(unit.specification, 'directive'), ...findAll(unit.specification, 'comment')].some((line) =>
    /ignore_tkr|no_arg_check/i.test(line.kind === 'comment' ? line.text : printNode(line)),
  ),
);

function compareForm({ node, name }: Invocation, { symbol }: Callee, { result }: Procedure): string | undefined {
  if (node.kind === 'call') return result && `\`${name}\` is a function, but is called as a subroutine.`;
  if (!result) return `\`${name}\` is a subroutine, but is used as a function.`;
  const [declared, defined] = [typeOfSymbol(symbol), typeOfSymbol(result)];
  if (hasExplicitInterface(symbol) !== 'no' || !declared || !defined || declared.derived) return undefined;
  if (isSameType(declared, defined) !== 'no') return undefined;
  return `\`${name}\` is ${describeType(declared)} here, but the function returns ${describeType(defined)}.`;
}

function compareCount(
  { name, actuals }: Invocation,
  { associations }: Callee,
  { dummies }: Procedure,
): string | undefined {
  const stray = associations.find(({ actual, dummy }) => actual.keyword && !dummy)?.actual.keyword;
  if (stray) return `\`${name}\` has no argument \`${stray}\`.`;
  if (associations.length > dummies.length) {
    const wanted = dummies.length - (associations.length - actuals.length);
    return `\`${name}\` takes ${formatCount(wanted, 'argument')}, but is given ${actuals.length}.`;
  }
  const given = new Set<FortranSymbol>();
  for (const { dummy } of associations) {
    if (dummy && given.has(dummy)) return `The argument \`${dummy.name}\` of \`${name}\` is given twice.`;
    if (dummy) given.add(dummy);
  }
  const missing = dummies.flatMap((dummy) =>
    dummy && !given.has(dummy) && hasAttribute(dummy, 'optional') === 'no' ? dummy.name : [],
  );
  return missing.length > 0 ? `The call of \`${name}\` gives no value for ${listNames(missing)}.` : undefined;
}

type Contrast = readonly [given: string, wanted: string];

function compareArgument(
  actual: Expression,
  dummy: FortranSymbol,
  procedure: Procedure,
  scope: Scope,
): Contrast | undefined {
  const symbol = symbolOfPart(actual, scope);
  const isProcedure =
    symbol && (/^(procedure|intrinsic|generic|binding)$/.test(symbol.category) || isProcedurePointer(symbol));
  const isNull = actual.kind === 'apply' && actual.target.kind === 'name' && /^null$/i.test(actual.target.name);
  if (isProcedure || isNull || actual.kind === 'passing' || dummy.category !== 'variable') return undefined;
  if (waivesChecks(procedure.unit)) return undefined;
  const [given, wanted] = [typeOf(actual, scope), typeOfSymbol(dummy)];
  // Copies of one module give types of one name.
  const areNamesakes = given?.derived && given.derived.key === wanted?.derived?.key;
  if (given && wanted && !areNamesakes && acceptsType(wanted, given) === 'no') {
    return [describeType(given), describeType(wanted)];
  }
  return procedure.isElemental ? undefined : compareRank(actual, dummy, scope);
}

function compareRank(actual: Expression, dummy: FortranSymbol, scope: Scope): Contrast | undefined {
  const [given, wanted] = [rankOf(actual, scope), rankOfSymbol(dummy)];
  if (given === undefined || wanted === undefined || given === wanted) return undefined;
  const form = shapeOf(dummy)?.form;
  const takesSequence = wanted > 0 && form !== 'assumed-shape' && form !== 'deferred';
  if (takesSequence && (given > 0 || startsSequence(actual, dummy, scope))) return undefined;
  return [describeRank(given), describeRank(wanted)];
}

/** An element stands for those after it too, and a string for its characters. */
function startsSequence(actual: Expression, dummy: FortranSymbol, scope: Scope): boolean {
  const base = typeOf(actual, scope)?.base;
  if (base === undefined || base === 'character' || typeOfSymbol(dummy)?.base === 'any') return true;
  if (actual.kind === 'component') return actual.parent.kind !== 'name';
  return (
    actual.kind === 'coindex' ||
    (actual.kind === 'apply' && /^(element|part|unknown)$/.test(classifyApply(actual, scope)))
  );
}

const describeRank = (rank: number): string => (rank === 0 ? 'a scalar' : `an array of rank ${rank}`);

function describeType({ base, kind, derived, isPolymorphic }: Type): string {
  if (derived || base === 'any') return `${isPolymorphic ? 'CLASS' : 'TYPE'}(${derived?.name ?? '*'})`;
  const isDefault = kind === undefined || kind === (base === 'character' ? 1 : DEFAULT_KIND);
  return base.toUpperCase() + (isDefault ? '' : `(${kind})`);
}
