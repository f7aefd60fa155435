// Jumps out of a region. The subroutine returns a number, and the caller makes the jump that it stands for.
import { findJumpsOut, labelledStatementsIn } from '../../../analysis/jumps.ts';
import { obtain } from '../../../analysis/memo.ts';
import * as build from '../../../ir/build.ts';
import { structureKey } from '../../../ir/equality.ts';
import { isItem, isStatement } from '../../../ir/kinds.ts';
import { labelReferencesOf } from '../../../ir/labels.ts';
import type * as ir from '../../../ir/nodes.ts';
import { clone, mapChildren, type Replacement } from '../../../ir/rewrite.ts';
import { findFirst } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import { refuse } from '../../support/refusal.ts';
import type { Region } from './regions.ts';

interface Exits {
  /** The subroutine's statements. */
  readonly body: readonly ir.Item[];
  /** What follows the call. */
  readonly jumps: readonly ir.Item[];
}

const isDirect = (node: ir.Node): node is ir.Return | ir.Exit | ir.Cycle | ir.GoTo =>
  /^(return|exit|cycle|goto)$/.test(node.kind);

/** `variable` is called for the name of the number, only where there is a jump. */
export function rerouteJumps({ items }: Region, variable: () => string): Exits {
  const leaving = new Set<ir.Node>(findJumpsOut(items));
  if (leaving.size === 0) return { body: items.map(clone), jumps: [] };
  const name = variable();
  const ways = new Map<string, { readonly number: number; readonly jump: ir.ActionStatement }>();
  const leaveFor = (jump: ir.ActionStatement): [ir.Assignment, ir.Return] => {
    const { number } = obtain(ways, structureKey(jump), () => ({ number: ways.size + 1, jump }));
    return [build.assignment(build.name(name), build.integer(number)), { kind: 'return' }];
  };
  const strip = <T extends ir.ActionStatement>(jump: T): T =>
    clone({
      ...jump,
      label: undefined,
      comment: undefined,
      conditional: undefined,
      place: undefined,
      origin: undefined,
    });
  const replace = ({ label, comment, conditional, place }: ir.Statement, jump: ir.ActionStatement): ir.Item[] => {
    if (findFirst(jump, ({ kind }) => kind === 'name'))
      refuse(`${quote(jump)} can't be made from outside the region.`, jump);
    const [set, leave] = leaveFor(strip(jump));
    return [
      { ...set, label, comment, conditional, place },
      { ...leave, conditional },
    ];
  };

  const visit = (node: ir.Node): Replacement => {
    if (isStatement(node) && node.variants && findFirst(node, (inner) => leaving.has(inner))) {
      refuse(`${quote(node)} differs between builds. Turn on preprocessing to choose one.`, node);
    }
    if (leaving.has(node) && isDirect(node)) return replace(node, node);
    if (node.kind !== 'if-statement' || !leaving.has(node.action) || !isDirect(node.action))
      return { ...mapChildren(node, visit) };
    const { label, comment, conditional, place } = node;
    const head = { kind: 'if-heading', condition: clone(node.condition), label, comment, conditional, place } as const;
    const body = replace({ kind: 'continue', conditional }, node.action);
    return { kind: 'if', branches: [build.branch(head, body)], end: { ...build.end('if'), conditional } };
  };
  const body = items.flatMap((item) => visit(item)).filter(isItem);

  // ERR=, a computed GO TO and their kin keep their labels, which now stand at the subroutine's end.
  const own = labelledStatementsIn(items);
  const references = [...leaving].flatMap((jump) =>
    isStatement(jump) && !isDirect(jump) ? labelReferencesOf(jump) : [],
  );
  const labels = new Set(
    references.flatMap(({ label, use }) => (use === 'jump' && !own.has(label.value) ? label.value : [])),
  );
  const landings = [...labels].flatMap((label): ir.Item[] => {
    const [set, leave] = leaveFor({ kind: 'goto', target: build.label(label) });
    return [leave, { ...set, label }];
  });
  const isTaken = (number: number): ir.Expression => build.binary(build.name(name), '==', build.integer(number));
  return {
    body: [build.assignment(build.name(name), build.integer(0)), ...body, ...landings],
    jumps: [...ways.values()].map(({ number, jump }) => build.ifStatement(isTaken(number), jump)),
  };
}
