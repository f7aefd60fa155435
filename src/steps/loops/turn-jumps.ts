// CYCLE and EXIT, in a body that is taken out of its loop.
import { takesJump } from '../../analysis/jumps.ts';
import * as build from '../../ir/build.ts';
import { isConstruct } from '../../ir/kinds.ts';
import type * as ir from '../../ir/nodes.ts';
import { mapChildren } from '../../ir/rewrite.ts';

type Jump = ir.Exit | ir.Cycle;

/** Maps the CYCLE and EXIT statements among the items that belong to the loop. */
function mapJumps(loop: ir.Do, items: readonly ir.Item[], map: (jump: Jump) => Jump): ir.Item[] {
  const visit = <T extends ir.Node>(node: T, isInInnerLoop: boolean): T => {
    if (node.kind === 'cycle' || node.kind === 'exit') {
      return takesJump(loop, node) && (node.target || !isInInnerLoop) ? (map(node) as T) : node;
    }
    const holdsJumps = isConstruct(node) || node.kind === 'branch' || node.kind === 'if-statement';
    return holdsJumps ? mapChildren(node, (child) => visit(child, isInInnerLoop || node.kind === 'do')) : node;
  };
  return items.map((item) => visit(item, false));
}

export function listJumps(loop: ir.Do, items: readonly ir.Item[], kind: Jump['kind']): Jump[] {
  const jumps: Jump[] = [];
  mapJumps(loop, items, (jump) => {
    if (jump.kind === kind) jumps.push(jump);
    return jump;
  });
  return jumps;
}

/** Makes each such jump an EXIT from the construct of that name. */
export const redirectJumps = (loop: ir.Do, items: readonly ir.Item[], kind: Jump['kind'], name: string): ir.Item[] =>
  mapJumps(loop, items, (jump) =>
    jump.kind === kind ? { ...jump, kind: 'exit', target: build.identifier(name) } : jump,
  );

/** A BLOCK that is there to be left. FORMAT statements may open one, so the items need no care. */
export const buildExitBlock = (name: string, body: readonly ir.Item[]): ir.Block =>
  build.block([], body, build.identifier(name));

function negate(condition: ir.Expression): ir.Expression {
  if (condition.kind === 'unary' && condition.operator === '.not.') return condition.operand;
  return build.unary('.not.', condition.kind === 'operation' ? build.parentheses(condition) : condition);
}

/** The body, such that a turn which ended in CYCLE now runs on into whatever follows the items. */
export function removeCycles(loop: ir.Do, items: readonly ir.Item[], makeBlockName: () => string): readonly ir.Item[] {
  const cycles = new Set<ir.Node>(listJumps(loop, items, 'cycle'));
  if (cycles.size === 0) return items;
  const position = items.findIndex((item) => item.kind === 'if-statement' && cycles.has(item.action));
  const skip = items[position];
  const isPlain = skip?.kind === 'if-statement' && !skip.conditional && !skip.variants && skip.label === undefined;
  const rest = items.slice(position + 1);
  const isLabelled = rest.some((item) => 'label' in item && item.label !== undefined);
  if (isPlain && cycles.size === 1 && !isLabelled) {
    const comments = skip.comment === undefined ? [] : [build.comment(skip.comment)];
    return [...items.slice(0, position), ...comments, build.ifConstruct(negate(skip.condition), rest)];
  }
  const name = makeBlockName();
  return [buildExitBlock(name, redirectJumps(loop, items, 'cycle', name))];
}

/** The statement with another construct name, where it gives, repeats or jumps to one. */
export function renameConstruct(statement: ir.Statement, rename: (name: ir.Identifier) => ir.Identifier): ir.Statement {
  if ('constructName' in statement && statement.constructName) {
    return { ...statement, constructName: rename(statement.constructName) };
  }
  if (statement.kind === 'end' && statement.name?.kind === 'identifier')
    return { ...statement, name: rename(statement.name) };
  const isJump = statement.kind === 'exit' || statement.kind === 'cycle';
  return isJump && statement.target ? { ...statement, target: rename(statement.target) } : statement;
}
