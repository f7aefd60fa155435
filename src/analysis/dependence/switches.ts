// Variables that a loop sets under a switch which stays as it is while the loop runs.
import { sameNode } from '../../ir/equality.ts';
import type * as ir from '../../ir/nodes.ts';
import { canonicalOperator } from '../../ir/operators.ts';
import { rewrite } from '../../ir/rewrite.ts';
import { isRuledOut } from '../answer.ts';
import { foldInteger } from '../constants.ts';
import { effectsOf, mayChange } from '../effects.ts';
import type { FortranSymbol } from '../symbol.ts';
import { findExposedRead, referencesByVariable } from './coverage.ts';
import type { Reference } from './reference.ts';
import { regionOfLoop } from './region.ts';
import { isDirect, type Nest } from './roles.ts';

const unwrap = (expression: ir.Expression): ir.Expression =>
  expression.kind === 'parentheses' ? unwrap(expression.inner) : expression;

function sidesOfEquation(condition: ir.Expression): readonly ir.Expression[] {
  const inner = unwrap(condition);
  return inner.kind === 'operation' && canonicalOperator(inner.operators[0] ?? '') === '==' ? inner.operands : [];
}

function conjunctsOf(condition: ir.Expression): ir.Expression[] {
  const inner = unwrap(condition);
  return inner.kind === 'operation' && inner.operators[0] === '.and.' ? inner.operands.flatMap(conjunctsOf) : [inner];
}

function isSteady({ analysis, loops: [loop], trusts }: Nest, expression: ir.Expression): boolean {
  const effects = effectsOf(loop, analysis.scopeOf(loop));
  return isRuledOut(mayChange(expression, analysis.scopeOf(expression), effects), trusts);
}

/** What a construct without ELSE or CASE DEFAULT compares with a constant in each of its several branches. */
function findSelector({ analysis }: Nest, construct: ir.If | ir.Select): ir.Expression | undefined {
  if (construct.branches.length < 2) return undefined;
  if (construct.kind === 'select') {
    const isOpen = construct.branches.every(({ head }) => head.guard === 'case');
    return isOpen ? construct.head.association.selector : undefined;
  }
  const selectors = construct.branches.map(({ head: { condition } }) => {
    const [left, right] = condition ? sidesOfEquation(condition) : [];
    return right && foldInteger(right, analysis.scopeOf(construct)) !== undefined ? left : undefined;
  });
  return selectors.every((selector) => sameNode(selector, selectors[0])) ? selectors[0] : undefined;
}

function takeLastAsDefault(construct: ir.If | ir.Select): ir.If | ir.Select {
  const withLastHead = <Head extends ir.BranchHead>(
    branches: readonly ir.Branch<Head>[],
    head: Head,
  ): ir.Branch<Head>[] =>
    branches.map((branch, index) => (index === branches.length - 1 ? { ...branch, head } : branch));
  if (construct.kind === 'if') return { ...construct, branches: withLastHead(construct.branches, { kind: 'else' }) };
  const head: ir.Case = { kind: 'case', guard: 'case default', values: [] };
  return { ...construct, branches: withLastHead(construct.branches, head) };
}

/**
 * The selector of an IF chain or SELECT CASE that picks among numbered schemes, if each turn sets the variable before
 * it reads it whenever that selector has one of the listed values.
 */
export function findSettingSwitch(nest: Nest, symbol: FortranSymbol): ir.Expression | undefined {
  const { analysis, loops, region, trusts } = nest;
  const writes = (referencesByVariable(region).get(symbol) ?? []).filter(({ mode }) => mode === 'write');
  const setters = new Set(writes.flatMap(({ choices }) => choices.map(({ construct }) => construct)));
  let found: ir.Expression | undefined;
  const closed = rewrite(loops[0], (node, before) => {
    if ((before.kind !== 'if' && before.kind !== 'select') || !setters.has(before)) return undefined;
    const selector = findSelector(nest, before);
    if (!selector || !isSteady(nest, selector)) return undefined;
    found ??= selector;
    return takeLastAsDefault(node as typeof before);
  });
  return found && !findExposedRead(regionOfLoop(closed, analysis.scopeOf(loops[0]), trusts), symbol)
    ? found
    : undefined;
}

function subscriptsWritten({ access }: Reference): readonly ir.Expression[] | undefined {
  const designator = access && isDirect(access) ? access.designator : undefined;
  if (designator?.kind === 'name') return [];
  return designator?.kind === 'apply' && designator.target.kind === 'name' ? designator.args : undefined;
}

/**
 * For a variable that one statement sets, under one IF: the expressions that must hold still for no turn to read what
 * another wrote. After `if (on .and. m == 2) v(2) = x(i)`, a read of `v(m)` sees its own turn's value or the one from
 * before the loop, as long as `on` stays the same. Undefined where that can't be shown.
 */
export function findWriteSwitches(nest: Nest, symbol: FortranSymbol): ir.Expression[] | undefined {
  const { analysis, loops, region } = nest;
  const [write, ...reads] = referencesByVariable(region).get(symbol) ?? [];
  const [choice, inner] = write?.choices ?? [];
  if (write?.mode !== 'write' || !write.access?.defines || !choice || inner || choice.branch > 0) return undefined;
  const { construct } = choice;
  const condition =
    construct.kind === 'if'
      ? construct.branches[0]?.head.condition
      : construct.kind === 'if-statement' && construct.condition;
  const isPlain = region.isStructured && write.levels.length === 1 && !write.levels[0]?.isInterrupted;
  const written = subscriptsWritten(write);
  if (!condition || !written || !isPlain || analysis.parentOf(construct) !== loops[0]) return undefined;

  const taken = reads.map((read) => (read.mode === 'read' ? subscriptsWritten(read) : undefined));
  const followsFromMeeting = (conjunct: ir.Expression): boolean => {
    const sides = sidesOfEquation(conjunct);
    const names = (expression: ir.Expression | undefined): boolean => sides.some((side) => sameNode(side, expression));
    return taken.every((subscripts) =>
      written.some((own, at) => names(own) && names(subscripts?.[at]) && !sameNode(own, subscripts?.[at])),
    );
  };
  if (taken.includes(undefined) || ![condition, ...written].every((part) => isSteady(nest, part))) return undefined;
  return [...written, ...conjunctsOf(condition).filter((conjunct) => !followsFromMeeting(conjunct))];
}
