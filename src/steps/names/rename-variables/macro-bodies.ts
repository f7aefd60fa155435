// Renaming a variable that the body of a macro names.
import { visibleMacros, type MacroDefinition } from '../../../analysis/macros.ts';
import type { Reference } from '../../../analysis/references/reference.ts';
import type { PreprocessorLine } from '../../../ir/nodes.ts';

/** The `#define` lines that spell the name, of the macro at the reference and of those that it expands to. */
export function findDefinitionsNaming({ node, key, scope }: Reference): MacroDefinition[] {
  const macros = visibleMacros(scope);
  const reached = new Set(macros.get(node.name));
  for (const { mentions } of reached) {
    for (const definition of mentions.flatMap((word) => macros.get(word) ?? [])) reached.add(definition);
  }
  return [...reached].filter(({ mentions }) =>
    mentions.some((word) => word.toLowerCase() === key && !macros.has(word)),
  );
}

/** Whether each such word in the body is surely the variable, and the new name would be too. */
export function canRenameIn({ body, parameters = [] }: MacroDefinition, key: string, newName: string): boolean {
  const word = key.replaceAll('$', '\\$');
  const mayBeKeyword = new RegExp(`[(,]\\s*${word}\\s*=(?!=)|^${word}\\s+\\w`, 'i');
  const isParameter = parameters.some((parameter) => parameter === newName || parameter.toLowerCase() === key);
  return !isParameter && !mayBeKeyword.test(body) && !/##|\/\*\*\//.test(body);
}

// Strings, comments, operators, numbers, components and the macro's own name are matched only to pass over them.
const WORDS =
  /'[^']*'|"[^"]*"|\/\*.*?\*\/|\.[a-z]+\.|\d+\.?\d*(?:[edq][+-]?\d+)?_?|%\s*\w+|^\s*#\s*define\s+\w+|([a-z_][\w$]*)/gi;

export function renameInDefinition(line: PreprocessorLine, names: ReadonlyMap<string, string>): PreprocessorLine {
  const rename = (text: string): string =>
    text.replace(WORDS, (match, word: string | undefined) => names.get(word?.toLowerCase() ?? '') ?? match);
  const argument = rename(`#define ${line.argument}`).slice('#define '.length);
  return { ...line, argument, lines: line.lines.map(rename) };
}
