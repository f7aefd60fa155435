// The shape of a loop: whether a step can take it apart, what is nested in it, and its plain body.
import { describeCause, isRuledOut } from '../../analysis/answer.ts';
import { statementOf, unitOf } from '../../analysis/context.ts';
import { directivesOf, isLoopDirective, isParallelDirective } from '../../analysis/dependence/directives.ts';
import { findExit } from '../../analysis/dependence/loop-summary.ts';
import { isDirect, isNeededAfter } from '../../analysis/dependence/roles.ts';
import { isEndDirective } from '../../analysis/directive-words.ts';
import { effectsOf, findCapturedName, mayChange, mayRead } from '../../analysis/effects.ts';
import { findEntanglement } from '../../analysis/guards.ts';
import { isLabelReferenced } from '../../analysis/hidden-labels.ts';
import { findReferencesInto } from '../../analysis/jumps.ts';
import { resolve } from '../../analysis/resolve.ts';
import type { Scope } from '../../analysis/scope.ts';
import { storageOfSymbol } from '../../analysis/storage.ts';
import type { FortranSymbol } from '../../analysis/symbol.ts';
import { typeOf } from '../../analysis/types.ts';
import * as build from '../../ir/build.ts';
import { changesMacro, includedPath, isRemark, isStatement } from '../../ir/kinds.ts';
import type * as ir from '../../ir/nodes.ts';
import { linesOf } from '../../ir/walk.ts';
import { quote } from '../../print/print-node.ts';
import type { StepContext } from '../step.ts';
import { isObstacle, weigh, type Obstacle } from '../support/obstacles.ts';
import { locate } from './explain.ts';
import { isLokiPragma, listHints } from './pragmas.ts';

/** `do i = start, stop, step` over integers. */
export interface CountedLoop {
  readonly loop: ir.Do;
  readonly control: ir.LoopControl;
  readonly index: FortranSymbol;
  readonly scope: Scope;
}

/** The indices of one DO CONCURRENT form a nest too, all with the same `loop`. */
export type CountedNest = readonly [CountedLoop, ...CountedLoop[]];

export const innermostOf = (nest: CountedNest): CountedLoop => nest.at(-1) ?? nest[0];

export const loopsOf = ([outer, ...inner]: CountedNest): [ir.Do, ...ir.Do[]] => [
  outer.loop,
  ...inner.map(({ loop }) => loop).filter((loop) => loop !== outer.loop),
];

export const boundsOf = ({ start, stop, step }: ir.LoopControl): ir.Expression[] =>
  step ? [start, stop, step] : [start, stop];

export const objectTo = (node: ir.Node, complaint: string): Obstacle => ({
  reason: `${locate(node)} ${complaint}`,
  related: [node],
});

/** What keeps any step from moving or rebuilding the loop. One that leaves its turns as they are `keepsHints`. */
export function findFormObstacle({ analysis }: StepContext, loop: ir.Do, keepsHints = false): Obstacle | undefined {
  const { head } = loop;
  if (!loop.end && !head.terminal) return objectTo(head, 'has no END DO.');
  if (head.conditional) return objectTo(head, 'stands behind `!$`, so only some builds have this loop.');
  const isForeign = (line: ir.Line): boolean => includedPath(line) !== undefined || changesMacro(line);
  const line = head.variants ? head : (findEntanglement(analysis, loop) ?? linesOf(loop.body).find(isForeign));
  if (line)
    return objectTo(
      line,
      'ties the loop to the preprocessor or to another file. Turn on preprocessing, or write the code out.',
    );
  const unit = unitOf(analysis, loop);
  const entries = unit ? findReferencesInto([loop], unit) : [];
  const jump = entries.find(({ use, label }) => use === 'jump' && label.value !== head.label);
  if (jump) return objectTo(jump.statement, 'jumps into the loop.');
  const own = directivesOf(analysis, loop).own.find(
    (directive) => !(keepsHints && listHints(analysis, loop).includes(directive)),
  );
  return (
    own && objectTo(own, 'applies to this loop as it stands. Remove the directive first, and add it again afterwards.')
  );
}

export function readCounted(context: StepContext, loop: ir.Do, keepsHints = false): CountedLoop | Obstacle {
  const { head } = loop;
  const { control } = head;
  if (control?.kind === 'concurrent-control')
    return objectTo(head, 'leaves the order of its turns to the compiler. Write it as a counted DO first.');
  if (control?.kind !== 'loop-control')
    return objectTo(head, "is not a counted loop, so its turns aren't known when it starts.");
  const scope = context.analysis.scopeOf(loop);
  const index = resolve(control.index, scope);
  const real = [control.index, ...boundsOf(control)].find(
    (part) => (typeOf(part, scope)?.base ?? 'integer') !== 'integer',
  );
  if (real) return objectTo(real, 'is not an integer, so rounding decides which turns run.');
  if (index.category === 'macro' && index.cause)
    return objectTo(head, `has no plain index: ${describeCause(index.cause)}.`);
  return findFormObstacle(context, loop, keepsHints) ?? { loop, control, index, scope };
}

/** The loop that is all of another's body. */
export function findNested(loop: ir.Do): ir.Do | undefined {
  const isIdle = (item: ir.Item): boolean =>
    isRemark(item) || isLokiPragma(item) || (item.kind === 'continue' && item.label === loop.head.terminal?.value);
  const [only, other] = loop.body.filter((item) => !isIdle(item));
  return only?.kind === 'do' && !other ? only : undefined;
}

export function whyImperfect(loop: ir.Do): Obstacle {
  const inner = loop.body.find(({ kind }) => kind === 'do');
  const other = inner && loop.body.find((item) => item !== inner && !isRemark(item) && !isLokiPragma(item));
  const [line] = linesOf(other ?? []);
  if (!line) return objectTo(loop.head, 'has no loop as a statement of its own body.');
  const advice =
    line.kind === 'directive' ? 'Remove the directive first.' : 'Move it, or split the loop with `loop-fission` first.';
  return objectTo(
    line,
    `stands in ${quote(loop.head)} beside the inner loop, so the two are not perfectly nested. ${advice}`,
  );
}

export function readNest(context: StepContext, loop: ir.Do, depth: number): CountedNest | Obstacle {
  const outer = readCounted(context, loop);
  if (isObstacle(outer)) return outer;
  if (depth <= 1) return [outer];
  const nested = findNested(loop);
  const inner = nested ? readNest(context, nested, depth - 1) : whyImperfect(loop);
  return isObstacle(inner) ? inner : [outer, ...inner];
}

export function findExitObstacle(loop: ir.Do): Obstacle | undefined {
  const exit = findExit(loop);
  return exit && objectTo(exit, 'leaves the loop early, so each turn decides whether the next one runs.');
}

/** Barriers, atomic updates and nested regions pin the statements around them. */
export function findDirectiveWithin(items: readonly ir.Item[], allowsLoops = true): Obstacle | undefined {
  const directive = linesOf(items).find(
    (line) =>
      line.kind === 'directive' &&
      isParallelDirective(line) &&
      !(allowsLoops && (isLoopDirective(line) || isEndDirective(line))),
  );
  return (
    directive &&
    objectTo(directive, 'stands within the loop, and may not be right after the change. Remove the directive first.')
  );
}

/** A loop's bounds are worked out once, so they can be written a second time only if `code` leaves them alone. */
export function findChangingBound(
  context: StepContext,
  { loop, control, scope }: CountedLoop,
  code: ir.Node | readonly ir.Item[],
  bounds = boundsOf(control),
): Obstacle | undefined {
  const effects = effectsOf(code, scope);
  for (const bound of bounds) {
    const obstacle = weigh(context, loop, mayChange(bound, scope, effects), {
      proven: (evidence) =>
        `${locate(evidence)} changes the bound ${quote(bound)}, which the loop works out only once. Copy the bound to a variable first.`,
      feared: (evidence) => `${locate(evidence)} may change the bound ${quote(bound)}`,
    });
    if (obstacle) return obstacle;
  }
  return undefined;
}

/** A use of the index that doesn't spell its name in the loop: in a called procedure, a macro or a namelist. */
export function findHiddenUse(context: StepContext, { loop, index, scope }: CountedLoop): Obstacle | undefined {
  const effects = effectsOf(loop.body, scope);
  const hidden = effects.accesses.filter((access) => !isDirect(access) || access.storage.root !== index);
  const verdict = mayRead({ ...effects, accesses: hidden }, storageOfSymbol(index));
  return weigh(context, loop, verdict, {
    proven: (evidence) =>
      `${locate(evidence)} reads the index \`${index.name}\` without naming it. Pass the index as an argument.`,
    feared: (evidence) => `${locate(evidence)} may read the index \`${index.name}\``,
  });
}

/** Whether the value that a loop leaves in a variable may be read. */
export const isNeeded = ({ analysis, trust }: StepContext, loop: ir.Do, symbol: FortranSymbol): boolean =>
  !isRuledOut(isNeededAfter(analysis, loop, symbol), trust);

/** The body without the label that only ends it. A label that a jump needs stays, at the end. */
export function plainBodyOf({ analysis }: StepContext, loop: ir.Do, body = loop.body): readonly ir.Item[] {
  const unit = unitOf(analysis, loop);
  const isJumpedTo = (label: number | undefined): boolean => !!unit && isLabelReferenced(analysis, unit, label);
  const { end, head } = loop;
  if (end) return isJumpedTo(end.label) ? [...body, build.continueStatement(end.label)] : body;
  const last = body.at(-1);
  if (!last || !isStatement(last) || last.label !== head.terminal?.value || isJumpedTo(last.label)) return body;
  if (last.kind !== 'continue') return body.with(-1, { ...last, label: undefined });
  return [...body.slice(0, -1), ...(last.comment === undefined ? [] : [build.comment(last.comment)])];
}

/** The loop with another body, and an END DO in place of a closing label. */
export function rebuildLoop(loop: ir.Do, body: readonly ir.Item[], control = loop.head.control): ir.Do {
  const head = { ...loop.head, terminal: undefined, control };
  const end = loop.end ? { ...loop.end, label: undefined } : build.end('do', head.constructName);
  return { kind: 'do', head, body, end };
}

/** A use of the index in an inner scope, such as an implied DO, where a name of its replacement means something else. */
export function findCapture(
  { analysis }: StepContext,
  { loop, index, scope }: CountedLoop,
  replacement: readonly ir.Expression[],
): Obstacle | undefined {
  for (const { storage, node, scope: own } of effectsOf(loop.body, scope).accesses) {
    const captured =
      storage.root === index &&
      own !== scope &&
      replacement.map((one) => findCapturedName(one, scope, own)).find(Boolean);
    if (captured)
      return objectTo(statementOf(analysis, node) ?? node, `has a ${quote(captured)} of its own. Rename that first.`);
  }
  return undefined;
}
