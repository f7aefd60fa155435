// Generic programming as drafted for the next Fortran standard.
import { exactly, list, words } from './support.js';

export const templates = {
  template_heading: ($) => seq($.template_word, $.name, $.brackets),
  instantiation: ($) =>
    seq(
      $.instantiation_verb,
      optional($.double_colon),
      $.instance,
      repeat(seq($._comma, $.instance)),
      optional(seq($._comma, $.only, optional(list($, $.use_item)))),
    ),
  instance: ($) => seq($.name, $._open, optional($._template_arguments), $._close),
  braces: ($) => seq($._open_brace, $._template_arguments, $._close_brace),
  _template_arguments: ($) => list($, choice($._expression, $.generic_spec, $.keyword_argument)),

  template_word: () => words('template', 'requirement'),
  instantiation_verb: () => words('instantiate', 'require'),
  _open_brace: () => exactly('{'),
  _close_brace: () => exactly('}'),
};
