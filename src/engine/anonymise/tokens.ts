// Turns each statement and directive into the tokens of its anonymous twin. Comments are not among them.
import type { Analysis } from '../../analysis/analysis.ts';
import { append } from '../../analysis/memo.ts';
import { isStandardDirective, isStatement, keyOf } from '../../ir/kinds.ts';
import type { Clause, Directive, Line, Literal, Node, Origin } from '../../ir/nodes.ts';
import { walk } from '../../ir/walk.ts';
import { hasGapBefore, sourceOffset, type LogicalLine } from '../../source/logical-line.ts';
import type { Masks } from './masks.ts';
import type { Survey } from './survey.ts';
import { isDirectiveWord, isKnownSentinel, isSpecifierValue } from './vocabulary.ts';

export interface Token {
  readonly text: string;
  /** The offsets of what it replaces: in the source, or while a line is read in its clean text. */
  readonly start: number;
  readonly end: number;
}

export interface Context {
  readonly analysis: Analysis;
  readonly survey: Survey;
  readonly masks: Masks;
}

/** Nothing depends on the length of a string that is only printed. */
const LONGEST_MESSAGE = 8;
/** Their brackets hold a name that the user chose. */
const NAMING_CLAUSES = /^(name|group|critical)$/i;

/** The tokens of each reading of a line, with offsets in the source. */
export function listTokens(line: Line, context: Context): Token[][] {
  if (line.kind === 'directive' ? !isKnownSentinel(line.sentinel) : !isStatement(line)) return [];
  const directive = line.kind === 'directive' ? line : undefined;
  const replacements = new Map<LogicalLine, Token[]>();
  walk(line, (node) => {
    const origin = 'origin' in node ? node.origin : undefined;
    if (!origin) return true;
    if (!replacements.has(origin.line)) replacements.set(origin.line, []);
    for (const token of replaceNode(node, origin, context, directive)) append(replacements, origin.line, token);
    return true;
  });
  return [...replacements].map(([logical, tokens]) => locate(logical, fillGaps(logical, tokens, context.masks)));
}

function replaceNode(node: Node, origin: Origin, context: Context, directive?: Directive): Token[] {
  const { analysis, survey, masks } = context;
  const { line, start, end } = origin;
  const isKnown = directive && isDirectiveWord;
  const replace = (old: string, text: string, from = start): Token[] => {
    const at = line.text.indexOf(old, from);
    return old === '' || at < 0 ? [] : [{ text, start: at, end: at + old.length }];
  };
  switch (node.kind) {
    case 'name':
    case 'identifier':
      return survey.standard.has(node) ? [] : [{ text: masks.names.spell(node.name, isKnown), start, end }];
    case 'attribute':
      return node.macro ? replace(node.name, masks.names.spell(node.name)) : [];
    case 'literal':
      if (node.type === 'character') return replace(node.text, maskLiteral(node, context));
      if (node.type !== 'hollerith') return [];
      return replace(
        node.text,
        node.text.replace(/(?<=h).*/is, (text) => 'X'.repeat(text.length)),
      );
    case 'text': {
      const text = node.text.trim();
      return analysis.parentOf(node)?.kind === 'verbatim' ? replace(text, masks.maskLoose(text, isKnown)) : [];
    }
    case 'format':
      return splitFormat(line, masks);
    case 'clause': {
      const { name, modifier = '' } = node;
      const spelled = spellClause(node, masks, directive !== undefined && isStandardDirective(directive));
      return [...replace(name, spelled.name), ...replace(modifier, spelled.modifier, start + name.length)];
    }
    default:
      return [];
  }
}

function spellClause(
  { name, modifier = '' }: Clause,
  masks: Masks,
  isStandard: boolean,
): Record<'name' | 'modifier', string> {
  const keepKeywords = (text: string): string =>
    text.replace(/'[^']*'|"[^"]*"|\.[a-z]+\.|[\p{L}\w$]+/giu, (word) =>
      isDirectiveWord(word.toLowerCase()) ? word : masks.maskLoose(word),
    );
  return {
    name: isStandard && /^\w+$/.test(name) ? name : keepKeywords(name),
    modifier: NAMING_CLAUSES.test(name) ? masks.maskLoose(modifier) : keepKeywords(modifier),
  };
}

/** Item by item, so that the statement keeps its line breaks. Masking a format changes no comma outside a string. */
function splitFormat(line: LogicalLine, masks: Masks): Token[] {
  const from = line.text.indexOf('(');
  const old = line.text.slice(from).trimEnd();
  const masked = masks.maskFormat(old, (word) => masks.maskLoose(word));
  if (masked.length !== old.length) return [{ text: masked, start: from, end: from + old.length }];
  return [...masked.matchAll(/(?:'[^']*'|"[^"]*"|[^\s,'"])+,?|\S/g)].map(({ 0: text, index }) => ({
    text,
    start: from + index,
    end: from + index + text.length,
  }));
}

function maskLiteral(literal: Literal, { analysis, masks }: Context): string {
  const { text } = literal;
  const content = text.slice(1, -1);
  const requote = (changed: string): string => text.charAt(0) + changed + text.charAt(0);
  const parent = analysis.parentOf(literal);
  if (parent?.kind === 'include') return requote(masks.names.spellPath(content));
  const keyword = parent?.kind === 'keyword-argument' ? keyOf(parent.keyword) : undefined;
  const holder = parent && keyword ? analysis.parentOf(parent) : parent;
  if (holder?.kind === 'attribute' && holder.name === 'bind' && /^\s*[a-z_][\w$]*\s*$/i.test(content)) {
    return requote(masks.names.rename(content.trim()));
  }
  const isSpecifier = holder?.kind === 'io' && keyword !== undefined && keyword !== 'file';
  const isKindName =
    holder?.kind === 'apply' && holder.target.kind === 'name' && keyOf(holder.target) === 'selected_char_kind';
  if ((isSpecifier || isKindName) && isSpecifierValue(content)) return text;
  const isMessage = parent?.kind === 'stop' || (parent?.kind === 'io' && parent.items.includes(literal));
  return isMessage && content.length > LONGEST_MESSAGE ? requote('x'.repeat(LONGEST_MESSAGE)) : masks.maskString(text);
}

/** Between the replacements stand keywords, numbers, operators and punctuation. */
function fillGaps(line: LogicalLine, replacements: readonly Token[], masks: Masks): Token[] {
  const tokens: Token[] = [];
  let done = 0;
  const copyUpTo = (end: number): void => {
    for (const { 0: piece, index } of line.text.slice(done, end).matchAll(/\.[a-z]+\.|(?:(?!\.[a-z]+\.)[^\s,])+|,/gi)) {
      const start = done + index;
      const operator = /^\.([a-z]+)\.$/i.exec(piece)?.[1];
      if (operator) tokens.push({ text: `.${masks.names.spellOperator(operator)}.`, start, end: start + piece.length });
      else for (const token of splitAtBlanks(line, start, start + piece.length)) tokens.push(token);
    }
  };
  for (const token of replacements.toSorted((a, b) => a.start - b.start)) {
    copyUpTo(token.start);
    tokens.push(token);
    done = token.end;
  }
  copyUpTo(line.text.length);
  return tokens;
}

/** The clean text of fixed form has lost the blanks. */
function splitAtBlanks(line: LogicalLine, from: number, to: number): Token[] {
  const tokens: Token[] = [];
  let start = from;
  for (let end = from + 1; end <= to; end++) {
    if (end < to && !(line.chunk.source.form === 'fixed' && hasGapBefore(line, end))) continue;
    tokens.push({ text: line.text.slice(start, end), start, end });
    start = end;
  }
  return tokens;
}

function locate(line: LogicalLine, tokens: readonly Token[]): Token[] {
  return tokens.map(({ text, start, end }) => {
    // The blanks that fill a Hollerith constant up to the last column are not in the source.
    const last = start + line.text.slice(start, end).trimEnd().length - 1;
    return { text, start: sourceOffset(line, start), end: sourceOffset(line, last) + 1 };
  });
}
