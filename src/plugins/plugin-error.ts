import type { Position } from '../source/diagnostic.ts';

/** A plugin threw, passed a limit, or is no plugin. The position is in the plugin's own text. */
export class PluginError extends Error {
  readonly position: Position;

  constructor(message: string, position: Position) {
    super(message);
    this.position = position;
  }
}

export interface PluginSource {
  /** Of its file. */
  readonly name: string;
  readonly text: string;
}

/** Where a plugin's text first holds a word in quotes, or else as it is, or else its start. */
export function findInPlugin({ name, text }: PluginSource, word: string): Position {
  const found = [`'${word}'`, `"${word}"`, word].map((spelling) => text.indexOf(spelling)).find((at) => at >= 0);
  const lines = text.slice(0, found ?? 0).split('\n');
  return { file: name, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}
