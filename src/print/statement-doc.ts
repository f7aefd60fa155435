import { isAction, isSpecificationStatement, isStandardDirective, isStatement } from '../ir/kinds.ts';
import type { Directive, Node, Statement } from '../ir/nodes.ts';
import { isDivider } from '../ir/roles.ts';
import { actionDoc } from './action-doc.ts';
import { group, keyword, line, type Doc } from './doc.ts';
import { expressionDoc } from './expression-doc.ts';
import { dividerDoc, endDoc, headingDoc, signatureDoc } from './heading-doc.ts';
import { clauseDoc } from './part-doc.ts';
import { specificationDoc } from './specification-doc.ts';

/** A line that is made of tokens, and that continuation lines can carry on. */
export type CodeLine = Statement | Directive;

export const isCodeLine = (node: Node): node is CodeLine => isStatement(node) || node.kind === 'directive';

/** Without its label, sentinel and comments. */
export function statementDoc(node: CodeLine): Doc {
  if (node.kind === 'directive') {
    return group(
      node.clauses.map((clause, index) => [
        index > 0 && clause.name !== ',' && line,
        clauseDoc(clause, isStandardDirective(node)),
      ]),
    );
  }
  if (isAction(node) || node.kind === 'macro') return actionDoc(node);
  if (isSpecificationStatement(node)) return specificationDoc(node);
  if (isDivider(node)) return dividerDoc(node);
  if (node.kind === 'end') return endDoc(node);
  if (node.kind === 'entry') return [keyword('entry'), signatureDoc(node, false)];
  return node.kind === 'unparsed' ? expressionDoc(node.content) : headingDoc(node);
}
