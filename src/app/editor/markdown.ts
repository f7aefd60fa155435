const ASCII_PUNCTUATION = /[!-/:-@[-`{-~]/g;

/** For a hover: the user's `quoted` code stays code, and the rest must not be read as Markdown. */
export function toMarkdown(text: string): string {
  // A blank line would end a code span, and leave the rest of it to be read as Markdown.
  const parts = text.replace(/[\r\n]+/g, ' ').split(/(`[^`]+`)/);
  return parts.map((part, index) => (index % 2 === 1 ? part : part.replace(ASCII_PUNCTUATION, '\\$&'))).join('');
}
