// The changed statements, as printed, read back as themselves.
import { isStatement } from '../ir/kinds.ts';
import type { Line, SourceFile, Statement } from '../ir/nodes.ts';
import { findAll } from '../ir/walk.ts';
import { printRuns } from '../print/conservative.ts';
import { DEFAULT_HABITS } from '../print/habits.ts';
import { quote } from '../print/print-node.ts';
import { DEFAULT_LAYOUT } from '../print/regenerate.ts';
import { statementDoc } from '../print/statement-doc.ts';
import { flatten } from '../print/tokens.ts';
import { STANDARD_COLUMNS } from '../source/form-detection.ts';
import { LIMITS } from '../source/limits.ts';
import { readPieces } from '../source/reader.ts';
import { findLineStarts } from '../source/source-text.ts';
import { LimitError } from '../steps/step.ts';
import type { Grammar } from '../syntax/grammar.ts';
import { readLines, type Dialect } from '../syntax/read-lines.ts';
import type { Fault } from './verify-structure.ts';

export function findReparseFault(grammar: Grammar, file: SourceFile): Fault | undefined {
  const runs = printRuns(file, DEFAULT_LAYOUT.width);
  const size = runs.reduce((sum, { text }) => sum + text.length, 0);
  if (size > Math.max(LIMITS.grownFileSize, 2 * (file.source?.text.length ?? 0))) {
    throw new LimitError(`It would grow ${file.name} past the limit of ${LIMITS.grownFileSize / 2 ** 20} MB.`);
  }
  const changed = runs.filter(
    ({ isCopy, nodes }) => !isCopy && nodes.some(isStatement) && nodes.every(({ kind }) => kind !== 'unparsed'),
  );
  const expected = changed.flatMap(({ nodes }) => nodes).filter(isStatement);
  const text = changed.map((run) => run.text).join('');
  const fixedColumns = file.source?.form === 'fixed' ? file.source.lastColumn : STANDARD_COLUMNS;
  const lastColumn = file.form === 'free' ? Infinity : fixedColumns;
  const pieces = readPieces({ name: file.name, text, form: file.form, lastColumn, lineStarts: findLineStarts(text) });
  const found = readLines(grammar, pieces, dialectOf(expected)).lines.filter(isStatement);
  const node = expected.find((statement, index) => !readsAs(statement, found[index]));
  return node && { kind: 'reparse', node, message: `${quote(node)} does not read back as it was built` };
}

function dialectOf(statements: readonly Line[]): Dialect {
  const macros = [
    ...findAll(statements, 'macro').map(({ name }) => name.name),
    ...findAll(statements, 'attribute').flatMap(({ macro, name }) => (macro ? name : [])),
    ...findAll(statements, 'type-spec').flatMap(({ of }) => (of?.kind === 'identifier' ? of.name : [])),
  ];
  const hasRecords = findAll(statements, 'component').some(({ dotted }) => dotted);
  return { macros: { defined: new Set(macros), mayBeDefined: 'none' }, hasRecords };
}

function spell(statement: Statement): string {
  const tokens = flatten(statementDoc(statement), DEFAULT_HABITS).map(({ text }) => text);
  return `${statement.label ?? ''}${statement.conditional ? '!$' : ''}${tokens.join('').replace(/\s/g, '').toLowerCase()}`;
}

function readsAs(statement: Statement, found: Statement | undefined): boolean {
  if (!found || found.kind === 'unparsed') return false;
  const spellings = new Set([found, ...(found.variants ?? [])].map(spell));
  // In fixed form a function's heading is told by what precedes it, so only the tokens can be compared.
  return [statement, ...(statement.variants ?? [])].every((reading) => spellings.has(spell(reading)));
}
