import { unreachable } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { equalsGap, group, keyword, line, list, space, type Doc } from './doc.ts';
import { argumentsDoc, expressionDoc, nameDoc, typePrefixDoc } from './expression-doc.ts';
import { concurrentControlDoc } from './part-doc.ts';

const spaced = (node: ir.Expression | undefined): Doc => node && [space, expressionDoc(node)];
const listDoc = (nodes: readonly ir.Expression[]): Doc => list(nodes.map((node) => expressionDoc(node)));

export const conditionDoc = (word: string, condition: ir.Expression): Doc => [
  keyword(word),
  space,
  argumentsDoc([condition]),
];

export function actionDoc(node: ir.ActionStatement | ir.Macro): Doc {
  switch (node.kind) {
    case 'assignment':
    case 'pointer-assignment':
      return [
        expressionDoc(node.target),
        equalsGap,
        node.kind === 'assignment' ? '=' : '=>',
        equalsGap,
        expressionDoc(node.value),
      ];
    case 'call':
      return [
        [keyword('call'), spaced(node.callee)],
        node.launch && argumentsDoc(node.launch, '<<<', '>>>'),
        (node.args.length > 0 || node.emptyBrackets) && argumentsDoc(node.args),
      ];
    case 'io':
      if (node.operand) return [keyword(node.verb), space, listDoc([node.operand, ...node.items])];
      return group(
        keyword(node.verb),
        space,
        argumentsDoc(node.controls ?? []),
        node.items.length > 0 && [line, listDoc(node.items)],
      );
    case 'allocation':
      return [keyword(node.verb), argumentsDoc(node.args, '(', ')', typePrefixDoc(node.type))];
    case 'image-control':
      return [keyword(node.verb), node.args && [space, argumentsDoc(node.args)]];
    case 'stop':
      return [
        keyword(node.verb),
        spaced(node.code),
        node.quiet && [',', line, keyword('quiet'), '=', expressionDoc(node.quiet)],
      ];
    case 'return':
      return [keyword('return'), spaced(node.alternate)];
    case 'continue':
      return keyword('continue');
    case 'cycle':
    case 'exit':
      return [keyword(node.kind), node.target && [space, nameDoc(node.target)]];
    case 'goto':
      return [keyword('go to'), spaced(node.target)];
    case 'computed-goto':
      return [keyword('go to'), space, argumentsDoc(node.targets), ',', line, expressionDoc(node.selector)];
    case 'assigned-goto':
      return [
        keyword('go to'),
        spaced(node.variable),
        node.targets.length > 0 && [',', line, argumentsDoc(node.targets)],
      ];
    case 'assign-label':
      return [keyword('assign'), spaced(node.target), space, keyword('to'), spaced(node.variable)];
    case 'arithmetic-if':
      return group(conditionDoc('if', node.value), line, listDoc(node.targets));
    case 'if-statement':
      return group(conditionDoc('if', node.condition), line, group(actionDoc(node.action)));
    case 'where-statement':
      return group(conditionDoc('where', node.mask), line, actionDoc(node.action));
    case 'forall-statement':
      return group(keyword('forall'), space, concurrentControlDoc(node.control), line, actionDoc(node.action));
    case 'macro':
      return [nameDoc(node.name), node.args && argumentsDoc(node.args)];
    default:
      return unreachable(node);
  }
}
