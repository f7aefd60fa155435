import { z } from 'zod';
import type { Analysis } from '../analysis/analysis.ts';
import type { Item, Node, SourceFile, Unit } from '../ir/nodes.ts';
import type { Replacement } from '../ir/rewrite.ts';
import type { Habits } from '../print/habits.ts';

export interface SkipDetails {
  /** The step lacks knowledge rather than has proof. */
  readonly trustWouldHelp?: boolean;
  /** Other nodes that the reason speaks of, for the page to highlight. */
  readonly related?: readonly Node[];
}

/**
 * All that a step may do. Edits are noted against the nodes of `analysis.program` and made together at the next
 * commit, so the analysis stays valid while a step decides.
 */
export interface StepContext {
  readonly analysis: Analysis;
  /** The files to work on: all, or for a step that stays in its file, those whose results are not known yet. */
  readonly files: readonly SourceFile[];
  /** The units and procedures that `routines` selects, hosts first, without interface bodies. */
  readonly units: readonly Unit[];
  /** Whether a node lies in what `routines` selects. */
  isSelected(node: Node): boolean;
  readonly trust: boolean;

  /**
   * Works on any node, and also applies the edits inside the replacement, which may hold the node itself.
   * What replaces a statement or construct inherits its label, comments, `!$` and indentation. A one-line IF becomes a
   * construct where its action needs one, and a labelled DO gets an END DO where it lost its last statement.
   * Items that come from another depth are indented anew, unless `keepIndentation` is set.
   */
  replace(node: Node, replacement: Replacement, options?: { readonly keepIndentation?: boolean }): void;
  /** A label that is still needed stays on a CONTINUE, which also stands in for the action of a one-line IF. */
  remove(node: Node): void;
  /** A jump to the item's label runs the new items too. */
  insertBefore(item: Item, items: readonly Item[]): void;
  insertAfter(item: Item, items: readonly Item[]): void;
  /** Changes a node once the edits inside it are made: the way to add to a list that other edits touch too. */
  update<T extends Node>(node: T, change: (current: T) => T): void;
  addFile(file: SourceFile): void;
  /** Makes the edits so far. `analysis` and `units` are then those of the new tree, and older nodes are stale. */
  commit(): void;

  /** Counts places rewritten. A step that stays in its file says `at` which node. */
  countApplied(places?: number, at?: Node): void;
  skip(node: Node, reason: string, details?: SkipDetails): void;
  warn(node: Node | undefined, message: string): void;
  /** Under `trust`, records the assumption as a warning and returns true. */
  assume(node: Node, assumption: string): boolean;

  /** Free-form statements from an option's text. Throws an `OptionError` where they don't parse. */
  parse(text: string): readonly Item[];
  habitsAt(node: Node): Habits;
}

/** The options are wrong in a way that their schema can't tell. The step changes nothing. */
export class OptionError extends Error {}

/** The step would pass a limit of the design. It changes nothing. */
export class LimitError extends Error {}

interface Description {
  readonly id: string;
  readonly group: 'statements' | 'names' | 'layout' | 'loops' | 'plugins';
  readonly summary: string;
  readonly why: string;
  readonly changesBehaviour?: boolean;
  /**
   * It works from `files` or `units`, gives a node with all that it counts and says, and what it does to a file depends
   * only on that file, on those that it uses, calls or includes, and on those that include it. After an edit it then
   * runs on the affected files alone.
   */
  readonly staysInFile?: boolean;
  /** A complete program that the step changes. It is shown in the manual and runs as a test. */
  readonly example: { readonly text: string; readonly name?: string; readonly options?: Record<string, unknown> };
}

interface StepDefinition<Shape extends z.ZodRawShape> extends Description {
  /** Each with `.describe()`, and with `.default()` or `.optional()` where it may be left out. */
  readonly options: Shape;
  /** Once for each of `context.units`. Their edits are committed together. */
  run?(unit: Unit, options: z.output<z.ZodObject<Shape>>, context: StepContext): void;
  /** Once, after those edits are committed: for work across units, in rounds, or that tidies up. */
  runOnProgram?(options: z.output<z.ZodObject<Shape>>, context: StepContext): void;
}

export interface Step extends Description {
  readonly schema: z.ZodObject;
  /** The plugin that brought it. */
  readonly plugin?: { readonly file: string; readonly hash: string };
  /** Throws a `ZodError` for wrong options. */
  execute(options: unknown, context: StepContext): void;
}

export function defineStep<Shape extends z.ZodRawShape>(definition: StepDefinition<Shape>): Step {
  const { id, group, summary, why, changesBehaviour, staysInFile, example } = definition;
  const schema = z.strictObject(definition.options);
  const execute = (given: unknown, context: StepContext): void => {
    const options = schema.parse(given) as z.output<z.ZodObject<Shape>>;
    if (definition.run) for (const unit of context.units) definition.run(unit, options, context);
    context.commit();
    definition.runOnProgram?.(options, context);
    context.commit();
  };
  return { id, group, summary, why, changesBehaviour, staysInFile, example, schema, execute };
}
