// Writes DOT in which the user's text stays text.

export type DotAttributes = Readonly<Record<string, string | number | boolean | undefined>>;

/** What XML can't hold, or what would start a new line, is shown by its code. */
const UNPRINTABLE = /[\p{Cc}\p{Cs}\u2028\u2029\ufffe\uffff]/gu;

export const showUnprintable = (text: string): string =>
  text.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Graphviz reads escapes such as `\N` in a label, and entities such as `&lt;`. */
const escapeDot = (text: string): string => showUnprintable(text).replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');

export const quoteDot = (text: string): string => `"${escapeDot(text)}"`;

/** `[key="value", …]`. The lines of `label` are centred. */
export function formatAttributes(attributes: DotAttributes, label?: readonly string[]): string {
  const pairs = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : `${key}=${typeof value === 'string' ? quoteDot(value) : value}`,
  );
  if (label) pairs.unshift(`label="${label.map(escapeDot).join('\\n')}"`);
  return `[${pairs.join(', ')}]`;
}

export const DOT_FONT = { fontname: 'Helvetica', fontsize: 11 } as const;

/** Line and fill colours. The page draws the same tones, by their class names, in its own theme. */
export const TONES = {
  violet: { color: '#5b4bd6', fillcolor: '#efedfd' },
  blue: { color: '#2563b0', fillcolor: '#e6f0fc' },
  green: { color: '#17703c', fillcolor: '#e3f5ea' },
  amber: { color: '#8a5300', fillcolor: '#fdf1d9' },
  teal: { color: '#08667a', fillcolor: '#def4f7' },
  pink: { color: '#9b2679', fillcolor: '#fbe9f5' },
  red: { color: '#bb2530', fillcolor: '#fdeaeb' },
  grey: { color: '#7c8090', fillcolor: '#f1f2f5' },
  plain: { color: '#7c8090', fillcolor: '#ffffff' },
} as const;

export type Tone = keyof typeof TONES;
