// The changed statements, as printed, read back as themselves.
import { contentsOf } from '../ir/contents.ts';
import { isStatement } from '../ir/kinds.ts';
import type { Node, SourceFile, Statement } from '../ir/nodes.ts';
import { printStretches, type PrintedRun } from '../print/conservative.ts';
import { quote } from '../print/print-node.ts';
import type { Printing } from '../print/printings.ts';
import { DEFAULT_LAYOUT } from '../print/regenerate.ts';
import { statementDoc } from '../print/statement-doc.ts';
import { spellDoc } from '../print/tokens.ts';
import { STANDARD_COLUMNS } from '../source/form-detection.ts';
import { LIMITS } from '../source/limits.ts';
import { readPieces } from '../source/reader.ts';
import { findLineStarts } from '../source/source-text.ts';
import { formatMegabytes } from '../source/wording.ts';
import { LimitError } from '../steps/step.ts';
import type { Grammar } from '../syntax/grammar.ts';
import { readLines, type Dialect } from '../syntax/read-lines.ts';
import type { Fault } from './verify-structure.ts';

/** What has been seen to read back. */
const checked = new WeakSet<Printing>();

export function findReparseFault(grammar: Grammar, file: SourceFile): Fault | undefined {
  const runs = printStretches(file, DEFAULT_LAYOUT.width);
  const size = runs.reduce((sum, { text }) => sum + text.length, 0);
  if (size > Math.max(LIMITS.grownFileSize, 2 * (file.source?.text.length ?? 0))) {
    throw new LimitError(`It would grow ${file.name} past the limit of ${formatMegabytes(LIMITS.grownFileSize)}.`);
  }
  const changed = runs.filter(
    ({ isCopy, nodes }) => !isCopy && nodes.some(isStatement) && nodes.every(({ kind }) => kind !== 'unparsed'),
  );
  const dialect = dialectOf(statementsOf(changed));
  // In free form, with no macros or records, how a statement reads does not depend on the others.
  const standsAlone = file.form === 'free' && dialect.macros.defined.size === 0 && !dialect.hasRecords;
  const unchecked = standsAlone ? changed.filter(({ printing }) => !printing || !checked.has(printing)) : changed;
  if (findMisread(grammar, file, unchecked, dialect)) {
    const node = findMisread(grammar, file, changed, dialect);
    return node && { kind: 'reparse', node, message: `${quote(node)} does not read back as it was built` };
  }
  for (const { printing } of standsAlone ? unchecked : []) if (printing) checked.add(printing);
  return undefined;
}

const statementsOf = (runs: readonly PrintedRun[]): Statement[] =>
  runs.flatMap(({ nodes }) => nodes).filter(isStatement);

function findMisread(
  grammar: Grammar,
  file: SourceFile,
  runs: readonly PrintedRun[],
  dialect: Dialect,
): Statement | undefined {
  const text = runs.map((run) => run.text).join('');
  const fixedColumns = file.source?.form === 'fixed' ? file.source.lastColumn : STANDARD_COLUMNS;
  const lastColumn = file.form === 'free' ? Infinity : fixedColumns;
  const pieces = readPieces({ name: file.name, text, form: file.form, lastColumn, lineStarts: findLineStarts(text) });
  const found = readLines(grammar, pieces, dialect).lines.filter(isStatement);
  return statementsOf(runs).find((statement, index) => !readsAs(statement, found[index]));
}

function dialectOf(statements: readonly Statement[]): Dialect {
  const macros = new Set<string>();
  let hasRecords = false;
  const note = (node: Node): void => {
    if (node.kind === 'macro') macros.add(node.name.name);
    else if (node.kind === 'attribute' && node.macro) macros.add(node.name);
    else if (node.kind === 'type-spec' && node.of?.kind === 'identifier') macros.add(node.of.name);
    else if (node.kind === 'component' && node.dotted) hasRecords = true;
  };
  for (const statement of statements) {
    note(statement);
    contentsOf(statement).nodes.forEach(note);
  }
  return { macros: { defined: macros, mayBeDefined: 'none' }, hasRecords };
}

function spell(statement: Statement): string {
  const text = spellDoc(statementDoc(statement));
  return `${statement.label ?? ''}${statement.conditional ? '!$' : ''}${text.replace(/\s/g, '').toLowerCase()}`;
}

function readsAs(statement: Statement, found: Statement | undefined): boolean {
  if (!found || found.kind === 'unparsed') return false;
  const spellings = new Set([found, ...(found.variants ?? [])].map(spell));
  // In fixed form a function's heading is told by what precedes it, so only the tokens can be compared.
  return [statement, ...(statement.variants ?? [])].every((reading) => spellings.has(spell(reading)));
}
