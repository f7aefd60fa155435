// The one place that talks to tree-sitter.
import { Language, Parser, type TreeCursor } from 'web-tree-sitter';
import built from '../../wasm/fortran.json';
import { cutReferences, graft, type Stock } from './grafts.ts';
import { findSkeleton, fleshOut, type Skeleton } from './skeleton.ts';

/** A plain copy of a tree-sitter node. Offsets count from the start of its statement. */
export interface SyntaxNode {
  readonly type: string;
  readonly start: number;
  readonly end: number;
  readonly children: readonly SyntaxNode[];
}

export interface SyntaxFailure {
  readonly at: number;
  /** The grammar's names for the tokens that could stand there. */
  readonly expected: readonly string[];
}

export interface Grammar {
  /** Parses many statements in one crossing into WebAssembly, so that `parse` finds them done. */
  prepare(statements: Iterable<string>): void;
  parse(statement: string): SyntaxNode | undefined;
  /** Slow: for statements that `parse` refused. */
  explain(statement: string): SyntaxFailure;
}

export interface WasmSources {
  /** The URL of web-tree-sitter.wasm. Node finds it alone. */
  readonly runtime?: string;
  readonly grammar: string | Uint8Array;
}

const BATCH_SIZE = 256;
const CACHED_CHARACTERS = 4_000_000;
const NO_CHILDREN: readonly SyntaxNode[] = [];

let runtimeReady: Promise<void> | undefined;

export async function loadGrammar({ runtime, grammar }: WasmSources): Promise<Grammar> {
  // Starting the runtime again would pull the memory from under the parsers that exist.
  await (runtimeReady ??= Parser.init(runtime ? { locateFile: () => runtime } : undefined));
  return new TreeSitterGrammar(await Language.load(grammar));
}

class TreeSitterGrammar implements Grammar {
  readonly #language: Language;
  readonly #parser = new Parser();
  /** Of skeletons, and of the statements that have none. */
  readonly #trees = new Map<string, SyntaxNode | null>();
  /** Of the statements since the last `prepare`. They are quickly made again, and every key typed gives a new one. */
  readonly #skeletons = new Map<string, Skeleton>();
  #cachedCharacters = 0;

  constructor(language: Language) {
    this.#language = language;
    this.#parser.setLanguage(language);
  }

  prepare(statements: Iterable<string>): void {
    if (this.#cachedCharacters > CACHED_CHARACTERS) {
      this.#trees.clear();
      this.#cachedCharacters = 0;
    }
    this.#skeletons.clear();
    this.#parseAll(statements);
  }

  parse(statement: string): SyntaxNode | undefined {
    if (!this.#trees.has(this.#skeletons.get(statement)?.text ?? statement)) this.#parseAll([statement]);
    const skeleton = this.#skeletons.get(statement);
    const tree = this.#trees.get(skeleton?.text ?? statement) ?? undefined;
    // Made only now, the tree is gone before the garbage collector would have to move it.
    return tree && skeleton ? fleshOut(tree, skeleton) : tree;
  }

  /** A tree with errors no longer tells the state in which the parser first stuck, but its log does. */
  explain(statement: string): SyntaxFailure {
    let step = { state: 1, at: 0 };
    let failed = false;
    this.#parser.setLogger((message) => {
      failed ||= message.startsWith('detect_error');
      const [, state, row, column] = /^process .*state:(\d+), row:(\d+), col:(\d+)/.exec(message) ?? [];
      // The runtime counts columns in bytes of UTF-16.
      if (!failed && row === '0') step = { state: Number(state), at: Number(column) / 2 };
    });
    this.#parser.reset();
    this.#parser.parse(`${statement}\n`, null, { progressCallback: () => failed })?.delete();
    this.#parser.setLogger(false);
    const at = step.at + statement.slice(step.at).search(/[^ ]|$/);
    return { at, expected: this.#tokensAfter(step.state) };
  }

  #tokensAfter(state: number): string[] {
    const lookahead = this.#language.lookaheadIterator(state);
    if (!lookahead) return [];
    const tokens = Array.from(lookahead, () => built.tokens[lookahead.currentTypeId ?? 0] ?? '');
    lookahead.delete();
    return tokens;
  }

  #parseAll(statements: Iterable<string>): void {
    const texts = new Set<string>();
    const stocks = new Map<string, Stock>();
    for (const statement of statements) {
      const skeleton = this.#skeletons.get(statement) ?? findSkeleton(statement);
      if (skeleton) this.#skeletons.set(statement, skeleton);
      const text = skeleton?.text ?? statement;
      if (this.#trees.has(text) || stocks.has(text)) continue;
      const stock = skeleton && cutReferences(text);
      texts.add(stock?.text ?? text);
      if (!stock) continue;
      stocks.set(text, stock);
      for (const scion of stock.scions.values()) texts.add(scion);
    }
    this.#parseFresh([...texts]);
    for (const [text, stock] of stocks) {
      const tree = graft(stock, (part) => this.#trees.get(part));
      if (tree) this.#remember(text, tree);
    }
    // What is refused in parts gets its verdict as a whole.
    this.#parseFresh([...stocks.keys()]);
  }

  #parseFresh(texts: readonly string[]): void {
    const fresh = texts.filter((text) => !this.#trees.has(text));
    for (let from = 0; from < fresh.length; from += BATCH_SIZE) this.#parseBatch(fresh.slice(from, from + BATCH_SIZE));
  }

  /** Recovery from an error is slow and can swallow neighbours, so a faulty batch is halved instead. */
  #parseBatch(statements: readonly string[]): void {
    const progressCallback = ({ hasError }: { hasError: boolean }): boolean => hasError;
    // The last parse may have been cut short, by an error or by a plugin's time limit, and would be resumed.
    this.#parser.reset();
    const tree = this.#parser.parse(`${statements.join('\n')}\n`, null, { progressCallback });
    const sound = tree !== null && !tree.rootNode.hasError;
    if (sound) this.#copyStatements(tree.walk(), statements);
    tree?.delete();
    if (sound) return;
    const half = statements.length >> 1;
    if (half === 0) {
      this.#remember(statements[0] ?? '', null);
    } else {
      this.#parseBatch(statements.slice(0, half));
      this.#parseBatch(statements.slice(half));
    }
  }

  #copyStatements(cursor: TreeCursor, statements: readonly string[]): void {
    let base = 0;
    cursor.gotoFirstChild();
    for (const statement of statements) {
      this.#remember(statement, this.#copyNode(cursor, base));
      base += statement.length + 1;
      cursor.gotoNextSibling();
    }
    cursor.delete();
  }

  #copyNode(cursor: TreeCursor, base: number): SyntaxNode {
    const id = cursor.nodeTypeId;
    const type = this.#language.types[id] ?? '';
    const start = cursor.startIndex - base;
    const end = cursor.endIndex - base;
    if (id < built.tokens.length || !cursor.gotoFirstChild()) return { type, start, end, children: NO_CHILDREN };
    const children: SyntaxNode[] = [];
    do children.push(this.#copyNode(cursor, base));
    while (cursor.gotoNextSibling());
    cursor.gotoParent();
    // A list that grew by pushing has room to spare, which a copy drops.
    return { type, start, end, children: children.slice() };
  }

  #remember(statement: string, tree: SyntaxNode | null): void {
    this.#trees.set(statement, tree);
    this.#cachedCharacters += statement.length;
  }
}
