// The statements of one loop, with their dependences as labelled edges.
import type { Analysis } from '../analysis/analysis.ts';
import { lineOf } from '../analysis/context.ts';
import { findStatementDependences, referencesAtDepth, variableOf } from '../analysis/dependence/dependences.ts';
import type { Dependence } from '../analysis/dependence/dependences.ts';
import { summariseLoop, type LoopSummary } from '../analysis/dependence/loop-summary.ts';
import type { Reference } from '../analysis/dependence/reference.ts';
import { regionOfLoop } from '../analysis/dependence/region.ts';
import { obtain } from '../analysis/memo.ts';
import { firstLineOf, positionOf } from '../ir/walk.ts';
import type { Do, Node } from '../ir/nodes.ts';
import { DOT_FONT, formatAttributes, TONES, type Tone } from '../print/outline/dot-text.ts';
import { printNode } from '../print/print-node.ts';
import { describeDependence, describeDistance } from '../steps/loops/explain.ts';
import { findTargetedLoop, type LoopTarget } from '../steps/loops/target.ts';
import type { Span } from './results.ts';
import { spanOf } from './spans.ts';

export interface LoopEdge {
  /** Positions in `statements`. */
  readonly from: number;
  readonly to: number;
  /** Such as `a: flow (1, -1)`. */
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

/** Undefined for what passes between turns in a variable of which each turn can have its own copy. */
function sortOf(dependence: Dependence, { roles }: LoopSummary): LoopEdge['sort'] | undefined {
  if ((dependence.directions[0] ?? '=') === '=') return 'within';
  const role = dependence.cause ? undefined : roles.find(({ symbol }) => symbol === variableOf(dependence));
  if (role) return role.kind === 'reduction' ? 'reduction' : undefined;
  return dependence.isCertain ? 'carried' : 'possible';
}

function labelOf(dependence: Dependence): string {
  const variable = variableOf(dependence);
  const isInOneTurn = dependence.directions.every((direction) => direction === '=');
  const distance = isInOneTurn ? '' : ` ${describeDistance(dependence)}`;
  return `${variable ? `${variable.name}: ` : ''}${dependence.kind}${distance}`;
}

/** Undefined where the loop is no longer there. */
export function makeLoopGraph(analysis: Analysis, target: LoopTarget): LoopGraph | undefined {
  const loop = findTargetedLoop(analysis, target);
  if (!loop) return undefined;
  const summary = summariseLoop(analysis, loop);
  const lineAt = ({ statement }: Reference): Node => lineOf(analysis, statement) ?? firstLineOf(statement) ?? statement;
  const all = [...new Set(referencesAtDepth(regionOfLoop(loop, analysis.scopeOf(loop)), 1).map(lineAt))];
  // However long the loop is, what its verdict rests on is in the picture.
  const { dependence: decisive } = summary;
  const leading = new Set(all.slice(0, MOST_STATEMENTS));
  const ends = decisive ? [decisive.source, decisive.sink].map(lineAt) : [];
  const lines = all.filter((line) => leading.has(line) || ends.includes(line));

  const { dependences, isCut } = takeDependences(analysis, loop, (reference) => leading.has(lineAt(reference)));
  if (decisive && (isCut || !ends.every((line) => leading.has(line)))) dependences.unshift(decisive);
  const byKey = new Map<string, LoopEdge>();
  for (const dependence of dependences) {
    const [from, to] = [lines.indexOf(lineAt(dependence.source)), lines.indexOf(lineAt(dependence.sink))];
    const [sort, label] = [sortOf(dependence, summary), labelOf(dependence)];
    if (!sort || from < 0 || to < 0) continue;
    obtain(byKey, [from, to, label].join(), () => {
      const related = [dependence.source, dependence.sink].flatMap(({ node }) => spanOf(node) ?? []);
      return { from, to, label, sort, explanation: `${describeDependence(dependence)}.`, related };
    });
  }
  const edges = [...byKey.values()]
    .sort((a, b) => Number(a.sort === 'within') - Number(b.sort === 'within'))
    .slice(0, MOST_EDGES);
  const statements = lines.map((line) => ({ text: printNode(line), span: spanOf(line) }));
  const isAbridged = isCut || lines.length < all.length || edges.length < byKey.size;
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
    const label = `${positionOf(line)?.line ?? ''}   ${text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text}`;
    return `s${index} ${formatAttributes({ id: `node-${index}`, class: 'tone-plain', ...TONES.plain }, [label])}`;
  });
  // Unseen edges keep the statements in one column, in their order.
  const order = lines.slice(1).map((_, index) => `s${index} -> s${index + 1} [style=invis, weight=100]`);
  const arrows = edges.map(({ from, to, label, sort }, index) => {
    const { color } = TONES[EDGE_TONES[sort]];
    const style = sort === 'possible' ? 'dashed' : undefined;
    const attributes = { id: `edge-${index}`, class: `tone-${EDGE_TONES[sort]}`, color, fontcolor: color, style };
    return `s${from} -> s${to} ${formatAttributes({ ...attributes, constraint: from < to }, [` ${label} `])}`;
  });
  const defaults = [
    'graph [ranksep=0.25, nodesep=0.2]',
    `node ${formatAttributes({ ...DOT_FONT, shape: 'box', style: 'rounded,filled', height: 0.3 })}`,
    `edge ${formatAttributes({ ...DOT_FONT, fontsize: 10, arrowsize: 0.7 })}`,
  ];
  return `digraph dependences {\n${[...defaults, ...nodes, ...order, ...arrows].map((line) => `  ${line}\n`).join('')}}\n`;
}
