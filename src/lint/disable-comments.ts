// `! loki-lint: disable=Rule,Other` comments, with the reach that Loki gives them.
import type { Analysis } from '../analysis/analysis.ts';
import { ancestorsOf } from '../analysis/context.ts';
import { append, memoise } from '../analysis/memo.ts';
import { isLine, isStatement, unitType } from '../ir/kinds.ts';
import type { Line, Node, SourceFile, Unit } from '../ir/nodes.ts';
import { forEachChild } from '../ir/children.ts';
import type { Rule } from './rule.ts';

const DISABLE = /^\s*!\s*loki-lint\s*:.*?disable=([\w.-]*(?:,\s*[\w.-]+)*)/;

/** Whether a comment turns a rule off for the statement that holds a node, or for a unit around it. */
export function isDisabledAt(analysis: Analysis, file: SourceFile, node: Node, { id, code }: Rule): boolean {
  const disabled = findDisabled(file);
  if (disabled.size === 0) return false;
  const names = [node, ...ancestorsOf(analysis, node)].flatMap((holder) => disabled.get(holder) ?? []);
  return names.includes(id) || (code !== undefined && names.includes(code));
}

/** The names and codes of rules, by the statement or unit that they are off in. */
const findDisabled = memoise((file: SourceFile): ReadonlyMap<Node, readonly string[]> => {
  const disabled = new Map<Node, string[]>();
  const visit = (node: Node, unit: Unit | undefined): void => {
    if (isLine(node)) {
      const covered = /^(assignment|pointer-assignment|declaration)$/.test(node.kind) ? node : unit;
      if (covered) for (const name of listDisabledRules(node)) append(disabled, covered, name);
    } else if (node.kind === 'unit') {
      // Between the procedures of a module, a comment belongs to none.
      const members = new Set<Node>(unitType(node) === 'module' ? node.members : []);
      forEachChild(node, (child) => visit(child, members.has(child) ? undefined : node));
    } else forEachChild(node, (child) => visit(child, unit));
  };
  if (file.source?.text.includes('loki-lint')) visit(file, undefined);
  return disabled;
});

function listDisabledRules(line: Line): string[] {
  const inner = line.origin?.line.comments.map(({ text }) => text) ?? [];
  const comments = line.kind === 'comment' ? [line.text] : isStatement(line) ? [...inner, line.comment ?? ''] : [];
  return comments.flatMap((comment) => DISABLE.exec(comment)?.[1]?.split(/,\s*/) ?? []);
}
