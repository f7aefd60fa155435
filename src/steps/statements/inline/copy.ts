// The state of one copy of a body while it is made.
import type { Effects } from '../../../analysis/access.ts';
import type { Scope } from '../../../analysis/scope.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import type { Type } from '../../../analysis/types.ts';
import * as build from '../../../ir/build.ts';
import type * as ir from '../../../ir/nodes.ts';
import { inCase } from '../../../print/habits.ts';
import type { StepContext } from '../../step.ts';
import { callIntrinsic } from '../../support/array-bounds.ts';
import { refuse } from '../../support/refusal.ts';
import type { Additions } from './additions.ts';
import type { Frame } from './frame.ts';
import type { Preparation } from './retries.ts';
import type { Routine } from './routine.ts';

/** What stands for a dummy argument. */
export interface Argument {
  /** `own` is a new variable that is declared just as the dummy is, so that every use can stay as it is. */
  readonly form: 'value' | 'variable' | 'own';
  /** It has the same value, or is the same variable, all through the body. */
  readonly expression: ir.Expression;
  readonly type?: Type;
  /** Where only the running program knows whether it is present. */
  readonly presence?: ir.Expression;
  /** It is an allocatable that was given the value of an expression. */
  readonly countsFromOne?: boolean;
}

export interface Copy {
  readonly context: StepContext;
  /** The call. */
  readonly place: ir.Node;
  readonly routine: Routine;
  /** Where the copy will stand. */
  readonly scope: Scope;
  /** Of the call, as the caller sees them. */
  readonly effects: Effects;
  /** Whether a new variable of the unit would be shared by threads, turns of a loop or recursive calls. */
  readonly needsBlock: boolean;
  readonly additions: Additions;
  readonly frame: Frame;
  /** As the call gives them. An absent argument has no entry. */
  readonly actuals: ReadonlyMap<FortranSymbol, ir.Expression>;
  /** The dummy arguments that need a variable of their own, and the use that showed it. */
  readonly forced: ReadonlyMap<FortranSymbol, ir.Node>;
  /** `never` where no statement can go before the call, and `always` where the copy stands in a new loop. */
  readonly keepsCostly: 'never' | 'if-repeated' | 'always';
  /** What the callee's other symbols are called in the caller. */
  readonly names: Map<FortranSymbol, string>;
  /** The keys that what stands for an argument may mention, and that no construct in the body may therefore hide. */
  readonly callerWords: ReadonlySet<string>;
  /** What must be done first, if the copy can be made at all. */
  readonly preparations: Preparation[];
  /** Undefined for an absent one. */
  argumentOf(dummy: FortranSymbol): Argument | undefined;
  /** A node of the callee, in the caller's terms. */
  translate<T extends ir.Node>(node: T, scope: Scope): T;
  translateItems(items: readonly ir.Item[], scope: Scope): ir.Item[];
  /** An empty copy of the same routine, for declarations that go to another unit. */
  restartIn(scope: Scope): Copy;
}

export function callInCaller({ context, scope }: Copy, name: string, ...args: readonly ir.Expression[]): ir.Expression {
  const call = callIntrinsic(name, args, { context, scope });
  return (
    call ?? refuse(`The copy needs the intrinsic \`${name}\`, and here that name means something else. Rename it.`)
  );
}

/** A new word in the letter case of the caller's names. */
export const spellName = ({ context, scope }: Copy, word: string): string =>
  inCase(word, context.habitsAt(scope.file).nameCase);

/** The statement, run only where the argument is present. */
export function ifPresent(presence: ir.Expression | undefined, statement: ir.ActionStatement): ir.Item {
  if (!presence) return statement;
  return statement.kind === 'if-statement'
    ? build.ifConstruct(presence, [statement])
    : build.ifStatement(presence, statement);
}
