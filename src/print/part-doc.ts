import type * as ir from '../ir/nodes.ts';
import { bracketed, equalsGap, group, join, keyword, leaf, line, list, nest, space, type Doc } from './doc.ts';
import { argumentsDoc, expressionDoc, lengthDoc, loopControlDoc, nameDoc, typePrefixDoc } from './expression-doc.ts';

const boundsDoc = (bounds: readonly ir.Expression[], open?: string, close?: string): Doc =>
  bracketed(
    bounds.map((bound) => expressionDoc(bound, true)),
    open,
    close,
  );

export function attributeDoc({ name, words = [], args, macro, origin }: ir.Attribute): Doc {
  const title = macro ? leaf(name, origin && { ...origin, end: origin.start + name.length }) : keyword(name);
  if (!args && words.length === 0) return title;
  const values = (args ?? []).map((arg) => (arg.kind === 'identifier' ? nameDoc(arg) : expressionDoc(arg, true)));
  if (name === 'codimension') return [title, bracketed(values, '[', ']')];
  if (name === 'reduce') return [title, bracketed(values, '(', ')', [words.map(keyword), ':'])];
  return [title, bracketed([...words.map(keyword), ...values])];
}

/** `, a, b ::` and what follows, after a statement's keyword. */
export function attributedDoc(
  attributes: readonly ir.Attribute[],
  doubleColon: boolean | undefined,
  items: readonly Doc[],
): Doc {
  const separator = (doubleColon === true || attributes.length > 0) && [space, '::'];
  const prefix = attributes.map((attribute) => [
    attribute.macro && !hasComma(attribute) ? line : [',', line],
    attributeDoc(attribute),
  ]);
  return [group(prefix), separator, items.length > 0 && list([[line, items[0]], ...items.slice(1)])];
}

/** A macro for an attribute may bring its own comma. */
function hasComma({ origin }: ir.Attribute): boolean {
  return !origin || origin.line.text.slice(0, origin.start).trimEnd().endsWith(',');
}

export function entityDoc({ name, shape, coshape, length, initial, pointsTo, data }: ir.Entity): Doc {
  return [
    nameDoc(name),
    shape && boundsDoc(shape),
    coshape && boundsDoc(coshape, '[', ']'),
    length && lengthDoc(length),
    initial && [equalsGap, pointsTo ? '=>' : '=', equalsGap, expressionDoc(initial)],
    data && dataValuesDoc(data),
  ];
}

export const dataValueDoc = ({ repeat, value }: ir.DataValue): Doc => [
  repeat && [expressionDoc(repeat), '*'],
  expressionDoc(value),
];

export const dataValuesDoc = (values: readonly ir.DataValue[]): Doc => [
  line,
  '/',
  nest(join([',', line], values.map(dataValueDoc))),
  '/',
];

export const slashedDoc = (name: ir.Name | ir.Identifier | undefined): Doc => ['/', name && nameDoc(name), '/'];

export function genericNameDoc(node: ir.Name | ir.Identifier | ir.GenericSpec): Doc {
  if (node.kind !== 'generic-spec') return nameDoc(node);
  const open = node.name.indexOf('(');
  return [keyword(node.name.slice(0, open)), '(', keyword(node.name.slice(open + 1, -1)), ')'];
}

export const useItemDoc = ({ local, remote }: ir.UseItem): Doc => [
  genericNameDoc(local),
  remote && [space, '=>', space, genericNameDoc(remote)],
];

export const associationDoc = ({ name, coshape, selector }: ir.Association): Doc => [
  name && [nameDoc(name), coshape && argumentsDoc(coshape, '[', ']'), space, '=>', space],
  expressionDoc(selector),
];

export function concurrentControlDoc({ type, ranges, mask, localities }: ir.ConcurrentControl): Doc {
  const items = [
    ...ranges.map((range) => loopControlDoc(range, ':', equalsGap)),
    ...(mask ? [expressionDoc(mask)] : []),
  ];
  return group(
    bracketed(items, '(', ')', typePrefixDoc(type)),
    localities.map((locality) => [line, attributeDoc(locality)]),
  );
}

/** In OpenMP and OpenACC a clause's own words are keywords. In other directives they may be anything. */
export function clauseDoc({ name, modifier, args, bare, origin }: ir.Clause, isStandard = false): Doc {
  const isKeyword = isStandard || !origin;
  const title = name !== '' && (isKeyword ? keyword(name) : leaf(name, { ...origin, end: origin.start + name.length }));
  if (bare) return [title, title && space, args?.map((arg) => expressionDoc(arg))];
  if (!args && modifier === undefined) return title;
  const lead = modifier !== undefined && [origin ? leaf(modifier) : keyword(modifier), modifier.endsWith(',') && line];
  return [title, argumentsDoc(args ?? [], '(', ')', lead)];
}
