import { z } from 'zod';
import { unitOf } from '../../analysis/context.ts';
import type { Layout, SourceFile, Unit } from '../../ir/nodes.ts';
import { DEFAULT_LAYOUT } from '../../print/regenerate.ts';
import { defineStep } from '../step.ts';
import { sortImports } from './sort-imports.ts';
import { findWholeFiles, isWhollySelected, warnOfFixedIncludes } from './whole-files.ts';

const CONSTRUCTS = [
  ...['program', 'module', 'submodule', 'subroutine', 'function', 'procedure', 'block data'],
  ...['type', 'interface', 'enum', 'structure', 'union', 'map'],
  ...['do', 'if', 'select', 'where', 'forall', 'associate', 'block', 'critical', 'team'],
];

const columns = z.int().min(0).max(16);

export const format = defineStep({
  id: 'format',
  group: 'layout',
  summary: 'Prints everything afresh, in free form.',
  why:
    'One layout across a code base lets a reader see the nesting at a glance. Every comment is kept, and formatting ' +
    'twice changes nothing. Comments, `#` lines, INCLUDE lines, macro calls and directives that have no continuation ' +
    'may pass the width. Limited to some routines of a file, it keeps the source form of that file.',
  options: {
    width: z.int().min(30).default(DEFAULT_LAYOUT.width).describe('The last column that code may reach.'),
    indent: columns.default(DEFAULT_LAYOUT.indent).describe('The columns that each level of nesting adds.'),
    indentChar: z
      .preprocess(
        (value) => (value === ' ' ? 'space' : value === '\t' ? 'tab' : value),
        z.enum(['space', 'tab']).default('space'),
      )
      .describe('With `tab`, one tab stands for each `indent` columns.'),
    indentOverrides: z
      .record(z.string(), columns)
      .refine((overrides) => Object.keys(overrides).every((key) => CONSTRUCTS.includes(key.toLowerCase())), {
        error: `its keys are ${CONSTRUCTS.join(', ')}`,
      })
      .default({})
      .describe('Another `indent` for some constructs, by the word after their END: `{ "module": 0, "do": 3 }`.'),
    keywordCase: z
      .enum(['keep', 'lower', 'upper'])
      .default('keep')
      .describe('The letter case of keywords. Names keep theirs.'),
    collapseBlankLines: z.boolean().default(true).describe('Several blank lines in a row become one.'),
    sortImports: z.boolean().default(false).describe('Sorts runs of USE statements, and their ONLY lists.'),
  },
  staysInFile: true,
  example: {
    text: `program squares
integer::i,total
total=0
do i=1,4;if(i>1)then
total=total+i*i ! skips the first
endif;enddo
print*,total
end
`,
  },
  runOnProgram({ sortImports: sorts, indentOverrides, ...options }, context) {
    const { analysis } = context;
    const overrides = Object.entries(indentOverrides).map(([key, value]) => [key.toLowerCase(), value] as const);
    const layout: Layout = { ...options, indentOverrides: Object.fromEntries(overrides) };
    const files = new Set(findWholeFiles(context));
    const isOutermost = (unit: Unit): boolean => {
      const host = unitOf(analysis, analysis.parentOf(unit) ?? unit);
      const isCovered = files.has(analysis.scopeOf(unit).file) || (host && isWhollySelected(host, context));
      return !isCovered && isWhollySelected(unit, context);
    };
    for (const file of files) warnOfFixedIncludes(context, file);
    for (const target of [...files, ...context.units.filter(isOutermost)]) {
      context.update<SourceFile | Unit>(target, (current) => ({ ...(sorts ? sortImports(current) : current), layout }));
      context.countApplied(1, target);
    }
  },
});
