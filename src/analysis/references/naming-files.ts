// Which files may speak of a procedure, told from their words alone, so that the others need no analysis.
import { keyOf } from '../../ir/kinds.ts';
import type { Node, SourceFile } from '../../ir/nodes.ts';
import { findAll, walk } from '../../ir/walk.ts';
import type { Analysis } from '../analysis.ts';
import { withIncluders } from '../includes.ts';
import { append, memoise } from '../memo.ts';

type Alias = readonly [name: string, alias: string];

const wordsOf = memoise((file: SourceFile): { words: ReadonlySet<string>; aliases: readonly Alias[] } => {
  const words = new Set<string>();
  const aliases: Alias[] = [];
  walk(file, (node) => {
    if (node.kind === 'name' || node.kind === 'identifier') words.add(keyOf(node));
    if (node.kind === 'preprocessor-line')
      for (const word of node.argument.match(/\w+/g) ?? []) words.add(word.toLowerCase());
    for (const alias of listAliases(node)) aliases.push(alias);
  });
  return { words, aliases };
});

/** The other names that a statement gives: by renaming, as a generic, as a binding, or as an entry. */
function listAliases(node: Node): Alias[] {
  const pair = (names: readonly { name: string }[], alias: { name: string }): Alias[] =>
    names.map((name) => [keyOf(name), keyOf(alias)]);
  switch (node.kind) {
    case 'use-item':
      return pair(node.remote ? [node.remote] : [], node.local);
    case 'generic':
      return pair(node.procedures, node.spec);
    case 'interface':
      return node.head.generic ? pair(findAll(node.body, 'name'), node.head.generic) : [];
    case 'binding':
      return node.entities.flatMap(({ name, initial }) => (initial && 'name' in initial ? pair([initial], name) : []));
    case 'unit': {
      const name = node.head?.name;
      return name ? findAll(node.body, 'entry').flatMap((entry) => pair([name], entry.name)) : [];
    }
    default:
      return [];
  }
}

const indexOf = memoise((analysis: Analysis) => {
  const users = new Map<string, SourceFile[]>();
  const aliases = new Map<string, string[]>();

  for (const file of analysis.program.files) {
    for (const word of wordsOf(file).words) append(users, word, file);
    for (const [name, alias] of wordsOf(file).aliases) append(aliases, name, alias);
  }
  return { users, aliases };
});

/** The files that hold a name or one that may stand for it, and the files that include those. */
export function findNamingFiles(key: string, analysis: Analysis): ReadonlySet<SourceFile> {
  const { users, aliases } = indexOf(analysis);
  // The loop also reaches what it adds.
  const names = new Set([key]);
  for (const name of names) for (const alias of aliases.get(name) ?? []) names.add(alias);
  const naming = [...names].flatMap((name) => users.get(name) ?? []);
  return withIncluders(analysis, naming);
}
