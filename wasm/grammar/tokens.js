import { exactly } from './support.js';

const KIND = '(_[a-z0-9_$]+)?';

export const tokens = {
  name: () => /[a-z_$][a-z0-9_$]*/,
  macro_name: () => /[A-Z][A-Z0-9_]*/,
  digits: () => /\d+/,
  number: () => new RegExp(`(\\d+(\\.\\d*)?|\\.\\d+)([edq][+-]?\\d+|u)?${KIND}`),
  string: () => /([a-z0-9][a-z0-9_$]*_)?"[^"\n]*"/,
  boz: () => /[bozx]"[^"\n]*"|"[^"\n]*"[bozx]/,
  logical: () => new RegExp(`\`(true|false|nil)\`${KIND}`),
  dot_operator: () => /`[a-z]+`/,
  sign: () => /[+-]/,
  operator: () => /\*\*?|\/\/?|==|\/=|<=?|>=?/,
  star: () => '*',
  colon: () => ':',
  double_colon: () => '::',
  assumed_rank: () => '..',
  at: () => '@',
  arrow: () => '=>',
  two_word_type: () => /double +(precision|complex)/,
  generic_spec: () =>
    /operator *\( *(`[a-z]+`|\*\*?|\/\/?|==|\/=|<=?|>=?|[+-]) *\)|assignment *\( *= *\)|(read|write) *\( *(un)?formatted *\)/,

  _comma: () => exactly(','),
  _equals: () => exactly('='),
  _open: () => exactly('('),
  _close: () => exactly(')'),
  _open_square: () => exactly('['),
  _close_square: () => exactly(']'),
  _open_slash: () => exactly('(/'),
  _close_slash: () => exactly('/)'),
  _slash: () => exactly('/'),
  _percent: () => exactly('%'),
  _dot: () => exactly('.'),
  _question: () => exactly('?'),
  _type_end: () => exactly(';;'),
  _end_of_statement: () => exactly('\n'),
};
