// A file is written anew from what was understood of it, so that nothing else can slip through.
import { workspaceMacros } from '../../analysis/macros.ts';
import { linesOf } from '../../ir/walk.ts';
import type { SourceFile } from '../../ir/nodes.ts';
import { readHashLine, type HashLine } from '../../source/hash-lines.ts';
import { readPhysicalLine } from '../../source/physical-line.ts';
import { countLines } from '../../source/source-text.ts';
import { cleanArgument } from './hash-lines.ts';
import type { Masks } from './masks.ts';
import { groupIntoRows, printRow } from './rows.ts';
import { listTokens, type Context, type Token } from './tokens.ts';

export interface RewrittenFile {
  readonly text: string;
  /** The new number of each old line, or of the next one that stayed. */
  readonly lineNumbers: readonly number[];
  /** Each statement and its twin, the first as `squeeze` leaves it. */
  readonly statements: ReadonlyMap<string, string>;
}

export const squeeze = (text: string): string => text.replace(/\s/g, '').toLowerCase();

export function rewriteFile(file: SourceFile, context: Context, growths: ReadonlyMap<string, number>): RewrittenFile {
  const { source } = file;
  if (!source) throw new Error('Only a file that was read can be anonymised.');
  const tokens: Token[] = [];
  const statements = new Map<string, string>();
  const dropped = new Set<number>();
  for (const line of linesOf(file)) {
    const readings = listTokens(line, context);
    for (const token of readings.flat()) tokens.push(token);
    if (!line.origin) continue;
    if (readings[0]) statements.set(squeeze(line.origin.line.text), joinTokens(readings[0]));
    if (line.kind !== 'preprocessor-line' || !/^(comment|disabled)$/.test(line.command)) continue;
    const { firstLine, endLine } = line.origin.line.chunk;
    for (let index = firstLine; index < endLine; index++) dropped.add(index);
  }

  const rows = groupIntoRows(source, tokens);
  const physical = Array.from({ length: countLines(source) }, (_, index) => readPhysicalLine(source, index));
  const lines: string[] = [];
  const lineNumbers = physical.map(({ kind, index }) => {
    const number = lines.length + 1;
    const row = rows.get(index);
    if (dropped.has(index)) return number;
    if (row) {
      for (const text of printRow(source, index, row, growths)) lines.push(text);
    } else if (kind === 'hash') {
      const hash = readHashLine(physical, index);
      for (let next = index + 1; next < hash.endLine; next++) dropped.add(next);
      lines.push(...rewriteHashLine(hash, context.masks));
    } else if (kind === 'blank' && lines.at(-1)) {
      lines.push('');
    }
    return number;
  });
  const lineEnd = /\r\n?|\n/.exec(source.text)?.[0] ?? '\n';
  return { text: lines.map((line) => line + lineEnd).join(''), lineNumbers, statements };
}

/** A line must still fit once its macros are expanded. A call of a macro can't be continued, so those are left out. */
export function measureMacros({ analysis, masks }: Context): Map<string, number> {
  const growths = new Map<string, number>();
  for (const { name, parameters, line } of [...workspaceMacros(analysis).values()].flat()) {
    if (parameters) continue;
    const newName = masks.names.spell(name);
    const bodyLength = masks.maskLoose(cleanArgument(line)).length - newName.length - ' '.length;
    growths.set(newName, Math.max(growths.get(newName) ?? 0, bodyLength - newName.length));
  }
  return growths;
}

const joinTokens = (tokens: readonly Token[]): string =>
  tokens.map(({ text, start }, at) => (start > (tokens[at - 1]?.end ?? start) ? ` ${text}` : text)).join('');

function rewriteHashLine(line: HashLine, masks: Masks): string[] {
  const { command, argument } = line;
  if (command === 'include') {
    const [, opening, path, closing] = /^(["<])(.*?)([">])/.exec(argument) ?? [];
    if (path !== undefined) return [`#include ${opening}${masks.names.spellPath(path)}${closing}`];
    return [`#include ${masks.maskLoose(/^\w*/.exec(argument)?.[0] ?? '')}`];
  }
  if (/^(else|endif|error|warning)$/.test(command)) return [`#${command}`];
  const code = cleanArgument(line);
  const [, macro = '', path] = /^(\w+)\s+"([^"]*\.(?:h|inc|f\d*))"$/i.exec(code) ?? [];
  if (path !== undefined) return [`#${command} ${masks.maskLoose(macro)} "${masks.names.spellPath(path)}"`];
  return code === '' ? [] : [`#${command} ${masks.maskLoose(code)}`];
}
