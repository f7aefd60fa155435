// The text that a case's patterns see. It does not use the engine's reader, which is among the things being tested.

interface CodeLine {
  text: string;
  /** Known from the line itself in fixed form only. */
  isContinuation?: boolean;
}

/** One statement or `!$` directive a line, in lower case, without blanks, comments or continuations. */
export function viewForPatterns(file: { name: string; text: string }) {
  const lines = file.text.toLowerCase().split(/\r?\n/);
  const isFixedForm = /\.(f|for|f77)$/i.test(file.name);
  const codeLines: CodeLine[] = isFixedForm ? lines.flatMap(readFixedLine) : lines.map((text) => ({ text }));

  let view = '';
  let awaitsMore = false;
  let openQuote = '';
  for (const { text, isContinuation = awaitsMore } of codeLines) {
    const sentinel = /^\s*!\$\w*/.exec(text)?.[0] ?? '';
    const stripped = stripComment(text.slice(sentinel.length), isContinuation ? openQuote : '');
    const code = (isContinuation ? stripped.code : sentinel + stripped.code).replace(/[ \t]/g, '');
    if (code === '') continue;
    openQuote = stripped.openQuote;
    awaitsMore = code.endsWith('&');
    if (view !== '' && !isContinuation) view += '\n';
    view += code.replace(/^&/, '').replace(/&$/, '');
  }
  return view;
}

function readFixedLine(line: string): CodeLine[] {
  if (/^[c*!]/.test(line)) return [];
  const isContinuation = line.startsWith('     ') && !' 0'.includes(line.charAt(5));
  return [{ text: line.slice(isContinuation ? 6 : 0, 72), isContinuation }];
}

/** Also turns each `;` between statements into a line end. */
function stripComment(line: string, openQuote: string) {
  let code = '';
  for (const character of line) {
    if (openQuote === '') {
      if (character === '!') break;
      if (`'"`.includes(character)) openQuote = character;
      code += character === ';' ? '\n' : character;
    } else {
      if (character === openQuote) openQuote = '';
      code += character;
    }
  }
  return { code, openQuote };
}
