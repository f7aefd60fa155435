// What USE statements and submodule headings make an item, or a whole file, depend on.
import { findModules } from '../analysis/global-units.ts';
import { findIncluded, linkingLinesOf } from '../analysis/includes.ts';
import { isIntrinsicModule } from '../analysis/intrinsic-modules.ts';
import { memoise } from '../analysis/memo.ts';
import { interfaceOf, isProcedurePointer } from '../analysis/procedures.ts';
import type { Scope } from '../analysis/scope.ts';
import { symbolKey } from '../analysis/symbol.ts';
import { findExports, modulesOfUse } from '../analysis/use-association.ts';
import { keyOf } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { externalItem, itemOfInterface, itemOfType, itemOfUnit, type Item } from './items.ts';
import { findDefinedProcedures } from './targets.ts';

function toModuleItems(modules: readonly Scope[], name: string, from: Scope): Item[] {
  if (modules.length === 0) return [externalItem(name, from.analysis)];
  return modules.filter((module) => !isIntrinsicModule(module)).map(itemOfUnit);
}

/** The modules that must be compiled ahead of a line: the one that it uses, or a submodule's parent. */
export function findNeededModules(line: ir.Node, scope: Scope): Item[] {
  if (line.kind === 'use') {
    return line.nature === 'intrinsic' ? [] : toModuleItems(modulesOfUse(line, scope), keyOf(line.module), scope);
  }
  const ancestors = line.kind === 'unit-heading' ? (line.ancestors ?? []).map(keyOf) : [];
  const parent = ancestors.at(-1);
  return parent === undefined ? [] : toModuleItems(findModules(ancestors.join(':'), scope), parent, scope);
}

/** The items that an ONLY list names. Variables, constants and a USE without a list stand for the module. */
export function findImported(use: ir.Use, scope: Scope, user: Item): Item[] {
  const modules = findNeededModules(use, scope);
  if (!use.only || use.items.length === 0) return modules;
  return modules.flatMap((module) =>
    use.items.flatMap(({ local, remote }) => findListed(symbolKey(remote ?? local), module, user)),
  );
}

function findListed(key: string, module: Item, user: Item): Item[] {
  const symbols = module.scope ? findExports(key, module.scope) : [];
  if (symbols.length === 0) return [module];
  return symbols.flatMap((symbol) => {
    if (symbol.scope !== module.scope) return [module];
    const declared = [itemOfType(symbol), itemOfInterface(symbol)].flatMap((item) => item ?? []);
    if (declared.length > 0) return declared;
    const procedures =
      symbol.category === 'procedure' && !isProcedurePointer(symbol) ? findDefinedProcedures(symbol) : [];
    if (procedures.length === 0) return [module];
    if (interfaceOf(symbol)?.result) return procedures;
    // A subroutine counts where it is called, so that one that is only imported is not reached.
    return user.kind === 'module' ? [module] : [];
  });
}

export interface Prerequisite {
  readonly module: Item;
  readonly line: ir.Line;
}

/** Every module that a file needs in order to compile, through what it includes too. Takes the file's scope. */
export const prerequisitesOf = memoise((scope: Scope): readonly Prerequisite[] => {
  const prerequisites: Prerequisite[] = [];
  const files = new Set([scope.file]);
  for (const file of files) {
    for (const line of linkingLinesOf(file)) {
      const included = findIncluded(scope.analysis, line)?.file;
      if (included) files.add(included);
      for (const module of findNeededModules(line, scope)) prerequisites.push({ module, line });
    }
  }
  return prerequisites;
});
