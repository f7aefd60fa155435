import type * as ir from '../../ir/nodes.ts';
import type { Invocation } from '../calls.ts';
import type { Scope } from '../scope.ts';
import type { Declarer, FortranSymbol } from '../symbol.ts';

export type ReferenceRole =
  /** In a statement that declares it or says something about it: `declarer` tells what. */
  | 'declaration'
  /** In an expression, a directive, a macro's arguments or any other statement. */
  | 'use'
  /** On either side of an item of a USE statement. */
  | 'import'
  /** A dummy argument, as the keyword in a call or in PASS. */
  | 'keyword'
  /** In the body of a macro. The node is the place where the macro is used. */
  | 'macro-body'
  /** A word that may be the name: in a statement that could not be read, or one that a macro quotes or pastes. */
  | 'text';

/** One meaning of one word. A word has several where builds, generics or the includers of a file differ. */
export interface Reference {
  readonly node: ir.Name | ir.Identifier | ir.GenericSpec | ir.Attribute;
  readonly parent: ir.Node;
  readonly role: ReferenceRole;
  readonly symbol: FortranSymbol;
  /** The name that it goes by here, in lower case. It is not the symbol's where a USE renames it. */
  readonly key: string;
  /** For a word of an included file, the scope at the include line. */
  readonly scope: Scope;
  readonly declarer?: Declarer;
}

/** A keyword in a call of which we can't tell for sure what it runs. */
export interface UnresolvedKeyword {
  readonly keyword: ir.Identifier;
  readonly invocation: Invocation;
}

/** Whether it is what a CALL calls, or has brackets of its own. */
export const isInvoked = ({ node, parent }: Reference): boolean =>
  (parent.kind === 'apply' && parent.target === node) || (parent.kind === 'call' && parent.callee === node);
