import { NO, strongerVerdict, type Verdict } from '../../analysis/answer.ts';
import { append } from '../../analysis/memo.ts';
import { referencesReaching } from '../../analysis/references/references.ts';
import type { Scope } from '../../analysis/scope.ts';
import { symbolKey } from '../../analysis/symbol.ts';
import type { Node, Use, UseItem } from '../../ir/nodes.ts';
import { findAll } from '../../ir/walk.ts';
import { quote } from '../../print/print-node.ts';
import { defineStep, type StepContext } from '../step.ts';
import { declines, weigh } from '../support/obstacles.ts';
import { isImportNeeded, removeImports } from '../support/remove-names.ts';
import { CUT_REASON, findStuck } from './cut-statements.ts';
import { forEachOwnItem } from './own-items.ts';
import { listNames } from './wording.ts';

export const sanitiseImports = defineStep({
  id: 'sanitise-imports',
  group: 'names',
  summary: 'Removes unused names from ONLY lists, and the USE statements that this empties.',
  why:
    'An import that nothing needs is a dependency that nothing needs. A name counts as used in any build, in a kind, ' +
    'a directive, a macro or an included file, and an operator wherever it may apply. What a module passes on stays.',
  options: {},
  staysInFile: true,
  example: {
    text: `program report
  use, intrinsic :: iso_fortran_env, only: error_unit, output_unit, real64
  use, intrinsic :: iso_c_binding, only: c_int
  implicit none
  write (output_unit, *) 1.0_real64 / 3
end program report
`,
  },
  runOnProgram(_, context) {
    const unused: UseItem[][] = [];
    for (const unit of context.units) {
      forEachOwnItem(context, unit, (item, scope) => {
        if (item.kind === 'use' && item.only) for (const name of findUnused(context, item, scope)) unused.push(name);
      });
    }
    const stuck = findStuck(context.analysis, unused, (items) => items);
    for (const [item] of stuck) if (item) context.skip(item, `Nothing uses \`${item.local.name}\`, ${CUT_REASON}.`);
    const removed = unused.filter((items) => !stuck.has(items));
    removeImports(context, removed.flat());
    for (const [item] of removed) context.countApplied(1, item);
  },
});

const listItems = (items: readonly UseItem[]): string => listNames(items.map(({ local }) => local.name));

/** For each unused name, its item in each reading of the statement. */
function findUnused(context: StepContext, use: Use, scope: Scope): UseItem[][] {
  const verdicts = new Map(findAll(use, 'use-item').map((item) => [item, isImportNeeded(item, scope)]));
  const select = (test: (verdict: Verdict, item: UseItem) => boolean): UseItem[] =>
    [...verdicts].flatMap(([item, verdict]) => (test(verdict, item) ? item : []));

  const passedOn = select(
    (verdict, item) =>
      verdict.answer === 'yes' &&
      verdict.node === item &&
      item.local.kind === 'name' &&
      referencesReaching(symbolKey(item.local), scope).length === 0,
  );
  if (passedOn.length > 0) {
    context.skip(
      use,
      `The module does not use ${listItems(passedOn)} itself, but its users may. Only what is PRIVATE can go.`,
    );
  }
  const doubted = select(({ answer }) => answer === 'unknown');
  const doubt = doubted.map((item) => verdicts.get(item) ?? NO).reduce(strongerVerdict, NO);
  const fear = (node: Node): string => `${quote(node)} may use ${listItems(doubted)}`;
  const isTrusted = !declines(context, use, weigh(context, use, doubt, fear));

  const byName = new Map<string, UseItem[]>();
  for (const item of select(({ answer }) => answer === 'no' || (answer === 'unknown' && isTrusted))) {
    append(byName, symbolKey(item.local), item);
  }
  return [...byName.values()];
}
