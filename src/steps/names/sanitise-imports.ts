import { NO, strongerVerdict, type Verdict } from '../../analysis/answer.ts';
import { hasIncluder } from '../../analysis/includes.ts';
import { referencesAt, referencesReaching } from '../../analysis/references/references.ts';
import { isImportUsed } from '../../analysis/references/unused.ts';
import { lookUp } from '../../analysis/resolve.ts';
import { isModuleScope, type Scope } from '../../analysis/scope.ts';
import { symbolKey } from '../../analysis/symbol.ts';
import type { Node, Use, UseItem } from '../../ir/nodes.ts';
import { findAll } from '../../ir/walk.ts';
import { quote } from '../../print/print-node.ts';
import { defineStep, type StepContext } from '../step.ts';
import { declines, weigh } from '../support/obstacles.ts';
import { findExposingUse, removeImports } from '../support/remove-names.ts';
import { listNames } from './wording.ts';
import { forEachOwnItem } from './own-items.ts';

export const sanitiseImports = defineStep({
  id: 'sanitise-imports',
  group: 'names',
  summary: 'Removes unused names from ONLY lists, and the USE statements that this empties.',
  why:
    'An import that nothing needs is a dependency that nothing needs. A name counts as used in any build, in a kind, ' +
    'a directive, a macro or an included file, and an operator wherever it may apply. What a module passes on stays.',
  options: {},
  example: {
    text: `program report
  use, intrinsic :: iso_fortran_env, only: error_unit, output_unit, real64
  use, intrinsic :: iso_c_binding, only: c_int
  implicit none
  write (output_unit, *) 1.0_real64 / 3
end program report
`,
  },
  run(unit, _, context) {
    forEachOwnItem(context, unit, (item, scope) => {
      if (item.kind === 'use' && item.only) sanitise(context, item, scope);
    });
  },
});

function sanitise(context: StepContext, use: Use, scope: Scope): void {
  const unused: UseItem[] = [];
  const passedOn: UseItem[] = [];
  let doubt = NO;
  const doubted: UseItem[] = [];
  for (const item of findAll(use, 'use-item')) {
    const verdict = isNeeded(item, scope);
    if (verdict.answer === 'no') unused.push(item);
    else if (verdict.answer === 'unknown') {
      doubted.push(item);
      doubt = strongerVerdict(doubt, verdict);
    } else if (
      verdict.node === item &&
      item.local.kind === 'name' &&
      referencesReaching(symbolKey(item.local), scope).length === 0
    ) {
      passedOn.push(item);
    }
  }
  const list = (items: readonly UseItem[]): string => listNames(items.map(({ local }) => local.name));
  if (passedOn.length > 0) {
    context.skip(
      use,
      `The module does not use ${list(passedOn)}, but passes that on to its own users. With a bare PRIVATE it would not.`,
    );
  }
  const fear = (node: Node): string => `${quote(node)} may use ${list(doubted)}`;
  const isTrusted = !declines(context, use, weigh(context, use, doubt, { proven: fear, feared: fear }));
  const removed = isTrusted ? [...unused, ...doubted] : unused;
  removeImports(context, removed);
  context.countApplied(new Set(removed.map(({ local }) => symbolKey(local))).size);
}

/** A USE in an included file serves each unit that includes it. */
function isNeeded(item: UseItem, scope: Scope): Verdict {
  const { analysis, file } = scope;
  // Without `a => b`, a USE of the whole module would bring in `b`, which may have another meaning here.
  const exposing = findExposingUse(analysis, item);
  const hidden = item.remote && symbolKey(item.remote);
  if (
    exposing &&
    hidden &&
    (referencesReaching(hidden, scope).length > 0 || lookUp(hidden, scope) || isModuleScope(scope))
  ) {
    return { answer: 'yes', node: exposing };
  }
  const scopes = hasIncluder(analysis, file)
    ? referencesAt(analysis, item.local).map((reference) => reference.scope)
    : [];
  return (scopes.length > 0 ? scopes : [scope]).map((user) => isImportUsed(item, user)).reduce(strongerVerdict);
}
