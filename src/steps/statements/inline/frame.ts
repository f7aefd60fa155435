// What stands around one copy of a body: the variables that it needs, and the statements that set them up.
import { scopeInside, type Scope } from '../../../analysis/scope.ts';
import * as build from '../../../ir/build.ts';
import { keyOf } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { findAll } from '../../../ir/walk.ts';
import { refuse } from '../../support/refusal.ts';
import { joinDeclarations } from '../../support/restate.ts';

/** `entry` is where arguments are evaluated. `body` lies within it, so its bounds may depend on their values. */
export type Level = 'entry' | 'body';

interface Layer {
  readonly declarations: ir.Item[];
  readonly statements: ir.Item[];
}

export class Frame {
  readonly entry: Layer = { declarations: [], statements: [] };
  readonly body: Layer = { declarations: [], statements: [] };
  /** Hands the values of copied arguments back. */
  readonly finish: ir.Item[] = [];
  /** The new variables, by key, and where each is declared. */
  readonly levels = new Map<string, Level | 'unit'>();
  readonly #outer: Scope;
  readonly #declared: ir.Item[] = [];
  #scope: Scope | undefined;

  constructor(outer: Scope) {
    this.#outer = outer;
  }

  /** The scope of the call, with the new names in it. */
  get scope(): Scope {
    if (this.#declared.length === 0) return this.#outer;
    return (this.#scope ??= scopeInside(build.block([...this.#declared], []), this.#outer));
  }

  get isEmpty(): boolean {
    const { entry, body } = this;
    return [entry, body].every(({ declarations, statements }) => declarations.length + statements.length === 0);
  }

  /** Makes a declaration known to `scope`, wherever it goes. */
  note(declaration: ir.Item): void {
    this.#declared.push(declaration);
    this.#scope = undefined;
  }

  /** Whether the nodes mention a name that is declared at one of these levels. */
  mentions(nodes: ir.Node | readonly ir.Node[], ...levels: readonly (Level | 'unit')[]): boolean {
    return findAll(nodes, 'name').some((name) => levels.some((level) => this.levels.get(keyOf(name)) === level));
  }

  /** The items within as few BLOCKs as their variables need. */
  assemble(items: readonly ir.Item[]): ir.Item[] {
    const { entry, body } = this;
    if (this.mentions([...entry.declarations, ...entry.statements], 'body')) {
      refuse('An argument is declared in terms of another that needs a variable of its own.');
    }
    const inner = [...body.statements, ...items];
    const isFlat = entry.declarations.length > 0 && !this.mentions(body.declarations, 'entry', 'unit');
    if (isFlat) return enclose([...entry.declarations, ...body.declarations], [...entry.statements, ...inner]);
    return enclose(entry.declarations, [...entry.statements, ...enclose(body.declarations, inner)]);
  }
}

function enclose(declarations: readonly ir.Item[], items: readonly ir.Item[]): ir.Item[] {
  if (declarations.length === 0) return [...items];
  const specification = joinDeclarations(declarations);
  const [only, extra] = items;
  // The BLOCK that RETURN leaves can hold the declarations too.
  const isBare = only?.kind === 'block' && !extra && !only.head.origin && only.specification.length === 0;
  return [isBare ? { ...only, specification } : build.block(specification, items)];
}
