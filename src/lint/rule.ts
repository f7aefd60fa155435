import { z } from 'zod';
import type { Analysis } from '../analysis/analysis.ts';
import type { Node, SourceFile, Unit } from '../ir/nodes.ts';
import type { StepContext } from '../steps/step.ts';

export type Severity = 'error' | 'warning' | 'info';

/**
 * Mends one problem, and nothing else, without a change of behaviour. Its edits are verified like a step's.
 * Two fixes that edit one statement take turns, with a new check between them. Problems may share one fix.
 */
export interface Fix {
  /** What the editor's quick fix offers, such as "Add INTENT(IN)". */
  readonly title: string;
  /** Notes edits against the analysis that the rule saw, and does not commit them. It may be called again. */
  apply(context: StepContext): void;
}

export interface ProblemDetails {
  /** Given only where the rule has shown that it is safe. */
  readonly fix?: Fix;
  /** Other nodes that the message speaks of. */
  readonly related?: readonly Node[];
  /** Where it differs from the rule's. */
  readonly severity?: Severity;
}

export interface RuleContext {
  readonly analysis: Analysis;
  readonly file: SourceFile;
  report(node: Node, message: string, details?: ProblemDetails): void;
}

interface Description {
  readonly id: string;
  /** The preset `all` holds every rule. */
  readonly presets: readonly ('general' | 'ifs')[];
  /** Its number in the IFS coding standards, by which a comment can disable it too. */
  readonly code?: string;
  /** Absent: `warning`. */
  readonly severity?: Severity;
  readonly summary: string;
  readonly why: string;
  /** Some of its problems come with a fix. */
  readonly canFix?: boolean;
  /** What it finds in a file depends on the files that call its procedures, so an edit there runs it again. */
  readonly readsCallers?: boolean;
  /** Code that breaks the rule. It is shown in the manual and runs as a test. */
  readonly example: { readonly text: string; readonly name?: string; readonly options?: Record<string, unknown> };
}

interface RuleDefinition<Shape extends z.ZodRawShape> extends Description {
  /** Each with `.describe()`, and with `.default()` or `.optional()`. */
  readonly options: Shape;
  /** Once for each unit and procedure of the file, hosts first, without interface bodies. */
  check?(unit: Unit, options: z.output<z.ZodObject<Shape>>, context: RuleContext): void;
  checkFile?(options: z.output<z.ZodObject<Shape>>, context: RuleContext): void;
}

export interface Rule extends Description {
  readonly schema: z.ZodObject;
  /** Checks one file, whose units are given. Throws a `ZodError` for wrong options. */
  execute(options: unknown, units: readonly Unit[], context: RuleContext): void;
}

export function defineRule<Shape extends z.ZodRawShape>(definition: RuleDefinition<Shape>): Rule {
  const { id, presets, code, severity, summary, why, canFix, readsCallers, example } = definition;
  const schema = z.strictObject(definition.options);
  const execute = (given: unknown, units: readonly Unit[], context: RuleContext): void => {
    const options = schema.parse(given) as z.output<z.ZodObject<Shape>>;
    if (definition.check) for (const unit of units) definition.check(unit, options, context);
    definition.checkFile?.(options, context);
  };
  return { id, presets, code, severity, summary, why, canFix, readsCallers, example, schema, execute };
}
