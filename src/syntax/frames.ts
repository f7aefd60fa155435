// A unit or construct while its lines are being gathered.
import type * as ir from '../ir/nodes.ts';
import { isUnitWord } from '../ir/roles.ts';
import { findSpecificationEnd, groupConditionals, markStatementFunctions } from './unit-parts.ts';

export interface Frame {
  /** What its END says: `do`, `subroutine`… */
  readonly word: string;
  /** Absent for a main program without PROGRAM, a fragment, and a heading that did not parse. */
  readonly head?: ir.Heading;
  /** The first section follows the heading; each other follows its ELSE, CASE or CONTAINS. */
  readonly sections: [Section, ...Section[]];
  /** Its heading did not parse, or `#if` gives it others, so its END is not held to a name. */
  isUncertain?: boolean;
}

interface Section {
  readonly divider?: ir.Divider;
  readonly items: ir.Item[];
}

export const lastSection = (frame: Frame): Section => frame.sections.at(-1) ?? frame.sections[0];

/** The finished node; or, for a construct whose heading did not parse, its lines side by side. */
export function closeFrame(frame: Frame, end: ir.End | undefined, hosts: readonly Frame[]): ir.Item[] {
  const { head, sections } = frame;
  if (isUnitWord(frame.word)) return [closeUnit(frame, end, hosts)];
  if (!head)
    return [
      ...sections.flatMap(({ divider, items }) => (divider ? [divider, ...items] : items)),
      ...(end ? [end] : []),
    ];
  const [{ items }, ...divided] = sections;
  const body = groupConditionals(items);
  const branchesOf = <Head extends ir.BranchHead>(): ir.Branch<Head>[] =>
    divided.map((section) => ({
      kind: 'branch',
      head: section.divider as Head,
      body: groupConditionals(section.items),
    }));
  switch (head.kind) {
    case 'if-heading':
      return [{ kind: 'if', branches: [{ kind: 'branch', head, body }, ...branchesOf<ir.Else>()], end }];
    case 'where-heading':
      return [{ kind: 'where', branches: [{ kind: 'branch', head, body }, ...branchesOf<ir.ElseWhere>()], end }];
    case 'select-heading':
      return [{ kind: 'select', head, body, branches: branchesOf<ir.Case>(), end }];
    case 'block-heading':
      return [{ kind: 'block', head, ...splitParts(items), end }];
    case 'type-heading':
      return [{ kind: 'type-definition', head, body, ...readMembers(frame), end }];
    case 'template-heading':
      return [{ kind: 'template', head, body, ...readMembers(frame), end }];
    case 'do-heading':
      return [{ kind: 'do', head, body, end }];
    case 'forall-heading':
      return [{ kind: 'forall', head, body, end }];
    case 'associate-heading':
      return [{ kind: 'associate', head, body, end }];
    case 'image-heading':
      return [{ kind: 'image-construct', head, body, end }];
    case 'interface-heading':
      return [{ kind: 'interface', head, body, end }];
    case 'enum-heading':
      return [{ kind: 'enum', head, body, end }];
    case 'structure-heading':
      return [{ kind: 'structure', head, body, end }];
    case 'unit-heading':
    case 'procedure-heading':
      return [closeUnit(frame, end, hosts)];
  }
}

function splitParts(
  items: readonly ir.Item[],
  end = findSpecificationEnd(items),
): Pick<ir.Unit, 'specification' | 'body'> {
  return { specification: groupConditionals(items.slice(0, end)), body: groupConditionals(items.slice(end)) };
}

function readMembers({ sections: [, members] }: Frame): Pick<ir.Unit, 'contains' | 'members'> {
  const contains = members?.divider?.kind === 'contains' ? members.divider : undefined;
  return { contains, members: groupConditionals(members?.items ?? []) };
}

function closeUnit(frame: Frame, end: ir.End | undefined, hosts: readonly Frame[]): ir.Unit {
  const head = frame.head?.kind === 'unit-heading' || frame.head?.kind === 'procedure-heading' ? frame.head : undefined;
  const [{ items }] = frame.sections;
  if (head?.kind === 'unit-heading' && head.opens !== 'program') {
    return { kind: 'unit', head, ...splitParts(items, items.length), ...readMembers(frame), end };
  }
  // A submodule's names come from its ancestors too.
  const isFragment = (!head && !end) || hosts.some(({ word }) => word === 'submodule');
  const marked = markStatementFunctions(items, { hosts: hosts.map(({ sections }) => sections[0].items), isFragment });
  return { kind: 'unit', head, ...splitParts(marked), ...readMembers(frame), end };
}
