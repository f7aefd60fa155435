import { exactly, list, opening, words } from './support.js';

const STATEMENT_ATTRIBUTES = [
  ...['allocatable', 'asynchronous', 'attributes', 'automatic', 'bind', 'codimension', 'contiguous', 'dimension'],
  ...['external', 'intrinsic', 'optional', 'parameter', 'pointer', 'private', 'protected', 'public', 'save'],
  ...['static', 'target', 'value', 'volatile'],
];
const OTHER_ATTRIBUTES = [
  ...['abstract', 'deferred', 'extends', 'kind', 'len', 'non_overridable', 'nopass', 'pass', 'rank'],
  ...['constant', 'device', 'managed', 'pinned', 'shared', 'texture', 'unified'],
];

/** `, a, b ::`, `::` or nothing. */
export const attributeList = ($) => optional(seq(repeat(choice(seq($._comma, $._attribute), $.macro)), $.double_colon));

export const specifications = {
  _specification: ($) =>
    choice(
      ...[$.use, $.import, $.implicit, $.implicit_none, $.declaration, $.attribute_statement, $.parameter],
      ...[$.common, $.namelist, $.equivalence, $.cray_pointer, $.data, $.format, $.include, $.generic, $.final],
      $.sequence,
    ),

  use: ($) =>
    seq(
      $._use,
      optional(seq(optional(seq($._comma, $.nature)), $.double_colon)),
      $.name,
      optional(seq($._comma, choice(seq($.only, optional(list($, $.use_item))), list($, $.use_item)))),
    ),
  use_item: ($) => seq($._generic_name, optional(seq($.arrow, $._generic_name))),
  _generic_name: ($) => choice($.name, $.generic_spec),

  import: ($) =>
    seq(
      $._import,
      optional(
        choice(
          seq(optional($.double_colon), list($, $.name)),
          seq($._comma, choice($.import_mode, seq($.only, list($, $.name)))),
        ),
      ),
    ),

  implicit: ($) => seq($._implicit, list($, $.implicit_rule)),
  // In `real (a-h)` the letters are taken for the type's brackets; the IR builder moves them.
  implicit_rule: ($) => seq(choice($.type_spec, $.macro), optional($.brackets)),
  implicit_none: ($) => seq($._implicit, $._none, optional($.brackets)),

  type_spec: ($) =>
    prec.right(
      choice(
        seq($.type_name, optional(choice($.brackets, $.star_size))),
        seq($.bracketed_type_name, $.bracket_rest),
        seq($.record, $.common_name),
      ),
    ),
  star_size: ($) => seq($.star, choice($.digits, $.brackets)),
  macro: ($) => prec.right(seq($.macro_name, optional($.brackets))),

  declaration: ($) => seq(choice($.type_spec, $.macro), choice(attributeList($), $._comma), list($, $.entity)),

  entity: ($) =>
    seq(
      $.name,
      optional($.brackets),
      optional($.square_brackets),
      optional(seq($.star_size, optional($.brackets))),
      optional(choice($.initializer, $.data_values)),
    ),
  initializer: ($) => seq(choice($._equals, $.arrow), $._expression),
  bare_entity: ($) => seq($.name, optional($.brackets)),

  _attribute: ($) => choice($.attribute, $.other_attribute, $.intent, $.macro),
  attribute: ($) => seq($.attribute_name, optional(choice($.brackets, $.square_brackets))),
  other_attribute: ($) => seq($.other_attribute_name, optional($.brackets)),
  intent: ($) => seq($._intent, $._open, $.direction, $._close),

  attribute_statement: ($) =>
    seq(
      choice($.attribute, $.intent),
      optional($.double_colon),
      optional(list($, choice($.entity, $.generic_spec, $.common_name))),
    ),
  common_name: ($) => seq($._slash, optional($.name), $._slash),

  parameter: ($) => seq($._parameter, list($, $.entity), $._close),

  common: ($) =>
    seq(
      $._common,
      optional($.common_name),
      $.bare_entity,
      repeat(seq(choice($._comma, seq(optional($._comma), $.common_name)), $.bare_entity)),
    ),
  namelist: ($) =>
    seq(
      $._namelist,
      $.common_name,
      $.name,
      repeat(seq(choice($._comma, seq(optional($._comma), $.common_name)), $.name)),
    ),
  equivalence: ($) => seq($._equivalence, list($, $.brackets)),
  cray_pointer: ($) => seq($._cray_pointer, $.bracket_rest, repeat(seq($._comma, $.brackets))),

  data: ($) => seq($._data, $.data_set, repeat(seq(optional($._comma), $.data_set))),
  data_set: ($) => seq(list($, choice($._variable, $.brackets)), $.data_values),
  data_values: ($) => seq($._slash, list($, $.data_value), $._slash),
  data_value: ($) =>
    seq(
      optional(seq(choice($.number, $._variable), $.star)),
      optional($.sign),
      choice($._constant, $._variable, $.brackets),
    ),

  format: ($) => seq($._format, $.format_items),
  format_items: () => /[^\n]*\)/,
  include: ($) => seq($._include, $.string),
  generic: ($) => seq($._generic, attributeList($), $._generic_name, $.arrow, list($, $.name)),
  final: ($) => seq($._final, optional($.double_colon), list($, $.name)),
  sequence: () => 'sequence',
  module_procedure: ($) => seq($._module_procedure, optional($.double_colon), list($, $.name)),

  type_name: () =>
    words(
      ...['integer', 'real', 'complex', 'logical', 'character', 'double precision', 'double complex', 'byte'],
      ...['unsigned', 'procedure', 'enumerator'],
    ),
  bracketed_type_name: () => opening('type', 'class', 'typeof', 'classof'),
  record: () => 'record',
  attribute_name: () => words(...STATEMENT_ATTRIBUTES),
  other_attribute_name: () => words(...OTHER_ATTRIBUTES),
  direction: () => words('in', 'out', 'in out'),
  nature: () => words('intrinsic', 'non_intrinsic'),
  only: () => /only *:/,
  import_mode: () => words('all', 'none'),

  _use: () => exactly('use'),
  _import: () => exactly('import'),
  _implicit: () => exactly('implicit'),
  _none: () => exactly('none'),
  _intent: () => exactly('intent'),
  _parameter: () => opening('parameter'),
  _common: () => exactly('common'),
  _namelist: () => exactly('namelist'),
  _equivalence: () => exactly('equivalence'),
  _cray_pointer: () => opening('pointer'),
  _data: () => exactly('data'),
  _format: () => opening('format'),
  _include: () => exactly('include'),
  _generic: () => exactly('generic'),
  _final: () => exactly('final'),
  _module_procedure: () => words('module procedure'),
};
