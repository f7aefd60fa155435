import { unreachable } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { bracketed, equalsGap, group, keyword, leaf, line, list, softline, space, type Doc } from './doc.ts';
import { argumentsDoc, expressionDoc, nameDoc, typeSpecDoc } from './expression-doc.ts';
import {
  attributedDoc,
  attributeDoc,
  dataValuesDoc,
  entityDoc,
  genericNameDoc,
  slashedDoc,
  useItemDoc,
} from './part-doc.ts';

export function specificationDoc(node: ir.SpecificationStatement): Doc {
  switch (node.kind) {
    case 'use':
      return useDoc(node);
    case 'import':
      return node.mode
        ? [
            keyword('import'),
            ',',
            space,
            keyword(node.mode),
            node.mode === 'only' && [':', space, list(node.names.map(nameDoc))],
          ]
        : [keyword('import'), attributedDoc([], node.doubleColon, node.names.map(nameDoc))];
    case 'implicit':
      return [keyword('implicit'), space, list(node.rules.map(implicitRuleDoc))];
    case 'implicit-none':
      return [keyword('implicit none'), node.specs && [space, bracketed(node.specs.map(keyword))]];
    case 'declaration':
    case 'binding': {
      const needsColons = node.doubleColon === true || node.entities.some(({ initial }) => initial);
      return [typeSpecDoc(node.type), attributedDoc(node.attributes, needsColons, node.entities.map(entityDoc))];
    }
    case 'attribute-statement':
      return [attributeDoc(node.attribute), attributedDoc([], node.doubleColon, node.items.map(attributeItemDoc))];
    case 'parameter':
      return [keyword('parameter'), space, (node.bare ? list : bracketed)(node.entities.map(entityDoc))];
    case 'common': {
      const blockDoc = ({ name, entities }: ir.CommonBlock, index: number): Doc => [
        (name !== undefined || index > 0) && [slashedDoc(name), space],
        list(entities.map(entityDoc)),
      ];
      return [keyword('common'), space, list(node.blocks.map(blockDoc))];
    }
    case 'namelist': {
      const groups = node.groups.map(({ name, members }) => [slashedDoc(name), space, list(members.map(nameDoc))]);
      return [keyword('namelist'), space, list(groups)];
    }
    case 'equivalence':
    case 'cray-pointer':
      return [
        keyword(node.kind.replace('cray-', '')),
        space,
        list(node.sets.map(({ objects }) => argumentsDoc(objects))),
      ];
    case 'data': {
      const sets = node.sets.map(({ objects, values }) =>
        group(list(objects.map((object) => expressionDoc(object))), dataValuesDoc(values)),
      );
      return [keyword('data'), space, list(sets)];
    }
    case 'format':
      return [
        keyword('format'),
        space,
        group(node.items.map((item, index) => formatItemDoc(item, node.items[index - 1]))),
      ];
    case 'include':
      return [keyword('include'), space, expressionDoc(node.path)];
    case 'statement-function':
      return [nameDoc(node.name), argumentsDoc(node.dummies), equalsGap, '=', equalsGap, expressionDoc(node.value)];
    case 'procedure-list':
      return [
        keyword(node.module ? 'module procedure' : 'procedure'),
        attributedDoc([], node.doubleColon, node.names.map(nameDoc)),
      ];
    case 'generic': {
      const spec = [genericNameDoc(node.spec), space, '=>', space, list(node.procedures.map(nameDoc))];
      return [keyword('generic'), attributedDoc(node.attributes, true, [spec])];
    }
    case 'final':
      return [keyword('final'), attributedDoc([], node.doubleColon, node.names.map(nameDoc))];
    case 'instantiation': {
      const instances = node.instances.map((instance) => expressionDoc(instance));
      return [keyword(node.verb), attributedDoc([], node.doubleColon, instances), useItemsDoc(node)];
    }
    case 'sequence':
      return keyword('sequence');
    default:
      return unreachable(node);
  }
}

function useDoc({ nature, doubleColon, module, ...rest }: ir.Use): Doc {
  return [
    keyword('use'),
    nature && [',', space, keyword(nature)],
    (nature !== undefined || doubleColon) && [space, '::'],
    [space, nameDoc(module)],
    useItemsDoc(rest),
  ];
}

function useItemsDoc({ only, items }: Pick<ir.Use, 'only' | 'items'>): Doc {
  return [
    (only || items.length > 0) && ',',
    only && [space, keyword('only'), ':'],
    items.length > 0 && list(items.map((item, index) => [index === 0 && line, useItemDoc(item)])),
  ];
}

const implicitRuleDoc = ({ type, letters }: ir.ImplicitRule): Doc => [
  typeSpecDoc(type),
  space,
  bracketed(letters.map(keyword)),
];

function attributeItemDoc(item: ir.AttributeStatement['items'][number]): Doc {
  if (item.kind === 'entity') return entityDoc(item);
  return item.kind === 'common-name' ? slashedDoc(item.name) : genericNameDoc(item);
}

function formatItemDoc({ text, origin }: ir.Text, previous: ir.Text | undefined): Doc {
  const mayBreak = previous !== undefined && text !== ',' && text !== ')' && previous.text !== '(';
  // Two strings with no comma between them would read as one with a doubled quote.
  const needsBlank = previous?.text === ',' || (/^['"]/.test(text) && previous?.text.endsWith(text.charAt(0)));
  return [mayBreak && (needsBlank ? line : softline), leaf(text, origin)];
}
