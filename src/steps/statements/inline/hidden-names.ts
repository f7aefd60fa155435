import type { Reference } from '../../../analysis/references/reference.ts';
import { mayHideUses, referencesTo } from '../../../analysis/references/references.ts';
import { isModuleScope, unitOfScope } from '../../../analysis/scope.ts';
import { hasRole, type FortranSymbol } from '../../../analysis/symbol.ts';
import type * as ir from '../../../ir/nodes.ts';
import { refuse } from '../../support/refusal.ts';
import { Additions } from './additions.ts';
import type { Copy } from './copy.ts';
import { wordsIn } from './routine.ts';

/** Renames the caller's local that hides what the callee means by a name. */
export function uncover(copy: Copy, name: ir.Name, cover: FortranSymbol): string {
  const { context, routine } = copy;
  const unit = unitOfScope(cover.scope);
  const isLocal = /^(variable|constant|associate)$/.test(cover.category) && !isModuleScope(cover.scope);
  const isPlain =
    isLocal &&
    !cover.isDummy &&
    !cover.isResult &&
    hasRole(cover, cover.category === 'associate' ? 'associate' : 'declaration');
  const references = isPlain ? referencesTo(cover) : [];
  const isFixed = ({ role, node, declarer }: Reference): boolean =>
    (role !== 'use' && role !== 'declaration') ||
    declarer?.role === 'namelist-member' ||
    context.analysis.fileOf(node) !== cover.scope.file;
  const isRefined =
    cover.scope.node.kind === 'branch' ||
    references.some(({ parent }) => parent.kind === 'association' && !parent.name);
  if (
    !unit ||
    !isPlain ||
    isRefined ||
    references.some(isFixed) ||
    mayHideUses(cover.scope).answer !== 'no' ||
    !context.isSelected(unit)
  ) {
    refuse(`\`${name.name}\` means something else here than in \`${routine.name}\`. Rename one of them.`, name);
  }
  const apply = (): void => {
    const additions = new Additions(cover.scope, wordsIn(unit));
    const { name: fresh } = additions.claim(cover.name, undefined, false);
    additions.commit(context, unit);
    for (const { node } of references) context.replace(node, { ...node, name: fresh });
  };
  copy.preparations.push({ unit, subject: cover, apply });
  return name.name;
}
