// Whether a loop's body can be copied, and what the copies owe to its index.
import { hasAttribute, isSaved } from '../../../analysis/attributes.ts';
import { resolveCall } from '../../../analysis/calls.ts';
import { unitOf } from '../../../analysis/context.ts';
import { findExit } from '../../../analysis/dependence/loop-summary.ts';
import { effectsOf } from '../../../analysis/effects.ts';
import { findReferencesInto, labelledStatementsIn } from '../../../analysis/jumps.ts';
import { resolve } from '../../../analysis/resolve.ts';
import { scopeInside } from '../../../analysis/scope.ts';
import { declaredSymbols } from '../../../analysis/symbol-table.ts';
import { isStatement } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findAll, linesOf } from '../../../ir/walk.ts';
import type { StepContext } from '../../step.ts';
import { isObstacle, type Obstacle } from '../../support/obstacles.ts';
import { boundsOf, findCapture, findHiddenUse, isNeeded, objectTo, readCounted, type CountedLoop } from '../nests.ts';

export interface Candidate extends CountedLoop {
  /** The value that the loop leaves in its index may be read. */
  readonly isNeeded: boolean;
  /** Why the variable itself must hold the index in each turn. */
  readonly mustHoldIndex?: Obstacle;
}

function findUncopyable({ analysis }: StepContext, { loop }: CountedLoop): Obstacle | undefined {
  const lines = linesOf(loop.body);
  const data = lines.find(({ kind }) => kind === 'data');
  if (data) return objectTo(data, 'may give its values only once. Move it among the declarations.');
  const cut = lines.find((line) => isStatement(line) && line.variants);
  if (cut) return objectTo(cut, 'is cut by preprocessor lines. Turn on preprocessing.');
  const unreadable = lines.find(({ kind }) => kind === 'macro' || kind === 'unparsed');
  if (unreadable)
    return objectTo(
      unreadable,
      "can't be seen into, and may hold a jump or use the index. Turn on preprocessing, or mend it.",
    );
  for (const block of findAll(loop.body, 'block')) {
    const symbols = declaredSymbols(scopeInside(block, analysis.scopeOf(block))).values();
    const saved = [...symbols].find((symbol) => symbol.category === 'variable' && isSaved(symbol) !== 'no');
    if (saved)
      return objectTo(block.head, `saves \`${saved.name}\` from turn to turn, and each copy would have its own.`);
  }
  const unit = unitOf(analysis, loop);
  const isLabelled = labelledStatementsIn(loop.body).size > 0;
  const format = unit && isLabelled ? findReferencesInto([loop], unit).find(({ use }) => use === 'format') : undefined;
  return format && objectTo(format.statement, 'uses a FORMAT that stands within the loop. Move that out first.');
}

/** Where the index must be a variable, and no value will do. */
function findUseAsVariable({ analysis }: StepContext, { loop, index, scope }: CountedLoop): Obstacle | undefined {
  const namesIndex = (roots: ir.Node | readonly ir.Node[]): boolean =>
    findAll(roots, 'name').some((name) => resolve(name, analysis.scopeOf(name)) === index);
  const directive = linesOf(loop.body).find(
    (line) => line.kind === 'directive' && line.sentinel !== '$loki' && namesIndex(line),
  );
  if (directive) return objectTo(directive, `names the index \`${index.name}\`. Remove the directive first.`);
  const locality = findAll(loop.body, 'concurrent-control').find(({ localities }) => namesIndex(localities));
  const { accesses } = effectsOf(loop.body, scope);
  const takesAddress = (node: ir.Node): boolean => {
    const parent = analysis.parentOf(node);
    return (
      hasAttribute(index, 'target') === 'yes' ||
      (parent?.kind === 'apply' && resolveCall(parent, analysis.scopeOf(parent)).intrinsic?.name === 'loc')
    );
  };
  const uses = accesses.filter(({ storage, cause }) => storage.root === index && !cause);
  const use = uses.find(({ mode, node }) => mode === 'write' || takesAddress(node))?.node ?? locality;
  return use && objectTo(use, `needs the index \`${index.name}\` as a variable.`);
}

export function readCandidate(context: StepContext, loop: ir.Do): Candidate | Obstacle {
  const counted = readCounted(context, loop);
  if (isObstacle(counted)) return counted;
  const obstacle = findUncopyable(context, counted);
  if (obstacle) return obstacle;
  const needed = isNeeded(context, loop, counted.index);
  const exit = needed ? findExit(loop) : undefined;
  const mustHoldIndex =
    (exit && objectTo(exit, `leaves the loop, and the value of \`${counted.index.name}\` may then be read.`)) ??
    findHiddenUse(context, counted) ??
    findUseAsVariable(context, counted) ??
    findCapture(context, counted, boundsOf(counted.control));
  return { ...counted, isNeeded: needed, mustHoldIndex };
}
