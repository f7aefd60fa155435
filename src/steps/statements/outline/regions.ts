// The regions that `!$loki outline` marks, and what keeps one from becoming a subroutine wherever that would stand.
import type { Analysis } from '../../../analysis/analysis.ts';
import { describeCause } from '../../../analysis/answer.ts';
import { ancestorsOf, listPositionOf } from '../../../analysis/context.ts';
import { directivesAround, findAdjacentDirectives } from '../../../analysis/directive-regions.ts';
import { isEndDirective, phraseOf } from '../../../analysis/directive-words.ts';
import { findLooseConditional, findUnreadable, guardsOf } from '../../../analysis/guards.ts';
import { findReferencesInto } from '../../../analysis/jumps.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { changesMacro, isRemark, isStandardDirective, isTrivia, unitType } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { linesOf } from '../../../ir/walk.ts';
import { printNode, quote } from '../../../print/print-node.ts';
import { refuse } from '../../support/refusal.ts';

export interface Region {
  readonly opener: ir.Directive;
  readonly closer: ir.Directive;
  /** What stands between the two. */
  readonly items: readonly ir.Item[];
  readonly unit: ir.Unit;
  /** The scope that the items stand in. */
  readonly scope: Scope;
}

const isLoki = (item: ir.Node, words: RegExp): item is ir.Directive =>
  item.kind === 'directive' && item.sentinel === '$loki' && words.test(phraseOf(item));

export const opensRegion = (item: ir.Node): item is ir.Directive => isLoki(item, /^outline\b/);

export function readRegion(analysis: Analysis, opener: ir.Directive, unit: ir.Unit): Region {
  const { list = [], index = 0 } = listPositionOf(analysis, opener) ?? {};
  const parent = analysis.parentOf(opener);
  // A pragma ahead of the first statement may have been read as the last of the declarations.
  const isLeading = (parent?.kind === 'unit' || parent?.kind === 'block') && list === parent.specification;
  if (isLeading && !list.slice(index).every(isTrivia)) refuse('The region starts among the declarations.');
  const [following, start] = isLeading ? [parent.body, 0] : [list, index + 1];
  let depth = 0;
  for (let at = start, item = following[at]; item; item = following[++at]) {
    if (opensRegion(item)) depth++;
    else if (isLoki(item, /^end outline\b/) && depth-- === 0) {
      return { opener, closer: item, items: following.slice(start, at), unit, scope: analysis.scopeOf(item) };
    }
  }
  return refuse('No `!$loki end outline` follows in the same block. A region must hold whole constructs.');
}

/** The words in the brackets of the pragma's clauses of one name. */
export function readClause({ opener }: Region, name: string): string[] {
  const clauses = opener.clauses.filter((clause) => clause.name.toLowerCase() === name);
  return clauses.flatMap(({ modifier, args = [] }) => [...(modifier ? [modifier] : []), ...args.map(printNode)]);
}

export function checkRegion({ opener, closer, items, unit, scope }: Region): void {
  const { analysis } = scope;
  if (items.every(isRemark)) refuse('The region holds no statement.');
  if (unitType(unit) === 'fragment')
    refuse('The region stands in no program or procedure. Paste the routine around it too.');
  const unknown = opener.clauses.slice(1).find(({ name }) => !/^(name|in|out|inout|,)$/i.test(name));
  if (unknown)
    refuse(`${quote(unknown)} is no clause of \`outline\`, which has \`name\`, \`in\`, \`out\` and \`inout\`.`);
  const mask = ancestorsOf(analysis, closer).find(({ kind }) => kind === 'where' || kind === 'forall');
  if (mask) refuse(`No CALL can stand in ${quote(mask)}. Put the pragmas around it.`, mask);
  const [unread] = findUnreadable(analysis, items);
  if (unread) refuse(`It isn't known which variables the region uses: ${describeCause(unread)}.`);
  const nested = ancestorsOf(analysis, closer).filter(({ kind }) => kind === 'preprocessor-if');
  const isLooselyGuarded = guardsOf(analysis, closer).length > nested.length;
  const loose =
    findLooseConditional(items) ?? (isLooselyGuarded ? guardsOf(analysis, closer).at(-1)?.opener : undefined);
  if (loose) refuse(`${quote(loose)} doesn't nest with the region. Turn on preprocessing.`, loose);
  for (const line of linesOf(items)) {
    if (line.kind === 'entry') refuse(`${quote(line)} leads into the region.`, line);
    if (line.kind === 'assigned-goto' || line.kind === 'assign-label')
      refuse(`${quote(line)} keeps a label in a variable, which can't be passed.`, line);
    if (changesMacro(line)) {
      refuse(`${quote(line)} would hold for other lines if it moved. Put it ahead of the routine.`, line);
    }
  }
  const entry = findReferencesInto(items, unit).find(({ use }) => use !== 'format');
  if (entry) refuse(`${quote(entry.statement)} jumps into the region.`, entry.statement);
  checkDirectives(analysis, opener, closer);
}

function checkDirectives(analysis: Analysis, opener: ir.Directive, closer: ir.Directive): void {
  const [before, after] = [directivesAround(analysis, opener), directivesAround(analysis, closer)];
  const isLoopOnly = (directive: ir.Directive): boolean =>
    /\b(do|loop|simd|distribute|taskloop|atomic)\b/.test(phraseOf(directive));
  const [adjacent] = findAdjacentDirectives(analysis, opener, -1).filter(isStandardDirective);
  const binding = adjacent && !isEndDirective(adjacent) && isLoopOnly(adjacent) ? adjacent : undefined;
  const cut = binding ?? before.find((one) => !after.includes(one)) ?? after.find((one) => !before.includes(one));
  if (cut) refuse(`The region would part ${quote(cut)} from what it governs. Move the pragma past it.`, cut);
  const strict = before.find((one) => one.sentinel.startsWith('$mnh_') || /\bworkshare\b/.test(phraseOf(one)));
  if (strict) refuse(`No CALL can stand under ${quote(strict)}. Put the pragmas around it.`, strict);
}
