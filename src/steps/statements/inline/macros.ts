// Macros and `#if` lines mean what the text above them has defined, which may differ between callee and call.
import { mentionsOfMacro, visibleMacros, workspaceMacros } from '../../../analysis/macros.ts';
import { memoise } from '../../../analysis/memo.ts';
import { resolve } from '../../../analysis/resolve.ts';
import type { Scope } from '../../../analysis/scope.ts';
import { changesMacro } from '../../../ir/kinds.ts';
import type * as ir from '../../../ir/nodes.ts';
import { linesOf, positionOf } from '../../../ir/walk.ts';
import { quote } from '../../../print/print-node.ts';
import { refuse } from '../../support/refusal.ts';
import type { Copy } from './copy.ts';
import { isOwn } from './routine.ts';

export function carryMacro({ routine, scope, place }: Copy, name: ir.Name, from: Scope): string {
  const keepsMeaning = (word: string): boolean => {
    const symbol = resolve(word, from);
    return symbol.category === 'intrinsic' || (!isOwn(symbol, routine) && symbol === resolve(word, scope));
  };
  const macros = visibleMacros(from);
  const line = positionOf(place)?.line ?? 0;
  const [definition, rival] = macros.get(name.name) ?? [];
  const isDefinedLater =
    scope.analysis.fileOf(definition?.line ?? place) === scope.file && (definition?.line.place?.line ?? 0) > line;
  const isSeen = visibleMacros(scope).get(name.name)?.[0] === definition && !isDefinedLater;
  const isRedefined = rival && from.file === scope.file && hasDefinitionBetween(scope, place, routine.node);
  if (!isSeen || isRedefined || !mentionsOfMacro(name.name, macros).every(keepsMeaning)) {
    refuse(
      `The macro \`${name.name}\` would mean something else outside \`${routine.name}\`. Turn on preprocessing.`,
      name,
    );
  }
  return name.name;
}

const definitionLinesOf = memoise((file: ir.SourceFile): readonly number[] =>
  linesOf(file).flatMap((line) => (changesMacro(line) ? (line.place?.line ?? []) : [])),
);

function hasDefinitionBetween({ file }: Scope, first: ir.Node, second: ir.Node): boolean {
  const lines = [first, second].map((node) => positionOf(node)?.line ?? 0);
  return definitionLinesOf(file).some((line) => line > Math.min(...lines) && line < Math.max(...lines));
}

/** An `#if` of the body must be seen by the preprocessor at the call too, and come out the same there. */
export function checkConditional({ routine, scope, place }: Copy, conditional: ir.PreprocessorIf): void {
  const words = conditional.branches.flatMap(({ head }) => head.argument.match(/\w+/g) ?? []);
  const isDefinedInSight = words.some((word) => workspaceMacros(scope.analysis).has(word));
  const isSameFile = routine.scope.file === scope.file;
  const isPreprocessed = isSameFile || /\.(F\w*|fpp)$/.test(scope.file.name);
  const mayDiffer = isDefinedInSight && (!isSameFile || hasDefinitionBetween(scope, place, routine.node));
  if (!isPreprocessed || mayDiffer) {
    refuse(
      `${quote(conditional)} in \`${routine.name}\` may not hold in the same way here. Turn on preprocessing.`,
      conditional,
    );
  }
}
