// The macros that `#define` lines in the workspace define. Their names are case-sensitive.
import { plainContentsOf, type Contents } from '../ir/contents.ts';
import { unitType } from '../ir/kinds.ts';
import type { Node, PreprocessorLine, Program, SourceFile } from '../ir/nodes.ts';
import type { Analysis } from './analysis.ts';
import { findIncluded, includeLinesOf, isIncluded, preprocessorLinesOf } from './includes.ts';
import { append, memoise } from './memo.ts';
import type { Scope } from './scope.ts';

export interface MacroDefinition {
  readonly name: string;
  readonly line: PreprocessorLine;
  /** Absent for an object-like macro. */
  readonly parameters?: readonly string[];
  readonly body: string;
  /** The words of the body that may be names, as spelled, without the parameters. */
  readonly mentions: readonly string[];
}

export type Macros = ReadonlyMap<string, readonly MacroDefinition[]>;

const NOT_NAMES = /'[^']*'|"[^"]*"|\/\*.*?\*\/|\.[a-z]+\.|\b\d+(\.\d*(?![a-z]+\.))?([edq][-+]?\d+)?_?/gi;

function readDefinition(line: PreprocessorLine): MacroDefinition[] {
  const [, name, list, body = ''] = /^\s*(\w+)(?:\(([^)]*)\))?(.*)$/s.exec(line.argument) ?? [];
  if (line.command !== 'define' || name === undefined) return [];
  const parameters = list?.split(',').map((parameter) => parameter.trim());
  const words = body.replace(NOT_NAMES, ' ').match(/[a-z_]\w*/gi) ?? [];
  const mentions = [...new Set(words)].filter((word) => !parameters?.includes(word));
  return [{ name, line, parameters, body: body.trim(), mentions }];
}

const definitionsIn = memoise((file: SourceFile): readonly MacroDefinition[] =>
  preprocessorLinesOf(file).flatMap((line) => (line.kind === 'preprocessor-line' ? readDefinition(line) : [])),
);

/** Equal for files that define the same macros in the same way. */
export const macroTextOf = (file: SourceFile): string =>
  definitionsIn(file)
    .map(({ line }) => line.argument)
    .join('\n');

function collectMacros(files: Iterable<SourceFile>): Macros {
  const macros = new Map<string, MacroDefinition[]>();
  for (const file of files) for (const macro of definitionsIn(file)) append(macros, macro.name, macro);
  return macros;
}

const macrosOfProgram = memoise((program: Program): Macros => collectMacros(program.files));

export const workspaceMacros = (analysis: Analysis): Macros => macrosOfProgram(analysis.program);

const macrosOfFile = memoise(({ analysis, file }: Scope): Macros => {
  // A fragment may be included anywhere.
  if (isIncluded(analysis, file)) return workspaceMacros(analysis);
  if (file.body.some((item) => item.kind === 'unit' && unitType(item) === 'fragment')) return workspaceMacros(analysis);
  const files = new Set([file]);
  for (const reached of files) {
    for (const line of includeLinesOf(reached)) {
      const included = findIncluded(analysis, line)?.file;
      if (included) files.add(included);
    }
  }
  return collectMacros(files);
});

/** The macros that the scope's file defines or includes, wherever in the file. */
export const visibleMacros = (scope: Scope): Macros => macrosOfFile(scope.analysis.scopeOf(scope.file));

/** The contents of a plain statement none of whose names is one of the macros. */
export function macroFreeContentsOf(node: Node, macros: Macros): Contents | undefined {
  const contents = plainContentsOf(node);
  return macros.size > 0 && contents?.names.some(({ name }) => macros.has(name)) ? undefined : contents;
}

/** The names that a macro may expand to, through other macros too, as spelled. */
export function mentionsOfMacro(name: string, macros: Macros): string[] {
  const reached = new Set([name]);
  for (const word of reached) {
    for (const definition of macros.get(word) ?? []) for (const mention of definition.mentions) reached.add(mention);
  }
  return [...reached].filter((word) => !macros.has(word));
}
