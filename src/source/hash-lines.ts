import type { PhysicalLine } from './physical-line.ts';

export interface HashLine {
  readonly command: string;
  readonly argument: string;
  /** The first line after it and its continuations. */
  readonly endLine: number;
}

export type ConditionalRole = 'opens' | 'divides' | 'closes' | undefined;

const ROLES = new Map<string, ConditionalRole>([
  ...['if', 'ifdef', 'ifndef'].map((command) => [command, 'opens'] as const),
  ...['else', 'elif', 'elifdef', 'elifndef'].map((command) => [command, 'divides'] as const),
  ['endif', 'closes'],
]);

export const conditionalRole = (command: string): ConditionalRole => ROLES.get(command);

export function readHashLine(lines: readonly PhysicalLine[], first: number): HashLine {
  let text = '';
  let endLine = first;
  for (let line = lines[endLine]; line; line = lines[endLine]) {
    endLine++;
    const continued = /\\[ \t]*$/.exec(line.text);
    text += continued ? line.text.slice(0, continued.index) : line.text;
    if (!continued) break;
  }
  const [, command = '', argument = ''] = /^\s*#\s*(\w*)(.*)$/s.exec(text) ?? [];
  return { command, argument: argument.trim(), endLine };
}

export const isNeverTrue = ({ command, argument }: HashLine): boolean =>
  command === 'if' && /^(0|\(0\))\s*(\/\*.*|!.*)?$/.test(argument);

/** The line that ends the branch which starts at `from`: the next `#elif`, `#else` or `#endif` of its group. */
export function findBranchEnd(lines: readonly PhysicalLine[], from: number): number {
  let depth = 0;
  for (let at = from; at < lines.length; at++) {
    if (lines[at]?.kind !== 'hash') continue;
    const { command, endLine } = readHashLine(lines, at);
    const role = conditionalRole(command);
    if (depth === 0 && (role === 'divides' || role === 'closes')) return at;
    if (role === 'opens') depth++;
    if (role === 'closes') depth--;
    at = endLine - 1;
  }
  return lines.length;
}
