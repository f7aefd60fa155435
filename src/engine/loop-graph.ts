// The statements of one loop, with their dependences as labelled edges.
import type { Analysis } from '../analysis/analysis.ts';
import { lineOf } from '../analysis/context.ts';
import { findStatementDependences, referencesAtDepth, variableOf } from '../analysis/dependence/dependences.ts';
import type { Dependence } from '../analysis/dependence/dependences.ts';
import { describeNest, summariseLoop } from '../analysis/dependence/loop-summary.ts';
import type { Reference, Region } from '../analysis/dependence/reference.ts';
import { regionOfLoop } from '../analysis/dependence/region.ts';
import { findRole, type VariableRole } from '../analysis/dependence/roles.ts';
import { append, memoise, obtain } from '../analysis/memo.ts';
import type { FortranSymbol } from '../analysis/symbol.ts';
import { firstLineOf, positionOf } from '../ir/walk.ts';
import type { Do, Node } from '../ir/nodes.ts';
import { DOT_FONT, formatAttributes, TONES, type Tone } from '../print/outline/dot-text.ts';
import { printNode } from '../print/print-node.ts';
import { describeDependence, describeDistance } from '../steps/loops/explain.ts';
import { findTargetedLoop, type LoopTarget } from '../steps/loops/target.ts';
import type { Span } from './results.ts';
import { spanOf } from './spans.ts';

interface LoopEdge {
  /** Positions in `statements`. */
  readonly from: number;
  readonly to: number;
  /** A line such as `a: flow (1, -1)` for each variable and kind. */
  readonly label: string;
  /** `carried` goes from a turn of this loop to a later one. `within` stays in one, though maybe not of an inner loop. */
  readonly sort: 'carried' | 'possible' | 'reduction' | 'within';
  readonly explanation: string;
  /** The two accesses. */
  readonly related: readonly Span[];
}

export interface LoopGraph {
  readonly statements: readonly { readonly text: string; readonly span?: Span }[];
  readonly edges: readonly LoopEdge[];
  /** Statements or dependences were left out, to keep the picture readable. */
  readonly isAbridged: boolean;
  /** Statement N has the id `node-N`, and edge N the id `edge-N`. */
  readonly dot: string;
}

const MOST_STATEMENTS = 30;
const MOST_EDGES = 60;
const MOST_DEPENDENCES = 5000;
const LONGEST_LABEL = 56;

const EDGE_TONES: Record<LoopEdge['sort'], Tone> = {
  carried: 'red',
  possible: 'amber',
  reduction: 'blue',
  within: 'grey',
};

const rolesIn = memoise<Region, Map<FortranSymbol, VariableRole | undefined>>(() => new Map());

/** Undefined for what passes between turns in a variable of which each turn can have its own copy. */
function sortOf(analysis: Analysis, dependence: Dependence): LoopEdge['sort'] | undefined {
  const level = dependence.directions.findIndex((direction) => direction !== '=');
  const carrier = dependence.source.levels[level]?.loop;
  if (!carrier) return 'within';
  const symbol = dependence.cause ? undefined : variableOf(dependence);
  const nest = describeNest(analysis, [carrier]);
  const role = symbol && obtain(rolesIn(nest.region), symbol, () => findRole(nest, symbol));
  if (role) return role.kind === 'reduction' ? 'reduction' : undefined;
  if (level > 0) return 'within';
  return dependence.isCertain ? 'carried' : 'possible';
}

/** One distance for all the dependences: `*` where they differ in a loop. Nothing for those within one turn of all. */
function mergeDistances(dependences: readonly Dependence[]): string {
  const vectors = dependences.map((dependence) => describeDistance(dependence).replace(/[()]/g, '').split(', '));
  const [first = []] = vectors;
  const parts = first.map((part, level) => (vectors.every((vector) => vector[level] === part) ? part : '*'));
  if (parts.every((part) => part === '0')) return '';
  return parts.length === 1 ? ` ${parts.join()}` : ` (${parts.join(', ')})`;
}

/** A line for each variable and kind. All three kinds of a reduction are one. */
function labelEdge(dependences: readonly Dependence[], sort: LoopEdge['sort']): string {
  const byName = new Map<string, Dependence[]>();
  for (const dependence of dependences) {
    const variable = variableOf(dependence);
    const kind = sort === 'reduction' ? sort : dependence.kind;
    append(byName, variable ? `${variable.name}: ${kind}` : kind, dependence);
  }
  return [...byName].map(([name, alike]) => (sort === 'reduction' ? name : name + mergeDistances(alike))).join('\n');
}

function listEdges(
  analysis: Analysis,
  dependences: readonly Dependence[],
  positionOfLine: (reference: Reference) => number,
): LoopEdge[] {
  const groups = new Map<string, Pick<LoopEdge, 'from' | 'to' | 'sort'> & { members: [Dependence, ...Dependence[]] }>();
  for (const dependence of dependences) {
    const [from, to] = [positionOfLine(dependence.source), positionOfLine(dependence.sink)];
    const sort = sortOf(analysis, dependence);
    const key = [from, to, sort].join();
    if (groups.has(key)) groups.get(key)?.members.push(dependence);
    else if (sort) groups.set(key, { from, to, sort, members: [dependence] });
  }
  return [...groups.values()].map(({ members, ...ends }) => {
    const told = members.find(({ kind }) => kind === 'flow') ?? members[0];
    const related = [told.source, told.sink].flatMap(({ node }) => spanOf(node) ?? []);
    return { ...ends, label: labelEdge(members, ends.sort), explanation: `${describeDependence(told)}.`, related };
  });
}

/** Undefined where the loop is no longer there. */
export function makeLoopGraph(analysis: Analysis, target: LoopTarget): LoopGraph | undefined {
  const loop = findTargetedLoop(analysis, target);
  if (!loop) return undefined;
  const lineAt = ({ statement }: Reference): Node => lineOf(analysis, statement) ?? firstLineOf(statement) ?? statement;
  const all = [...new Set(referencesAtDepth(regionOfLoop(loop, analysis.scopeOf(loop)), 1).map(lineAt))];
  // However long the loop is, what its verdict rests on is in the picture.
  const { dependence: decisive } = summariseLoop(analysis, loop);
  const leading = new Set(all.slice(0, MOST_STATEMENTS));
  const ends = decisive ? [decisive.source, decisive.sink].map(lineAt) : [];
  const lines = all.filter((line) => leading.has(line) || ends.includes(line));

  const { dependences, isCut } = takeDependences(analysis, loop, (reference) => leading.has(lineAt(reference)));
  if (decisive && (isCut || !ends.every((line) => leading.has(line)))) dependences.unshift(decisive);
  const found = listEdges(analysis, dependences, (reference) => lines.indexOf(lineAt(reference)));
  const edges = found
    .toSorted((a, b) => Number(a.sort === 'within') - Number(b.sort === 'within'))
    .slice(0, MOST_EDGES);
  const statements = lines.map((line) => ({ text: printNode(line), span: spanOf(line) }));
  const isAbridged = isCut || lines.length < all.length || edges.length < found.length;
  return { statements, edges, isAbridged, dot: printLoopDot(lines, edges) };
}

/** They come in the order of the later of their two statements, so all beyond the picture are never worked out. */
function takeDependences(
  analysis: Analysis,
  loop: Do,
  isDrawn: (reference: Reference) => boolean,
): { dependences: Dependence[]; isCut: boolean } {
  const dependences: Dependence[] = [];
  for (const dependence of findStatementDependences(loop, analysis.scopeOf(loop))) {
    const isBeyond = !isDrawn(dependence.source) || !isDrawn(dependence.sink);
    if (isBeyond || dependences.length === MOST_DEPENDENCES) return { dependences, isCut: true };
    dependences.push(dependence);
  }
  return { dependences, isCut: false };
}

function printLoopDot(lines: readonly Node[], edges: readonly LoopEdge[]): string {
  const nodes = lines.map((line, index) => {
    const text = printNode(line);
    const shortened = text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text;
    const label = `${positionOf(line)?.line ?? ''}   ${shortened}`;
    return `s${index} ${formatAttributes({ id: `node-${index}`, class: 'tone-plain', ...TONES.plain }, [label])}`;
  });
  // Unseen edges keep the statements in one column, in their order.
  const order = lines.slice(1).map((_, index) => `s${index} -> s${index + 1} [style=invis, weight=100]`);
  const arrows = edges.map(({ from, to, label, sort }, index) => {
    const { color } = TONES[EDGE_TONES[sort]];
    const style = sort === 'possible' ? 'dashed' : undefined;
    const attributes = { id: `edge-${index}`, class: `tone-${EDGE_TONES[sort]}`, color, fontcolor: color, style };
    const padded = label.split('\n').map((line) => ` ${line} `);
    return `s${from} -> s${to} ${formatAttributes({ ...attributes, constraint: from < to }, padded)}`;
  });
  const defaults = [
    'graph [ranksep=0.25, nodesep=0.2]',
    `node ${formatAttributes({ ...DOT_FONT, shape: 'box', style: 'rounded,filled', height: 0.3 })}`,
    `edge ${formatAttributes({ ...DOT_FONT, fontsize: 10, arrowsize: 0.7 })}`,
  ];
  const body = [...defaults, ...nodes, ...order, ...arrows].map((line) => `  ${line}\n`).join('');
  return `digraph dependences {\n${body}}\n`;
}
