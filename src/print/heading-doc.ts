import { unreachable } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { conditionDoc } from './action-doc.ts';
import { bracketed, endGap, equalsGap, group, join, keyword, line, list, space, type Doc } from './doc.ts';
import { argumentsDoc, expressionDoc, loopControlDoc, nameDoc, typeSpecDoc } from './expression-doc.ts';
import {
  associationDoc,
  attributedDoc,
  attributeDoc,
  concurrentControlDoc,
  entityDoc,
  genericNameDoc,
  slashedDoc,
} from './part-doc.ts';

const spacedName = (name: ir.Name | ir.Identifier | ir.GenericSpec | undefined): Doc =>
  name && [space, genericNameDoc(name)];

export function headingDoc(node: ir.Heading): Doc {
  return ['constructName' in node && node.constructName && [nameDoc(node.constructName), ':', space], openingDoc(node)];
}

function openingDoc(node: ir.Heading): Doc {
  switch (node.kind) {
    case 'unit-heading':
      return [
        keyword(node.opens),
        node.ancestors && [space, '(', join(':', node.ancestors.map(nameDoc)), ')'],
        spacedName(node.name),
      ];
    case 'procedure-heading': {
      if (node.opens === 'procedure') return [keyword('module procedure'), spacedName(node.name)];
      const prefixes = node.prefixes.map((prefix) => [
        prefix.kind === 'type-spec' ? typeSpecDoc(prefix) : attributeDoc(prefix),
        space,
      ]);
      return [prefixes, keyword(node.opens), signatureDoc(node, node.opens === 'function')];
    }
    case 'type-heading':
      return [
        keyword('type'),
        attributedDoc(node.attributes, node.doubleColon, [nameDoc(node.name)]),
        node.parameters && bracketed(node.parameters.map(nameDoc)),
      ];
    case 'interface-heading':
      return [keyword(node.abstract ? 'abstract interface' : 'interface'), spacedName(node.generic)];
    case 'enum-heading':
      return [
        keyword(node.opens),
        node.attributes.map((attribute) => [',', space, attributeDoc(attribute)]),
        node.name && [space, '::', spacedName(node.name)],
      ];
    case 'structure-heading':
      return [
        keyword(node.opens),
        node.name && [space, slashedDoc(node.name)],
        node.entities.length > 0 && [space, list(node.entities.map(entityDoc))],
      ];
    case 'template-heading':
      return [keyword(node.opens), spacedName(node.name), argumentsDoc(node.deferred)];
    case 'if-heading':
      return [conditionDoc('if', node.condition), space, keyword('then')];
    case 'do-heading':
      return [
        keyword('do'),
        node.terminal && [space, expressionDoc(node.terminal)],
        node.control && [space, controlDoc(node.control)],
      ];
    case 'select-heading':
      return [keyword(`select ${node.selects}`), space, bracketed([associationDoc(node.association)])];
    case 'where-heading':
      return conditionDoc('where', node.mask);
    case 'forall-heading':
      return [keyword('forall'), space, concurrentControlDoc(node.control)];
    case 'associate-heading':
      return [keyword('associate'), space, bracketed(node.associations.map(associationDoc))];
    case 'block-heading':
      return keyword('block');
    case 'image-heading': {
      const args = node.args?.map((arg) => (arg.kind === 'association' ? associationDoc(arg) : expressionDoc(arg)));
      return [keyword(node.opens === 'team' ? 'change team' : node.opens), args && [space, bracketed(args)]];
    }
    default:
      return unreachable(node);
  }
}

function controlDoc(control: NonNullable<ir.DoHeading['control']>): Doc {
  if (control.kind === 'loop-control') return loopControlDoc(control, ',', equalsGap);
  if (control.kind === 'while-control') return conditionDoc('while', control.condition);
  return [keyword('concurrent'), space, concurrentControlDoc(control)];
}

export function signatureDoc(node: ir.ProcedureHeading | ir.Entry, isFunction: boolean): Doc {
  const result = node.result && [line, keyword('result'), argumentsDoc([node.result])];
  const bind = node.bind && [line, attributeDoc(node.bind)];
  const hasBrackets = isFunction || node.dummies.length > 0 || node.emptyBrackets === true || Boolean(result ?? bind);
  return group(
    spacedName(node.name),
    'deferred' in node && node.deferred && argumentsDoc(node.deferred, '{', '}'),
    hasBrackets && argumentsDoc(node.dummies),
    node.bindFirst ? [bind, result] : [result, bind],
  );
}

export function dividerDoc(node: ir.Divider): Doc {
  switch (node.kind) {
    case 'contains':
      return keyword('contains');
    case 'else':
      return [
        keyword('else'),
        node.condition && [endGap, conditionDoc('if', node.condition), space, keyword('then')],
        spacedName(node.constructName),
      ];
    case 'else-where':
      return [keyword('elsewhere'), node.mask && [space, argumentsDoc([node.mask])], spacedName(node.constructName)];
    case 'case': {
      const selector = node.type
        ? bracketed([typeSpecDoc(node.type)])
        : node.values.length > 0 && argumentsDoc(node.values);
      return [keyword(node.guard), selector && [space, selector], spacedName(node.constructName)];
    }
    default:
      return unreachable(node);
  }
}

export const endDoc = ({ closes, args, name }: ir.End): Doc => [
  keyword('end'),
  closes !== undefined && [closes === 'if' || closes === 'do' ? endGap : space, keyword(closes)],
  args && [space, argumentsDoc(args)],
  spacedName(name),
];
