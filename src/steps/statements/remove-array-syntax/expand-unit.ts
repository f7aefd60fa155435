// Goes through a unit's lists of statements, gathers adjacent expansions, and makes the edits.
import { append } from '../../../analysis/memo.ts';
import * as build from '../../../ir/build.ts';
import { structureKey } from '../../../ir/equality.ts';
import { isConstruct, isRemark, isStatement } from '../../../ir/kinds.ts';
import type { Declaration, Item, LoopControl, Unit } from '../../../ir/nodes.ts';
import { sectionsOf } from '../../../ir/sections.ts';
import { firstLineOf } from '../../../ir/walk.ts';
import type { StepContext } from '../../step.ts';
import { addDeclarations } from '../../support/declare.ts';
import { isObstacle } from '../../support/obstacles.ts';
import { declare, scopeWith, type Variable } from './draft.ts';
import { expandStatement, isWanted, rankOfStatement } from './expand-statement.ts';
import type { Expansion } from './expand-where.ts';
import { closeMark, findMarks, type Mark } from './marks.ts';
import type { Options } from './options.ts';
import { joinNests, type Part } from './parts.ts';
import type { ArrayStatement, Place } from './place.ts';
import { surroundingsOf } from './surroundings.ts';
import { canShareLoops, endsWorkshare, findWorkshare, opensWorkshare, replaceWorkshare } from './workshare.ts';
import { buildDirective, writeParts } from './write-loops.ts';

/** What holds for the statements of a list. */
interface Setting {
  readonly mark?: Mark;
  /** The items of a WORKSHARE that are shared out so far, where loops can be. */
  readonly shared?: Set<Item>;
  /** It is in a WORKSHARE that can't be replaced. */
  readonly isBarred?: boolean;
}

/** Adjacent statements, with the remarks between them, that may come to share loops. */
interface Run {
  readonly items: Item[];
  readonly parts: Part[];
  readonly variables: Map<string, Variable>;
  readonly place: Place;
}

const isArrayStatement = (item: Item): item is ArrayStatement =>
  item.kind === 'assignment' || item.kind === 'where-statement' || item.kind === 'where';

function standsAlone(item: Item): boolean {
  const line = firstLineOf(item);
  return line !== undefined && isStatement(line) && (line.label !== undefined || line.conditional === true);
}

/** One declaration for each type. */
function groupDeclarations(variables: Iterable<Variable>): Declaration[] {
  const groups = new Map<string, Declaration[]>();
  for (const declaration of [...variables].map(declare)) {
    append(groups, structureKey([declaration.type, ...declaration.attributes]), declaration);
  }
  return [...groups.values()].flatMap(([first, ...others]) =>
    first ? { ...first, entities: [first, ...others].flatMap(({ entities }) => entities) } : [],
  );
}

class UnitExpander {
  readonly declared = new Map<string, Variable>();
  readonly #unit: Unit;
  readonly #options: Options;
  readonly #context: StepContext;
  #expandedCount = 0;

  constructor(unit: Unit, options: Options, context: StepContext) {
    this.#unit = unit;
    this.#options = options;
    this.#context = context;
  }

  /** Sets apart the regions of WORKSHARE directives. */
  expandList(items: readonly Item[], setting: Setting): void {
    let from = 0;
    let { isBarred } = setting;
    items.forEach((item, index) => {
      if (index < from || !(opensWorkshare(item) || endsWorkshare(item))) return;
      this.#expandItems(items.slice(from, index), { ...setting, isBarred });
      const workshare = isBarred ? undefined : findWorkshare(items, index);
      from = index + (workshare ? workshare.items.length + 2 : 1);
      if (!workshare) return void (isBarred ||= opensWorkshare(item));
      const [shared, before] = [new Set<Item>(), this.#expandedCount];
      this.#expandItems(workshare.items, { ...setting, shared: canShareLoops(workshare) ? shared : undefined });
      if (this.#expandedCount > before) replaceWorkshare(workshare, shared, this.#context);
    });
    this.#expandItems(items.slice(from), { ...setting, isBarred });
  }

  #expandItems(items: readonly Item[], outer: Setting): void {
    const marks = this.#options.useMnhExpand ? findMarks(items, this.#context) : undefined;
    const open: Mark[] = [];
    let run: Run | undefined;
    let remarks: Item[] = [];
    for (const item of items) {
      if (isRemark(item)) {
        remarks.push(item);
        continue;
      }
      const setting = { ...outer, mark: open.at(-1) ?? outer.mark };
      const last = run?.parts.at(-1);
      const expansion = this.#expand(item, setting, last?.kind === 'nest' ? last.loops : undefined);
      if (run && !(expansion && this.#canExtend(run, item, expansion))) {
        this.#write(run, outer);
        run = undefined;
      }
      if (expansion) run = extendRun(run, remarks, item, expansion);
      remarks = [];
      const mark = marks?.get(item);
      if (mark) open.push(mark);
      if (setting.mark?.end === item) closeMark(open.pop() ?? setting.mark, this.#context);
    }
    if (run) this.#write(run, outer);
  }

  #canExtend({ items: [first], parts, place }: Run, item: Item, expansion: Expansion): boolean {
    const isAllowed = this.#options.reuseLoop || place.mark !== undefined;
    const areAdjacent = parts.at(-1)?.kind === 'nest' && expansion.parts[0]?.kind === 'nest';
    const firstLine = first && firstLineOf(first);
    const isConditional = firstLine !== undefined && isStatement(firstLine) && firstLine.conditional === true;
    return isAllowed && areAdjacent && !isConditional && !standsAlone(item);
  }

  /** Gives the expansion of an array statement. What stands within any other item is dealt with on the way. */
  #expand(item: Item, setting: Setting, previous?: readonly LoopControl[]): Expansion | undefined {
    const inner = { ...setting, shared: undefined };
    if (isArrayStatement(item)) return this.#decide(item, setting, previous);
    if (item.kind === 'if-statement' || item.kind === 'forall-statement') this.#expandItems([item.action], inner);
    else if (item.kind === 'block') this.expandList(item.body, inner);
    else if (isConstruct(item) && item.kind !== 'unit') {
      for (const { items } of sectionsOf(item)) this.expandList(items, inner);
    }
    return undefined;
  }

  #decide(statement: ArrayStatement, setting: Setting, previous?: readonly LoopControl[]): Expansion | undefined {
    const [context, options, { mark }] = [this.#context, this.#options, setting];
    const scope = context.analysis.scopeOf(statement);
    const rank = rankOfStatement(statement, scope);
    if (rank === 0) return undefined;
    const surroundings = surroundingsOf(statement, this.#unit);
    const place: Place = { context, options, statement, scope, rank, mark, surroundings, previous };
    if (!isWanted(place)) return undefined;
    const barred =
      "A WORKSHARE can't hold DO loops, and this one can't be replaced: it holds another, or ends elsewhere.";
    const outcome = setting.isBarred ? { reason: barred } : expandStatement(place);
    if (mark) mark.counts[isObstacle(outcome) ? 'declined' : 'expanded']++;
    if (isObstacle(outcome)) return void context.skip(statement, outcome.reason, outcome);
    context.countApplied(1, statement);
    this.#expandedCount++;
    return outcome;
  }

  #write(run: Run, { shared }: Setting): void {
    const { items, place } = run;
    const { concurrent, accCollapse, reuseLoop } = this.#options;
    const variables = [...run.variables.values()];
    const scope = scopeWith(variables, place.scope);
    const keepsIndependence = concurrent || accCollapse || shared !== undefined;
    const parts = reuseLoop || place.mark ? joinNests(run.parts, scope, place, keepsIndependence) : run.parts;
    const locals = variables.filter(({ isLocal }) => isLocal);
    for (const variable of variables) if (!variable.isLocal) this.declared.set(variable.name, variable);

    const isShareable = (part: Part): boolean =>
      part.kind === 'nest' ? part.isIndependent : /^(comment|blank)$/.test(part.kind);
    const isShared = shared !== undefined && locals.length === 0 && parts.every(isShareable);
    if (isShared) for (const item of items) shared.add(item);
    const written = isShared ? parts.flatMap((part) => shareOut(part, place)) : writeParts(parts, scope, place);
    const [first, ...others] = items;
    if (first)
      this.#context.replace(first, locals.length > 0 ? [build.block(groupDeclarations(locals), written)] : written);
    for (const item of others) this.#context.remove(item);
  }
}

function shareOut(part: Part, place: Place): Item[] {
  const plain = { ...place, options: { ...place.options, concurrent: false, accCollapse: false } };
  const items = writeParts([part], place.scope, plain);
  if (part.kind !== 'nest') return items;
  return [buildDirective('$omp', 'do', place), ...items, buildDirective('$omp', 'end do', place)];
}

function extendRun(run: Run | undefined, remarks: readonly Item[], item: Item, { parts, draft }: Expansion): Run {
  const extended: Run = run ?? { items: [], parts: [], variables: new Map(), place: draft.place };
  for (const remark of run ? remarks : []) {
    extended.items.push(remark);
    // The remark itself is removed, also from wherever it is put.
    extended.parts.push({ ...remark });
  }
  extended.items.push(item);
  for (const part of parts) extended.parts.push(part);
  for (const variable of draft.variables) extended.variables.set(variable.name, variable);
  return extended;
}

export function expandUnit(unit: Unit, options: Options, context: StepContext): void {
  const expander = new UnitExpander(unit, options, context);
  expander.expandList(unit.body, {});
  if (expander.declared.size > 0) addDeclarations(context, unit, groupDeclarations(expander.declared.values()));
}
