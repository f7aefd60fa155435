// What a macro does with the words of its arguments. gfortran's preprocessor is a traditional one: it puts arguments
// into strings too, and an empty comment pastes two words together.
import type { Expression } from '../../ir/nodes.ts';
import type { MacroDefinition, Macros } from '../macros.ts';
import { memoise } from '../memo.ts';

const PASTED = /\b\w+(?:(?:\s*##\s*|\/\*\*\/)\w+)+/g;
const PASTE = /\s*##\s*|\/\*\*\//;
const SPELLED = /'[^']*'|"[^"]*"|[#%]\s*\w+/g;

const spelledParametersOf = memoise(({ body, parameters = [] }: MacroDefinition): ReadonlySet<number> => {
  const texts = [...(body.match(PASTED) ?? []), ...(body.match(SPELLED) ?? [])];
  const words = new Set(texts.flatMap((text) => text.match(/\w+/g) ?? []));
  return new Set(parameters.flatMap((parameter, index) => (words.has(parameter) ? index : [])));
});

/** Whether the spelling of an argument matters: it ends up in a string, in a longer word, or as a component. */
export function spellsArgument(name: string, index: number, macros: Macros): boolean {
  const reached = new Set(macros.get(name));
  for (const definition of reached) {
    const spelled = spelledParametersOf(definition);
    if (definition.name === name ? spelled.has(index) : spelled.size > 0) return true;
    for (const word of definition.mentions) for (const inner of macros.get(word) ?? []) reached.add(inner);
  }
  return false;
}

/** The words that a macro pastes together from its arguments. */
export function findPastedWords(name: string, args: readonly Expression[], macros: Macros): string[] {
  return (macros.get(name) ?? []).flatMap(({ body, parameters = [] }) => {
    const substitute = (word: string): string => {
      const argument = args[parameters.indexOf(word)];
      return argument?.kind === 'name' ? argument.name : argument?.kind === 'literal' ? argument.text : word;
    };
    return (body.match(PASTED) ?? []).map((run) => run.split(PASTE).map(substitute).join(''));
  });
}
