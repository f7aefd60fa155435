// Executable statements that open no construct.
import type { Expression, Identifier, Label, Name } from './expressions.ts';
import type { ConcurrentControl, TypeSpec } from './parts.ts';
import type { StatementBase } from './statement-base.ts';
import type { Macro } from './trivia.ts';

export interface Assignment extends StatementBase {
  readonly kind: 'assignment';
  readonly target: Expression;
  readonly value: Expression;
}

export interface PointerAssignment extends StatementBase {
  readonly kind: 'pointer-assignment';
  readonly target: Expression;
  readonly value: Expression;
}

export interface Call extends StatementBase {
  readonly kind: 'call';
  /** A name, or a component for a binding or procedure pointer. */
  readonly callee: Expression;
  /** CUDA's `<<<grid, block>>>`. */
  readonly launch?: readonly Expression[];
  readonly args: readonly Expression[];
  /** `call f()` rather than `call f`. */
  readonly emptyBrackets?: boolean;
}

export interface InputOutput extends StatementBase {
  readonly kind: 'io';
  readonly verb:
    'print' | 'read' | 'write' | 'open' | 'close' | 'inquire' | 'rewind' | 'backspace' | 'end file' | 'flush' | 'wait';
  /** The list in brackets. */
  readonly controls?: readonly Expression[];
  /** Where there are no brackets: the format of PRINT and READ, or the unit of the others. */
  readonly operand?: Expression;
  readonly items: readonly Expression[];
}

export interface Allocation extends StatementBase {
  readonly kind: 'allocation';
  readonly verb: 'allocate' | 'deallocate' | 'nullify';
  readonly type?: TypeSpec;
  /** The objects, then options such as `stat=`. */
  readonly args: readonly Expression[];
}

/** SYNC, LOCK, EVENT, FORM TEAM and the other statements on images. */
export interface ImageControl extends StatementBase {
  readonly kind: 'image-control';
  readonly verb: string;
  readonly args?: readonly Expression[];
}

export interface Stop extends StatementBase {
  readonly kind: 'stop';
  readonly verb: 'stop' | 'error stop' | 'pause';
  readonly code?: Expression;
  readonly quiet?: Expression;
}

export interface Return extends StatementBase {
  readonly kind: 'return';
  readonly alternate?: Expression;
}

export interface Continue extends StatementBase {
  readonly kind: 'continue';
}

export interface Cycle extends StatementBase {
  readonly kind: 'cycle';
  readonly target?: Identifier;
}

export interface Exit extends StatementBase {
  readonly kind: 'exit';
  readonly target?: Identifier;
}

export interface GoTo extends StatementBase {
  readonly kind: 'goto';
  readonly target: Label;
}

export interface ComputedGoTo extends StatementBase {
  readonly kind: 'computed-goto';
  readonly targets: readonly Label[];
  readonly selector: Expression;
}

export interface AssignedGoTo extends StatementBase {
  readonly kind: 'assigned-goto';
  readonly variable: Name;
  readonly targets: readonly Label[];
}

export interface AssignLabel extends StatementBase {
  readonly kind: 'assign-label';
  readonly target: Label;
  readonly variable: Name;
}

export interface ArithmeticIf extends StatementBase {
  readonly kind: 'arithmetic-if';
  readonly value: Expression;
  /** For a value below, at and above zero. */
  readonly targets: readonly Label[];
}

/** The one-line IF. Its action has no line, label or comment of its own. */
export interface IfStatement extends StatementBase {
  readonly kind: 'if-statement';
  readonly condition: Expression;
  readonly action: ActionStatement | Macro;
}

export interface WhereStatement extends StatementBase {
  readonly kind: 'where-statement';
  readonly mask: Expression;
  readonly action: Assignment;
}

export interface ForallStatement extends StatementBase {
  readonly kind: 'forall-statement';
  readonly control: ConcurrentControl;
  readonly action: Assignment | PointerAssignment;
}

export type ActionStatement =
  | Assignment
  | PointerAssignment
  | Call
  | InputOutput
  | Allocation
  | ImageControl
  | Stop
  | Return
  | Continue
  | Cycle
  | Exit
  | GoTo
  | ComputedGoTo
  | AssignedGoTo
  | AssignLabel
  | ArithmeticIf
  | IfStatement
  | WhereStatement
  | ForallStatement;
