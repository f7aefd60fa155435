// The grammar of one Fortran statement a line, as src/syntax/mask.ts leaves it: in lower case, with the contents of
// strings blanked and the dots of `.and.` turned into backticks.
//
// There is no `word` token on purpose. Without one a keyword matches as a prefix wherever a name can't stand, which
// reads fixed form's `callshow(x)` as it does `call show(x)`.
import { actions } from './grammar/actions.js';
import { expressions } from './grammar/expressions.js';
import { headings } from './grammar/headings.js';
import { specifications } from './grammar/specifications.js';
import { exactly } from './grammar/support.js';
import { templates } from './grammar/templates.js';
import { tokens } from './grammar/tokens.js';

export default grammar({
  name: 'fortran',
  extras: () => [/ /],
  inline: ($) => [$._constant, $._variable, $._operand, $._value, $._item, $._generic_name, $._attribute],
  rules: {
    statements: ($) => repeat(seq($._statement, $._end_of_statement)),

    // Fortran has no reserved words, so a statement that keywords alone can't tell is marked by its first character.
    _statement: ($) =>
      choice(
        seq($._equals, $.assignment),
        seq($._heading_mark, $.procedure_heading),
        seq($._procedure_list_mark, $.module_procedure),
        seq($._question, $.brackets),
        $._specification,
        $._action,
        $._heading,
        $.template_heading,
        $.instantiation,
      ),
    _heading_mark: () => exactly('^'),
    _procedure_list_mark: () => exactly('~'),

    ...expressions,
    ...specifications,
    ...actions,
    ...headings,
    ...templates,
    ...tokens,
  },
});
