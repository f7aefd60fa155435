// Fixes that the problems of one statement share, so that a long list is mended in one go.
import type { Analysis } from '../../../analysis/analysis.ts';
import { lineOf } from '../../../analysis/context.ts';
import { append } from '../../../analysis/memo.ts';
import { declarersOf, type FortranSymbol } from '../../../analysis/symbol.ts';
import * as build from '../../../ir/build.ts';
import type { Attribute, Declaration, Entity, Item, Node } from '../../../ir/nodes.ts';
import { printNode } from '../../../print/print-node.ts';
import { listNames } from '../../../steps/names/wording.ts';
import type { StepContext } from '../../../steps/step.ts';
import type { Fix } from '../../rule.ts';

/** One fix for each group of things that stand in one statement. */
export function shareFixes<Thing>(
  analysis: Analysis,
  things: readonly Thing[],
  placeOf: (thing: Thing) => Node,
  createFix: (group: readonly Thing[]) => Fix,
): Map<Thing, Fix> {
  const groups = new Map<Node | undefined, Thing[]>();
  for (const thing of things) append(groups, lineOf(analysis, placeOf(thing)), thing);
  const fixes = new Map<Thing, Fix>();
  for (const group of groups.values()) {
    const fix = createFix(group);
    for (const thing of group) fixes.set(thing, fix);
  }
  return fixes;
}

export interface NewAttribute {
  readonly symbol: FortranSymbol;
  readonly attribute: Attribute;
}

interface Addition extends NewAttribute {
  readonly declaration: Declaration;
  readonly entity: Entity;
}

/** For each variable that one plain statement of its own file declares, the fix that gives it its attribute. */
export function planAttributes(analysis: Analysis, wanted: readonly NewAttribute[]): Map<FortranSymbol, Fix> {
  const additions = wanted.flatMap(({ symbol, attribute }): Addition[] => {
    const [declarer, rival] = declarersOf(symbol, 'declaration');
    const { statement: declaration, entity, include } = declarer ?? {};
    if (rival || include || !entity || declaration?.kind !== 'declaration') return [];
    const isPlain = !declaration.variants && lineOf(analysis, declaration) === declaration;
    return isPlain && declaration.type.base !== 'record' ? [{ symbol, attribute, declaration, entity }] : [];
  });
  const fixes = shareFixes(
    analysis,
    additions,
    ({ entity }) => entity,
    (group) => ({ title: describeAdditions(group), apply: (context) => addAttributes(context, group) }),
  );
  return new Map([...fixes].map(([{ symbol }, fix]) => [symbol, fix]));
}

function groupByAttribute(additions: readonly Addition[]): Map<string, Addition[]> {
  const groups = new Map<string, Addition[]>();
  for (const addition of additions) append(groups, printNode(addition.attribute).toUpperCase(), addition);
  return groups;
}

function describeAdditions(additions: readonly Addition[]): string {
  const parts = [...groupByAttribute(additions)].map(
    ([text, group]) => `${text} to ${listNames(group.map(({ symbol }) => symbol.name))}`,
  );
  return `Add ${parts.join(', ')}`;
}

function addAttributes(context: StepContext, additions: readonly Addition[]): void {
  const declaration = additions[0]?.declaration;
  if (!declaration) return;
  const groups = [...groupByAttribute(additions).values()];
  const isUniform = groups[0]?.length === declaration.entities.length;
  const chunk = declaration.origin?.line.chunk;
  const isContinued = chunk !== undefined && chunk.endLine > chunk.firstLine + 1;
  // Old forms such as `n /5/` allow no attributes, and a split would scatter a long statement's comments.
  const isOld = declaration.entities.some(({ data }) => data);
  if (isOld || (isContinued && !isUniform)) {
    return context.insertAfter(
      declaration,
      groups.flatMap((group) => buildStatement(group, declaration)),
    );
  }
  context.replace(declaration, splitByAttribute(declaration, additions));
}

function buildStatement(group: readonly Addition[], { conditional }: Declaration): Item[] {
  const attribute = group[0]?.attribute;
  const items = group.map(({ entity }) => build.entity(entity.name.name));
  return attribute ? [{ kind: 'attribute-statement', attribute, items, doubleColon: true, conditional }] : [];
}

/** Neighbours stay together and none passes another, since a bound may use a name declared before it. */
function splitByAttribute(declaration: Declaration, additions: readonly Addition[]): Declaration[] {
  const attributes = new Map(additions.map(({ entity, attribute }) => [entity, attribute]));
  const runs: { attribute?: Attribute; entities: Entity[] }[] = [];
  for (const entity of declaration.entities) {
    const attribute = attributes.get(entity);
    const last = runs.at(-1);
    const joins =
      last && last.attribute?.name === attribute?.name && last.attribute?.words?.[0] === attribute?.words?.[0];
    if (joins) last.entities.push(entity);
    else runs.push({ attribute, entities: [entity] });
  }
  return runs.map(({ attribute, entities }) =>
    attribute
      ? { ...declaration, entities, attributes: [...declaration.attributes, attribute], doubleColon: true }
      : { ...declaration, entities },
  );
}
