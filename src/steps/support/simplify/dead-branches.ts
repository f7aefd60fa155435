// What must outlive a branch that can't run, and what stands in for a construct of which one branch is left.
import type { Analysis } from '../../../analysis/analysis.ts';
import { unitOf } from '../../../analysis/context.ts';
import { findEntanglement, findUnreadable } from '../../../analysis/guards.ts';
import { hiddenLabelsIn } from '../../../analysis/hidden-labels.ts';
import { findIncluded, itemsOfIncluded } from '../../../analysis/includes.ts';
import { constructNameOf, constructReferencesIn, findReferencesInto, targetOfJump } from '../../../analysis/jumps.ts';
import * as build from '../../../ir/build.ts';
import { isConstruct, isLine, isStatement } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { sectionsOf } from '../../../ir/sections.ts';
import { linesOf, walk } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import type { StepContext } from '../../step.ts';
import { weigh, type Obstacle } from '../obstacles.ts';

/** A line that has its effect whether or not the branch that holds it runs. */
const isTimeless = (line: ir.Line): boolean =>
  line.kind === 'data' ||
  line.kind === 'namelist' ||
  (line.kind === 'preprocessor-line' && /^(define|undef|error)$/.test(line.command));

/** The formats that live code uses, and the DATA statements and `#define` lines, under their own `#if` lines. */
export function findSurvivors(analysis: Analysis, dead: readonly ir.Item[]): ir.Item[] {
  const unit = dead[0] && unitOf(analysis, dead[0]);
  const wanted = new Set(unit ? findReferencesInto(dead, unit).map(({ label }) => label.value) : []);
  const isHidden = (label: number): boolean => !!unit && hiddenLabelsIn(unit, analysis.scopeOf(unit)).has(label);
  const pick = (item: ir.Item, isInBlock: boolean): ir.Item[] => {
    if (item.kind === 'preprocessor-if') {
      const branches = item.branches.map((branch) => ({
        ...branch,
        body: branch.body.flatMap((one) => pick(one, isInBlock)),
      }));
      return branches.some(({ body }) => body.length > 0) ? [{ ...item, branches }] : [];
    }
    if (isConstruct(item)) {
      return sectionsOf(item).flatMap(({ items }) =>
        items.flatMap((one) => pick(one, isInBlock || item.kind === 'block')),
      );
    }
    if (item.kind === 'format') return wanted.has(item.label ?? 0) || isHidden(item.label ?? 0) ? [item] : [];
    return isTimeless(item) && !(isInBlock && isStatement(item)) ? [item] : [];
  };
  return dead.flatMap((item) => pick(item, false));
}

/** Why the construct can't be rebuilt without these items. */
export function findPruningObstacle(
  context: StepContext,
  construct: ir.Item,
  dead: readonly ir.Item[],
): Obstacle | undefined {
  const { analysis } = context;
  const heads = isConstruct(construct) ? sectionsOf(construct).flatMap(({ head }) => head ?? []) : [construct];
  const builds = new Set(heads.map((head) => isStatement(head) && head.conditional === true));
  const cut = heads.find((head) => isStatement(head) && head.variants) ?? findEntanglement(analysis, construct);
  if (cut ?? builds.size > 1) {
    const reason = `The parts of ${quote(construct)} differ between builds. Turn on preprocessing to choose one.`;
    return { reason, related: cut && [cut] };
  }
  const parts = isConstruct(construct) ? sectionsOf(construct).flatMap(({ items }) => items) : [];
  const unparsed = parts.find(({ kind }) => kind === 'unparsed');
  if (unparsed)
    return { reason: `${quote(unparsed)} could not be read, and may start another branch.`, related: [unparsed] };

  const unit = unitOf(analysis, construct);
  const jump =
    unit && findReferencesInto(dead, unit).find(({ use, label }) => use !== 'format' && !endsLoop(construct, label));
  if (jump) {
    return { reason: `${quote(jump.statement)} leads into the code that would go.`, related: [jump.statement] };
  }
  const include = linesOf(dead).find((line) => bringsSurvivors(analysis, line));
  if (include)
    return { reason: `${quote(include)} brings in lines that the rest of the unit may need.`, related: [include] };
  const cause = findUnreadable(analysis, dead).find(({ kind }) => kind === 'missing-include');
  const describe = (evidence: ir.Node): string =>
    `${quote(evidence)} may hold a FORMAT, DATA or macro that live code needs`;
  const verdict = cause && ({ answer: 'unknown', cause, node: cause.node ?? construct } as const);
  return verdict && weigh(context, construct, verdict, describe);
}

const endsLoop = (construct: ir.Item, label: ir.Label): boolean =>
  construct.kind === 'do' && construct.head.terminal === label;

function bringsSurvivors(analysis: Analysis, line: ir.Line): boolean {
  const file = findIncluded(analysis, line)?.file;
  let isFound = false;
  walk(file ? itemsOfIncluded(file) : [], (node) => {
    isFound ||= isLine(node) && (node.kind === 'format' || isTimeless(node));
  });
  return isFound;
}

/** The items of the one branch that runs: bare, or in a BLOCK where an EXIT needs the construct's name. */
export function unwrap(
  analysis: Analysis,
  construct: ir.If | ir.Select,
  items: readonly ir.Item[],
): readonly ir.Item[] {
  const unit = unitOf(analysis, construct);
  const exits = (unit && constructReferencesIn(unit).get(constructNameOf(construct) ?? '')) ?? [];
  const live = new Set<ir.Node>();
  if (exits.length > 0) walk(items, (node) => live.add(node));
  const name = exits.find((exit) => live.has(exit) && targetOfJump(analysis, exit) === construct)?.target;
  return name ? [build.block([], items, name)] : items;
}
