import type { FileReport, Problem } from '../problem.ts';

/** A line for each problem. */
export const writeText = ({ problems }: FileReport): string =>
  problems.map((problem) => `${showControlsInLine(`${problem.rule}: ${describeProblem(problem)}`)}\n`).join('');

export function describeProblem({ file, line, routine, module, message }: Problem): string {
  const inModule = module === undefined ? '' : ` in module "${module}"`;
  return `${file} (l. ${line})${routine === undefined ? inModule : ` in routine "${routine}"`} - ${message}`;
}

/** Names and quoted code may hold characters that steer a terminal, or that XML has no way to write. */
export const showControlsInLine = (text: string): string =>
  text.replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, (character) => {
    const code = character.charCodeAt(0).toString(16).padStart(2, '0');
    return character === '\t' ? character : `\\${code.length > 2 ? 'u' : 'x'}${code}`;
  });
