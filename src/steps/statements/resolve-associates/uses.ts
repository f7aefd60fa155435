// Where the names of one ASSOCIATE construct are used.
import type { Analysis } from '../../../analysis/analysis.ts';
import { findIncluded } from '../../../analysis/includes.ts';
import { macroFreeContentsOf, mentionsOfMacro, visibleMacros } from '../../../analysis/macros.ts';
import { append } from '../../../analysis/memo.ts';
import { spellsArgument } from '../../../analysis/references/macro-words.ts';
import { outerSymbolOf, resolve, symbolOf } from '../../../analysis/resolve.ts';
import { scopeInside, walkScoped, type Scope } from '../../../analysis/scope.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import { isConstruct, isRemark } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findAll, walk } from '../../../ir/walk.ts';

export interface NameUse {
  readonly name: ir.Name;
  readonly scope: Scope;
  /** The brackets that follow the name: subscripts, a substring range, or both. */
  readonly brackets: readonly ir.Apply[];
  /** The name with its brackets. */
  readonly whole: ir.Expression;
  /** What holds `whole`. */
  readonly parent: ir.Node | undefined;
  /** The index of the item of the construct's body that holds it. */
  readonly position: number;
}

/** One `name => selector`, with all that the block does with the name. */
export interface Alias {
  readonly association: ir.Association;
  readonly name: ir.Name;
  readonly selector: ir.Expression;
  readonly symbol: FortranSymbol;
  readonly uses: readonly NameUse[];
  /** A macro, an included file or an index that needs the name, and that can't be rewritten. */
  readonly hiddenUse?: ir.Node;
}

export interface Site {
  readonly construct: ir.Associate;
  /** Where the selectors resolve. */
  readonly outer: Scope;
  readonly inner: Scope;
  readonly aliases: readonly Alias[];
}

export function surveySite(analysis: Analysis, construct: ir.Associate): Site {
  const outer = analysis.scopeOf(construct);
  const inner = scopeInside(construct.head, outer);
  const uses = new Map<FortranSymbol, NameUse[]>();
  const hiddenUses = new Map<FortranSymbol | undefined, ir.Node>();
  const macros = visibleMacros(inner);
  const noteName = (name: ir.Name, scope: Scope, position: number): void => {
    const symbol = resolve(name, scope);
    if (symbol.scope === inner) append(uses, symbol, describeUse(name, scope, position));
    // The index of a FORALL or an implied DO takes its type from the name outside.
    else if (symbol.category === 'index') hiddenUses.set(outerSymbolOf(symbol), name);
  };
  construct.body.forEach((item, position) => {
    walkScoped(item, inner, (node, scope) => {
      if (isRemark(node) || isConstruct(node)) return true;
      const names = macroFreeContentsOf(node, macros)?.names;
      if (names) {
        for (const name of names) noteName(name, scope, position);
        return false;
      }
      for (const word of findHiddenWords(node, scope)) hiddenUses.set(resolve(word, scope), node);
      if (node.kind === 'name') noteName(node, scope, position);
      return true;
    });
  });
  const aliases = construct.head.associations.flatMap((association): Alias[] => {
    const { name, selector } = association;
    if (!name) return [];
    const symbol = symbolOf(analysis, name);
    return [{ association, name, selector, symbol, uses: uses.get(symbol) ?? [], hiddenUse: hiddenUses.get(symbol) }];
  });
  return { construct, outer, inner, aliases };
}

function describeUse(name: ir.Name, scope: Scope, position: number): NameUse {
  const brackets: ir.Apply[] = [];
  let whole: ir.Expression = name;
  let parent = scope.analysis.parentOf(name);
  while (parent?.kind === 'apply' && parent.target === whole) {
    brackets.push(parent);
    whole = parent;
    parent = scope.analysis.parentOf(parent);
  }
  return { name, scope, brackets, whole, parent, position };
}

/** The names that a macro or an include line brings to its place, and those that a macro quotes or pastes. */
export function findHiddenWords(node: ir.Node, scope: Scope): string[] {
  const words: string[] = [];
  const files = new Set<ir.SourceFile>();
  const macros = visibleMacros(scope);
  const expand = (part: ir.Node): void => {
    const macro = part.kind === 'macro' ? part.name : part.kind === 'name' ? part : undefined;
    if (macro && macros.has(macro.name)) words.push(...mentionsOfMacro(macro.name, macros));
    const callee = part.kind === 'macro' ? part.name : part.kind === 'apply' ? part.target : undefined;
    if (callee && 'name' in callee && 'args' in part && macros.has(callee.name)) {
      const spelled = part.args?.filter((_, index) => spellsArgument(callee.name, index, macros)) ?? [];
      words.push(...findAll(spelled, 'name').map(({ name }) => name));
    }
    const file = findIncluded(scope.analysis, part)?.file;
    if (file) files.add(file);
  };
  expand(node);
  for (const file of files) {
    walk(file, (part) => {
      if (part.kind === 'name') words.push(part.name);
      expand(part);
    });
  }
  return words;
}
