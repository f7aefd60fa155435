import { agreeOn, describeCause } from '../../analysis/answer.ts';
import { resolveCall } from '../../analysis/calls.ts';
import { foldInteger } from '../../analysis/constants.ts';
import { whyUnknown } from '../../analysis/designators.ts';
import { findFreeName } from '../../analysis/fresh-names.ts';
import { isBuiltWhenever } from '../../analysis/guards.ts';
import { isIncluded } from '../../analysis/includes.ts';
import { isIntrinsicModule } from '../../analysis/intrinsic-modules.ts';
import { argumentsOfIntrinsic } from '../../analysis/intrinsic-results.ts';
import { selectIntegerKind, selectRealKind } from '../../analysis/kinds.ts';
import { append, obtain } from '../../analysis/memo.ts';
import { meaningsOf } from '../../analysis/references/meanings.ts';
import type { Reference } from '../../analysis/references/reference.ts';
import { referencesIn } from '../../analysis/references/references.ts';
import { lookUp } from '../../analysis/resolve.ts';
import { unitOfScope, unitScopeOf, type Scope } from '../../analysis/scope.ts';
import { findImports, isPublic } from '../../analysis/use-association.ts';
import * as build from '../../ir/build.ts';
import { unitType } from '../../ir/kinds.ts';
import type { Apply } from '../../ir/nodes.ts';
import { inCase } from '../../print/habits.ts';
import { quote } from '../../print/print-node.ts';
import { defineStep, type StepContext } from '../step.ts';
import { addImports, importOf, spellIntrinsic } from '../support/declare.ts';
import { declines, type Obstacle } from '../support/obstacles.ts';
import { openingOf } from './implicit-types.ts';

export const replaceSelectedKind = defineStep({
  id: 'replace-selected-kind',
  group: 'names',
  summary: 'Replaces `selected_real_kind` and `selected_int_kind` by the constants of `iso_fortran_env`.',
  why:
    '`real64` says how wide a number is, and some device compilers lack the two functions. The kinds are ' +
    "gfortran's, so a request for its 80-bit real or its 128-bit integer stays. Where the constant's name is taken, " +
    'it is imported under another.',
  options: {},
  example: {
    text: `program thirds
  implicit none
  integer, parameter :: wp = selected_real_kind(13, 300)
  print *, 1.0_wp / 3
end program thirds
`,
  },
  runOnProgram(_, context) {
    const references = context.analysis.program.files.flatMap((file) => referencesIn(context.analysis, file));
    const calls = new Map<Apply, Scope[]>();
    for (const { key, node, parent, role, scope } of references) {
      if (!/^selected_(real|int)_kind$/.test(key) || !context.isSelected(scope.node)) continue;
      if (role === 'macro-body')
        context.skip(node, `\`${key}\` stands in the macro \`${node.name}\`. Turn on preprocessing to expand it.`);
      const isCall = role === 'use' && parent.kind === 'apply' && parent.target === node;
      if (isCall && resolveCall(parent, scope).intrinsic) append(calls, parent, scope);
    }
    const imports = new KindImports(context, references);
    for (const [call, scopes] of calls) replaceCall(context, call, scopes, imports);
  },
});

/** A call in an included file has a scope for each includer. */
function replaceCall(context: StepContext, call: Apply, scopes: readonly Scope[], imports: KindImports): void {
  const choices = scopes.map((scope) => chooseConstant(call, scope));
  const obstacle = choices.find((choice) => typeof choice !== 'string');
  if (declines(context, call, obstacle)) return;
  const constant = agreeOn(choices.filter((choice) => typeof choice === 'string'));
  const name = constant && agreeOn(scopes.map((scope) => imports.nameFor(constant, scope)));
  if (!constant || !name)
    return context.skip(call, `The units that include ${quote(call)} need different constants for it.`);
  for (const scope of scopes) imports.provide(constant, scope);
  context.replace(call, { ...build.name(name), origin: call.target.origin });
  context.countApplied();
}

const REAL_CONSTANTS = new Map([
  [4, 'real32'],
  [8, 'real64'],
  [16, 'real128'],
]);
const INTEGER_CONSTANTS = new Map([
  [1, 'int8'],
  [2, 'int16'],
  [4, 'int32'],
  [8, 'int64'],
]);

function chooseConstant(call: Apply, scope: Scope): string | Obstacle {
  const { intrinsic, callees } = resolveCall(call, scope);
  if (!intrinsic || callees.length > 0)
    return { reason: `${quote(call)} may call a generic of that name rather than the intrinsic.` };
  const unit = unitOfScope(scope);
  if (!unit || (unitType(unit) === 'fragment' && isIncluded(scope.analysis, scope.file))) {
    return { reason: `${quote(call)} stands in a header, where no USE can go. Add a file that includes it.` };
  }
  const values = new Map<string, number>();
  for (const [keyword, argument] of argumentsOfIntrinsic(intrinsic, call, scope)) {
    const value = foldInteger(argument, scope);
    if (value === undefined) {
      const cause = whyUnknown(argument, scope);
      return {
        reason: `The value of ${quote(argument)} is not known${cause ? `: ${describeCause(cause)}` : ' before the program runs'}.`,
      };
    }
    values.set(keyword, value);
  }
  const isReal = intrinsic.name === 'selected_real_kind';
  const kind = isReal
    ? selectRealKind(values.get('p') ?? 0, values.get('r') ?? 0)
    : selectIntegerKind(values.get('r') ?? 0);
  if (kind < 0 || (values.get('radix') ?? 2) !== 2)
    return { reason: `No kind meets ${quote(call)}, so no constant stands for it.` };
  const reason = `${quote(call)} is kind ${kind}, for which \`iso_fortran_env\` has no constant.`;
  return (isReal ? REAL_CONSTANTS : INTEGER_CONSTANTS).get(kind) ?? { reason };
}

/** The constants that each unit has, or is about to import. */
class KindImports {
  readonly #context: StepContext;
  readonly #added = new Map<Scope, Map<string, string>>();
  /** The names that something else than an intrinsic module's constant has, anywhere in the workspace. */
  readonly #otherNames: ReadonlySet<string>;

  constructor(context: StepContext, references: readonly Reference[]) {
    this.#context = context;
    const isOther = ({ key, symbol }: Reference): boolean => key !== symbol.key || !isIntrinsicModule(symbol.scope);
    this.#otherNames = new Set(references.filter(isOther).map(({ key }) => key));
  }

  nameFor(constant: string, scope: Scope): string {
    const spelled = inCase(constant, this.#context.habitsAt(scope.file).nameCase);
    return (
      this.#findInSight(constant, scope) ?? (isTheConstant(constant, scope) ? spelled : findFreeName(spelled, scope))
    );
  }

  provide(constant: string, scope: Scope): void {
    const unit = unitOfScope(scope);
    if (!unit || this.#findInSight(constant, scope)) return;
    const name = this.nameFor(constant, scope);
    const key = name.toLowerCase();
    const owner = unitScopeOf(scope);
    obtain(this.#added, owner, () => new Map()).set(constant, name);
    // A module would pass the name on, to units that may have one of their own.
    if (unitType(unit) === 'module' && isPublic(key, owner) && (key !== constant || this.#otherNames.has(key))) {
      const hidden = build.attributeStatement('private', [name]);
      const following = unit.specification.length - openingOf(owner).end;
      this.#context.update(unit, (current) => ({
        ...current,
        specification: current.specification.toSpliced(current.specification.length - following, 0, hidden),
      }));
    }
    const module = build.identifier(spellIntrinsic(this.#context, 'iso_fortran_env', scope));
    const remote = key === constant ? undefined : spellIntrinsic(this.#context, constant, scope);
    addImports(this.#context, unit, { module, nature: 'intrinsic' }, [importOf(name, remote)]);
  }

  #findInSight(constant: string, scope: Scope): string | undefined {
    const { searched } = meaningsOf(constant, scope);
    for (const host of searched) {
      const added = this.#added.get(host)?.get(constant);
      if (added && meaningsOf(added, scope).searched.includes(host) && !lookUp(added.toLowerCase(), scope))
        return added;
      if (added?.toLowerCase() === constant && isTheConstant(constant, scope)) return added;
    }
    const importer = searched.at(-1);
    const imports = importer && isTheConstant(constant, scope) ? findImports(constant, importer).found : [];
    const sure = imports.find(({ use }) => importer && isBuiltWhenever(scope.analysis, use, importer.node));
    return sure && (sure.item?.local.name ?? inCase(constant, this.#context.habitsAt(scope.file).nameCase));
  }
}

const isTheConstant = (constant: string, scope: Scope): boolean =>
  meaningsOf(constant, scope).symbols.every((symbol) => symbol.key === constant && isIntrinsicModule(symbol.scope));
