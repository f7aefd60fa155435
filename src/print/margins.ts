import { TAB_WIDTH } from '../source/indentation.ts';
import { FIXED_MARGIN, looksLive } from '../source/physical-line.ts';
import type { SourceForm } from '../source/source-text.ts';
import { inCase, type Habits } from './habits.ts';
import type { Margins } from './layout.ts';
import type { CodeLine } from './statement-doc.ts';

/** What holds for every line of a file that is being printed. */
export interface Style {
  readonly form: SourceForm;
  readonly width: number;
  readonly habits: Habits;
  /** The columns that a tab of indentation stands for, where tabs indent. */
  readonly tabColumns?: number;
  readonly macros?: ReadonlySet<string>;
}

const CONTINUED_SENTINELS = /^(\$(omp|ompx|acc|cuf|loki|claw|acdc)|gcc\$|hpf\$)$/;
const CONTINUATION_INDENT = 2;
const DEEPEST_NESTING = 4;
/** However deep the code is nested, this share of the line is left for it. */
const ROOM_FOR_CODE = 0.45;

export function indentation(columns: number, { width, tabColumns, form }: Style): string {
  const limited = Math.max(0, Math.min(columns, Math.floor(width * (1 - ROOM_FOR_CODE)) - FIXED_MARGIN));
  if (!tabColumns || form === 'fixed') return ' '.repeat(limited);
  const tabs = Math.min(Math.floor(limited / tabColumns), Math.floor(width / 2 / TAB_WIDTH));
  return '\t'.repeat(tabs) + ' '.repeat(limited % tabColumns);
}

/** A comment that moves to a line of its own must not turn into a directive there. */
export const defuse = (comment: string): string => (looksLive(comment) ? `! ${comment.slice(1)}` : comment);

export function commentLine(text: string, indent: number, style: Style): string {
  return (style.form === 'fixed' && indent > 0 ? ' '.repeat(FIXED_MARGIN) : '') + indentation(indent, style) + text;
}

/** The start of a statement's first line: `!$`, its label and its indentation. */
export function statementMargin(
  label: number | undefined,
  conditional: boolean | undefined,
  indent: number,
  style: Style,
): string {
  const digits = label === undefined ? '' : String(label);
  const blanks = indentation(indent, style);
  if (style.form === 'fixed')
    return `${conditional ? `!$${digits.padStart(3)}` : digits.padStart(FIXED_MARGIN - 1)} ${blanks}`;
  if (conditional) return `${blanks}!$ ${digits && `${digits} `}`;
  return digits ? `${digits} `.padEnd(blanks.length) : blanks;
}

export function marginsOf(
  node: CodeLine,
  indent: number,
  style: Style,
  sentinelCase = style.habits.keywordCase,
): Margins {
  const { form, width, habits } = style;
  const extra = (nesting: number): number =>
    CONTINUATION_INDENT * Math.min(Math.max(nesting, 1), DEEPEST_NESTING, width / 20);
  const comment = (text: string): string => commentLine(defuse(text), indent + CONTINUATION_INDENT, style);
  if (node.kind === 'directive')
    return { ...directiveMargins(node, indent, style, inCase(node.sentinel, sentinelCase)), comment };
  const first = statementMargin(node.label, node.conditional, indent, style);
  if (node.kind === 'include') return { width: Infinity, first, next: () => '', tail: '', cut: ['', ''], comment };
  if (form === 'fixed') {
    const mark = `${node.conditional ? '!$' : '  '}   &`;
    return {
      width,
      first,
      next: (nesting) => mark + indentation(indent + extra(nesting), style),
      tail: '',
      cut: ['', mark],
      comment,
    };
  }
  const lead = node.conditional ? `${indentation(indent, style)}!$ ` : '';
  const ampersand = habits.leadingAmpersand || node.conditional ? '& ' : '  ';
  const next = (nesting: number): string =>
    (lead || indentation(indent, style) + ' '.repeat(extra(nesting))) + ampersand;
  return { width, first, next, tail: ' &', cut: ['&', `${lead || indentation(indent, style)}&`], comment };
}

function directiveMargins(
  node: CodeLine & { kind: 'directive' },
  indent: number,
  style: Style,
  sentinel: string,
): Omit<Margins, 'comment'> {
  const start = `${style.form === 'fixed' ? '' : indentation(indent, style)}!${sentinel}`;
  const chunk = node.origin?.line.chunk;
  const wasContinued = chunk !== undefined && chunk.endLine > chunk.firstLine + 1;
  const width = CONTINUED_SENTINELS.test(node.sentinel) || wasContinued ? style.width : Infinity;
  const first =
    node.clauses.length === 0 || (node.clauses[0]?.name === '' && !node.clauses[0].bare) ? start : `${start} `;
  const byColumn = style.form === 'fixed' && /^\$(omp|acc|cuf)$/.test(node.sentinel);
  return {
    width,
    first,
    next: () => `${start}& `,
    tail: byColumn ? '' : ' &',
    cut: [byColumn ? '' : '&', `${start}&`],
  };
}
