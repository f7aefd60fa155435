import type { Analysis } from '../analysis/analysis.ts';
import { findModules } from '../analysis/global-units.ts';
import { findIncluded, isInterfaceInclude, linkingLinesOf } from '../analysis/includes.ts';
import { findIntrinsicModule } from '../analysis/intrinsic-modules.ts';
import { memoise } from '../analysis/memo.ts';
import { includedPath, keyOf } from '../ir/kinds.ts';
import type { Line, SourceFile } from '../ir/nodes.ts';
import type { Diagnostic } from '../source/diagnostic.ts';

const importingLinesOf = memoise((file: SourceFile): readonly Line[] =>
  linkingLinesOf(file).filter((line) => line.kind === 'use' || includedPath(line) !== undefined),
);

/** A warning at the first mention of each module and included file that the workspace lacks. */
export function findMissingParts(analysis: Analysis, report: { readonly includes: boolean }): Diagnostic[] {
  const warnings = new Map<string, Diagnostic>();
  for (const file of analysis.program.files) {
    for (const line of importingLinesOf(file)) {
      const path = includedPath(line);
      const excess = findIncluded(analysis, line)?.excess;
      let missing: string | undefined;
      if (line.kind === 'use' && line.nature !== 'intrinsic') {
        const key = keyOf(line.module);
        const isKnown = findModules(key, analysis.scopeOf(file)).length > 0 || findIntrinsicModule(key, analysis);
        missing = isKnown ? undefined : `The module \`${line.module.name}\``;
      } else if (path !== undefined && report.includes && !isInterfaceInclude(path) && !findIncluded(analysis, line)) {
        missing = `The included file \`${path}\``;
      }
      if (excess) missing = `The included file \`${path}\``;
      if (missing === undefined || !line.place || warnings.has(missing.toLowerCase())) continue;
      const { file: name, line: number, column } = line.place;
      const cause = excess ? `${excess}, which is the limit` : 'is not in the workspace';
      const message = `${missing} ${cause}, so its names count as unknown.`;
      warnings.set(missing.toLowerCase(), { file: name, line: number, column, severity: 'warning', message });
    }
  }
  return [...warnings.values()];
}
