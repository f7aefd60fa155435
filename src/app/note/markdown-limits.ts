// The parser runs in the page's own thread. Its time grows with the square of a paragraph's marks, and it recurses.
const LONGEST_NOTE = 20_000;
const MOST_MARKS = 1000;
const DEEPEST_NESTING = 30;

const DEEP_LINE = new RegExp(String.raw`^(?:[ \t]*(?:>|[-+*][ \t]|\d+[.)][ \t])){${DEEPEST_NESTING + 1}}`, 'm');

const countMarks = (paragraph: string): number => paragraph.replace(/[^*_~[]/g, '').length;

/** Which limit a text passes, in words that follow "it has". */
export function findPassedLimit(text: string): string | undefined {
  if (text.length > LONGEST_NOTE) return `more than ${LONGEST_NOTE.toLocaleString('en')} characters`;
  if (DEEP_LINE.test(text)) return `lists or quotations more than ${DEEPEST_NESTING} deep`;
  const isCrowded = text.split(/\n[ \t\r]*\n/).some((paragraph) => countMarks(paragraph) > MOST_MARKS);
  return isCrowded ? `a paragraph with more than ${MOST_MARKS.toLocaleString('en')} marks such as * and _` : undefined;
}
