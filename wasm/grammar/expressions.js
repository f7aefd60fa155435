import { list } from './support.js';

// Operators stay in one flat run and brackets take any item: precedence and what a bracket may hold are
// settled while the IR is built. That keeps the tables small and the tree shallow.
export const expressions = {
  _expression: ($) => choice($._operand, $.operation),

  operation: ($) => {
    const prefix = choice($.sign, $.dot_operator, $.at);
    const rest = seq(choice($.operator, $.sign, $.dot_operator), repeat(prefix), $._operand);
    return choice(seq(repeat1(prefix), $._operand, repeat(rest)), seq($._operand, repeat1(rest)));
  },

  _operand: ($) => choice($._variable, $._constant, $.brackets, $.square_brackets, $.slash_brackets, $.passing),
  _constant: ($) => choice($.number, $.string, $.boz, $.logical),
  _variable: ($) => choice($.name, $.designator),

  designator: ($) =>
    choice(
      seq($.name, repeat1(choice($.brackets, $.square_brackets, $.braces, seq(choice($._percent, $._dot), $.name)))),
      seq($.string, $.brackets),
    ),

  passing: ($) => seq($._percent, $.name, $.brackets),

  brackets: ($) => seq($._open, optional($._items), $._close),
  /** Brackets whose opening one was part of a keyword. */
  bracket_rest: ($) => seq(optional($._items), $._close),
  square_brackets: ($) => seq($._open_square, optional($._items), $._close_square),
  slash_brackets: ($) => seq($._open_slash, optional($._items), $._close_slash),

  _items: ($) => list($, choice($._item, seq($.type_prefix, optional($._item)))),
  _item: ($) => choice($._value, $.keyword_argument, $.association, $.alternate_return, $.conditional, $.two_word_type),
  _value: ($) => choice($._expression, $.range, $.star, $.assumed_rank),

  type_prefix: ($) => seq(choice($._expression, $.two_word_type), $._type_end),
  keyword_argument: ($) => seq($.name, $._equals, $._value),
  association: ($) => seq($._variable, $.arrow, $._expression),
  alternate_return: ($) => seq($.star, $.digits),
  conditional: ($) => seq(repeat1(seq($._expression, $._question, $._expression, $.colon)), $._expression),

  range: ($) =>
    seq(
      optional($._expression),
      $.colon,
      optional(choice($._expression, $.star)),
      optional(seq($.colon, $._expression)),
    ),
};
