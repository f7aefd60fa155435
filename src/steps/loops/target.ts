// A description of one loop that still fits it when the code around it is edited.
import { z } from 'zod';
import type { Analysis } from '../../analysis/analysis.ts';
import { unitOf } from '../../analysis/context.ts';
import { append, memoise } from '../../analysis/memo.ts';
import { isStatement, unitName } from '../../ir/kinds.ts';
import type { Do, Statement } from '../../ir/nodes.ts';
import { findAll, linesOf } from '../../ir/walk.ts';
import { printNode } from '../../print/print-node.ts';

export const loopTarget = z.strictObject({
  routine: z.string().describe('The program unit or procedure that holds the loop.'),
  heading: z.string().describe('Its DO statement. Blanks and letter case do not count.'),
  statements: z
    .array(z.string())
    .default([])
    .describe('Some statements within it, which tell it from loops with the same heading.'),
  occurrence: z.number().int().min(1).default(1).describe('Which one, of several that fit equally well.'),
});

export type LoopTarget = z.output<typeof loopTarget>;

const QUOTED_STATEMENTS = 3;

const squeeze = (text: string): string => text.replaceAll(/\s/g, '').toLowerCase();

/** As the user wrote it, also where an earlier step has changed it. */
const textOf = (statement: Statement): string => (statement.origin?.line.text ?? printNode(statement)).trim();

const statementsOf = (loop: Do): string[] =>
  linesOf(loop.body)
    .filter(isStatement)
    .filter(({ kind }) => kind !== 'end' && kind !== 'do-heading')
    .map(textOf);

function routineOf(analysis: Analysis, loop: Do): string {
  const unit = unitOf(analysis, loop);
  return unit ? unitName(unit) : '';
}

const loopsByHeading = memoise((analysis: Analysis): ReadonlyMap<string, readonly Do[]> => {
  const loops = new Map<string, Do[]>();
  for (const loop of findAll(analysis.program, 'do')) {
    append(loops, `${routineOf(analysis, loop)} ${squeeze(textOf(loop.head))}`, loop);
  }
  return loops;
});

/** The loops with that heading which hold the most of those statements. */
function findBestFits(analysis: Analysis, { routine, heading, statements }: Omit<LoopTarget, 'occurrence'>): Do[] {
  const loops = loopsByHeading(analysis).get(`${routine.toLowerCase()} ${squeeze(heading)}`) ?? [];
  const scores = loops.map((loop) => {
    const held = new Set(statementsOf(loop).map(squeeze));
    return statements.filter((statement) => held.has(squeeze(statement))).length;
  });
  const best = scores.reduce((most, score) => Math.max(most, score), 0);
  const isGuess = best === 0 && statements.length > 0 && loops.length > 1;
  return isGuess ? [] : loops.filter((_, index) => scores[index] === best);
}

/** The value of a loop step's `target` option that picks just this loop. */
export function makeLoopTarget(analysis: Analysis, loop: Do): LoopTarget {
  const all = statementsOf(loop);
  const statements = [...new Set([...all.slice(0, QUOTED_STATEMENTS - 1), ...all.slice(-1)])];
  const description = { routine: routineOf(analysis, loop), heading: textOf(loop.head), statements };
  return { ...description, occurrence: findBestFits(analysis, description).indexOf(loop) + 1 };
}

export const findTargetedLoop = (analysis: Analysis, target: LoopTarget): Do | undefined =>
  findBestFits(analysis, target)[target.occurrence - 1];
