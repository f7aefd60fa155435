import { append } from '../../../analysis/memo.ts';
import { findUnusedModules } from '../../../analysis/references/unused-modules.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { isIncluded } from '../../../analysis/includes.ts';
import { symbolKey } from '../../../analysis/symbol.ts';
import type { Use, UseItem } from '../../../ir/nodes.ts';
import { findAll } from '../../../ir/walk.ts';
import { findStuck } from '../../../steps/names/cut-statements.ts';
import { forEachOwnItem } from '../../../steps/names/own-items.ts';
import { listNames } from '../../../steps/names/wording.ts';
import { isImportNeeded, removeImports } from '../../../steps/support/remove-names.ts';
import { defineRule, type Fix, type RuleContext } from '../../rule.ts';
import { isWhole } from './locals.ts';

export const unusedImport = defineRule({
  id: 'UnusedImportRule',
  presets: ['general'],
  summary: 'A USE statement brings in only what is needed.',
  why:
    'An import that nothing needs is a dependency that nothing needs. A name counts as used in any build, in a kind, ' +
    'a directive, a macro or an included file. What a module passes on is used. A USE without ONLY is reported where ' +
    'its module is in sight and nothing comes from it.',
  canFix: true,
  options: {},
  example: {
    text: `program report
  use, intrinsic :: iso_fortran_env, only: error_unit, real64
  implicit none
  print *, 1.0_real64 / 3
end program report
`,
  },
  check(unit, _, context) {
    const { analysis, file, report } = context;
    if (!isWhole(analysis, unit)) return;
    forEachOwnItem(context, unit, (item, scope) => {
      if (item.kind !== 'use') return;
      if (item.only) checkItems(item, scope, context);
      else if (!isIncluded(analysis, file) && findUnusedModules(scope).has(item)) {
        const { name } = item.module;
        const fix: Fix = { title: `Remove the USE of \`${name}\``, apply: (edits) => edits.remove(item) };
        report(item.module, `Nothing from the module \`${name}\` is used.`, { fix });
      }
    });
  },
});

function checkItems(use: Use, scope: Scope, { analysis, report }: RuleContext): void {
  // A statement that `#if` lines cut has the item in each of its readings.
  const byName = new Map<string, UseItem[]>();
  for (const item of findAll(use, 'use-item')) {
    if (isImportNeeded(item, scope).answer === 'no') append(byName, symbolKey(item.local), item);
  }
  const unused = [...byName.values()];
  const stuck = findStuck(analysis, unused, (items) => items);
  const removable = unused.filter((items) => !stuck.has(items)).flat();
  const title = `Remove ${listNames(removable.map(({ local }) => local.name))}`;
  const fix: Fix = { title, apply: (context) => removeImports(context, removable) };
  for (const items of unused) {
    const [item] = items;
    if (!item) continue;
    const message = `\`${item.local.name}\` is imported from \`${use.module.name}\` but never used.`;
    report(item, message, { fix: stuck.has(items) ? undefined : fix });
  }
}
