// The goals of the lesson on single-column code.
import type { Analysis } from '../../analysis/analysis.ts';
import { findEnclosing } from '../../analysis/context.ts';
import { directivesOf, namesInClauses } from '../../analysis/dependence/directives.ts';
import { wordsOf } from '../../analysis/directive-words.ts';
import { shapeOf } from '../../analysis/shapes.ts';
import { keyOf } from '../../ir/kinds.ts';
import type * as ir from '../../ir/nodes.ts';
import { findAll, findInUnit } from '../../ir/walk.ts';
import { quote } from '../../print/print-node.ts';
import { describeTie, findFirstLack, inRoutine, listLocalArrays, type Goal } from './goal.ts';

const KERNEL = 'rain_out';

const mentionsColumns = (roots: ir.Node | readonly ir.Node[]): boolean =>
  findAll(roots, 'name').some((name) => /^(first|last|ncol)$/.test(keyOf(name)));

const listColumnLoops = (routine: ir.Unit): ir.Do[] =>
  findInUnit(routine, 'do').filter(({ head }) => mentionsColumns(head));

function describeColumnLoops(routine: ir.Unit, analysis: Analysis): string | undefined {
  const [loop, ...others] = listColumnLoops(routine);
  if (!loop) return 'It has no loop over the columns.';
  if (others.length > 0) return `It has ${others.length + 1} loops over the columns.`;
  const outer = findEnclosing(analysis, loop, 'do');
  if (outer) return `${quote(loop.head)} stands inside ${quote(outer.head)}.`;
  const stray = findInUnit(routine, 'assignment').find(
    (one) => !findEnclosing(analysis, one, 'do') && mentionsColumns(one),
  );
  return stray ? `${quote(stray)} stands outside the loop.` : describeTie(loop, analysis);
}

function describeWideArray(routine: ir.Unit, analysis: Analysis): string | undefined {
  const allocated = findInUnit(routine, 'allocation').find(mentionsColumns);
  if (allocated) return `${quote(allocated)} makes room for every column.`;
  const wide = listLocalArrays(routine, analysis).find((symbol) =>
    shapeOf(symbol)?.dimensions.some(({ upper }) => upper && mentionsColumns(upper)),
  );
  return wide && `\`${wide.name}\` has room for every column.`;
}

/** OpenACC gives each thread its own scalars unasked, but not its own arrays. */
function describeMarking(routine: ir.Unit, analysis: Analysis): string | undefined {
  const loops = listColumnLoops(routine);
  if (loops.length === 0) return 'It has no loop over the columns.';
  return findFirstLack(loops, (loop) => {
    const directive = directivesOf(analysis, loop).own.find(({ sentinel }) => sentinel === '$acc');
    if (!directive || wordsOf(directive).includes('seq')) return `${quote(loop.head)} has no \`!$acc loop vector\`.`;
    const privates = namesInClauses(directive, /^private$/i).map(keyOf);
    const shared = listLocalArrays(routine, analysis).find(
      ({ key, scope }) => scope.node === routine && !privates.includes(key),
    );
    return shared && `The threads share \`${shared.name}\`. It needs a \`private\` clause.`;
  });
}

export const COLUMN_GOALS: readonly Goal[] = [
  inRoutine(KERNEL, `\`${KERNEL}\` has one loop over the columns, outermost`, describeColumnLoops),
  inRoutine(KERNEL, 'Its local variables hold one column', describeWideArray),
  inRoutine(KERNEL, 'OpenACC gives each column a thread', describeMarking),
];
