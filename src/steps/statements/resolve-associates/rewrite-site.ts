// Carries out the plans for one ASSOCIATE construct.
import { findEnclosing, lineOf } from '../../../analysis/context.ts';
import { constructNameOf, constructReferencesIn, targetOfJump } from '../../../analysis/jumps.ts';
import { memoise, obtain } from '../../../analysis/memo.ts';
import { rankOf } from '../../../analysis/ranks.ts';
import { unitOfScope, unitScopeOf } from '../../../analysis/scope.ts';
import { baseNameOf } from '../../../analysis/symbol.ts';
import * as build from '../../../ir/build.ts';
import { isLine, keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { mapChildren } from '../../../ir/rewrite.ts';
import { walk } from '../../../ir/walk.ts';
import type { StepContext } from '../../step.ts';
import { addDeclarations, makeName } from '../../support/declare.ts';
import { keepGrouped } from '../../support/expressions.ts';
import { mayChangeLength, type Plan } from './plan.ts';
import { translateUse, type Selection } from './selection.ts';
import type { Alias, NameUse, Site } from './uses.ts';
import { declareKeeper, fillKeeper, isUnitShared, nameKeeper, type Keeper } from './variables.ts';

/** What stands for a use, given its brackets with the other names in them already replaced. */
type Writer = (use: NameUse, brackets: readonly ir.Apply[]) => ir.Expression;

export function rewriteSite(
  context: StepContext,
  site: Site,
  plans: ReadonlyMap<Alias, Plan>,
  reindent: boolean,
): void {
  const variables = new Map<string, Keeper>();
  const writers = new Map<ir.Node, { use: NameUse; write: Writer }>();
  for (const [alias, plan] of plans) {
    const write = createWriter(context, site, alias, plan, variables);
    if (write) for (const use of alias.uses) writers.set(use.whole, { use, write });
  }
  replaceUses(context, site.construct, writers);
  const staying = site.aliases.filter((alias) => plans.get(alias)?.action === 'keep');
  replaceConstruct(context, site, staying, variables, reindent);
}

/** Selectors that have one variable as a subscript share the copy of it. */
const entryNamesOf = memoise<Site, Map<string, string>>(() => new Map());

function createWriter(
  context: StepContext,
  site: Site,
  alias: Alias,
  plan: Plan,
  variables: Map<string, Keeper>,
): Writer | undefined {
  switch (plan.action) {
    case 'keep':
      return undefined;
    case 'write-value':
      return ({ parent }) => keepGrouped(alias.selector, parent);
    case 'store': {
      const name = nameKeeper(context, alias.name, site.outer);
      variables.set(name, plan.keeper);
      if (name === alias.name.name) return undefined;
      return (use, brackets) => addBrackets({ ...use.name, name }, brackets);
    }
    case 'write-variable': {
      const saved = new Map<ir.Node, ir.Expression>();
      for (const index of plan.indices) {
        const { value } = index;
        const wanted = value.kind === 'name' ? `${value.name}_entry` : `i_${alias.name.name}`;
        const create = (): string => makeName(context, wanted, site.outer);
        const name = value.kind === 'name' ? obtain(entryNamesOf(site), keyOf(value), create) : create();
        variables.set(name, index);
        saved.set(index.value, build.name(name));
      }
      const { selection } = plan;
      return (use, brackets) => {
        // As a renamed copy of the use, the selector's first name keeps the blanks and line breaks around it.
        const base = baseNameOf(selection.selector);
        const changes = base ? new Map(saved).set(base, { ...use.name, name: base.name }) : saved;
        const variable = translateUse({ context, selection, scope: use.scope, changes }, brackets);
        if (!variable) throw new Error(`it could not write out \`${alias.name.name}\``);
        return mayChangeLength(use, selection) === 'yes' ? asSubstring(variable, selection) : variable;
      };
    }
  }
}

const addBrackets = (start: ir.Expression, brackets: readonly ir.Apply[]): ir.Expression =>
  brackets.reduce((target: ir.Expression, apply) => ({ ...apply, target }), start);

function asSubstring(variable: ir.Expression, { selector, scope }: Selection): ir.Expression {
  const ranges = build.wholeRanges(rankOf(selector, scope) ?? 0);
  return build.apply(ranges.length > 0 ? build.apply(variable, ranges) : variable, [build.range()]);
}

function replaceUses(
  context: StepContext,
  construct: ir.Associate,
  writers: ReadonlyMap<ir.Node, { use: NameUse; write: Writer }>,
): void {
  const substitute = (node: ir.Node): ir.Node => {
    const found = writers.get(node);
    if (!found) return mapChildren(node, substitute);
    const brackets = found.use.brackets.map((apply) => ({
      ...apply,
      args: apply.args.map((argument) => substitute(argument) as ir.Expression),
    }));
    return found.write(found.use, brackets);
  };
  const lines = new Set([...writers.keys()].map((node) => lineOf(context.analysis, node)));
  const mayHoldUse = (node: ir.Node, parent?: ir.Node): boolean =>
    !isLine(node) || lines.has(node) || (!!parent && isLine(parent));
  walk(construct.body, (node, parent) => {
    if (!writers.has(node)) return mayHoldUse(node, parent);
    // The branches of `select type (x)` go on calling it `x`.
    const isSelector = parent?.kind === 'association' && !parent.name && node.kind === 'name';
    const heading = isSelector ? findEnclosing(context.analysis, parent, 'select-heading') : undefined;
    const replacement = substitute(node);
    const keepsName = node.kind === 'name' && replacement.kind === 'name' && keyOf(node) === keyOf(replacement);
    if (isSelector && heading?.selects !== 'case' && !keepsName) {
      context.replace(parent, {
        kind: 'association',
        name: node,
        selector: replacement as ir.Expression,
      });
    } else if (!keepsName) context.replace(node, replacement);
    return false;
  });
}

function replaceConstruct(
  context: StepContext,
  { construct, outer }: Site,
  staying: readonly Alias[],
  variables: ReadonlyMap<string, Keeper>,
  reindent: boolean,
): void {
  const unit = unitOfScope(outer);
  const declarations = [...variables].map(([name, keeper]) => declareKeeper(keeper, name));
  const assignments = [...variables].map(([name, keeper]) => fillKeeper(keeper, name));
  const needsOwnScope = declarations.length > 0 && (isUnitShared(unitScopeOf(outer)) || isConcurrent(outer));
  if (unit && declarations.length > 0 && !needsOwnScope) addDeclarations(context, unit, declarations);
  const specification = needsOwnScope ? declarations : [];

  if (staying.length > 0) {
    const associations = staying.map(({ association }) => association);
    context.update(construct.head, (head) => ({ ...head, associations }));
    if (needsOwnScope) context.replace(construct, build.block(specification, [...assignments, construct]));
    else if (assignments.length > 0) context.insertBefore(construct, assignments);
    return;
  }
  const ownName = constructNameOf(construct);
  const exits = (unit && ownName ? constructReferencesIn(unit).get(ownName) : undefined) ?? [];
  const isExited = exits.some((exit) => targetOfJump(context.analysis, exit) === construct);
  if (isExited || needsOwnScope) {
    const name = isExited ? construct.head.constructName : undefined;
    context.replace(construct, build.block(specification, [...assignments, ...construct.body], name));
  } else context.replace(construct, [...assignments, ...construct.body], { keepIndentation: !reindent });
}

function isConcurrent(scope: Site['outer'] | undefined): boolean {
  return scope !== undefined && (scope.node.kind === 'concurrent-control' || isConcurrent(scope.outer));
}
