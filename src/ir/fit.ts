// What a replaced statement hands down to the items that take its place.
import * as build from './build.ts';
import { isAction, isConstruct, isLine, isRemark, isSpecificationStatement, isStatement } from './kinds.ts';
import { labelOf, type LabelUses } from './labels.ts';
import type { Item, Line, Node, Place, Statement } from './nodes.ts';
import { mapChildren } from './rewrite.ts';
import { isHeading } from './roles.ts';
import { sectionsOf } from './sections.ts';
import { firstLineOf, linesOf } from './walk.ts';

export interface Fitting {
  readonly labelUses: () => LabelUses;
  readonly keepIndentation?: boolean;
}

/** Maps each line; `isOuter` is true for those that stand in the list itself, or open, divide or end what does. */
function mapLines(items: readonly Item[], map: (line: Line, isOuter: boolean) => Line): Item[] {
  const visit = <T extends Node>(node: T, isOuter: boolean): T => {
    if (isLine(node)) return map(node, isOuter) as T;
    const isTransparent =
      node.kind === 'preprocessor-if' || (node.kind === 'branch' && node.head.kind === 'preprocessor-line');
    return mapChildren(node, (child, key) =>
      visit(child, isOuter && (isTransparent || /^(head|branches|contains|end)$/.test(key))),
    );
  };
  return items.map((item) => visit(item, true));
}

/** Gives the items the old one's label, comments, `!$` and place, so that no step has to think of them. */
export function fitItems(old: Item, items: readonly Item[], fitting: Fitting): Item[] {
  const first = firstLineOf(old);
  if (!first) return [...items];
  const labelled = old.kind === 'unit' ? [...items] : inheritLabels(old, first, items, fitting.labelUses);
  const fitted = items.length > 0 ? inheritComments(old, labelled) : labelled;
  const isConditional = isStatement(first) && first.conditional === true;
  return mapLines(fitted, (line, isOuter) => {
    const place = first.place && placeUnder(first, first.place, line, isOuter, fitting.keepIndentation);
    const placed = place === line.place || !place ? line : { ...line, place };
    return isConditional && isStatement(placed) && !placed.conditional ? { ...placed, conditional: true } : placed;
  });
}

function placeUnder(
  old: Line,
  place: Place,
  line: Line,
  isOuter: boolean,
  keepIndentation?: boolean,
): Place | undefined {
  if (line.place) {
    return isOuter && keepIndentation
      ? { ...line.place, parent: place.parent, listIndent: place.listIndent }
      : line.place;
  }
  if (!isOuter) return { ...place, indent: place.listIndent, parent: undefined };
  return isStatement(old) && old.label === undefined ? place : { ...place, indent: place.listIndent };
}

function inheritLabels(old: Item, first: Line, items: readonly Item[], labelUses: () => LabelUses): Item[] {
  let result = [...items];
  const label = labelOf(first);
  const endLabel = isConstruct(old) ? labelOf(old.end) : undefined;
  const leading = items.find((item) => !isRemark(item));
  if (label !== undefined) {
    const isSingle = items.filter((item) => !isRemark(item)).length <= 1 && !(leading && isConstruct(leading));
    // A labelled DO whose last statement becomes several gets an END DO, and then only a jump needs the label.
    const isNeeded = labelUses().referenced.has(label) || (isSingle && labelUses().terminal.has(label));
    const staysPut = leading !== undefined && labelOf(firstLineOf(leading)) === label;
    result = mapLines(result, (line) =>
      isStatement(line) && line.label === label ? { ...line, label: undefined } : line,
    );
    if (isNeeded || (staysPut && !labelUses().terminal.has(label))) result = putLabel(result, label);
  }
  if (endLabel === undefined || !labelUses().referenced.has(endLabel)) return result;
  return linesOf(result).some((line) => labelOf(line) === endLabel)
    ? result
    : [...result, build.continueStatement(endLabel)];
}

function putLabel(items: readonly Item[], label: number): Item[] {
  const index = items.findIndex((item) => !isRemark(item));
  const leading = items[index];
  const line = leading && firstLineOf(leading);
  const takesLabel = (candidate: Line): candidate is Statement =>
    isStatement(candidate) &&
    candidate.label === undefined &&
    !candidate.conditional &&
    (isAction(candidate) || isHeading(candidate) || isSpecificationStatement(candidate));
  if (!line || !takesLabel(line)) return items.toSpliced(Math.max(0, index), 0, build.continueStatement(label));
  return items.toSpliced(index, 1, ...mapLines([leading], (one) => (one === line ? { ...line, label } : one)));
}

function inheritComments(old: Item, items: readonly Item[]): Item[] {
  const hasNoComment = isStatement(old) && old.comment === undefined && !old.origin?.line.comments.length;
  if (hasNoComment) return [...items];
  const lines = linesOf(items);
  const sources = new Set(lines.map(({ origin }) => origin?.original && origin.line));
  const texts = new Set(lines.map((line) => (line.kind === 'comment' ? line.text : 'comment' in line && line.comment)));
  const lostFrom = (line: Line | undefined): string[] => {
    if (!line || !isStatement(line)) return [];
    const inner =
      line.origin && !sources.has(line.origin.line) ? line.origin.line.comments.map(({ text }) => text) : [];
    return [...inner, ...(line.comment === undefined ? [] : [line.comment])].filter((text) => !texts.has(text));
  };
  if (isConstruct(old)) {
    const opening = lostFrom(sectionsOf(old)[0]?.head);
    return [...opening.map(build.comment), ...items, ...lostFrom(old.end).map(build.comment)];
  }
  if (!isStatement(old)) return [...items];
  const lost = lostFrom(old);
  const statements = lines.filter(isStatement);
  const bearers = statements.filter(({ comment }) => comment !== undefined && comment === old.comment);
  const free = statements.filter(({ comment, kind }) => comment === undefined && kind !== 'end');
  const heir = lost.at(-1) === old.comment ? (free.findLast(({ kind }) => kind === old.kind) ?? free[0]) : undefined;
  if (heir) lost.pop();
  if (!heir && bearers.length < 2) return [...lost.map(build.comment), ...items];
  const repeats = new Set<Line>(bearers.slice(1));
  const commented = mapLines(items, (line) => {
    if (line === heir) return { ...heir, comment: old.comment };
    return repeats.has(line) && isStatement(line) ? { ...line, comment: undefined } : line;
  });
  return [...lost.map(build.comment), ...commented];
}
