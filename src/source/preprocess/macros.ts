/** Text to copy, or the place of a parameter. */
type BodyPart = string | { readonly parameter: number; readonly isInString: boolean };

export interface Macro {
  readonly name: string;
  /** Absent for an object-like macro. */
  readonly parameterCount?: number;
  readonly body: readonly BodyPart[];
}

export const MACRO_NAME = /^[A-Za-z_]\w*/;
const BODY_TOKEN = /([A-Za-z_]\w*|\\[\\"]|"|\n)/;

/** Reads what follows `#define`, where a `\n` stands for each comment. A string is the fault in it. */
export function parseDefinition(definition: string): Macro | string {
  const text = definition.trimStart();
  const name = MACRO_NAME.exec(text)?.[0];
  if (name === undefined || name === 'defined') return '`#define` needs the name of a macro.';
  if (text[name.length] !== '(') return { name, body: parseBody(text.slice(name.length), new Map()) };

  const close = text.indexOf(')');
  if (close < 0) return `The parameters of macro \`${name}\` lack their \`)\`.`;
  const list = text.slice(name.length + 1, close).trim();
  const parameters = new Map<string, number>();
  for (const parameter of list === '' ? [] : list.split(',').map((each) => each.trim())) {
    if (parameter.endsWith('...')) return `Macro \`${name}\` has \`...\`, which gfortran's preprocessor does not take.`;
    if (MACRO_NAME.exec(parameter)?.[0] !== parameter) return `A parameter of macro \`${name}\` is not a name.`;
    if (parameters.has(parameter)) return `Macro \`${name}\` has two parameters named \`${parameter}\`.`;
    parameters.set(parameter, parameters.size);
  }
  return { name, parameterCount: parameters.size, body: parseBody(text.slice(close + 1), parameters) };
}

/** In traditional mode a parameter is replaced inside strings too, and a comment pastes its neighbours together. */
function parseBody(text: string, parameters: ReadonlyMap<string, number>): BodyPart[] {
  const parts: BodyPart[] = [];
  let literal = '';
  let isInString = false;
  for (const token of text.trim().split(BODY_TOKEN)) {
    const parameter = parameters.get(token);
    if (token === '"') isInString = !isInString;
    if (parameter !== undefined) {
      parts.push(literal, { parameter, isInString });
      literal = '';
    } else if (token !== '\n') {
      literal += token;
    }
  }
  return [...parts, literal];
}

/** The pieces of the replacement, made one by one so that the caller can stop at a limit. */
export function* substituteArguments(macro: Macro, args: readonly string[]): Generator<string> {
  for (const part of macro.body) {
    if (typeof part === 'string') {
      yield part;
    } else {
      const argument = args[part.parameter] ?? '';
      yield part.isInString ? escapeForString(argument) : argument;
    }
  }
}

/** Escapes each `"`, and the backslashes of strings. Like gfortran, it overlooks a string that opens the argument. */
function escapeForString(argument: string): string {
  let isInString = false;
  return argument.replace(/["\\]/g, (character, at: number) => {
    if (character === '"' && at > 0 && argument[at - 1] !== '\\') isInString = !isInString;
    return character === '"' || isInString ? `\\${character}` : character;
  });
}

/** Two definitions that differ only in the length of their blanks are the same. */
export function isSameDefinition(a: Macro, b: Macro): boolean {
  const spell = (macro: Macro): string => JSON.stringify(macro).replace(/(?: |\\t)+/g, ' ');
  return spell(a) === spell(b);
}
