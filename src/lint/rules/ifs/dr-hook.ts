import { isSpecificationStatement, isTrivia, keyOf } from '../../../ir/kinds.ts';
import type { Call, Expression, Item, Unit } from '../../../ir/nodes.ts';
import { flattenConditionals } from '../../../ir/walk.ts';
import { defineRule, type RuleContext } from '../../rule.ts';
import { hostsOf, isModule, isRoutine } from './units.ts';

export const drHook = defineRule({
  id: 'DrHookRule',
  presets: ['ifs'],
  code: '1.9',
  severity: 'error',
  summary: 'A routine starts and ends with a call of DR_HOOK.',
  why:
    'The IFS profiles and traces itself through these calls. Each stands under `IF (LHOOK)`, and passes the name of the ' +
    'routine, then 0 at the start or 1 at the end, then `ZHOOK_HANDLE`. The name is `MODULE:ROUTINE` in a module, and ' +
    '`HOST%ROUTINE` in another routine. Other IF statements may stand outside the two.',
  options: {},
  example: {
    text: `subroutine halve(px)
  use yomhook, only: lhook, dr_hook, jphook
  real :: px
  real(kind=jphook) :: zhook_handle
  if (lhook) call dr_hook('HALVE', 0, zhook_handle)
  px = px / 2
end subroutine halve
`,
  },
  check(unit, _options, context) {
    if (!isRoutine(unit)) return;
    const statements = listExecutable(unit.body);
    checkEnd(unit, findHook(statements, false), 0, context);
    checkEnd(unit, findHook(statements.reverse(), true), 1, context);
  },
});

const listExecutable = (items: readonly Item[]): Item[] =>
  flattenConditionals(items).filter((item) => !isTrivia(item) && !isSpecificationStatement(item));

const isNamed = (expression: Expression | undefined, key: string): boolean =>
  expression?.kind === 'name' && keyOf(expression) === key;

/** Among the IF statements and constructs at the head of the list. */
function findHook(statements: readonly Item[], isReversed: boolean): Call | undefined {
  for (const item of statements) {
    if (item.kind !== 'if' && item.kind !== 'if-statement') break;
    const condition = item.kind === 'if' ? item.branches[0]?.head.condition : item.condition;
    if (!isNamed(condition, 'lhook')) continue;
    const actions = item.kind === 'if' ? listExecutable(item.branches[0]?.body ?? []) : [item.action];
    const outermost = actions.at(isReversed ? -1 : 0);
    return outermost?.kind === 'call' && isNamed(outermost.callee, 'dr_hook') ? outermost : undefined;
  }
  return undefined;
}

function checkEnd(unit: Unit, call: Call | undefined, side: 0 | 1, { analysis, report }: RuleContext): void {
  const path = hostsOf(analysis, unit).map((host) => `${host.head?.name?.name ?? ''}${isModule(host) ? ':' : '%'}`);
  const wanted = `${path.reverse().join('')}${unit.head?.name?.name}`.toUpperCase();
  if (!call) {
    const hook = `IF (LHOOK) CALL DR_HOOK('${wanted}', ${side}, ZHOOK_HANDLE)`;
    report(unit, `The ${side === 0 ? 'first' : 'last'} executable statement must be \`${hook}\`.`);
    return;
  }
  const [name, number, handle] = call.args;
  const isRightName = name?.kind === 'literal' && name.text.slice(1, -1).toUpperCase() === wanted;
  const isRightSide = number?.kind === 'literal' && number.type === 'integer' && Number(number.text) === side;
  if (!isRightName) report(name ?? call, `The first argument of DR_HOOK must be \`'${wanted}'\`.`);
  if (!isRightSide) report(number ?? call, `The second argument of DR_HOOK must be \`${side}\` here.`);
  if (!isNamed(handle, 'zhook_handle')) report(handle ?? call, 'The third argument of DR_HOOK must be `ZHOOK_HANDLE`.');
}
