import { analyse, type Analysis } from '../analysis/analysis.ts';
import { allLabelUsesOf } from '../analysis/hidden-labels.ts';
import type { GraphOptions } from '../graph/options.ts';
import { Selection } from '../graph/selection.ts';
import { isList } from '../ir/children.ts';
import { Edits } from '../ir/edits.ts';
import { isLine, unitName } from '../ir/kinds.ts';
import type { Item, Node, Program, SourceFile, Unit } from '../ir/nodes.ts';
import { rewriteAll, type Replacement } from '../ir/rewrite.ts';
import { positionOf, walk } from '../ir/walk.ts';
import type { LogLine } from '../plugins/sandbox/sandbox.ts';
import { habitsOf, type Habits } from '../print/habits.ts';
import type { Diagnostic, Position } from '../source/diagnostic.ts';
import type { SourceText } from '../source/source-text.ts';
import { LimitError, OptionError, type SkipDetails, type StepContext } from '../steps/step.ts';
import type { Grammar } from '../syntax/grammar.ts';
import { parseFile } from '../syntax/parse-file.ts';
import type { SkippedPlace } from './results.ts';
import { spanOf } from './spans.ts';
import { Tally } from './tally.ts';
import type { PipelineEntry } from './workspace.ts';

/** Stands for the file of text that comes from an option. No workspace file has an empty name. */
const OPTION_FILE = '';

/** One step at work on the program: its context, and what it has done so far. */
export class StepRun implements StepContext {
  readonly trust: boolean;
  readonly entry: PipelineEntry;
  readonly limits: GraphOptions | undefined;
  /** What a plugin's step wrote with `console`. */
  readonly logs: LogLine[] = [];
  /** Where in the plugin each text of new code was given. */
  readonly authors = new Map<SourceText, Position | undefined>();
  readonly #grammar: Grammar;
  readonly #routines: ReadonlySet<string> | undefined;
  readonly #selection: Selection | undefined;
  readonly #tally = new Tally();
  readonly #edits = new Map<SourceFile, Edits>();
  #newFiles: SourceFile[] = [];
  #analysis: Analysis;
  #units: readonly Unit[] | undefined;

  constructor(grammar: Grammar, analysis: Analysis, entry: PipelineEntry, limits?: GraphOptions) {
    const { routines, trust } = entry;
    this.entry = entry;
    this.limits = limits;
    this.#grammar = grammar;
    this.#analysis = analysis;
    this.#routines = routines?.length ? new Set(routines.map((name) => name.toLowerCase())) : undefined;
    this.#selection = limits && new Selection(analysis, limits);
    this.trust = trust === true;
  }

  get analysis(): Analysis {
    return this.#analysis;
  }

  get applied(): number {
    return this.#tally.applied;
  }

  get skipped(): SkippedPlace[] {
    return this.#tally.listSkipped(this.#analysis.program);
  }

  get warnings(): Diagnostic[] {
    return this.#tally.warnings;
  }

  get files(): readonly SourceFile[] {
    return this.#analysis.program.files;
  }

  get units(): readonly Unit[] {
    return (this.#units ??= listUnits({ kind: 'program', files: this.files }).filter((unit) => this.isSelected(unit)));
  }

  /** Where what is counted or said about a node goes. */
  protected tallyAt(_node: Node | undefined): Tally {
    return this.#tally;
  }

  isSelected(node: Node): boolean {
    if (this.#selection?.allows(this.#analysis, node) === false) return false;
    if (!this.#routines) return true;
    for (let at: Node | undefined = node; at; at = this.#analysis.parentOf(at)) {
      if (at.kind === 'unit' && this.#routines.has(unitName(at))) return true;
    }
    return false;
  }

  replace(node: Node, replacement: Replacement, options?: { readonly keepIndentation?: boolean }): void {
    const edit = this.#editsAt(node).for(node);
    edit.replacement = isList(replacement) ? replacement : [replacement];
    edit.keepIndentation = options?.keepIndentation;
  }

  remove(node: Node): void {
    this.replace(node, []);
  }

  insertBefore(item: Item, items: readonly Item[]): void {
    const { before } = this.#editsAt(item).for(item);
    for (const one of items) before.push(one);
  }

  insertAfter(item: Item, items: readonly Item[]): void {
    const { after } = this.#editsAt(item).for(item);
    for (const one of items) after.push(one);
  }

  update<T extends Node>(node: T, change: (current: T) => T): void {
    this.#editsAt(node)
      .for(node)
      .updates.push((current) => change(current as T));
  }

  addFile(file: SourceFile): void {
    this.#newFiles.push(new Edits().applyTo(file));
  }

  commit(): void {
    if (this.#edits.size === 0 && this.#newFiles.length === 0) return;
    const edited = this.#analysis.program.files.map((file) => this.#edits.get(file)?.applyTo(file) ?? file);
    this.#analysis = analyse({ kind: 'program', files: [...edited, ...this.#newFiles] });
    this.#edits.clear();
    this.#newFiles = [];
    this.#units = undefined;
  }

  countApplied(places = 1, at?: Node): void {
    this.tallyAt(at).applied += places;
  }

  skip(node: Node, reason: string, { trustWouldHelp, related }: SkipDetails = {}): void {
    const position = this.#locate(node);
    const spans = related?.flatMap((other) => spanOf(other) ?? []);
    this.tallyAt(node).skip({
      ...position,
      reason,
      ...(trustWouldHelp && { trustWouldHelp }),
      ...(spans?.length && { related: spans }),
    });
  }

  noteSkipped(place: SkippedPlace): void {
    this.#tally.skip(place);
  }

  noteWarning(warning: Diagnostic): void {
    this.#tally.warn(warning);
  }

  warn(node: Node | undefined, message: string): void {
    const position = this.#locate(node);
    this.tallyAt(node).warn({ ...position, severity: 'warning', message });
  }

  assume(node: Node, assumption: string): boolean {
    if (this.trust) this.warn(node, assumption);
    return this.trust;
  }

  parse(text: string): readonly Item[] {
    const { file, diagnostics } = parseFile(this.#grammar, { name: OPTION_FILE, text, form: 'free' });
    const error = diagnostics.find(({ severity }) => severity === 'error');
    if (error) throw new OptionError(`\`${text}\` can't be read at column ${error.column}. ${error.message}`);
    const items = file.body.flatMap((item) =>
      item.kind === 'unit' && !item.head && !item.end ? [...item.specification, ...item.body] : item,
    );
    // Their places are in the option's text, and would mislead the printer and the reports.
    return rewriteAll(items, (node) => (isLine(node) ? { ...node, place: undefined } : undefined));
  }

  habitsAt(node: Node): Habits {
    return habitsOf(this.#analysis.fileOf(node)?.source);
  }

  #editsAt(node: Node): Edits {
    const file = this.#analysis.fileOf(node);
    if (!file) throw new Error(`it edited a ${node.kind} that is not in the program`);
    const ignored = this.#selection?.findIgnored(this.#analysis, node);
    if (ignored) throw new LimitError(`It would have to change \`${ignored}\`, which the graph's \`ignore\` protects.`);
    const edits = this.#edits.get(file) ?? new Edits((unit) => allLabelUsesOf(unit, this.#analysis.scopeOf(file)));
    this.#edits.set(file, edits);
    return edits;
  }

  /** Code that an earlier step made has the position of what it replaced, or of what holds it. */
  #locate(node: Node | undefined): Position {
    for (let at = node; at; at = this.#analysis.parentOf(at)) {
      const position = positionOf(at);
      if (position && position.file !== OPTION_FILE)
        return { file: position.file, line: position.line, column: position.column };
    }
    return startOf(this.#analysis.program);
  }
}

/** Where a diagnostic goes that is about no place in particular. */
export const startOf = (program: Program): Position => ({ file: program.files[0]?.name ?? '', line: 1, column: 1 });

const HOLDS_UNITS: ReadonlySet<Node['kind']> = new Set(['program', 'file', 'unit', 'preprocessor-if']);

export function listUnits(program: Program): Unit[] {
  const units: Unit[] = [];
  walk(program, (node, parent) => {
    if (node.kind === 'unit') units.push(node);
    return HOLDS_UNITS.has(node.kind) || parent?.kind === 'preprocessor-if';
  });
  return units;
}
