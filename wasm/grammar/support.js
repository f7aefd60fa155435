/** One or more, with commas between. */
export const list = ($, rule) => seq(rule, repeat(seq($._comma, rule)));

const alternatives = (phrases) => phrases.map((phrase) => phrase.replaceAll(' ', ' *')).join('|');

/** Any of the phrases, whose words may also run together: `end do` and `enddo`. */
export const words = (...phrases) => new RegExp(alternatives(phrases));

/** Any of the phrases with the bracket that follows it, which is what tells such a keyword from a name. */
export const opening = (...phrases) => new RegExp(`(${alternatives(phrases)}) *\\(`);

/** As a pattern, since tree-sitter shows every string token in the tree, even that of a hidden rule. */
export const exactly = (text) => new RegExp(text.replace(/[()[\]{}/.?^]/g, '\\$&').replace('\n', '\\n'));
