import { attributeList } from './specifications.js';
import { exactly, list, opening, words } from './support.js';

export const headings = {
  _heading: ($) =>
    choice(
      ...[$.unit_heading, $.submodule_heading, $.entry, $.contains, $.end, $.type_heading, $.interface_heading],
      ...[$.enum_heading, $.structure_heading, $.if_heading, $.else, $.do_heading, $.select_heading, $.case],
      ...[$.where, $.else_where, $.forall, $.associate_heading, $.block_heading, $.image_heading],
    ),

  unit_heading: ($) => choice(seq($.unit_word, $.name), seq($.block_data, optional($.name))),
  submodule_heading: ($) => seq($._submodule, $._open, $.name, optional(seq($.colon, $.name)), $._close, $.name),

  procedure_heading: ($) => seq(repeat(choice($.prefix, $.type_spec, $.macro)), $.procedure_word, $._signature),
  prefix: ($) => choice($._prefix_word, seq($._bracketed_prefix_word, $.bracket_rest)),
  entry: ($) => seq($._entry, $._signature),
  _signature: ($) =>
    seq($.name, optional(choice($.star_size, $.braces)), optional($.brackets), repeat(choice($.result, $.bind))),
  result: ($) => seq($._result, $._open, $.name, $._close),
  bind: ($) => seq($._bind, $.brackets),

  contains: () => 'contains',
  // `end block data x` has two names here: only the open construct tells it from the end of a block named data.
  end: ($) =>
    seq($._end, optional(seq($.closed_word, optional($.brackets), optional($._generic_name), optional($.name)))),

  type_heading: ($) => seq($._type, attributeList($), $.name, optional($.brackets)),
  interface_heading: ($) => seq($.interface_word, optional($._generic_name)),
  enum_heading: ($) =>
    seq($.enum_word, repeat(seq($._comma, $.attribute)), optional(seq(optional($.double_colon), $.name))),
  structure_heading: ($) => seq($.structure_word, optional($.common_name), optional(list($, $.bare_entity))),

  if_heading: ($) => seq($._if, $._condition, $._then),
  else: ($) => seq(choice($._else, seq($._else_if, $._expression, $._close, $._then)), optional($.construct_name)),
  construct_name: ($) => $.name,

  do_heading: ($) =>
    seq(
      $._do,
      optional($.digits),
      optional(seq(optional($._comma), choice($.loop_control, $.while_control, $.concurrent_control))),
    ),
  loop_control: ($) =>
    seq($.name, $._equals, $._expression, $._comma, $._expression, optional(seq($._comma, $._expression))),
  while_control: ($) => seq($._while, $._expression, $._close),
  concurrent_control: ($) => seq($._concurrent, $.bracket_rest, repeat($.locality)),
  locality: ($) => seq($.locality_word, list($, $.name), $._close),

  select_heading: ($) => seq($.select_word, $.brackets),
  case: ($) => seq(choice(seq($.guard, $.bracket_rest), $.default_guard), optional($.construct_name)),

  where: ($) => seq($._where, $._condition, optional($.assignment)),
  else_where: ($) => seq($._else_where, optional($._condition), optional($.construct_name)),
  forall: ($) => seq($._forall, $.brackets, optional($.assignment)),
  associate_heading: ($) => seq($._associate, $.brackets),
  block_heading: () => 'block',
  image_heading: ($) => seq($.image_word, optional($.brackets)),

  unit_word: () => words('program', 'module'),
  block_data: () => words('block data'),
  procedure_word: () => words('subroutine', 'function'),
  closed_word: () =>
    words(
      ...['program', 'module', 'submodule', 'subroutine', 'function', 'procedure', 'type', 'interface', 'enum'],
      ...['enumeration type', 'structure', 'union', 'map', 'if', 'do', 'select', 'where', 'forall', 'associate'],
      ...['block', 'critical', 'team', 'template', 'requirement'],
    ),
  interface_word: () => words('interface', 'abstract interface'),
  enum_word: () => words('enum', 'enumeration type'),
  structure_word: () => words('structure', 'union', 'map'),
  locality_word: () => /(local|local_init|shared|default) *\(|reduce *\( *([+*]|`[a-z]+`|[a-z]+) *:/,
  select_word: () => words('select case', 'select type', 'select rank'),
  guard: () => opening('case', 'type is', 'class is', 'rank'),
  default_guard: () => words('case default', 'class default', 'rank default'),
  image_word: () => words('critical', 'change team'),

  _prefix_word: () => words('elemental', 'impure', 'module', 'non_recursive', 'pure', 'recursive', 'simple'),
  _bracketed_prefix_word: () => opening('attributes', 'launch_bounds', 'cluster_dims'),
  _submodule: () => exactly('submodule'),
  _entry: () => exactly('entry'),
  _result: () => exactly('result'),
  _bind: () => exactly('bind'),
  _end: () => exactly('end'),
  _type: () => exactly('type'),
  _then: () => exactly('then'),
  _else: () => exactly('else'),
  _else_if: () => opening('else if'),
  _do: () => exactly('do'),
  _while: () => opening('while'),
  _concurrent: () => opening('concurrent'),
  _where: () => exactly('where'),
  _else_where: () => words('else where'),
  _forall: () => exactly('forall'),
  _associate: () => exactly('associate'),
};
