// One pass over a file, which finds every word that names something.
import { keyOf } from '../../ir/kinds.ts';
import type * as ir from '../../ir/nodes.ts';
import { walk } from '../../ir/walk.ts';
import type { Cause } from '../answer.ts';
import { resolveCall } from '../calls.ts';
import { findMember } from '../derived-types.ts';
import { whyUnreadable } from '../guards.ts';
import { usesIn } from '../import-spellings.ts';
import { hasIncluder } from '../includes.ts';
import { macroFreeContentsOf, mentionsOfMacro, visibleMacros, type Macros } from '../macros.ts';
import { append, memoise, obtain } from '../memo.ts';
import { interfaceOf } from '../procedures.ts';
import { hostOf, resolve, resolveKey } from '../resolve.ts';
import type { Scope } from '../scope.ts';
import { declaredSymbols } from '../symbol-table.ts';
import { symbolKey, type Declarer, type FortranSymbol } from '../symbol.ts';
import { findImports } from '../use-association.ts';
import { findPastedWords, spellsArgument } from './macro-words.ts';
import { meaningsOf } from './meanings.ts';
import type { Reference, ReferenceRole, UnresolvedKeyword } from './reference.ts';
import { walkFile } from './walk-expanded.ts';

type Word = Reference['node'];

/** The commonest statements. Others may hold an operator, or a macro as a type or an attribute. */
const HOLDS_ONLY_NAMES: ReadonlySet<ir.Kind> = new Set(['assignment', 'call', 'do-heading', 'if-heading', 'else']);

export class FileIndex {
  /** In source order. */
  readonly references: Reference[] = [];
  readonly bySymbol = new Map<FortranSymbol, Reference[]>();
  /** For each scope, by key: the references whose search passes through it or ends in it. */
  readonly reaching = new Map<Scope, Map<string, Reference[]>>();
  /** For each scope, what stands in or under it and may use any name. */
  readonly hiddenUses = new Map<Scope, Cause[]>();
  /** By key, the keywords in calls of which we can't tell what they run. */
  readonly unresolvedKeywords = new Map<string, UnresolvedKeyword[]>();
  /** The scopes that have a USE without ONLY. */
  readonly wholesaleImporters = new Set<Scope>();

  readonly #macros: Macros;
  readonly #isPart: boolean;
  readonly #texts = new Set<ir.Node>();

  readonly #keys: ReadonlySet<string> | undefined;
  /** By spelling, whether a name is among the keys. */
  readonly #wanted = new Map<string, boolean>();

  /** With `keys`, only `hiddenUses`, and `reaching` for those keys, are complete. */
  constructor(fileScope: Scope, keys?: ReadonlySet<string>) {
    const { analysis, file } = fileScope;
    this.#keys = keys;
    this.#macros = visibleMacros(fileScope);
    this.#isPart = hasIncluder(analysis, file);
    walkFile(analysis, file, (node, scope, parent) => this.#visit(node, scope, parent));
  }

  #visit(node: ir.Node, scope: Scope, parent: ir.Node): boolean {
    if (this.#keys && this.#visitForKeys(node, scope, this.#keys)) return false;
    switch (node.kind) {
      case 'name':
        this.#visitName(node, scope, parent);
        break;
      case 'generic-spec':
        if (parent.kind !== 'end' && scope.node.kind !== 'type-definition') this.#addWord(node, parent, 'use', scope);
        break;
      case 'end':
        if (isProcedure(parent) && node.name?.kind === 'identifier') this.#addProcedure(node.name, node, scope);
        break;
      case 'use':
        if (!node.only) this.wholesaleImporters.add(scope);
        break;
      case 'use-item':
        this.#visitImport(node, scope);
        return false;
      case 'call':
      case 'apply':
        this.#visitCall(node, scope);
        break;
      case 'binding':
      case 'declaration':
        if (scope.node.kind === 'type-definition') this.#visitPass(node, scope);
        break;
      case 'directive':
        this.#visitDirective(node, scope);
        break;
      case 'unparsed':
        this.#markAsText(node);
        break;
      case 'attribute':
        if (node.macro) this.#addMacro(node, parent, [], scope);
        break;
      case 'type-spec':
        if (node.base === 'macro' && node.of?.kind === 'identifier') this.#addMacro(node.of, node, [], scope);
        break;
      case 'macro':
        this.#addMacro(node.name, node, node.args ?? [], scope);
        if (!this.#macros.has(node.name.name)) this.#addHiddenUse(node, scope);
        break;
      case 'include':
      case 'preprocessor-line':
        this.#addHiddenUse(node, scope);
        break;
    }
    return true;
  }

  /** Takes a statement whole, where only its names can be among the keys. */
  #visitForKeys(node: ir.Node, scope: Scope, keys: ReadonlySet<string>): boolean {
    const contents = HOLDS_ONLY_NAMES.has(node.kind) ? macroFreeContentsOf(node, this.#macros) : undefined;
    if (!contents) return false;
    const isWanted = ({ name }: ir.Name): boolean =>
      this.#wanted.get(name) ?? obtain(this.#wanted, name, () => keys.has(name.toLowerCase()));
    if (!contents.names.some(isWanted)) return true;
    walk(node, (part, parent = node) => {
      if (part.kind === 'name' && isWanted(part)) this.#visitName(part, scope, parent);
    });
    return true;
  }

  #visitName(node: ir.Name, scope: Scope, parent: ir.Node): void {
    if (this.#macros.has(node.name) && resolve(node, scope).category === 'macro') {
      this.#add({ node, parent, role: 'use', symbol: resolve(node, scope), key: keyOf(node), scope });
      this.#addMacro(node, parent, parent.kind === 'apply' && parent.target === node ? parent.args : [], scope);
      // A macro that only some builds define leaves the word a name in the others.
      if (resolveKey(keyOf(node), scope, node.name).declarations.length > 0) this.#addWord(node, parent, 'text', scope);
      return;
    }
    if (parent.kind === 'procedure-heading' && parent.opens === 'procedure')
      return this.#addProcedure(node, parent, scope);
    this.#addWord(node, parent, this.#texts.has(node) ? 'text' : 'use', scope);
    if ((parent.kind !== 'procedure-heading' && parent.kind !== 'entry') || parent.name !== node) return;
    // Inside a function without RESULT, its name is the result variable.
    if (resolve(node, scope).isResult) this.#addProcedure(node, parent, scope);
  }

  #addProcedure(node: ir.Name | ir.Identifier, parent: ir.Node, scope: Scope): void {
    const symbol = scope.outer && declaredSymbols(scope.outer).get(keyOf(node));
    if (symbol) this.#add(describe(node, parent, 'use', symbol, keyOf(node), scope));
  }

  #visitImport(item: ir.UseItem, scope: Scope): void {
    const { local, remote } = item;
    for (const { symbol, item: source } of findImports(symbolKey(local), scope).found) {
      if (source !== item) continue;
      for (const node of remote ? [local, remote] : [local]) {
        this.#add({ node, parent: item, role: 'import', symbol, key: symbolKey(node), scope });
      }
    }
  }

  #visitCall(node: ir.Call | ir.Apply, scope: Scope): void {
    if (!node.args.some(({ kind }) => kind === 'keyword-argument')) return;
    const invocation = resolveCall(node, scope);
    const { callees, cause, intrinsic, constructs } = invocation;
    for (const parent of node.args) {
      if (parent.kind !== 'keyword-argument') continue;
      const key = keyOf(parent.keyword);
      const dummies = callees.flatMap(({ procedure }) => procedure?.dummies.find((dummy) => dummy?.key === key) ?? []);
      for (const symbol of dummies) this.#add({ node: parent.keyword, parent, role: 'keyword', symbol, key, scope });
      const isBuiltIn = intrinsic !== undefined || constructs !== undefined;
      const isSettled = dummies.length > 0 ? !isBuiltIn && !cause : isBuiltIn;
      if (!isSettled) append(this.unresolvedKeywords, key, { keyword: parent.keyword, invocation });
    }
  }

  #visitPass({ attributes, entities }: ir.Binding | ir.Declaration, scope: Scope): void {
    const parent = attributes.find(({ name }) => name === 'pass');
    const node = parent?.args?.[0];
    if (!parent || node?.kind !== 'identifier' || scope.node.kind !== 'type-definition' || !scope.outer) return;
    const type = resolve(scope.node.head.name, scope.outer);
    const key = keyOf(node);
    for (const { name } of entities) {
      const member = findMember(type, keyOf(name));
      const symbol = member && interfaceOf(member)?.dummies.find((dummy) => dummy?.key === key);
      if (symbol) this.#add({ node, parent, role: 'keyword', symbol, key, scope });
    }
  }

  /** In `!$mnh_expand_array(ji=1:n)`, what reads as a keyword is a loop's index. */
  #visitDirective({ sentinel, clauses }: ir.Directive, scope: Scope): void {
    if (!sentinel.startsWith('$mnh')) return;
    for (const argument of clauses.flatMap(({ args }) => args ?? [])) {
      if (argument.kind === 'keyword-argument') this.#addWord(argument.keyword, argument, 'use', scope);
    }
  }

  #addMacro(node: Word, parent: ir.Node, args: readonly ir.Expression[], scope: Scope): void {
    if (!this.#macros.has(node.name)) return;
    const words = [...mentionsOfMacro(node.name, this.#macros), ...findPastedWords(node.name, args, this.#macros)];
    for (const word of words) this.#addWord(node, parent, 'macro-body', scope, word);
    args.forEach((argument, index) => {
      if (spellsArgument(node.name, index, this.#macros)) this.#markAsText(argument);
      if (argument.kind === 'keyword-argument') this.#addWord(argument.keyword, argument, 'text', scope);
    });
  }

  #markAsText(root: ir.Node): void {
    walk(root, (node) => this.#texts.add(node));
  }

  #addWord(node: Word, parent: ir.Node, role: ReferenceRole, scope: Scope, word?: string): void {
    const spelling = word ?? (node.kind === 'generic-spec' ? symbolKey(node) : node.name);
    const key = spelling.toLowerCase();
    if (this.#keys?.has(key) === false) return;
    const { symbols, searched } = meaningsOf(spelling, scope);
    let first: Reference | undefined;
    for (const symbol of symbols) {
      // The file that includes this one knows what the name is.
      if (this.#isPart && symbol.category === 'unknown' && symbol.cause?.kind === 'fragment') continue;
      const reference = describe(node, parent, role, symbol, key, scope);
      first ??= reference;
      this.#add(reference);
    }
    if (!first) return;
    for (const reached of searched) append(obtain(this.reaching, reached, createLists), key, first);
  }

  #add(reference: Reference): void {
    this.references.push(reference);
    append(this.bySymbol, reference.symbol, reference);
  }

  #addHiddenUse(node: ir.Node, scope: Scope): void {
    const cause = whyUnreadable(scope.analysis, node);
    if (!cause) return;
    for (let host: Scope | undefined = scope; host; host = hostOf(host, '')) append(this.hiddenUses, host, cause);
  }
}

const isProcedure = (node: ir.Node): boolean => node.kind === 'unit' && node.head?.kind === 'procedure-heading';

const createLists = (): Map<string, Reference[]> => new Map();

const declarersByName = memoise(
  ({ declarations }: FortranSymbol): ReadonlyMap<ir.Node, Declarer> =>
    new Map(declarations.toReversed().map((declarer) => [declarer.name, declarer])),
);

function describe(
  node: Word,
  parent: ir.Node,
  role: ReferenceRole,
  symbol: FortranSymbol,
  key: string,
  scope: Scope,
): Reference {
  const declarer = role === 'use' ? declarersByName(symbol).get(node) : undefined;
  return { node, parent, role: declarer ? 'declaration' : role, symbol, key, scope, declarer };
}

export const indexOfFile = memoise((fileScope: Scope): FileIndex => new FileIndex(fileScope));

/** The names and operators that a file's own USE statements list. */
export const importedKeysIn = memoise(
  (file: ir.SourceFile): ReadonlySet<string> =>
    new Set(usesIn(file).flatMap(({ items }) => items.map(({ local }) => symbolKey(local)))),
);

/** Whether an import is needed is asked far more often than anything else, and takes only a part of the index. */
export const indexOfImports = memoise(
  (fileScope: Scope): Pick<FileIndex, 'reaching' | 'hiddenUses'> =>
    new FileIndex(fileScope, importedKeysIn(fileScope.file)),
);
