import { z } from 'zod';
import type { Analysis } from '../../../analysis/analysis.ts';
import { listPositionOf } from '../../../analysis/context.ts';
import { findAdjacentDirectives } from '../../../analysis/directive-regions.ts';
import { isRemark, isStatement } from '../../../ir/kinds.ts';
import type { Statement, Unit } from '../../../ir/nodes.ts';
import { defineRule, type Fix } from '../../rule.ts';
import { hasBody, isRoutine, walkOwn } from './units.ts';

const BANNED = 'STOP,PRINT,RETURN,ENTRY,DIMENSION,DOUBLE PRECISION,COMPLEX,GO TO,CONTINUE,FORMAT,COMMON,EQUIVALENCE';

export const bannedStatements = defineRule({
  id: 'BannedStatementsRule',
  presets: ['ifs'],
  code: '4.11',
  summary: 'A routine uses none of the banned statements.',
  why:
    'They are outdated, or go around what the model has for errors, output and profiling. A statement is known by ' +
    'its keyword, so the DIMENSION attribute and a word in a string do not count. The fix removes a RETURN just ' +
    'before the end of its routine and a CONTINUE, where they have no label.',
  canFix: true,
  options: {
    banned: z.array(z.string()).default(BANNED.split(',')).describe('The keywords of the statements.'),
  },
  example: {
    text: `subroutine show(x)
  real :: x
  print *, x
  return
end subroutine show
`,
  },
  check(unit, { banned }, { analysis, report }) {
    if (!hasBody(unit)) return;
    const keys = new Set(banned.map(toKey));
    walkOwn(unit, (node) => {
      if (!isStatement(node)) return true;
      // The first word is enough, since a form takes `GO TO` for two entries.
      const keyword = listKeywords(node).find((words) => keys.has(toKey(words)) || keys.has(words.replace(/ .*/, '')));
      if (keyword)
        report(node, `${keyword.toUpperCase()} statements are banned.`, { fix: findRemoval(analysis, unit, node) });
      return 'action' in node;
    });
  },
});

const toKey = (keyword: string): string => keyword.toLowerCase().replace(/\s/g, '');

/** The words by which a list may name the statement. */
function listKeywords(statement: Statement): string[] {
  switch (statement.kind) {
    case 'stop':
      return statement.verb === 'error stop' ? [statement.verb, 'stop'] : [statement.verb];
    case 'io':
    case 'allocation':
    case 'image-control':
      return [statement.verb];
    case 'attribute-statement':
      return [statement.attribute.name];
    case 'declaration':
      return [statement.type.base];
    case 'goto':
    case 'computed-goto':
    case 'assigned-goto':
      return ['go to'];
    case 'assign-label':
      return ['assign'];
    case 'cray-pointer':
      return ['pointer'];
    default:
      return [statement.kind.replace(/-(heading|statement)$/, '').replace('-', ' ')];
  }
}

function findRemoval(analysis: Analysis, unit: Unit, statement: Statement): Fix | undefined {
  const isLastReturn =
    statement.kind === 'return' &&
    !statement.alternate &&
    isRoutine(unit) &&
    unit.body.findLast((item) => !isRemark(item)) === statement;
  if (!isLastReturn && statement.kind !== 'continue') return undefined;
  if (statement.label !== undefined || statement.variants || !listPositionOf(analysis, statement)) return undefined;
  // A directive may bind to the statement, and would then bind to the next.
  if (!isLastReturn && findAdjacentDirectives(analysis, statement, -1).length > 0) return undefined;
  return { title: `Remove the ${statement.kind.toUpperCase()}`, apply: (context) => context.remove(statement) };
}
