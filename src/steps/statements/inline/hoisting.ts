// Whether a function's statements can run ahead of the statement that calls it, and making room for them.
import type { Analysis } from '../../../analysis/analysis.ts';
import { resolveCall } from '../../../analysis/calls.ts';
import { ancestorsOf, isInside, statementOf } from '../../../analysis/context.ts';
import { designatorOf } from '../../../analysis/designators.ts';
import { directivesAround, findAdjacentDirectives } from '../../../analysis/directive-regions.ts';
import { phraseOf } from '../../../analysis/directive-words.ts';
import { effectsOf, hasSideEffects, mayConflict } from '../../../analysis/effects.ts';
import { findEntanglement } from '../../../analysis/guards.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { baseNameOf } from '../../../analysis/symbol.ts';
import * as build from '../../../ir/build.ts';
import { childrenOf } from '../../../ir/children.ts';
import { isConstruct, isSpecificationStatement, isStandardDirective, isStatement } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findAll } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import type { StepContext } from '../../step.ts';
import { negate } from '../../support/expressions.ts';
import { weigh, type Obstacle } from '../../support/obstacles.ts';
import { refuse } from '../../support/refusal.ts';
import { isIntrinsicCall } from './actuals.ts';
import { itemOf, type CallNode, type CallSite } from './sites.ts';

const REPEATERS: Partial<Record<ir.Kind, string>> = {
  'implied-do': 'once for each turn of an implied DO',
  conditional: 'only for one branch of a conditional expression',
  where: 'under the mask of a WHERE',
  'where-statement': 'under the mask of a WHERE',
  forall: 'for each index of a FORALL',
  'forall-statement': 'for each index of a FORALL',
  'concurrent-control': 'in the header of a concurrent loop',
  'statement-function': 'each time that a statement function is',
};

export function findHoistingObstacle(context: StepContext, { node, scope, routine }: CallSite): Obstacle | undefined {
  const { analysis } = scope;
  const statement = statementOf(analysis, node) ?? node;
  const because = (reason: string, ...related: ir.Node[]): Obstacle => ({
    reason: `\`${routine.name}\` needs statements of its own, and ${reason}. Assign ${quote(node)} to a variable first.`,
    related,
  });
  const isOutermostMask = (holder: ir.Node): boolean =>
    holder.kind === 'where-statement'
      ? holder === statement
      : holder.kind === 'where' && holder.branches[0]?.head === statement;
  const repeater = ancestorsOf(analysis, node).find((holder) => REPEATERS[holder.kind] && !isOutermostMask(holder));
  if (repeater) return because(`it is evaluated ${REPEATERS[repeater.kind] ?? ''}`);
  if (isSpecificationStatement(statement) || statement.kind === 'procedure-heading')
    return because('none can go among the declarations');
  const item = itemOf(analysis, node);
  const loose = isConstruct(item) ? findEntanglement(analysis, item) : undefined;
  if (loose) return because(`${quote(loose)} cuts the construct`, loose);
  const directive = findBindingDirective(analysis, item);
  if (directive) return because(`${quote(directive)} allows none there`, directive);
  if (
    statement.kind === 'io' &&
    statement.verb === 'read' &&
    statement.items.some((one) => isInside(analysis, node, one))
  ) {
    return because('it is evaluated while the items before it are read');
  }
  return findOrderObstacle(context, node, scope);
}

function findBindingDirective(analysis: Analysis, item: ir.Item): ir.Directive | undefined {
  const forbids = (directive: ir.Directive): boolean =>
    directive.sentinel.startsWith('$mnh_') ||
    /\b(workshare|atomic)\b/.test(phraseOf(directive)) ||
    (item.kind === 'do' && /\b(collapse|tile)\b/.test(phraseOf(directive)));
  const binds = (directive: ir.Directive): boolean => {
    const words = phraseOf(directive);
    if (words.startsWith('end') || (directive.sentinel === '$loki' && words === 'inline')) return false;
    return (
      /^atomic\b/.test(words) ||
      (item.kind === 'do' && (!isStandardDirective(directive) || /\b(do|loop|simd|distribute|taskloop)\b/.test(words)))
    );
  };
  return directivesAround(analysis, item).find(forbids) ?? findAdjacentDirectives(analysis, item, -1).find(binds);
}

/** The call would now run before the parts of its statement that stand to its left. */
function findOrderObstacle(context: StepContext, call: CallNode, scope: Scope): Obstacle | undefined {
  const { analysis } = scope;
  const effects = effectsOf(call, scope);
  const acts = hasSideEffects(effects).answer !== 'no';
  const earlier: ir.Node[] = [];
  for (let child: ir.Node = call; !isStatement(child);) {
    const parent = analysis.parentOf(child);
    if (!parent) break;
    const isInquiry =
      parent.kind === 'apply' &&
      isIntrinsicCall(parent, scope, /./) &&
      resolveCall(parent, scope).intrinsic?.class === 'inquiry';
    if (acts && isInquiry)
      return { reason: `${quote(parent)} need not evaluate ${quote(call)}, which has side effects.` };
    const siblings = childrenOf(parent);
    for (const sibling of siblings.slice(0, siblings.indexOf(child))) {
      const isAddress =
        parent.kind === 'call' ||
        (parent.kind === 'apply' && sibling === parent.target) ||
        ('target' in parent && parent.target === sibling) ||
        ('index' in parent && parent.index === sibling);
      const isData = isAddress && baseNameOf(sibling) && designatorOf(sibling as ir.Expression, scope);
      if (isData) earlier.push(...findAll(sibling, 'apply').flatMap(({ args }) => args));
      else if (sibling.kind !== 'identifier') earlier.push(sibling);
    }
    child = parent;
  }
  return weigh(context, call, mayConflict(effectsOf(earlier, scope), effects), {
    proven: (evidence) =>
      `${quote(call)} would run before what stands to its left, and the two meet in ${quote(evidence)}. Split the statement first.`,
    feared: (evidence) =>
      `${quote(call)} would run before what stands to its left, and ${quote(evidence)} may make their order matter`,
  });
}

/**
 * A DO WHILE or an ELSE IF, rebuilt so that its condition has an IF statement of its own, which `lead` goes before.
 * Undefined for a call in any other statement.
 */
export function openCondition({ node, scope }: CallSite, lead: readonly ir.Item[]): ir.Item | undefined {
  const statement = statementOf(scope.analysis, node);
  const construct = itemOf(scope.analysis, node);
  if (construct.kind === 'do' && construct.head.control?.kind === 'while-control') {
    const test = build.ifStatement(negate(construct.head.control.condition, scope), { kind: 'exit' });
    const leave = { ...test, conditional: construct.head.conditional };
    return { ...construct, head: { ...construct.head, control: undefined }, body: [...lead, leave, ...construct.body] };
  }
  if (construct.kind !== 'if' || statement?.kind !== 'else' || !statement.condition) return undefined;
  const index = construct.branches.findIndex(({ head }) => head === statement);
  if (construct.branches.some(({ head }) => head.conditional))
    refuse(`${quote(statement)} belongs to an IF that only some builds have.`);
  const { condition, comment, label } = statement;
  const opening: ir.IfHeading = { kind: 'if-heading', condition, comment, label };
  const moved = construct.branches.slice(index).map((branch) => ({
    ...branch,
    head: branch.head === statement ? opening : { ...branch.head, constructName: undefined },
  }));
  const inner: ir.If = { kind: 'if', branches: moved, end: build.end('if') };
  const otherwise = build.branch<ir.Else>({ kind: 'else' }, [...lead, inner]);
  return { ...construct, branches: [...construct.branches.slice(0, index), otherwise] };
}
