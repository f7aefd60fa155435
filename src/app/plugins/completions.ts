import { KIND_NAMES } from '../../plugins/handles/kinds.ts';
import { inferType, listLikelyMembers } from './infer-type.ts';

export interface Completion {
  readonly label: string;
  readonly sort: 'method' | 'property' | 'value' | 'word';
  readonly detail?: string;
  readonly summary?: string;
}

const LIST_METHODS = 'at every filter find findLast flatMap forEach includes join map reverse slice some'.split(' ');
const TEXT_METHODS = 'endsWith includes replace slice split startsWith toLowerCase toUpperCase trim'.split(' ');
const BUILT_IN_OBJECTS = /\b(?:Math|JSON|Object|Array|Number|String|options)\.$/;

const listMethods = (names: readonly string[]): Completion[] => names.map((label) => ({ label, sort: 'method' }));
const listValues = (names: Iterable<string>): Completion[] => [...names].map((label) => ({ label, sort: 'value' }));

/** What may follow a text that ends where a word starts. Each other word of the plugin is offered where nothing better is. */
export function listCompletions(before: string, whole: string, stepIds: readonly string[]): Completion[] {
  const line = before.slice(before.lastIndexOf('\n') + 1);
  if (/\.(?:find|closest)\(\s*(?:\[[^\]]*)?['"`]$/.test(line) && isInString(line)) return listValues(KIND_NAMES);
  if (/\.runStep\(\s*['"`]$/.test(line)) return listValues(stepIds);
  if (isInString(line) || /(?:^|\s)\/\/|['"]$/.test(line) || /\d\.$/.test(line.replace(/[a-z_]\w*/gi, 'x'))) return [];
  if (line.endsWith('console.')) return listMethods(['log', 'warn', 'error']);
  if (!line.endsWith('.') || line.endsWith('...') || BUILT_IN_OBJECTS.test(line)) {
    return [...new Set(whole.replace(/\/\/.*|'.*?'/g, '').match(/[a-z_]\w{2,}/gi))].map((label) => ({
      label,
      sort: 'word',
    }));
  }
  const type = inferType(before);
  const length: Completion = { label: 'length', sort: 'property' };
  if (type?.endsWith('[]')) return [length, ...listMethods(LIST_METHODS)];
  if (type === 'string') return [length, ...listMethods(TEXT_METHODS)];
  return listLikelyMembers(type).map(({ name, signature, parameters, summary }) => ({
    label: name,
    sort: parameters === undefined ? 'property' : 'method',
    detail: signature
      .slice(name.length)
      .replace(/^<.*?>/, '')
      .replace(/^: /, ''),
    summary,
  }));
}

/** Whether a line ends in the text of a string, and not in one of its `${…}`. */
function isInString(line: string): boolean {
  const open = line.replace(/'[^']*'|"[^"]*"|`[^`]*`/g, '');
  return /['"`]/.test(open) && !/\$\{[^}'"]*$/.test(open);
}
