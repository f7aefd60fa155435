import { isAction } from '../ir/kinds.ts';
import type { Macro, Statement } from '../ir/nodes.ts';
import type { LogicalLine } from '../source/logical-line.ts';
import { findClosest } from '../source/spelling.ts';
import { planStatement, type GrammarInput, type StatementPlan } from './classify.ts';
import { describeFailure } from './expected.ts';
import type { Grammar, SyntaxNode } from './grammar.ts';
import { LEADING_KEYWORDS } from './keywords.ts';
import { markLeadingMacros, mayBeMacro, type MacroKnowledge } from './macros.ts';
import { skipBrackets } from './mask.ts';
import { ACTION_READERS } from './read-action.ts';
import { CONSTRUCT_HEADING_READERS } from './read-construct-heading.ts';
import { readOnlyItem } from './read-expression.ts';
import { SPECIFICATION_READERS } from './read-specification.ts';
import { UNIT_HEADING_READERS } from './read-unit-heading.ts';
import { findWords, readLooseArguments } from './read-verbatim.ts';
import { catchFault, SyntaxFault } from './syntax-fault.ts';
import { TreeReader, type Spellings } from './tree-reader.ts';

export interface StatementContext {
  readonly grammar: Grammar;
  readonly macros: MacroKnowledge;
  readonly spellings: Spellings;
  /** Told of each name that was taken for a macro. */
  readonly onMacro: (name: string, line: LogicalLine) => void;
}

const READERS = { ...SPECIFICATION_READERS, ...ACTION_READERS, ...UNIT_HEADING_READERS, ...CONSTRUCT_HEADING_READERS };
const NAMEABLE = /^(if|do|select|where|forall|associate|block|image)-heading$/;

/** Throws a `SyntaxFault`. The statement has no label, comment or origin yet. */
export function readStatement(context: StatementContext, line: LogicalLine, plan: StatementPlan): Statement {
  const condition = plan.condition && readInput(context, line, plan.masked, plan.condition, readOnlyItem);
  const statement = readMain(context, line, plan);
  if (condition) {
    const start = plan.main.base + (plan.main.text.startsWith('=') ? 1 : 0);
    if (!isAction(statement) && statement.kind !== 'macro') {
      throw new SyntaxFault('Expected THEN, or a statement that opens no construct.', start);
    }
    const origin = { line, start, end: line.text.trimEnd().length };
    return { kind: 'if-statement', condition, action: { ...statement, origin } };
  }
  if (plan.nameLength === undefined) return statement;
  if (!NAMEABLE.test(statement.kind)) throw new SyntaxFault('Expected a construct after its name.', plan.main.base);
  const origin = { line, start: 0, end: plan.nameLength };
  return {
    ...statement,
    constructName: { kind: 'identifier', name: line.text.slice(0, origin.end), origin },
  } as Statement;
}

function readMain(context: StatementContext, line: LogicalLine, plan: StatementPlan): Statement {
  const statement = catchFault(() => readInput(context, line, plan.masked, plan.main, readTree));
  if (!(statement instanceof SyntaxFault)) return statement;
  const withMacros = readMacro(context, line, plan) ?? readWithLeadingMacros(context, line, plan);
  if (withMacros) return withMacros;
  throw blameFirstWord(line, plan, statement);
}

function readTree(reader: TreeReader, tree: SyntaxNode): Statement {
  return READERS[tree.type]?.(reader, tree) ?? reader.fail(tree, 'a keyword or an assignment');
}

function readInput<T>(
  { grammar, spellings }: StatementContext,
  line: LogicalLine,
  masked: string,
  { text, base }: GrammarInput,
  read: (reader: TreeReader, tree: SyntaxNode) => T,
): T {
  const tree = grammar.parse(text);
  if (tree) return read(new TreeReader(line, masked, base, spellings), tree);
  const failure = grammar.explain(text);
  const at = failure.at + base;
  throw new SyntaxFault(describeFailure(failure, text, line.text.slice(at)), at);
}

/** The grammar finds the keyword `do` in `dot x` and fails further on, but in free form the fault is the first word. */
function blameFirstWord(line: LogicalLine, { main }: StatementPlan, fault: SyntaxFault): SyntaxFault {
  const word = /^[a-z]\w*/.exec(main.text)?.[0];
  if (!word || line.chunk.source.form === 'fixed' || /^(end|else|select|block|double)/.test(word)) return fault;
  if (LEADING_KEYWORDS.has(word)) return fault;
  const closest = findClosest(word, LEADING_KEYWORDS, word.length > 2 ? 1 : 0);
  const found = line.text.slice(main.base, main.base + Math.min(word.length, 40));
  const hint = closest ? ` Did you mean ${closest.toUpperCase()}?` : '';
  return new SyntaxFault(`Expected a keyword or an assignment, but found \`${found}\`.${hint}`, main.base);
}

function readMacro(context: StatementContext, line: LogicalLine, { masked, main }: StatementPlan): Macro | undefined {
  const start = Math.max(0, main.base);
  const [name, at] = findWords(line, start)[0] ?? [];
  if (name === undefined || at !== start || !mayBeMacro(context.macros, name)) return undefined;
  const end = start + name.length;
  const open = end + masked.slice(end).search(/[^ ]|$/);
  const close = masked[open] === '(' ? skipBrackets(masked, open) : end;
  if (close !== masked.trimEnd().length) return undefined;
  context.onMacro(name, line);
  const args = close > end ? readLooseArguments(context.grammar, line, masked, open + 1, close - 1) : undefined;
  return { kind: 'macro', name: { kind: 'identifier', name, origin: { line, start, end } }, args };
}

function readWithLeadingMacros(
  context: StatementContext,
  line: LogicalLine,
  plan: StatementPlan,
): Statement | undefined {
  if (plan.condition || plan.main.text.startsWith('=')) return undefined;
  const { masked, macros } = markLeadingMacros(line, plan.masked, context.macros);
  if (macros.length === 0) return undefined;
  const statement = catchFault(() => readInput(context, line, masked, planStatement(line, masked, '').main, readTree));
  if (statement instanceof SyntaxFault) return undefined;
  for (const macro of macros) context.onMacro(macro, line);
  return statement;
}
