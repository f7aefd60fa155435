// A continued statement that `#if` or `!$` lines cut has several readings. There may be too many to list, so we
// take enough of them to cover every line.
import { conditionalRole, findBranchEnd, readHashLine } from './hash-lines.ts';
import { Joiner } from './joiner.ts';
import { LIMITS } from './limits.ts';
import type { PhysicalLine } from './physical-line.ts';
import type { SourceText } from './source-text.ts';

type Content = (PhysicalLine | Group)[];

interface Group {
  readonly branches: Content[];
}

const MOST_READINGS = 64;

const isGroup = (part: PhysicalLine | Group): part is Group => 'branches' in part;

/** In fixed form: whether the next line of code, on the way that the preprocessor takes from `from`, is a continuation. */
export function continuesAt(lines: readonly PhysicalLine[], from: number): boolean {
  for (let at = from; at < lines.length; at++) {
    const line = lines[at];
    if (line?.kind === 'code') return line.continues === true;
    if (line?.kind !== 'hash') continue;
    const { command, endLine } = readHashLine(lines, at);
    at = (conditionalRole(command) === 'divides' ? findBranchEnd(lines, endLine) : endLine) - 1;
  }
  return false;
}

/**
 * The first line after the split statement whose first line is `first`, and how many of the groups that it
 * closes were opened before that line.
 */
export function measureSplitStatement(
  lines: readonly PhysicalLine[],
  first: number,
  source: SourceText,
): { endLine: number; outerGroups: number } {
  const joiner = new Joiner(source);
  let depth = 0;
  let outerGroups = 0;
  let open = true;
  let at = first;
  for (let line = lines[at]; line && (open || depth > 0); line = lines[at]) {
    if (line.kind === 'hash') {
      const { command, endLine } = readHashLine(lines, at);
      const role = conditionalRole(command);
      if (role === 'opens') depth++;
      else if (role && depth === 0) [depth, outerGroups] = [1, outerGroups + 1];
      if (role === 'closes') depth--;
      at = endLine;
    } else {
      if (line.kind === 'code') joiner.addCode(line);
      at++;
    }
    if (line.kind !== 'comment') open = source.form === 'free' ? joiner.awaitsContinuation : continuesAt(lines, at);
  }
  return { endLine: at, outerGroups };
}

/** Lists of lines, each one way through the branches. The first ones cover every line; the rest are spares. */
export function listReadings(lines: readonly PhysicalLine[], first: number, endLine: number): PhysicalLine[][] {
  const content = readContent(lines, first, endLine);
  const region = lines.slice(first, endLine).filter((line) => line.kind === 'code');
  const hasConditional = region.some((line) => line.conditional) && !region.every((line) => line.conditional);
  const count = Math.min(countReadings(content), MOST_READINGS);
  const readings = Array.from({ length: count }, (_, index) => pickLines(content, index));
  // Branches that exclude each other give no statement when all are taken at once, so try each group alone too.
  const groups = content.filter(isGroup);
  if (groups.length > 1) {
    for (const chosen of groups.slice(0, MOST_READINGS)) {
      readings.push(content.flatMap((part) => pickLines([part], part === chosen ? 0 : countReadings([part]) - 1)));
    }
  }
  return hasConditional ? readings.flatMap((all) => [all, all.filter((line) => !line.conditional)]) : readings;
}

function readContent(lines: readonly PhysicalLine[], first: number, endLine: number): Content {
  const root: Content = [];
  const open: { group: Group; negated: boolean; hasElse: boolean }[] = [];
  for (let at = first; at < endLine && open.length <= LIMITS.nestingDepth; at++) {
    const line = lines[at];
    const current = open.at(-1);
    const content = current?.group.branches.at(-1) ?? root;
    if (line?.kind !== 'hash') {
      if (line) content.push(line);
      continue;
    }
    const { command, argument, endLine: next } = readHashLine(lines, at);
    const role = conditionalRole(command);
    at = next - 1;
    if (role === 'opens') {
      const group: Group = { branches: [[]] };
      content.push(group);
      open.push({ group, negated: command === 'ifndef' || argument.startsWith('!'), hasElse: false });
    } else if (current && role === 'divides') {
      current.group.branches.push([]);
      current.hasElse ||= command === 'else';
    } else if (current && role === 'closes') {
      if (!current.hasElse) current.group.branches.push([]);
      // Keeps `#ifdef A` and `#ifndef A` in step: the same index means the same choice of macros.
      if (current.negated) current.group.branches.reverse();
      open.pop();
    }
  }
  return root;
}

const countReadings = (content: Content): number =>
  content.filter(isGroup).reduce((most, group) => Math.max(most, countInGroup(group)), 1);

const countInGroup = (group: Group): number => group.branches.reduce((sum, branch) => sum + countReadings(branch), 0);

function pickLines(content: Content, index: number): PhysicalLine[] {
  return content.flatMap((part) => {
    if (!isGroup(part)) return part;
    let rest = index;
    for (const branch of part.branches) {
      if (rest < countReadings(branch)) return pickLines(branch, rest);
      rest -= countReadings(branch);
    }
    return pickLines(part.branches.at(-1) ?? [], 0);
  });
}
