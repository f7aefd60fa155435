import type { HashLine } from '../../source/hash-lines.ts';

const TAKES_CODE = /^(define|undef|if|elif|(el)?ifn?def|)$/;
/** An empty C comment joins two tokens, and `!$` may start a directive. */
const COMMENT_OR_STRING = /('[^']*'|"[^"]*"|\/\*\*\/)|\/\*.*?(?:\*\/|$)/g;
const FORTRAN_COMMENT_OR_STRING = /('[^']*'|"[^"]*")|!(?!\w*\$).*/g;

/** What follows the command of a `#` line, as far as it is code: no comment, message or path. */
export function cleanArgument({ command, argument }: Pick<HashLine, 'command' | 'argument'>): string {
  if (!TAKES_CODE.test(command)) return '';
  const dropComment = (_: string, code?: string): string => code ?? ' ';
  const code = argument.replace(COMMENT_OR_STRING, dropComment);
  // In a condition, `!` is an operator.
  return (/^(el)?if$/.test(command) ? code : code.replace(FORTRAN_COMMENT_OR_STRING, dropComment)).trim();
}
