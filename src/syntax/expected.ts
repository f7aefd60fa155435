import type { SyntaxFailure } from './grammar.ts';
import { listOpenBrackets } from './mask.ts';

const OPERAND_STARTS = ['name', 'number', 'string', '_open', 'star', 'colon'];
/** Valid after most operands, and hardly ever what was left out. */
const RARELY_MEANT = ['_open', 'colon', 'arrow', '_equals'];

const CLOSERS = new Map([
  ['(', '_close'],
  ['[', '_close_square'],
  ['(/', '_close_slash'],
  ['<<<', '_close_chevrons'],
  [undefined, '_end_of_statement'],
]);

const DESCRIPTIONS: Readonly<Record<string, string>> = {
  name: 'a name',
  digits: 'a number',
  number: 'a constant',
  string: 'a string',
  star: '`*`',
  colon: '`:`',
  double_colon: '`::`',
  arrow: '`=>`',
  _comma: '`,`',
  _equals: '`=`',
  _open: '`(`',
  _close: '`)`',
  _close_square: '`]`',
  _close_slash: '`/)`',
  _close_chevrons: '`>>>`',
  _slash: '`/`',
  _then: 'THEN',
  _none: 'NONE',
  _to: 'TO',
  _while: 'WHILE',
  _concurrent: 'CONCURRENT',
  _result: 'RESULT',
  _bind: 'BIND',
  only: '`ONLY:`',
  nature: 'INTRINSIC or NON_INTRINSIC',
  direction: 'IN, OUT or INOUT',
  import_mode: 'ALL or NONE',
  attribute_name: 'an attribute',
  type_name: 'a type',
  closed_word: 'the word for what ends here',
  format_items: 'edit descriptors and `)`',
  _end_of_statement: 'the end of the statement',
};

function describeExpected(tokens: readonly string[]): string[] {
  const describeAllBut = (left: readonly string[]): string[] =>
    Object.entries(DESCRIPTIONS).flatMap(([token, description]) =>
      tokens.includes(token) && !left.includes(token) ? description : [],
    );
  if (tokens.includes('_open_slash')) return ['an expression', ...describeAllBut(OPERAND_STARTS)];
  return tokens.includes('operator') ? ['an operator', ...describeAllBut(RARELY_MEANT)] : describeAllBut([]);
}

/** The parser's tables merge states, and so allow closers for brackets that are not open. */
function dropImpossible(tokens: readonly string[], before: string): string[] {
  const closer = CLOSERS.get(listOpenBrackets(before).at(-1));
  const closers = [...CLOSERS.values()];
  const others = closer === '_end_of_statement' && before.startsWith('=') ? [...closers, '_comma'] : closers;
  return tokens.filter((token) => token === closer || !others.includes(token));
}

/** `parsed` is what the grammar was given, and `found` the statement's own text from the fault on. */
export function describeFailure({ expected, at }: SyntaxFailure, parsed: string, found: string): string {
  const word = /^(?:[\w$]+|\.\w+\.|'[^']{0,20}'|"[^"]{0,20}"|\S)/u.exec(found)?.[0].slice(0, 40);
  const what = word === undefined ? 'the statement ends' : `found \`${word}\``;
  if (expected.includes('_call')) return `Expected a keyword or an assignment, but ${what}.`;
  const choices = describeExpected(dropImpossible(expected, parsed.slice(0, at)));
  const last = choices.pop() ?? 'something else';
  return `Expected ${choices.length > 0 ? `${choices.join(', ')} or ${last}` : last}, but ${what}.`;
}
