// `#if` branches may each open or close the same construct. One branch's lines then make the construct, and those of
// the others stand loose in its lists.
import { conditionalRoleOf } from '../ir/kinds.ts';
import { labelOf } from '../ir/labels.ts';
import type { End, Heading, Line, PreprocessorLine } from '../ir/nodes.ts';
import { isDivider, isHeading } from '../ir/roles.ts';
import { evaluateCondition } from '../source/preprocess/condition.ts';

interface Opening {
  readonly heading: Heading;
  readonly dividers: Line[];
  /** The branch that it was chosen from. */
  branch?: number;
}

/** What a branch leaves open, and what it divides and closes that was open before it. */
interface Balance {
  readonly head?: PreprocessorLine;
  readonly opens: Opening[];
  readonly dividers: Line[];
  readonly closes: End[];
}

/** A build in which every macro is defined as 1, or none is. */
type Build = 'all-macros' | 'no-macros';

const newBalance = (head?: PreprocessorLine): Balance => ({ head, opens: [], dividers: [], closes: [] });

/**
 * Each group is judged by its own shape, unless a build is given. That is needed where separate groups belong
 * together, as `#ifdef A` and a later `#ifndef A` do.
 */
export function findLooseLines(lines: readonly Line[], build?: Build): Set<Line> {
  const loose = new Set<Line>();
  const groups: Balance[][] = [[newBalance()]];
  const current = (): Balance => groups.at(-1)?.at(-1) ?? newBalance();
  for (const line of lines) {
    const role = conditionalRoleOf(line);
    if (line.kind !== 'preprocessor-line') add(current(), line);
    else if (role === 'opens') groups.push([newBalance(line)]);
    else if (role === 'divides' && groups.length > 1) groups.at(-1)?.push(newBalance(line));
    else if (role === 'closes' && groups.length > 1) {
      const branches = groups.pop() ?? [];
      const innermost = groups
        .findLast((group) => group.at(-1)?.opens.length)
        ?.at(-1)
        ?.opens.at(-1);
      const chosen = build ? branches.findIndex(({ head }) => isTaken(head, build)) : chooseBranch(branches, innermost);
      merge(branches, chosen, current(), loose);
      for (const { dividers } of build ? branches.filter((_, index) => index !== chosen) : []) {
        for (const divider of dividers) loose.add(divider);
      }
    }
  }
  return loose;
}

function isTaken(head: PreprocessorLine | undefined, build: Build): boolean {
  const defined = build === 'all-macros';
  if (!head || head.command === 'else') return true;
  if (head.command.endsWith('def')) return head.command.endsWith('ndef') !== defined;
  const condition = head.argument
    .replace(/\/\*.*?\*\//g, '')
    .replace(/defined\s*(?:\(\s*\w+\s*\)|\w+)|\b[a-z_]\w*/gi, defined ? '1' : '0');
  return evaluateCondition(condition, { isDefined: () => defined, hasInclude: () => defined }) === true;
}

function add({ opens, dividers, closes }: Balance, line: Line): void {
  if (isHeading(line)) opens.push({ heading: line, dividers: [] });
  else if (isDivider(line)) (opens.at(-1)?.dividers ?? dividers).push(line);
  else if (line.kind === 'end' && !opens.pop()) closes.push(line);
  const label = labelOf(line);
  for (let top = opens.at(-1); label !== undefined && top; top = opens.at(-1)) {
    if (top.heading.kind !== 'do-heading' || top.heading.terminal?.value !== label) break;
    opens.pop();
  }
}

/** The first opening and the last END, so that the construct holds all the alternatives. */
function chooseBranch(branches: readonly Balance[], innermost: Opening | undefined): number {
  if (branches.some(({ opens }) => opens.length > 0)) return branches.findIndex(({ opens }) => opens.length > 0);
  const closing = branches.filter(({ closes }) => closes.length > 0);
  const agree = new Set(closing.map(({ closes }) => closes.map((end) => end.closes).join())).size <= 1;
  const paired = innermost?.branch;
  if (!agree && paired !== undefined && branches[paired]?.closes.length) return paired;
  return branches.findLastIndex(({ closes }) => closes.length > 0);
}

function merge(branches: readonly Balance[], chosen: number, parent: Balance, loose: Set<Line>): void {
  branches.forEach(({ opens, dividers, closes }, index) => {
    if (index === chosen) {
      for (const line of [...dividers, ...closes]) add(parent, line);
      for (const opening of opens) parent.opens.push({ ...opening, branch: index });
    } else {
      for (const line of [...closes, ...opens.flatMap(({ heading, dividers }) => [heading, ...dividers])])
        loose.add(line);
    }
  });
}
