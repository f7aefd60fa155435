import { hasAttribute } from '../../../analysis/attributes.ts';
import { findLooseConditional, isBuiltWhenever, whyUnreadable } from '../../../analysis/guards.ts';
import { hasIncluder } from '../../../analysis/includes.ts';
import { mentionsOfMacro, visibleMacros } from '../../../analysis/macros.ts';
import { append } from '../../../analysis/memo.ts';
import { definitionsOf, type Procedure } from '../../../analysis/procedures.ts';
import { mayBeUnseenMacro, testedWordsIn } from '../../../analysis/references/unseen-macros.ts';
import { lookUp, resolve } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { declaredLengthOf } from '../../../analysis/shapes.ts';
import { declaredSymbols } from '../../../analysis/symbol-table.ts';
import { hasRole, type FortranSymbol } from '../../../analysis/symbol.ts';
import * as build from '../../../ir/build.ts';
import { isLine, isRemark, isStatement } from '../../../ir/kinds.ts';
import type { Identifier, Item, Name, Node, ProcedureHeading, SourceFile, Unit } from '../../../ir/nodes.ts';
import { rewrite } from '../../../ir/rewrite.ts';
import { findFirst, walk } from '../../../ir/walk.ts';
import { defineStep, type StepContext } from '../../step.ts';
import { expandIncludes, findNeededKeys, holdsUndefinedMacro, Pruner } from './needed-names.ts';

export const generateInterface = defineStep({
  id: 'generate-interface',
  group: 'names',
  summary: 'Writes the interface block of each external procedure to a file `<name>.intfb.h`.',
  why:
    'A caller that includes the block has its arguments checked. The block holds the dummy arguments and the ' +
    'constants, types and imports that they need, and nothing else. Its file goes beside the source, and is laid out ' +
    'so that both free and fixed form can include it. A file of that name is never overwritten.',
  options: {},
  example: {
    text: `subroutine scale(n, x, factor)
  implicit none
  integer, intent(in) :: n
  real, intent(inout) :: x(n)
  real, intent(in) :: factor
  integer :: i
  do i = 1, n
    x(i) = factor * x(i)
  end do
end subroutine scale

program main
  implicit none
  external :: scale
  real :: x(2) = [1.0, 2.0]
  call scale(2, x, 0.5)
  print *, x
end program main
`,
  },
  runOnProgram(_, context) {
    const taken = new Set(context.analysis.program.files.map(({ name }) => name));
    for (const [name, [procedure, ...rivals]] of listProcedures(context)) {
      if (!procedure) continue;
      const file = whyNotWritten(name, procedure, rivals, taken) ?? buildInterfaceFile(name, procedure);
      if (typeof file === 'string') context.skip(procedure.heading, file);
      else {
        context.addFile(file);
        context.countApplied();
      }
    }
  },
});

function whyNotWritten(
  name: string,
  procedure: Procedure,
  rivals: readonly Procedure[],
  taken: ReadonlySet<string>,
): string | undefined {
  if (taken.has(name)) return `The workspace already has \`${name}\`. Remove it to have it written anew.`;
  if (rivals.length === 0) return undefined;
  return `\`${procedure.name}\` is defined more than once, so which interface is meant is not known. Turn on preprocessing to choose one.`;
}

/** The external procedures and their entries, by the name of the file to write. */
function listProcedures(context: StepContext): Map<string, Procedure[]> {
  const { analysis } = context;
  const selected = new Set(context.units);
  const procedures = new Map<string, Procedure[]>();
  for (const file of analysis.program.files.filter((one) => !hasIncluder(analysis, one))) {
    const folder = file.name.slice(0, file.name.lastIndexOf('/') + 1);
    for (const symbol of declaredSymbols(analysis.scopeOf(file)).values()) {
      for (const procedure of hasRole(symbol, 'procedure') ? (definitionsOf(symbol) ?? []) : []) {
        if (selected.has(procedure.unit)) append(procedures, `${folder}${symbol.key}.intfb.h`, procedure);
      }
    }
  }
  return procedures;
}

/** An entry has the prefixes of its procedure, but a type of its own. */
function buildHeading({ unit, heading }: Procedure): ProcedureHeading {
  if (heading.kind === 'procedure-heading') return heading;
  const prefixes =
    unit.head?.kind === 'procedure-heading' ? unit.head.prefixes.filter(({ kind }) => kind !== 'type-spec') : [];
  const opens = unit.head?.opens === 'function' ? 'function' : 'subroutine';
  return { ...heading, kind: 'procedure-heading', opens, prefixes, origin: undefined, emptyBrackets: true };
}

/** A dummy argument that only the statements show to be a procedure. */
const isImpliedProcedure = (dummy: FortranSymbol): boolean =>
  dummy.category === 'procedure' &&
  hasAttribute(dummy, 'external') === 'no' &&
  !dummy.declarations.some(
    ({ role, statement }) =>
      role === 'interface-body' || (statement.kind === 'declaration' && statement.type.base === 'procedure'),
  );

/** The file, or the reason why there is none. */
export function buildInterfaceFile(name: string, procedure: Procedure): SourceFile | string {
  const { unit, scope, result, dummies } = procedure;
  if (findLooseConditional(unit.specification) ?? (unit.end && !isBuiltWhenever(scope.analysis, unit, unit.end))) {
    return `Preprocessor lines cut through the heading or declarations of \`${procedure.name}\`. Turn on preprocessing to choose a branch.`;
  }
  if (result && declaredLengthOf(result)?.length.kind === 'star') {
    return `\`${procedure.name}\` takes the length of its result from each caller, which an interface block can't say.`;
  }
  const head = buildHeading(procedure);
  const items = expandIncludes(unit.specification, scope);
  const specification = new Pruner(findNeededKeys(head, items), scope).prune(items);
  const implied = dummies.flatMap((dummy) => (dummy && isImpliedProcedure(dummy) ? dummy.name : []));
  if (implied.length > 0) specification.push(build.attributeStatement('external', implied, false));
  const end = build.end(head.opens, build.identifier(head.name.name));
  const body: Unit = { kind: 'unit', head, specification, body: [], members: [], end };
  const definitions = findMacroDefinitions(body, procedure);
  if (typeof definitions === 'string') return definitions;

  const block: Item = {
    kind: 'interface',
    head: { kind: 'interface-heading' },
    body: [body],
    end: build.end('interface'),
  };
  const fragment: Unit = { kind: 'unit', specification: [...definitions, block], body: [], members: [] };
  // A statement that `#if` lines cut keeps its lines, and so its source form.
  const isCut = findFirst(body, (node) => isStatement(node) && node.variants !== undefined) !== undefined;
  const fresh = rewrite(fragment, (node, before) => freshen(node, before, scope));
  return { kind: 'file', name, form: isCut ? scope.file.form : 'fixed', suitsBothForms: !isCut, body: [fresh] };
}

/** As it is spelled, or in lower case. */
function mayBeMacro({ kind, name }: Name | Identifier, scope: Scope): boolean {
  const macros = visibleMacros(scope);
  if (macros.has(name) || macros.has(name.toLowerCase()) || testedWordsIn(scope.file).has(name)) return true;
  return kind === 'name' && mayBeUnseenMacro(resolve(name, scope)).answer !== 'no';
}

/** Leaves behind the comments, labels, layout and capitals of the source. What the preprocessor sees stays. */
function freshen(node: Node, before: Node, scope: Scope): Node | Node[] | undefined {
  if (isRemark(node)) return [];
  if (before.kind === 'attribute' && before.macro) return before;
  if (before.kind === 'type-spec' && before.base === 'macro') return before;
  if (isLine(before)) {
    const isKept = !isStatement(before) || before.variants || before.kind === 'unparsed' || before.kind === 'macro';
    if (isKept) return { ...before, place: undefined };
  }
  if (isStatement(node)) return { ...node, origin: undefined, place: undefined, comment: undefined, label: undefined };
  if (node.kind === 'name' || node.kind === 'identifier') {
    return { kind: node.kind, name: mayBeMacro(node, scope) ? node.name : node.name.toLowerCase() };
  }
  return 'origin' in node ? { ...node, origin: undefined } : undefined;
}

/** The `#define` lines and headers that the block needs, since its includer does not see those of the source file. */
function findMacroDefinitions(body: Unit, { scope, unit }: Procedure): Item[] | string {
  const macros = visibleMacros(scope);
  const words = new Set<string>();
  walk(body, (node) => {
    if (node.kind === 'name' || node.kind === 'identifier' || node.kind === 'attribute') words.add(node.name);
    if (node.kind === 'preprocessor-line') for (const word of node.argument.match(/\w+/g) ?? []) words.add(word);
  });
  const missingHeaders = scope.file.body.filter(
    (item) => whyUnreadable(scope.analysis, item)?.kind === 'missing-include',
  );
  const lines = holdsUndefinedMacro(body, scope) ? missingHeaders : [];
  for (const word of words) {
    const [definition, rival] = macros.get(word) ?? [];
    if (!definition) continue;
    const isSelfContained = mentionsOfMacro(word, macros).every(
      (mention) => !lookUp(mention.toLowerCase(), scope) || words.has(mention),
    );
    if (rival || !isSelfContained || !isBuiltWhenever(scope.analysis, definition.line, unit)) {
      return `The interface needs the macro \`${word}\`, which can't simply be copied. Turn on preprocessing to expand it.`;
    }
    for (const mention of definition.mentions) if (macros.has(mention)) words.add(mention);
    lines.push(definition.line);
  }
  return lines;
}
