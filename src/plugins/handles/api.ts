// The public interface of handles. The manual's tables and the editor's completions are read from this file, so each
// member stands on one line, under a comment of one line.

/** Fortran text in free form, a node, or a list of both. */
export type Code = string | number | NodeHandle | readonly (string | NodeHandle)[];

/** The handle that `find` and `closest` give for a kind, or for a group of kinds. */
export interface HandlesByKind {
  workspace: WorkspaceHandle;
  file: FileHandle;
  unit: UnitHandle;
  routine: UnitHandle;
  subroutine: UnitHandle;
  function: UnitHandle;
  module: UnitHandle;
  program: UnitHandle;
  assignment: AssignmentHandle;
  'pointer-assignment': AssignmentHandle;
  call: CallHandle;
  do: LoopHandle;
  loop: LoopHandle;
  if: ConstructHandle;
  'if-statement': ConstructHandle;
  branch: ConstructHandle;
  associate: ConstructHandle;
  block: ConstructHandle;
  declaration: DeclarationHandle;
  use: DeclarationHandle;
  'type-definition': DeclarationHandle;
  directive: PragmaHandle;
  pragma: PragmaHandle;
  expression: ExpressionHandle;
  name: ExpressionHandle;
  literal: ExpressionHandle;
  apply: ExpressionHandle;
  component: ExpressionHandle;
  operation: ExpressionHandle;
  unary: ExpressionHandle;
  'type-spec': ExpressionHandle;
}

export type HandleOf<Kind> = Kind extends keyof HandlesByKind ? HandlesByKind[Kind] : NodeHandle;

/** Any node. The handles below have these members too, but for symbols. */
export interface NodeHandle {
  /** Unique in its workspace. A clone has another. */
  readonly id: number;
  /** Such as `call`, `do`, `name` or `subroutine`. */
  readonly kind: string;
  /** Of a unit, type, variable or construct, the procedure called, the module used, a verb such as `print`. Else empty. */
  readonly name: string;
  /** Its code in free form, without its own label. A statement is one line, without its comment. */
  readonly text: string;
  /** Where it stands in the user's file. New code has the line of what it replaced. */
  readonly line: number;
  /** The label of a statement, or of a construct's first line. */
  readonly label: number | undefined;
  /** What holds it. */
  readonly parent: NodeHandle | undefined;
  /** From its parent outwards, up to the workspace. */
  readonly ancestors: NodeHandle[];
  /** What it holds, in source order. */
  readonly children: NodeHandle[];
  /** The program unit or procedure that it is or stands in. */
  readonly unit: UnitHandle | undefined;
  /** The file that it is or stands in. */
  readonly file: FileHandle | undefined;
  /** The variables that running it may read, also through the procedures that it calls. */
  readonly reads: SymbolHandle[];
  /** The variables that running it may change, also through the procedures that it calls. */
  readonly writes: SymbolHandle[];
  /** Why it may read or change more than those, such as a missing procedure. Empty where they are complete. */
  readonly unknowns: string[];
  /** The directives that stand right above it. */
  readonly pragmas: PragmaHandle[];
  /** Its kind, first line and place, in one line. */
  describe(): string;
  /** The nodes of some kinds within it, in source order. In a unit, not those of the procedures that it holds. */
  find<Kind extends string>(kind: Kind | readonly Kind[]): HandleOf<Kind>[];
  /** The nearest ancestor of some kinds. */
  closest<Kind extends string>(kind: Kind | readonly Kind[]): HandleOf<Kind> | undefined;
  /** What a name means here, if it is declared, imported or used. */
  lookUp(name: string): SymbolHandle | undefined;
  /** A copy that stands nowhere yet. It can be edited, and given as code. */
  clone(): this;
  /** Puts code in its place, which inherits its label, comment and indentation. Returns the new nodes. */
  replace(code: Code): NodeHandle[];
  /** Takes it out. Given as code afterwards, it moves there. */
  remove(): void;
  /** Puts code before it. A jump to its label runs the new code too. Returns the new nodes. */
  insertBefore(code: Code): NodeHandle[];
  /** Puts code after it. Returns the new nodes. */
  insertAfter(code: Code): NodeHandle[];
  /** Replaces expressions within it, all at once and also inside each other. Returns how many. */
  substitute(replacements: Readonly<Record<string, Code>> | ReadonlyMap<Code, Code>): number;
}

/** What holds definitions: the workspace, a file or a unit. */
export interface ContainerHandle extends NodeHandle {
  /** Its modules and submodules. */
  readonly modules: UnitHandle[];
  /** Its subroutines and functions at any depth, without interface bodies. */
  readonly routines: UnitHandle[];
  /** Its type definitions at any depth. */
  readonly types: DeclarationHandle[];
  /** Its units, procedures, types and named interfaces at any depth. */
  readonly definitions: NodeHandle[];
  /** The outermost definition of a name, in any letter case. */
  get<Found extends NodeHandle = UnitHandle>(name: string): Found | undefined;
}

/** All the files. */
export interface WorkspaceHandle extends ContainerHandle {
  /** In the order given, then the new ones. */
  readonly files: FileHandle[];
  /** Adds a file in free form. */
  addFile(name: string, text: string): FileHandle;
  /** Runs a built-in step. */
  runStep(id: string, options?: Readonly<Record<string, unknown>>): StepResult;
}

/** A source file. */
export interface FileHandle extends ContainerHandle {
  /** Its text with the edits so far: `conservative` keeps all untouched bytes, `regenerate` prints afresh. */
  print(style?: 'conservative' | 'regenerate'): string;
  /** Adds units at its end. Returns the new nodes. */
  append(code: Code): NodeHandle[];
}

/** A subroutine, function, module, main program or other unit. */
export interface UnitHandle extends ContainerHandle {
  /** Its dummy arguments, in order. */
  readonly arguments: SymbolHandle[];
  /** Its own variables and named constants, with its arguments and those that are typed implicitly. */
  readonly variables: SymbolHandle[];
  /** Those of its variables that are arrays, and no argument, result or constant, nor in COMMON. */
  readonly localArrays: SymbolHandle[];
  /** Its USE statements. */
  readonly imports: DeclarationHandle[];
  /** The comments right under its heading or, failing those, right above it, without their `!`. */
  readonly docstring: string;
  /** The items of its specification part. */
  readonly specification: NodeHandle[];
  /** The items of its executable part. */
  readonly body: NodeHandle[];
  /** The procedures after its CONTAINS. */
  readonly members: UnitHandle[];
  /** The words before SUBROUTINE or FUNCTION in lower case, such as `pure` or `real(8)`. */
  readonly prefix: string[];
  /** The name that BIND(C) gives it. */
  readonly bindName: string | undefined;
  /** A function's result variable. */
  readonly result: SymbolHandle | undefined;
  /** A procedure's interface block, as text. */
  readonly interface: string;
  /** The loops under `!$loki driver-loop`; with none, the outermost loops that call a procedure of the workspace. */
  readonly driverLoops: LoopHandle[];
  /** A copy that stands nowhere yet, under a new name if one is given. */
  clone(name?: string): this;
  /** Puts statements at the start of its executable part. Returns the new nodes. */
  prepend(code: Code): NodeHandle[];
  /** Puts statements at the end of its executable part, or procedures after its CONTAINS. Returns the new nodes. */
  append(code: Code): NodeHandle[];
  /** Adds declarations after those that it has. Returns the new nodes. */
  declare(code: Code): NodeHandle[];
  /** Imports names from a module, unless it does already. */
  addImport(module: string, names: string | readonly string[]): void;
  /** Adds a name to a procedure's dummy arguments. It does not declare it. */
  addArgument(name: string): void;
  /** A name like the one given that nothing here uses, and that was not given out before. */
  freshName(name: string): string;
  /** Its local integer scalar of that name. Failing that, it declares one under a fresh name. */
  integerVariable(name: string): SymbolHandle;
  /** Runs a built-in step on the units of its name, and on what they contain. */
  runStep(id: string, options?: Readonly<Record<string, unknown>>): StepResult;
}

/** An assignment, or a pointer assignment. */
export interface AssignmentHandle extends NodeHandle {
  /** The left side. */
  readonly target: ExpressionHandle;
  /** The right side. */
  readonly value: ExpressionHandle;
}

/** A CALL statement. */
export interface CallHandle extends NodeHandle {
  /** What follows the word CALL, without the arguments. */
  readonly target: ExpressionHandle;
  /** The actual arguments, as written. */
  readonly arguments: ExpressionHandle[];
  /** The procedure that it runs, in any file. Without a definition, its interface body. Else undefined. */
  readonly callee: UnitHandle | undefined;
  /** Adds an argument after the others. */
  addArgument(code: Code): void;
}

/** A construct or one of its branches, or a one-line IF. */
export interface ConstructHandle extends NodeHandle {
  /** The condition or mask of an IF, a WHERE, a branch or a DO WHILE. */
  readonly condition: ExpressionHandle | undefined;
  /** Its items; for an IF or WHERE, those of the first branch. */
  readonly body: NodeHandle[];
  /** The branches of an IF, SELECT, WHERE or `#if`. */
  readonly branches: ConstructHandle[];
  /** Puts code at the start of its body. Returns the new nodes. */
  prepend(code: Code): NodeHandle[];
  /** Puts code at the end of its body. Returns the new nodes. */
  append(code: Code): NodeHandle[];
}

/** A DO loop. */
export interface LoopHandle extends ConstructHandle {
  /** The variable of a counted loop. */
  readonly index: ExpressionHandle | undefined;
  /** Its first value. */
  readonly start: ExpressionHandle | undefined;
  /** Its last value. */
  readonly stop: ExpressionHandle | undefined;
  /** Its step, where one is written. */
  readonly step: ExpressionHandle | undefined;
  /** How often it runs, where that is a constant. */
  readonly tripCount: number | undefined;
  /** What ties one turn to a later one, scalars that could be private included. */
  readonly dependences: LoopDependence[];
  /** Whether its turns can run in any order, once scalars are private. */
  readonly verdict: 'independent' | 'reduction' | 'dependent' | 'unknown';
}

/** A type declaration, a USE statement or a type definition. */
export interface DeclarationHandle extends NodeHandle {
  /** What it declares or lists; for a type, its components. */
  readonly symbols: SymbolHandle[];
}

/** A directive, such as `!$loki`, `!$omp` or `!$acc`. Its `name` is its first word. */
export interface PragmaHandle extends NodeHandle {
  /** In lower case, without `!` and `$`: `loki`, `omp`, `dir`. */
  readonly sentinel: string;
  /** Its words in lower case, each with the texts in its brackets. */
  readonly clauses: Record<string, string[]>;
}

/** An expression, or a type specification such as `real(8)`. */
export interface ExpressionHandle extends NodeHandle {
  /** Undefined where it is unknown. */
  readonly type: FortranType | undefined;
  /** 0 for a scalar, and undefined where it is unknown. */
  readonly rank: number | undefined;
  /** The bounds of each dimension, such as `n` or `0:m`; `:` where they are not known here. */
  readonly shape: string[] | undefined;
  /** Its value, where it is a scalar constant. */
  readonly constant: number | string | boolean | undefined;
  /** What it names: `a` for `a` and `a(i)`, the component for `a%b`. */
  readonly symbol: SymbolHandle | undefined;
  /** What stands in its brackets: subscripts, arguments or type parameters. */
  readonly arguments: ExpressionHandle[];
  /** The function that `f(x)` runs, in any file. */
  readonly callee: UnitHandle | undefined;
  /** Of an operation. `a + b - c` has three. */
  readonly operands: ExpressionHandle[];
  /** Of an operation, in lower case. */
  readonly operators: string[];
}

/** What a name means. Names that mean the same give the same handle. */
export interface SymbolHandle {
  /** As first spelled. */
  readonly name: string;
  /** Such as `variable`, `constant`, `procedure`, `intrinsic`, `type`, `component`, or `unknown`. */
  readonly kind: string;
  /** Undefined where it is unknown. */
  readonly type: FortranType | undefined;
  /** 0 for a scalar, and undefined where it is unknown. */
  readonly rank: number | undefined;
  /** The declared bounds of each dimension, such as `n`, `0:m` or `:`. */
  readonly shape: string[] | undefined;
  /** The value of a scalar named constant. */
  readonly constant: number | string | boolean | undefined;
  /** In lower case and without brackets, such as `allocatable` or `optional`. */
  readonly attributes: string[];
  /** As declared. */
  readonly intent: 'in' | 'out' | 'inout' | undefined;
  /** Whether it is a dummy argument. */
  readonly isArgument: boolean;
  /** The statement that declares it, or the procedure or type that it names. */
  readonly declaration: NodeHandle | undefined;
  /** The unit that it belongs to. */
  readonly unit: UnitHandle | undefined;
  /** Its name, kind, type and shape, in one line. */
  describe(): string;
}

/** A type, as plain data. */
export interface FortranType {
  /** DOUBLE PRECISION is `real` of kind 8; `any` is `class(*)` or `type(*)`. */
  readonly base: 'integer' | 'real' | 'complex' | 'logical' | 'character' | 'derived' | 'any';
  /** As gfortran numbers them. Undefined where it comes from a missing module. */
  readonly kind: number | undefined;
  /** The name of a derived type. */
  readonly name: string | undefined;
}

/** A dependence between two turns of a loop, as plain data. */
export interface LoopDependence {
  /** `order` is between I/O statements, and `unknown` is with code that is out of sight. */
  readonly kind: 'flow' | 'anti' | 'output' | 'order' | 'unknown';
  /** The variable that both ends name. */
  readonly variable: SymbolHandle | undefined;
  /** In turns, where that is a constant. */
  readonly distance: number | undefined;
  /** False where it is only feared. */
  readonly isCertain: boolean;
  /** Both accesses with their lines, in words. */
  readonly description: string;
}

/** What a built-in step did, as plain data. */
export interface StepResult {
  /** How many places it rewrote. */
  readonly applied: number;
  /** The places that it left alone. */
  readonly skipped: readonly { readonly file: string; readonly line: number; readonly reason: string }[];
}

/** The third argument of a step's `run`. */
export interface PluginStepContext {
  /** All the files. */
  readonly workspace: WorkspaceHandle;
  /** Whether the pipeline's entry has `trust`. */
  readonly trust: boolean;
  /** Says why a place was left alone. */
  skip(node: NodeHandle | SymbolHandle, reason: string): void;
  /** Gives a warning at a place. */
  warn(node: NodeHandle | SymbolHandle, message: string): void;
  /** Runs a built-in step: in `run` on the unit, in `runOnWorkspace` on all that the pipeline's entry selects. */
  runStep(id: string, options?: Readonly<Record<string, unknown>>): StepResult;
}

/** The third argument of a rule's `check`. */
export interface PluginRuleContext {
  /** Reports a problem. A `fix` is text to replace the node with. */
  report(node: NodeHandle | SymbolHandle, message: string, details?: { readonly fix?: string }): void;
}
