// From a file's pieces to IR lines, not yet nested.
import type { Line, Statement, Unparsed } from '../ir/nodes.ts';
import { wholeOrigin } from '../ir/origin.ts';
import type { Diagnostic } from '../source/diagnostic.ts';
import { linesOfChunk, positionInLine, type LogicalLine } from '../source/logical-line.ts';
import type { Piece, SplitPiece, StatementPiece } from '../source/pieces.ts';
import { lineAt, positionAt } from '../source/source-text.ts';
import { mindsPrevious, planStatement, type StatementPlan } from './classify.ts';
import type { Grammar } from './grammar.ts';
import { gatherMacros, type MacroKnowledge } from './macros.ts';
import { checkBracketDepth, maskStatement } from './mask.ts';
import { readDirective } from './read-directive.ts';
import { readStatement, type StatementContext } from './read-statement.ts';
import { findWords, readVerbatim } from './read-verbatim.ts';
import { catchFault, SyntaxFault } from './syntax-fault.ts';

/** A diagnostic of one file, which the macros of other files may yet explain. */
export interface SyntaxDiagnostic extends Diagnostic {
  /** On the error of a statement that did not parse. */
  readonly unparsed?: { readonly line: LogicalLine; readonly words: readonly string[] };
  /** On the warning that a name was taken for a macro. */
  readonly assumedMacro?: string;
}

export interface LineReading {
  readonly lines: Line[];
  /** The same, but for the lines that drew a remark, or that what stands before them helped to read. */
  readonly reusable: (Line | undefined)[];
  readonly diagnostics: SyntaxDiagnostic[];
}

interface LineContext extends StatementContext {
  readonly plans: ReadonlyMap<StatementPiece, StatementPlan | SyntaxFault>;
  readonly diagnostics: SyntaxDiagnostic[];
}

/** What a file as a whole says about how to read each of its statements. */
export interface Dialect {
  readonly macros: MacroKnowledge;
  readonly hasRecords: boolean;
}

export const observeDialect = (fileName: string, pieces: readonly Piece[]): Dialect => ({
  macros: gatherMacros(fileName, pieces),
  hasRecords: pieces.some(({ kind, line }) => kind === 'statement' && /^(structure|record)\s*\//i.test(line.text)),
});

/** `taken` has the lines of those pieces that need no reading. */
export function readLines(
  grammar: Grammar,
  pieces: readonly Piece[],
  { macros, hasRecords }: Dialect,
  taken: readonly (Line | undefined)[] = [],
): LineReading {
  const diagnostics: SyntaxDiagnostic[] = [];
  const announced = new Set(macros.defined);
  let macroCount = 0;
  const onMacro = (name: string, line: LogicalLine): void => {
    macroCount++;
    if (announced.has(name)) return;
    announced.add(name);
    const message = `\`${name}\` is taken for a macro, but the workspace does not define it.`;
    diagnostics.push({ ...positionInLine(line, 0), severity: 'warning', message, assumedMacro: name });
  };
  const plans = planAll(grammar, pieces, hasRecords, taken);
  const context: LineContext = { grammar, macros, onMacro, spellings: new Map(), diagnostics, plans };
  const reusable = [...taken];
  const lines = pieces.map((piece, index) => {
    const known = taken[index];
    if (known) return known;
    const remarkCount = macroCount + diagnostics.length;
    const line = readLine(context, piece);
    const isPlain = macroCount + diagnostics.length === remarkCount && piece.kind !== 'split';
    reusable[index] = isPlain && !mindsPrevious(piece.line) ? line : undefined;
    return line;
  });
  return { lines, diagnostics, reusable };
}

/** Plans every statement first, so that the grammar can parse them all in a few calls. */
function planAll(
  grammar: Grammar,
  pieces: readonly Piece[],
  hasRecords: boolean,
  taken: readonly (Line | undefined)[],
): LineContext['plans'] {
  const plans = new Map<StatementPiece, StatementPlan | SyntaxFault>();
  const inputs: string[] = [];
  let previous = '';
  const add = (piece: StatementPiece): void => {
    const plan = catchFault(() => {
      const masked = maskStatement(piece.line.text, hasRecords);
      checkBracketDepth(masked);
      return planStatement(piece.line, masked, previous);
    });
    plans.set(piece, plan);
    if (plan instanceof SyntaxFault) return;
    previous = plan.masked;
    inputs.push(plan.main.text);
    if (plan.condition) inputs.push(plan.condition.text);
  };
  /** The statements that were passed over since the last plan. The last that can be masked precedes the next. */
  const passed: StatementPiece[] = [];
  pieces.forEach((piece, index) => {
    if (piece.kind !== 'statement' && piece.kind !== 'split') return;
    if (piece.kind === 'statement' && taken[index]) return void passed.push(piece);
    for (let last = passed.pop(); last; last = passed.pop()) {
      add(last);
      if (!(plans.get(last) instanceof SyntaxFault)) passed.length = 0;
    }
    if (piece.kind === 'statement') add(piece);
    else for (const { statement } of piece.readings) add(statement);
  });
  grammar.prepare(inputs);
  return plans;
}

/** The commonest lines have room for their place from the start, which spares them a second object. */
function readLine(context: LineContext, piece: Piece): Line {
  switch (piece.kind) {
    case 'blank':
      return { kind: 'blank', origin: wholeOrigin(piece.line), place: undefined };
    case 'comment':
      return { kind: 'comment', text: piece.line.text, origin: wholeOrigin(piece.line), place: undefined };
    case 'hash': {
      const lines = linesOfChunk(piece.line.chunk);
      const origin = wholeOrigin(piece.line);
      return { kind: 'preprocessor-line', command: piece.command, argument: piece.argument, lines, origin };
    }
    case 'directive':
      return readDirective(context.grammar, piece);
    case 'statement':
      return readWhole(context, piece);
    case 'split':
      return readSplit(context, piece);
  }
}

function tryPiece(context: LineContext, piece: StatementPiece): Statement | SyntaxFault {
  const { line, label, comment, conditional } = piece;
  const plan = context.plans.get(piece);
  if (piece.fault) return new SyntaxFault(piece.fault.message, 0);
  if (!plan || plan instanceof SyntaxFault) return plan ?? new SyntaxFault('Expected a statement.', 0);
  if (line.text === '') return new SyntaxFault('Expected a statement, but the line ends.', 0);
  return catchFault(() =>
    Object.assign(readStatement(context, line, plan), { label, comment, conditional, origin: wholeOrigin(line) }),
  );
}

function readWhole(context: LineContext, piece: StatementPiece): Line {
  const { line, label, comment, conditional, fault } = piece;
  const { source, firstLine, endLine } = line.chunk;
  if (line.text === '' && label === undefined && !fault) {
    return comment
      ? { kind: 'comment', text: comment, origin: wholeOrigin(line) }
      : { kind: 'blank', origin: wholeOrigin(line) };
  }
  const statement = tryPiece(context, piece);
  if (!(statement instanceof SyntaxFault)) return statement;
  // Plenty of comments start with `!$ `, and only a build with OpenMP would stumble on them.
  if (conditional && line.chunk.count === 1 && endLine === firstLine + 1) {
    return { kind: 'comment', text: `!${lineAt(source, firstLine).trim().slice(1)}`, origin: wholeOrigin(line) };
  }
  const position = fault ? positionAt(source, fault.offset) : positionInLine(line, statement.at);
  context.diagnostics.push({
    ...position,
    severity: 'error',
    message: statement.message,
    unparsed: describeUnparsed(line),
  });
  return { ...keepUnparsed(line), label, comment, conditional };
}

const describeUnparsed = (line: LogicalLine): SyntaxDiagnostic['unparsed'] => ({
  line,
  words: findWords(line).map(([word]) => word),
});

function keepUnparsed(line: LogicalLine): Unparsed {
  const origin = wholeOrigin(line);
  return { kind: 'unparsed', content: readVerbatim(line, 0, origin.end), origin };
}

function readSplit(context: LineContext, piece: SplitPiece): Statement {
  const unread = new Set(piece.codeLines);
  const seen = new Set<string>();
  const variants: Statement[] = [];
  let diagnostic: SyntaxDiagnostic | undefined;
  for (const { statement, codeLines } of piece.readings) {
    if (seen.has(codeLines.join())) continue;
    seen.add(codeLines.join());
    const variant = tryPiece(context, statement);
    if (variant instanceof SyntaxFault) {
      const position = positionInLine(statement.line, variant.at);
      diagnostic ??= {
        ...position,
        severity: 'error',
        message: variant.message,
        unparsed: describeUnparsed(piece.line),
      };
    } else {
      variants.push(variant);
      for (const line of codeLines) unread.delete(line);
    }
  }
  const [first, ...others] = variants;
  if (first && unread.size === 0) return { ...first, variants: others, isIncomplete: piece.holdsInclude || undefined };
  const message =
    'Preprocessor lines cut this code so that it has no reading of its own. It is kept to the letter. Turn the preprocessor on to have it read.';
  const warning = { ...positionInLine(piece.line, 0), severity: 'warning', message } as const;
  context.diagnostics.push(diagnostic && !piece.holdsInclude ? diagnostic : warning);
  return keepUnparsed(piece.line);
}
