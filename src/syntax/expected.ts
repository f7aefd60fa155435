import type { SyntaxFailure } from './grammar.ts';

const OPERAND_STARTS = ['name', 'number', 'string', '_open', 'star', 'colon'];
/** Valid after most operands, and hardly ever what was left out. */
const RARELY_MEANT = ['_open', 'colon', 'arrow', '_equals'];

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

/** `found` is the statement's text from the fault on. */
export function describeFailure({ expected }: SyntaxFailure, found: string): string {
  const word = /^(?:[\w$]+|\.\w+\.|'[^']{0,20}'|"[^"]{0,20}"|\S)/u.exec(found)?.[0].slice(0, 40);
  const what = word === undefined ? 'the statement ends' : `found \`${word}\``;
  if (expected.includes('_call')) return `Expected a keyword or an assignment, but ${what}.`;
  const choices = describeExpected(expected);
  const last = choices.pop() ?? 'something else';
  return `Expected ${choices.length > 0 ? `${choices.join(', ')} or ${last}` : last}, but ${what}.`;
}
