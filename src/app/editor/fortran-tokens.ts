import type { languages } from 'monaco-editor/editor';
import type { SourceForm } from '../../source/source-text.ts';

type Rule = languages.IMonarchLanguageRule;

const splitWords = (text: string): string[] => text.trim().split(/\s+/);

/** Fortran reserves no word, so these count as keywords only where a statement starts. */
const STATEMENT_WORDS = splitWords(`
  abstract allocatable allocate assign associate asynchronous attributes backspace bind block blockdata call case
  change close codimension common contains contiguous continue critical cycle data deallocate dimension do elemental
  else elseif elsewhere end endassociate endblock enddo endenum endfile endforall endfunction endif endinterface
  endmodule endprogram endselect endsubroutine endtype endwhere entry enum enumeration enumerator equivalence error
  event exit external fail final flush forall form format function generic go goto if implicit import impure include
  inquire intent interface intrinsic lock map module namelist non_recursive notify nullify open optional parameter
  pause pointer print private procedure program protected public pure rank read record recursive return rewind save
  select selectcase selecttype sequence simple stop structure submodule subroutine sync target union unlock use value
  volatile wait where while write concurrent default none all images memory team to then is`);

const TYPE_WORDS = splitWords(`
  byte character class classof complex double doubleprecision integer logical precision real type typeof`);

/** These are keywords further on in a statement too: few programs use them as names. */
const INNER_WORDS = splitWords(`
  allocatable asynchronous bind call codimension contiguous cycle deferred dimension elemental exit extends external
  function goto inout intent intrinsic non_overridable nopass only operator assignment optional parameter pointer
  print private protected public pure recursive return save stop subroutine target then volatile write allocate
  deallocate`);

/** After these, the next word is a name, whatever it looks like. */
const NAMING_WORDS = splitWords('call entry function program subroutine use');

const SHARED_RULES: Rule[] = [
  [/!.*$/, 'comment'],
  // A string may be continued on the next line, where it starts after an ampersand.
  [/'[^']*'|"[^"]*"/, 'string'],
  [/'.*&\s*$/, 'string', '@continuedString.single'],
  [/".*&\s*$/, 'string', '@continuedString.double'],
  [/['"].*$/, 'string'],
  [/\.(?:true|false)\.(?:_\w+)?/, 'number'],
  [/\.[a-z]+\./, 'keyword'],
  [/(?:\d+\.(?![a-z]+\.)\d*|\.\d+|\d+)(?:[edq][+-]?\d+)?(?:_\w+)?/, 'number'],
  [/(%)(\s*[a-z][\w$]*)/, ['operator', 'identifier']],
  [/(intent)(\s*\(\s*)(in\s*out|in|out)\b/, ['keyword', '', 'keyword']],
  // Followed by "=", a word is a variable or an argument's keyword.
  [/[a-z_$][\w$]*(?=\s*=)/, 'identifier'],
  [/[a-z_$][\w$]*/, { cases: { '@innerWords': 'keyword', '@default': 'identifier' } }],
  [/[-+*/=<>:&]+/, 'operator'],
];

const PREPROCESSOR_RULES: Rule[] = [
  [/^\s*#.*\\$/, 'preprocessor', '@continuedMacro'],
  [/^\s*#.*$/, 'preprocessor'],
];

const FREE_LINE_RULES: Rule[] = [
  ...PREPROCESSOR_RULES,
  [/^\s*!(?:\$[a-z]|(?:dir|dec|gcc|pgi|nec)\$|ocl\b).*$/, 'directive'],
  [/^\s*!\$(?=\s+[a-z])/, 'directive', '@opening'],
  [/^\s*!\$(?=[\s&])/, 'directive'],
  [/^\s*\d+(?=\s+[a-z])/, 'label', '@opening'],
  [/^\s*(?=[a-z])/, '', '@opening'],
];

const FIXED_LINE_RULES: Rule[] = [
  [/^[c*!](?:\$[a-z]|(?:dir|dec|gcc|pgi)\$).*$/, 'directive'],
  [/^[c*!]\$(?=[\s\d]+\S)/, 'directive', '@opening'],
  [/^[cd*!].*$/, 'comment'],
  [/^(?: {5}[^\s0]|\t[1-9])/, 'label'],
  ...PREPROCESSOR_RULES,
  [/^(?:[ \d]{5}[ 0]|[ \d]{0,5}\t)(?=\s*[a-z])/, 'label', '@opening'],
];

/** The words that open a statement, such as "end do" or "pure real function". No line may end in this state. */
const OPENING_RULES: Rule[] = [
  [/\s+(?=[a-z])/, ''],
  [/[a-z][\w$]*(?=\s*(?:\([^()]*\)\s*)?[=%])/, 'identifier', '@pop'],
  [/[a-z][\w$]*\s*:(?=\s*[a-z])/, 'label'],
  [
    /[a-z][\w$]*/,
    {
      cases: {
        '@namingWords': { token: 'keyword', next: '@pop' },
        '@typeWords': { cases: { '@eos': { token: 'type', next: '@pop' }, '@default': 'type' } },
        '@statementWords': { cases: { '@eos': { token: 'keyword', next: '@pop' }, '@default': 'keyword' } },
        '@default': { token: 'identifier', next: '@pop' },
      },
    },
  ],
  [/(?=.)/, '', '@pop'],
];

export function buildTokenizer(form: SourceForm): languages.IMonarchLanguage {
  return {
    ignoreCase: true,
    statementWords: STATEMENT_WORDS,
    typeWords: TYPE_WORDS,
    innerWords: INNER_WORDS,
    namingWords: NAMING_WORDS,
    defaultToken: '',
    tokenizer: {
      root: [
        ...(form === 'fixed' ? FIXED_LINE_RULES : FREE_LINE_RULES),
        [/;(?=\s*[a-z])/, '', '@opening'],
        ...SHARED_RULES,
      ],
      opening: OPENING_RULES,
      continuedMacro: [
        [/.*\\$/, 'preprocessor'],
        [/.*$/, 'preprocessor', '@pop'],
      ],
      'continuedString.single': buildStringEnd("'"),
      'continuedString.double': buildStringEnd('"'),
    },
  };
}

function buildStringEnd(quote: string): Rule[] {
  return [
    [/^\s*!.*$/, 'comment'],
    [new RegExp(`[^${quote}]*${quote}`), 'string', '@pop'],
    [/.*&\s*$/, 'string'],
    [/.+$/, 'string', '@pop'],
  ];
}
