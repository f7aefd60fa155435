// The members of handles, read from the text of their interfaces.
import source from '../../plugins/handles/api.ts?raw';

export interface Member {
  readonly name: string;
  /** As declared, from its name on. */
  readonly signature: string;
  /** Of a method, in their brackets. */
  readonly parameters?: string;
  /** Its type, or what it returns. */
  readonly type: string;
  readonly summary: string;
}

export interface Interface {
  readonly name: string;
  readonly summary: string;
  readonly base?: string;
  readonly members: readonly Member[];
}

const INTERFACE = /^\/\*\* (.*) \*\/\nexport interface (\w+)(?: extends (\w+))? \{\n([^]*?)^\}/gm;
const MEMBER = /^ {2}\/\*\* (.*) \*\/\n {2}(?:readonly )?((\w+)(?:(?:<.*?>)?(\(.*\)))?: (.*));$/gm;

function readMembers(body: string): Member[] {
  return [...body.matchAll(MEMBER)].map(([, summary = '', signature = '', name = '', parameters, type = '']) => ({
    name,
    signature,
    parameters,
    type,
    summary,
  }));
}

export const INTERFACES: readonly Interface[] = [...source.matchAll(INTERFACE)]
  .map(([, summary = '', name = '', base, body = '']) => ({ name, summary, base, members: readMembers(body) }))
  .filter(({ members }) => members.length > 0);

/** Its own first, then those that it inherits. */
export function listMembers(type: string | undefined): Member[] {
  const found = INTERFACES.find(({ name }) => name === type);
  if (!found) return [];
  const inherited = listMembers(found.base).filter(({ name }) => !found.members.some((own) => own.name === name));
  return [...found.members, ...inherited];
}

const HANDLES_BY_KIND = new Map(
  [...source.matchAll(/^ {2}'?([a-z-]+)'?: (\w+Handle);$/gm)].map(([, kind, type]) => [kind, type]),
);

export const handleOfKind = (kind: string): string => HANDLES_BY_KIND.get(kind) ?? 'NodeHandle';
