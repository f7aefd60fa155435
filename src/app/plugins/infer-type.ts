// Which handle an expression of a plugin is, as far as the text before it shows. A list is its element's type and `[]`.
import { handleOfKind, INTERFACES, listMembers, type Member } from './api-index.ts';

const KEEPS_LIST = /^(filter|slice|reverse|toReversed|sort|toSorted|concat)$/;
const PICKS_ELEMENT = /^(at|find|findLast|pop|shift)$/;
const TAKES_CALLBACK = 'filter|map|flatMap|forEach|some|every|find|findLast|findIndex';
/** Names lead to other names, and in a half-written plugin perhaps in a circle. */
const DEEPEST = 12;

/** The types of a function's parameters, by its name. */
const PARAMETERS: Record<string, readonly (string | undefined)[]> = {
  run: ['UnitHandle', undefined, 'PluginStepContext'],
  runOnWorkspace: ['WorkspaceHandle', undefined, 'PluginStepContext'],
  check: ['UnitHandle', undefined, 'PluginRuleContext'],
};

const elementOf = (type: string | undefined): string | undefined =>
  type?.endsWith('[]') ? type.slice(0, -2) : undefined;

/** Where the bracket opens that closes at the end of the text. */
function findOpening(text: string): number {
  let depth = 0;
  for (let at = text.length - 1; at >= 0; at--) {
    if (')]'.includes(text.charAt(at))) depth++;
    else if ('(['.includes(text.charAt(at)) && --depth === 0) return at;
  }
  return 0;
}

/** Of the expression that ends the text. */
export function inferType(given: string, depth = 0): string | undefined {
  const text = given.replace(/\??\.?$/, '').trimEnd();
  if (depth > DEEPEST) return undefined;
  const opening = /[)\]]$/.test(text) ? findOpening(text) : text.length;
  if (text.endsWith(']')) return elementOf(inferType(text.slice(0, opening), depth + 1));
  const name = /[\w$]*$/.exec(text.slice(Math.max(0, opening - 100), opening))?.[0] ?? '';
  const before = text.slice(0, opening - name.length).trimEnd();
  if (name === '') return undefined;
  if (!before.endsWith('.') || before.endsWith('...')) return inferVariable(name, before, depth + 1);
  const owner = inferType(before, depth + 1);
  if (elementOf(owner)) return KEEPS_LIST.test(name) ? owner : PICKS_ELEMENT.test(name) ? elementOf(owner) : undefined;
  const type = findMember(owner, name)?.type.replace(' | undefined', '');
  const kind = /^\(\s*['"`]([\w-]+)/.exec(text.slice(opening))?.[1] ?? '';
  return type === 'this' ? owner : type?.replace('HandleOf<Kind>', handleOfKind(kind)).replace('Found', 'UnitHandle');
}

/** From the nearest place before it that gives the name a value. */
function inferVariable(name: string, before: string, depth: number): string | undefined {
  const word = name.replaceAll('$', '\\$');
  const valueAt = ({ index, 0: whole }: RegExpExecArray): string | undefined =>
    inferType(before.slice(0, index + whole.length), depth);
  const sources: [pattern: string, infer: (match: RegExpExecArray) => string | undefined][] = [
    [`(?:const|let|var) ${word} of .*?(?=\\)\\s*(?:\\{|\\w|$))`, (match) => elementOf(valueAt(match))],
    [`(?:const|let|var) ${word} = [^;\\n]*`, valueAt],
    [`(?:const|let|var) \\[(?:[\\w\\s]*,\\s*)*${word}\\b[^=]*= [^;\\n]*`, (match) => elementOf(valueAt(match))],
    [`\\.(?:${TAKES_CALLBACK})\\(\\(?${word}\\b`, ({ index }) => elementOf(inferType(before.slice(0, index), depth))],
    [
      `\\b(run|runOnWorkspace|check)\\b(?::\\s*(?:function\\s*)?)?\\(((?:[^()]*,\\s*)?)${word}\\s*[,)]`,
      ([, method = '', earlier = '']) => PARAMETERS[method]?.[earlier.replace(/\{.*?\}/g, '').split(',').length - 1],
    ],
  ];
  const found = sources.flatMap(([pattern, infer]) => {
    const match = [...before.matchAll(new RegExp(pattern, 'gm'))].at(-1);
    return match ? { match, infer } : [];
  });
  const [nearest] = found.sort((a, b) => b.match.index - a.match.index);
  if (nearest) return nearest.infer(nearest.match);
  // The parameter of a helper function is often named for what it is.
  return name === 'context'
    ? 'PluginStepContext'
    : handleOfKind(name) === 'NodeHandle'
      ? undefined
      : handleOfKind(name);
}

/** For a handle of no known kind, the members of all. */
export function listLikelyMembers(type: string | undefined): Member[] {
  if (type !== undefined && type !== 'NodeHandle') return listMembers(type);
  const handles = INTERFACES.filter(({ name }) => name.endsWith('Handle'));
  const all = handles.flatMap(({ members }) => members);
  return all.filter((member) => all.find(({ name }) => name === member.name) === member);
}

export const findMember = (type: string | undefined, name: string): Member | undefined =>
  listLikelyMembers(type).find((member) => member.name === name);
