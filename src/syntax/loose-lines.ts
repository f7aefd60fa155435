// `#if` branches may each open or close the same construct. One branch's lines then make the construct, and those of
// the others stand loose in its lists.
import type { End, Heading, Line } from '../ir/nodes.ts';
import { isDivider, isHeading } from '../ir/roles.ts';
import { conditionalRole } from '../source/hash-lines.ts';

interface Opening {
  readonly heading: Heading;
  readonly dividers: Line[];
  /** The branch that it was chosen from. */
  branch?: number;
}

/** What a branch leaves open, and what it closes that was open before it. */
interface Balance {
  readonly opens: Opening[];
  readonly closes: End[];
}

const newBalance = (): Balance => ({ opens: [], closes: [] });

export function findLooseLines(lines: readonly Line[]): Set<Line> {
  const loose = new Set<Line>();
  const groups: Balance[][] = [[newBalance()]];
  const current = (): Balance => groups.at(-1)?.at(-1) ?? newBalance();
  for (const line of lines) {
    const role = line.kind === 'preprocessor-line' ? conditionalRole(line.command) : undefined;
    if (role === 'opens') groups.push([newBalance()]);
    else if (role === 'divides' && groups.length > 1) groups.at(-1)?.push(newBalance());
    else if (role === 'closes' && groups.length > 1) {
      const branches = groups.pop() ?? [];
      const innermost = groups
        .findLast((group) => group.at(-1)?.opens.length)
        ?.at(-1)
        ?.opens.at(-1);
      merge(branches, chooseBranch(branches, innermost), current(), loose);
    } else add(current(), line);
  }
  return loose;
}

function add({ opens, closes }: Balance, line: Line): void {
  if (isHeading(line)) opens.push({ heading: line, dividers: [] });
  else if (isDivider(line)) opens.at(-1)?.dividers.push(line);
  else if (line.kind === 'end' && !opens.pop()) closes.push(line);
  const label = 'label' in line ? line.label : undefined;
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
  branches.forEach(({ opens, closes }, index) => {
    if (index === chosen) {
      for (const end of closes) add(parent, end);
      for (const opening of opens) parent.opens.push({ ...opening, branch: index });
    } else {
      for (const line of [...closes, ...opens.flatMap(({ heading, dividers }) => [heading, ...dividers])])
        loose.add(line);
    }
  });
}
