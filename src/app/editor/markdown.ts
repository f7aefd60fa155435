/** For a hover: the user's `quoted` code stays code, and the rest must not be read as Markdown. */
export const toMarkdown = (text: string): string =>
  text
    .split(/(`[^`]+`)/)
    .map((part, index) => (index % 2 === 1 ? part : part.replace(/[\\`*_[\]<>&~#!|]/g, '\\$&')))
    .join('');
