// Writes a loop as a parallel one, in each programming model.
import { referencesByVariable } from '../../../analysis/dependence/coverage.ts';
import { regionOfLoop } from '../../../analysis/dependence/region.ts';
import type { VariableRole } from '../../../analysis/dependence/roles.ts';
import { append } from '../../../analysis/memo.ts';
import { tripCountOf } from '../../../analysis/shapes.ts';
import { baseNameOf } from '../../../analysis/symbol.ts';
import * as build from '../../../ir/build.ts';
import type { Clause, Expression, Item } from '../../../ir/nodes.ts';
import { clone } from '../../../ir/rewrite.ts';
import type { StepContext } from '../../step.ts';
import { spellIntrinsic } from '../../support/declare.ts';
import type { Obstacle } from '../../support/obstacles.ts';
import { BoundWriter } from '../bounds.ts';
import { isNeeded, plainBodyOf, rebuildLoop, type CountedLoop } from '../nests.ts';
import { listHints } from '../pragmas.ts';
import type { Model } from './hazards.ts';

const DIRECTIVES = {
  openmp: { sentinel: '$omp', words: ['parallel', 'do'] },
  'openmp-target': { sentinel: '$omp', words: ['target', 'teams', 'distribute', 'parallel', 'do'] },
  openacc: { sentinel: '$acc', words: ['parallel', 'loop'] },
} as const;

function listClauses(
  context: StepContext,
  { loop, scope }: CountedLoop,
  roles: readonly VariableRole[],
  model: Model,
  kept: Expression[],
): Clause[] {
  const references = referencesByVariable(regionOfLoop(loop, scope, context.trust));
  const spell = (word: string): string => spellIntrinsic(context, word, scope);
  const privates: Expression[] = [];
  const reductions = new Map<string, Expression[]>();
  const inductions: Clause[] = [];
  for (const role of roles) {
    // A USE may have renamed it.
    const node = references.get(role.symbol)?.[0]?.node;
    const name = build.name((node && baseNameOf(node)?.name) ?? role.symbol.name);
    if (role.kind === 'reduction') append(reductions, role.operator, name);
    else if (role.kind === 'induction')
      inductions.push(build.clause(spell('linear'), [build.range(name, build.integer(role.growth))]));
    else (role.kind === 'private' ? privates : kept).push(name);
  }
  const list = (word: string, names: Expression[], modifier?: string): Clause[] =>
    names.length > 0 ? [build.clause(spell(word), names, modifier && `${spell(modifier)}:`)] : [];
  // Scalars don't come back from the device unless they are mapped.
  const results = model === 'openmp-target' ? [...kept, ...[...reductions.values()].flat()] : [];
  return [
    ...list('private', privates),
    ...list('lastprivate', kept),
    ...inductions,
    ...[...reductions].flatMap(([operator, names]) => list('reduction', names, operator)),
    ...list('map', results, 'tofrom'),
  ];
}

export function annotate(
  context: StepContext,
  counted: CountedLoop,
  roles: readonly VariableRole[],
  model: Model,
): Obstacle | undefined {
  const { loop, control, index, scope } = counted;
  const writer = new BoundWriter(context, scope);
  const needsIndex = isNeeded(context, loop, index);
  // LASTPRIVATE leaves the index unset after a loop without turns.
  const listsIndex = needsIndex && model === 'openmp' && !!tripCountOf(control, scope);
  const finish = needsIndex && !listsIndex ? [writer.finish(control)] : [];
  if (writer.obstacle) return writer.obstacle;

  const hints = listHints(context.analysis, loop);
  for (const hint of hints) context.remove(hint);
  let items: Item[];
  if (model === 'do-concurrent') {
    items = [
      ...hints.map(clone),
      rebuildLoop(loop, plainBodyOf(context, loop), { kind: 'concurrent-control', ranges: [control], localities: [] }),
    ];
  } else {
    const { sentinel, words } = DIRECTIVES[model];
    const toClause = (word: string): Clause => build.clause(spellIntrinsic(context, word, scope));
    const clauses = listClauses(context, counted, roles, model, listsIndex ? [build.name(control.index.name)] : []);
    const outer = context.analysis.parentOf(loop);
    const sharesEnd = !loop.end && outer?.kind === 'do' && outer.head.terminal?.value === loop.head.terminal?.value;
    items = [
      build.directive(sentinel, [...words.map(toClause), ...clauses]),
      ...hints.map(clone),
      sharesEnd ? rebuildLoop(loop, plainBodyOf(context, loop)) : loop,
      build.directive(sentinel, ['end', ...words].map(toClause)),
    ];
  }
  // After a loop without turns, these clauses may leave anything in their variables.
  const runs = roles.some(({ kind }) => kind === 'last-private' || kind === 'induction')
    ? writer.runs(control)
    : undefined;
  context.replace(loop, [...(runs ? [build.ifConstruct(runs, items)] : items), ...finish]);
  return undefined;
}
