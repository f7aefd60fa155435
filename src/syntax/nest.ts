import { conditionalRoleOf, includedPath, isConditionalLine, isStatement } from '../ir/kinds.ts';
import type * as ir from '../ir/nodes.ts';
import { canonicalOperator } from '../ir/operators.ts';
import { closingWord, endCloses, headingName, isDivider, isHeading, isUnitWord } from '../ir/roles.ts';
import { positionOf } from '../ir/walk.ts';
import type { Diagnostic } from '../source/diagnostic.ts';
import { LIMITS } from '../source/limits.ts';
import { guessBrokenHeadings } from './broken-headings.ts';
import { closeFrame, lastSection, type Frame } from './frames.ts';
import {
  asBindings,
  asComponents,
  convertAll,
  inInterface,
  openSeparateProcedures,
  settleBlockEnd,
} from './in-context.ts';
import { findLooseLines } from './loose-lines.ts';
import { groupConditionals } from './unit-parts.ts';

const DIVIDED_WORDS = { else: 'if', case: 'select', 'else-where': 'where' } as const;
const DIVIDER_NAMES = { else: 'ELSE', case: 'CASE', 'else-where': 'ELSEWHERE', contains: 'CONTAINS' } as const;

interface Nesting {
  readonly body: ir.Item[];
  readonly diagnostics: Diagnostic[];
}

/** Nests a file's lines into constructs and units. */
export function nestLines(flat: readonly ir.Line[]): Nesting {
  const lines = openSeparateProcedures(flat);
  const brokenHeadings = guessBrokenHeadings(lines);
  const nest = (loose: ReadonlySet<ir.Line>): Nesting => {
    const nester = new Nester(loose, brokenHeadings);
    for (const line of lines) nester.add(line);
    return nester.finish();
  };
  const usual = nest(findLooseLines(lines));
  if (usual.diagnostics.length === 0 || !lines.some(isConditionalLine)) return usual;
  const builds = (['no-macros', 'all-macros'] as const).map((build) => nest(findLooseLines(lines, build)));
  return builds.find(({ diagnostics }) => diagnostics.length === 0) ?? usual;
}

const lineOf = (node: ir.Node): number => positionOf(node)?.line ?? 0;

function describeFrame({ word, head }: Frame): string {
  const name = head && headingName(head);
  return `the ${word.toUpperCase()}${name ? ` \`${name}\`` : ''}${head ? ` that opens on line ${lineOf(head)}` : ''}`;
}

const holdsBareProcedures = ({ word }: Frame): boolean => /^(interface|requirement|template)$/.test(word);

const describeEnd = ({ closes }: ir.End): string => `END ${closes ?? ''}`.trim().toUpperCase();

/** How the number of open `#if` groups changes. */
function depthChangeAt(item: ir.Item): number {
  const role = conditionalRoleOf(item);
  if (role === 'opens') return 1;
  return role === 'closes' ? -1 : 0;
}

/** Where the items start that follow the last unit, and the `#endif` lines that close around it. */
function findLeadIn(items: readonly ir.Item[]): number {
  const afterUnit = items.findLastIndex((item) => item.kind === 'unit') + 1;
  let start = afterUnit;
  let depth = 0;
  for (const [index, item] of items.slice(afterUnit).entries()) {
    depth += depthChangeAt(item);
    if (depth < 0) [start, depth] = [afterUnit + index + 1, 0];
  }
  return start;
}

class Nester {
  readonly #loose: ReadonlySet<ir.Line>;
  readonly #brokenHeadings: ReadonlyMap<ir.Line, string>;
  readonly #top: ir.Item[] = [];
  readonly #frames: Frame[] = [];
  readonly #diagnostics: Diagnostic[] = [];
  #conditionalDepth = 0;
  /** Constructs that are open past the limit, whose lines stay side by side. */
  #excess = 0;

  constructor(loose: ReadonlySet<ir.Line>, brokenHeadings: ReadonlyMap<ir.Line, string>) {
    this.#brokenHeadings = brokenHeadings;
    this.#loose = loose;
  }

  add(line: ir.Line): void {
    const frame = this.#frames.at(-1);
    this.#conditionalDepth += depthChangeAt(line);
    if (this.#loose.has(line) && frame) frame.isUncertain = true;
    if (!isStatement(line) || this.#loose.has(line)) this.#items.push(line);
    else if (this.#excess > 0) this.#addTooDeep(line);
    else if (isHeading(line)) this.#open(line);
    else if (line.kind === 'unparsed') this.#addUnparsed(line);
    else if (!frame && (line.kind === 'macro' || includedPath(line) !== undefined)) this.#top.push(line);
    else if (isDivider(line)) this.#divide(line);
    else if (line.kind === 'end') this.#end(settleBlockEnd(line, frame?.word));
    else this.#ensureUnit().push(this.#inContext(line));
    if (isStatement(line) && line.label !== undefined && !this.#loose.has(line)) this.#endLabelledLoops(line.label);
  }

  finish(): Nesting {
    this.#closeDownTo(0, 'the end of the file');
    return { body: groupConditionals(this.#top), diagnostics: this.#diagnostics };
  }

  get #items(): ir.Item[] {
    const frame = this.#frames.at(-1);
    return frame ? lastSection(frame).items : this.#top;
  }

  #report(node: ir.Node, message: string): void {
    const position = positionOf(node);
    if (position) this.#diagnostics.push({ ...position, severity: 'error', message });
  }

  /** Bare statements make a unit, which also takes the comments and directives that lead up to them. */
  #ensureUnit(): ir.Item[] {
    if (this.#frames.length === 0) {
      const items = this.#top.splice(findLeadIn(this.#top));
      this.#frames.push({ word: 'program', sections: [{ items }] });
    }
    return this.#items;
  }

  #inContext(statement: ir.Statement): ir.Statement {
    const frame = this.#frames.at(-1);
    if (frame?.word === 'interface') return convertAll(statement, inInterface);
    if (!frame || !/^(type|structure|union|map)$/.test(frame.word)) return statement;
    return convertAll(statement, frame.sections.length > 1 ? asBindings : asComponents);
  }

  #open(heading: ir.Heading): void {
    const word = closingWord(heading);
    if (isUnitWord(word)) this.#makeRoomForUnit(word, heading);
    else this.#ensureUnit();
    if (this.#frames.length < LIMITS.nestingDepth) {
      this.#frames.push({ word, head: this.#inContext(heading) as ir.Heading, sections: [{ items: [] }] });
    } else {
      this.#report(heading, `Constructs nest deeper than the limit of ${LIMITS.nestingDepth}.`);
      this.#addTooDeep(heading);
    }
  }

  #addTooDeep(statement: ir.Statement): void {
    this.#excess += isHeading(statement) ? 1 : statement.kind === 'end' ? -1 : 0;
    this.#items.push(statement);
  }

  #addUnparsed(statement: ir.Unparsed): void {
    const word = this.#brokenHeadings.get(statement);
    if (word && isUnitWord(word)) this.#makeRoomForUnit(word, statement);
    else this.#ensureUnit();
    const frame = this.#frames.at(-1);
    if (word && this.#frames.length < LIMITS.nestingDepth) {
      this.#frames.push({ word, sections: [{ items: [statement] }], isUncertain: true });
    } else {
      // It may be the END or the CONTAINS that will seem to be missing.
      if (frame && /^(end|cont)/i.test(statement.origin?.line.text ?? '')) frame.isUncertain = true;
      this.#items.push(statement);
    }
  }

  /** Closes what can't hold a unit of this kind. */
  #makeRoomForUnit(word: string, heading: ir.Statement): void {
    const isProcedure = /^(subroutine|function|procedure)$/.test(word);
    const holds = (frame: Frame): boolean =>
      holdsBareProcedures(frame) ||
      (isUnitWord(frame.word) && (frame.sections.length > 1 || frame.word.endsWith('module')));
    const depth = isProcedure ? this.#frames.findLastIndex(holds) + 1 : 0;
    this.#closeDownTo(depth, `the ${word.toUpperCase()} on line ${lineOf(heading)}`);
    const host = this.#frames.at(-1);
    if (!host || holdsBareProcedures(host) || host.sections.length > 1) return;
    const mayHideContains = host.sections[0].items.some(
      (item) => item.kind === 'macro' || includedPath(item) !== undefined,
    );
    if (!mayHideContains && !host.isUncertain)
      this.#report(heading, `Expected CONTAINS before this procedure, in ${describeFrame(host)}.`);
    host.sections.push({ items: [] });
  }

  #divide(divider: ir.Divider): void {
    this.#ensureUnit();
    const takes = ({ word }: Frame): boolean =>
      divider.kind === 'contains'
        ? isUnitWord(word) || word === 'type' || word === 'template'
        : word === DIVIDED_WORDS[divider.kind];
    const depth = this.#findFrame(takes);
    const frame = this.#frames[depth];
    const name = DIVIDER_NAMES[divider.kind];
    if (!frame) {
      const word = divider.kind === 'contains' ? 'unit' : DIVIDED_WORDS[divider.kind].toUpperCase();
      this.#report(divider, `This ${name} stands in no ${word} construct.`);
      this.#items.push(divider);
      return;
    }
    this.#closeDownTo(depth + 1, `the ${name} on line ${lineOf(divider)}`);
    const previous = lastSection(frame).divider;
    const isFinal = previous?.kind === 'contains' || (previous?.kind === 'else' && !previous.condition);
    if (
      isFinal &&
      this.#conditionalDepth === 0 &&
      !lastSection(frame).items.some((item) => item.kind === 'preprocessor-line')
    ) {
      this.#report(divider, `This ${name} follows the last ${name} of ${describeFrame(frame)}.`);
    }
    if (divider.kind === 'contains' && frame.sections.length > 1) this.#items.push(divider);
    else frame.sections.push({ divider, items: [] });
  }

  /** The innermost frame that passes the test, looking no further than the unit in which we stand; or -1. */
  #findFrame(test: (frame: Frame) => boolean): number {
    const index = this.#frames.findLastIndex((frame) => test(frame) || isUnitWord(frame.word));
    const frame = this.#frames[index];
    return frame && test(frame) ? index : -1;
  }

  #end(end: ir.End): void {
    this.#ensureUnit();
    const closesUnit = !end.closes || isUnitWord(end.closes);
    const matches = ({ word }: Frame): boolean => endCloses(end, word);
    const depth = closesUnit ? this.#frames.findLastIndex(matches) : this.#findFrame(matches);
    const innermost = this.#frames.at(-1);
    if (depth >= 0) {
      this.#closeDownTo(depth + 1, `the ${describeEnd(end)} on line ${lineOf(end)}`);
      this.#checkEndName(end);
      this.#close(end);
    } else if (innermost?.head && isUnitWord(innermost.word) === closesUnit) {
      this.#report(
        end,
        `This ${describeEnd(end)} does not match ${describeFrame(innermost)}. Expected END ${innermost.word.toUpperCase()}.`,
      );
      this.#close(end);
    } else {
      const inside = innermost?.head ? `, in ${describeFrame(innermost)}` : '';
      this.#report(end, `This ${describeEnd(end)} has no ${end.closes?.toUpperCase() ?? 'unit'} to close${inside}.`);
      this.#items.push(end);
    }
  }

  #checkEndName(end: ir.End): void {
    const frame = this.#frames.at(-1);
    if (!frame?.head || frame.isUncertain) return;
    const normalise = (name?: string): string | undefined => name?.toLowerCase().replace(/\.\w+\./, canonicalOperator);
    const expected = headingName(frame.head);
    const mayOmit = !('constructName' in frame.head);
    if (end.name ? normalise(end.name.name) === normalise(expected) : mayOmit || !expected) return;
    const found = end.name ? `names \`${end.name.name}\`` : 'has no name';
    this.#report(end.name ?? end, `This ${describeEnd(end)} ${found}, but closes ${describeFrame(frame)}.`);
  }

  #endLabelledLoops(label: number): void {
    const endsHere = ({ head }: Frame): boolean => head?.kind === 'do-heading' && head.terminal?.value === label;
    for (let frame = this.#frames.at(-1); frame && endsHere(frame); frame = this.#frames.at(-1)) this.#close(undefined);
  }

  #closeDownTo(depth: number, obstacle: string): void {
    for (let frame = this.#frames.at(-1); frame && this.#frames.length > depth; frame = this.#frames.at(-1)) {
      const { head, word, isUncertain } = frame;
      const terminal = head?.kind === 'do-heading' ? head.terminal : undefined;
      const missing = terminal ? `statement with the label ${terminal.value}` : `END ${word.toUpperCase()}`;
      const subject = describeFrame(frame).replace('the', 'The');
      if (head && !isUncertain) this.#report(head, `${subject} has no ${missing} before ${obstacle}.`);
      this.#close(undefined);
    }
  }

  #close(end: ir.End | undefined): void {
    const frame = this.#frames.pop();
    if (!frame) return;
    const hosts = isUnitWord(frame.word) ? this.#frames.filter(({ word }) => isUnitWord(word)) : [];
    for (const item of closeFrame(frame, end, hosts)) this.#items.push(item);
  }
}
