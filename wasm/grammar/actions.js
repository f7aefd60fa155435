import { exactly, list, opening, words } from './support.js';

const POSITIONING = ['rewind', 'backspace', 'end file', 'flush'];

export const actions = {
  _action: ($) =>
    choice(
      ...[
        $.call,
        $.io,
        $.short_io,
        $.type_io,
        $.allocation,
        $.image_control,
        $.stop,
        $.return,
        $.continue,
        $.loop_jump,
      ],
      ...[$.goto, $.computed_goto, $.assigned_goto, $.assign_label, $.arithmetic_if],
    ),

  assignment: ($) => seq($._variable, choice($._equals, $.arrow), $._expression),

  call: ($) => seq($._call, $._variable, optional(seq($.launch, optional($.brackets)))),
  launch: ($) => seq($._open_chevrons, list($, choice($._expression, $.star, $.keyword_argument)), $._close_chevrons),

  io: ($) => seq($.io_verb, $.bracket_rest, optional(seq(optional($._comma), list($, $._expression)))),
  short_io: ($) => seq($.short_io_verb, choice($._expression, $.star), repeat(seq($._comma, $._expression))),
  type_io: ($) => seq($._type, choice($.star, $.digits, $.string), repeat(seq($._comma, $._expression))),

  allocation: ($) => seq($.allocation_verb, $.brackets),
  image_control: ($) => seq($.image_verb, optional($.brackets)),
  stop: ($) => seq($.stop_verb, optional($._expression), optional(seq($._comma, $.keyword_argument))),
  return: ($) => seq($._return, optional($._expression)),
  continue: () => 'continue',
  loop_jump: ($) => seq($.jump_verb, optional($.name)),

  goto: ($) => seq($._go_to, $.digits),
  computed_goto: ($) => seq($._go_to, $.labels, optional($._comma), $._expression),
  assigned_goto: ($) => seq($._go_to, $.name, optional(seq(optional($._comma), $.labels))),
  assign_label: ($) => seq($._assign, $.digits, $._to, $.name),
  arithmetic_if: ($) => seq($._if, $._condition, $.digits, $._comma, $.digits, $._comma, $.digits),
  labels: ($) => seq($._open, list($, $.digits), $._close),
  _condition: ($) => seq($._open, $._expression, $._close),

  io_verb: () => opening('read', 'write', 'open', 'close', 'inquire', 'wait', ...POSITIONING),
  short_io_verb: () => words('print', 'read', ...POSITIONING),
  allocation_verb: () => words('allocate', 'deallocate', 'nullify'),
  image_verb: () =>
    words(
      ...['sync all', 'sync images', 'sync memory', 'sync team', 'event post', 'event wait', 'notify wait'],
      ...['form team', 'lock', 'unlock', 'fail image'],
    ),
  stop_verb: () => words('stop', 'error stop', 'pause'),
  jump_verb: () => words('cycle', 'exit'),

  _call: () => exactly('call'),
  _open_chevrons: () => exactly('<<<'),
  _close_chevrons: () => exactly('>>>'),
  _return: () => exactly('return'),
  _go_to: () => words('go to'),
  _assign: () => exactly('assign'),
  _to: () => exactly('to'),
  _if: () => exactly('if'),
};
