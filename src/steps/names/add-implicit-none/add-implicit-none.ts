import { NO, strongerVerdict, type Verdict } from '../../../analysis/answer.ts';
import { findUnreadable } from '../../../analysis/guards.ts';
import { findIncluded, hasIncluder, isIncluded, itemsOfIncluded } from '../../../analysis/includes.ts';
import { visibleMacros } from '../../../analysis/macros.ts';
import { append } from '../../../analysis/memo.ts';
import { walkExpanded } from '../../../analysis/references/walk-expanded.ts';
import { unitScopeOf, type Scope } from '../../../analysis/scope.ts';
import { specificationOf } from '../../../analysis/specification.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { isLine, isRemark, unitName, unitType } from '../../../ir/kinds.ts';
import type { Entity, ImplicitNone, Item, Node, SourceFile, Unit } from '../../../ir/nodes.ts';
import { findAll } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import { defineStep, type StepContext } from '../../step.ts';
import { declines, weigh, type Obstacle } from '../../support/obstacles.ts';
import { removeParts } from '../../support/remove-names.ts';
import {
  buildAttributeStatement,
  findPlaceAfter,
  insertInto,
  isUsedInOpening,
  keepUnexported,
  planDeclarations,
  ruleOf,
} from '../implicit-types.ts';
import { forEachOwnItem } from '../own-items.ts';
import { buildEarlyDeclaration, lateEntitiesOf } from '../late-declarations.ts';
import { surveyFile, type Needs } from './survey.ts';

export const addImplicitNone = defineStep({
  id: 'add-implicit-none',
  group: 'names',
  summary: 'Declares implicitly typed names, and adds IMPLICIT NONE.',
  why:
    'Without IMPLICIT NONE a misspelled name is a new variable. Each name is declared with the type that the IMPLICIT ' +
    'rules gave it, in the unit that it belongs to. A contained procedure inherits the statement from its host. A ' +
    'unit stays where a missing module or include may declare one of its names.',
  options: {},
  example: {
    text: `program average
  implicit double precision (s)
  dimension values(3)
  values = [1.0, 2.0, 4.5]
  sum3 = 0
  do i = 1, 3
    sum3 = sum3 + values(i)
  end do
  print *, sum3 / 3
end program average
`,
  },
  runOnProgram(_, context) {
    const { analysis } = context;
    const selected = new Set(context.units);
    const files = [...new Set(context.units.flatMap((unit) => analysis.fileOf(unit) ?? []))];
    const moved = files.flatMap((file) =>
      hasIncluder(analysis, file) ? [] : new FileWork(context, file, selected).run(),
    );
    context.commit();
    removeParts(context, moved);
    for (const unit of context.units) removeOverruled(context, unit);
  },
});

const forbidsTypes = (item: Item): item is ImplicitNone =>
  item.kind === 'implicit-none' && (!item.specs?.length || item.specs.includes('type'));

class FileWork {
  readonly #context: StepContext;
  readonly #file: SourceFile;
  readonly #selected: ReadonlySet<Unit>;
  readonly #needs: ReadonlyMap<Scope, Needs>;
  /** For the file and each unit: the units, procedures and interface bodies directly in it. */
  readonly #inner = new Map<Scope, Scope[]>();
  readonly #moved: Entity[] = [];

  constructor(context: StepContext, file: SourceFile, selected: ReadonlySet<Unit>) {
    this.#context = context;
    this.#file = file;
    this.#selected = selected;
    this.#needs = surveyFile(context.analysis, file);
    walkExpanded(file, context.analysis.scopeOf(file), (node, scope) => {
      if (node.kind === 'unit' && scope.outer) append(this.#inner, unitScopeOf(scope.outer), scope);
      return !isLine(node) || node.kind === 'include' || node.kind === 'preprocessor-line';
    });
  }

  /** Gives the entities that now have an earlier copy, and must go once the insertions are made. */
  run(): Entity[] {
    this.#visitInner(this.#context.analysis.scopeOf(this.#file), false);
    return this.#moved;
  }

  /** `isCovered`: the host has IMPLICIT NONE, or is about to. */
  #visitInner(host: Scope, isCovered: boolean): void {
    for (const scope of this.#inner.get(host) ?? []) {
      const { node, isInterfaceBody } = scope;
      if (node.kind !== 'unit' || this.#isForeign(node)) continue;
      const { implicits } = specificationOf(scope);
      const inherits = isCovered && !isInterfaceBody;
      const hasRules = implicits.some(({ kind }) => kind === 'implicit');
      const isStrict = !hasRules && (inherits || implicits.some(forbidsTypes));
      // An interface body that declares all its names gains nothing.
      const isWanted = isInterfaceBody
        ? this.#context.isSelected(node) && this.#needs.has(scope)
        : this.#selected.has(node);
      const hasWork = !isStrict || this.#needs.has(scope);
      const isDone = isWanted && hasWork && !declines(this.#context, node, this.#findObstacle(scope, node));
      if (isDone) this.#rewrite(scope, node, !isStrict);
      this.#visitInner(scope, isStrict || Boolean(isDone));
    }
  }

  #isForeign(node: Node): boolean {
    return this.#context.analysis.fileOf(node) !== this.#file;
  }

  #findObstacle(scope: Scope, unit: Unit): Obstacle | undefined {
    if (unitType(unit) === 'fragment') {
      const whole = isIncluded(scope.analysis, this.#file) ? 'a file that includes it' : 'the whole routine';
      return { reason: `These statements are part of a unit, whose other declarations are not known. Add ${whole}.` };
    }
    const fear = (node: Node): string => `${quote(node)} may use implicitly typed names`;
    return this.#findOwnObstacle(scope) ?? weigh(this.#context, unit, this.#mayHideNames(scope), fear);
  }

  /** The contained procedures that have no IMPLICIT NONE of their own, and so would get their host's. */
  #heirsOf(scope: Scope): Scope[] {
    return (this.#inner.get(scope) ?? []).filter(
      (inner) => !inner.isInterfaceBody && !specificationOf(inner).implicits.some(forbidsTypes),
    );
  }

  #mayHideNames(scope: Scope): Verdict {
    const { node, analysis } = scope;
    const own =
      node.kind === 'unit'
        ? findUnreadable(analysis, [...node.specification, ...node.body, ...node.members.filter(isLine)])
        : [];
    const doubts = own
      .filter(({ kind, name }) => kind !== 'macro' || !visibleMacros(scope).has(name))
      .map((cause): Verdict => ({ answer: 'unknown', cause, node: cause.node ?? node }));
    return [...doubts, ...this.#heirsOf(scope).map((heir) => this.#mayHideNames(heir))].reduce(strongerVerdict, NO);
  }

  /** IMPLICIT NONE holds for contained procedures too, so each of them must be able to declare its names. */
  #findOwnObstacle(scope: Scope): Obstacle | undefined {
    const { symbols = [], late = [], obstacle } = this.#needs.get(scope) ?? {};
    if (obstacle) return obstacle;
    const stuck = late.find((symbol) => this.#isForeign(scope.node) || !buildEarlyDeclaration(symbol));
    if (stuck)
      return {
        reason: `\`${stuck.name}\` is used before its declaration, which IMPLICIT NONE forbids. Move the declaration up.`,
      };
    const specification = 'specification' in scope.node ? scope.node.specification : [];
    const replaceable = new Set(specification.flatMap((item) => findIncludedRules(scope, item)));
    const shared = specificationOf(scope).implicits.find(
      (statement) => this.#isForeign(statement) && !replaceable.has(statement),
    );
    if (shared)
      return {
        reason: `${quote(shared)} stands in an included file, which other units may rely on. Turn on preprocessing to copy it in.`,
        related: [shared],
      };
    const homeless = this.#isForeign(scope.node) ? symbols[0] : undefined;
    if (homeless)
      return {
        reason: `\`${homeless.name}\` is implicitly typed in a procedure of an included file. Turn on preprocessing to copy it in.`,
      };
    const early = symbols.find(
      (symbol) => isUsedInOpening(symbol) && findAll(ruleOf(symbol)?.spec ?? [], 'name').length > 0,
    );
    if (early)
      return {
        reason: `\`${early.name}\` is used before the IMPLICIT statement that gives its type. Declare it by hand.`,
      };
    for (const inner of this.#heirsOf(scope)) {
      const found = this.#findOwnObstacle(inner);
      const name = inner.node.kind === 'unit' ? unitName(inner.node) : '';
      if (found) return { ...found, reason: `IMPLICIT NONE would hold in \`${name}\` too. ${found.reason}` };
    }
    return undefined;
  }

  #buildAttributes(scope: Scope): Item[] {
    const { symbols = [], intrinsics = [] } = this.#needs.get(scope) ?? {};
    return [...buildAttributeStatement('intrinsic', intrinsics), ...keepUnexported([...symbols, ...intrinsics])];
  }

  #moveUp(scope: Scope): Item[] {
    const late = this.#needs.get(scope)?.late ?? [];
    for (const entity of late.flatMap(lateEntitiesOf)) this.#moved.push(entity);
    return late.flatMap((symbol) => buildEarlyDeclaration(symbol) ?? []);
  }

  #rewrite(scope: Scope, unit: Unit, addsStatement: boolean): void {
    const byScope = new Map<Scope, FortranSymbol[]>([[scope, []]]);
    for (const symbol of this.#needs.get(scope)?.symbols ?? []) append(byScope, symbol.scope, symbol);
    const place = findStatementPlace(unit, scope);
    for (const [owner, symbols] of byScope) {
      const insertions = planDeclarations(symbols, owner, owner === scope ? place : undefined);
      if (owner === scope)
        insertions.set(place, [
          ...this.#moveUp(scope),
          ...this.#buildAttributes(scope),
          ...(insertions.get(place) ?? []),
        ]);
      if (owner === scope && addsStatement) {
        const specs = specificationOf(scope).implicits.some(({ kind }) => kind === 'implicit-none')
          ? ['type', 'external']
          : undefined;
        insertions.set(place, [{ kind: 'implicit-none', specs }, ...(insertions.get(place) ?? [])]);
      }
      insertInto(this.#context, owner, insertions);
    }
    this.#context.countApplied();
  }
}

/** The IMPLICIT statements of an included file that holds nothing else, so that its include line can go. */
function findIncludedRules({ analysis }: Scope, line: Node): Item[] {
  const file = findIncluded(analysis, line)?.file;
  const items = file ? itemsOfIncluded(file).filter((item) => !isRemark(item)) : [];
  return items.every(({ kind }) => kind === 'implicit') ? items : [];
}

/** After the USE statements, and after the comments too where an IMPLICIT statement follows those. */
function findStatementPlace({ specification }: Unit, scope: Scope): number {
  const place = findPlaceAfter(/^(use|import|procedure-heading)$/, specification, scope);
  const next = specification.findIndex((item, index) => index >= place && !isRemark(item));
  return specification[next]?.kind.startsWith('implicit') ? next : place;
}

/** Takes out the IMPLICIT statements beside a new IMPLICIT NONE, in a unit and its interface bodies. */
function removeOverruled(context: StepContext, unit: Unit): void {
  forEachOwnItem(context, unit, (item, scope) => {
    if (item.kind !== 'implicit' && item.kind !== 'implicit-none' && findIncludedRules(scope, item).length === 0)
      return;
    const added = specificationOf(scope).implicits.find((statement) => forbidsTypes(statement) && !statement.origin);
    if (added && added !== item) context.remove(item);
  });
}
