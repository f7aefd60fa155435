import { lineOf } from '../../analysis/context.ts';
import { withIncluders } from '../../analysis/includes.ts';
import { visibleMacros } from '../../analysis/macros.ts';
import { obtain } from '../../analysis/memo.ts';
import type { Reference } from '../../analysis/references/reference.ts';
import { referencesIn } from '../../analysis/references/references.ts';
import { mayBeUnseenMacro, testedWordsIn } from '../../analysis/references/unseen-macros.ts';
import type { FortranSymbol } from '../../analysis/symbol.ts';
import { childrenOf } from '../../ir/children.ts';
import type { Identifier, Name, Node, SourceFile, Unit } from '../../ir/nodes.ts';
import { walk } from '../../ir/walk.ts';
import { defineStep, type StepContext } from '../step.ts';
import { declines, weigh } from '../support/obstacles.ts';

export const lowerCase = defineStep({
  id: 'lower-case',
  group: 'names',
  summary: 'Writes names in lower case, intrinsics too.',
  why:
    'Fortran ignores the case of names, but the preprocessor does not: macros stay, and so does a name that would ' +
    'become one or that a missing header may define. Keywords, strings and comments stay too.',
  options: {},
  staysInFile: true,
  example: {
    text: `PROGRAM Circle
  IMPLICIT NONE
  REAL :: Radius = 2.0
  PRINT *, 'Area', ACOS(-1.0) * RADIUS**2
END PROGRAM Circle
`,
  },
  runOnProgram(_, context) {
    const { analysis } = context;
    const own = context.units.flatMap((unit) => analysis.fileOf(unit) ?? []);
    const readers = withIncluders(analysis, own);
    const files = analysis.program.files.filter((file) => readers.has(file));
    const kept = new Set(files.flatMap((file) => findWordsToKeep(context, file)));
    for (const unit of context.units) lowerUnit(context, unit, kept);
  },
});

const hasCapitals = ({ name }: { readonly name: string }): boolean => name !== name.toLowerCase();

/** The words whose spelling the preprocessor may mind, although they are no macros that we know. */
function findWordsToKeep(context: StepContext, file: SourceFile): Node[] {
  const { analysis } = context;
  const decisions = new Map<FortranSymbol, boolean>();
  const stays = ({ node, role, symbol }: Reference): boolean => {
    if (role === 'text') return true;
    if (role !== 'use' || symbol.category === 'macro' || !hasCapitals(node) || !context.isSelected(node)) return false;
    const verdict = mayBeUnseenMacro(symbol);
    if (verdict.answer === 'no') return false;
    // The words of a directive need not be names at all.
    if (lineOf(analysis, node)?.kind === 'directive') return true;
    const fear = (): string => `\`${node.name}\` may be a macro, whose letter case matters`;
    return obtain(decisions, symbol, () => declines(context, node, weigh(context, node, verdict, fear)));
  };
  return referencesIn(analysis, file)
    .filter(stays)
    .map(({ node }) => node);
}

function lowerUnit(context: StepContext, unit: Unit, kept: ReadonlySet<Node>): void {
  const scope = context.analysis.scopeOf(unit);
  const isMacro = (word: string): boolean =>
    word.startsWith('_') || visibleMacros(scope).has(word) || testedWordsIn(scope.file).has(word);
  const reported = new Set<string>();
  const lower = (node: Name | Identifier): void => {
    const name = node.name.toLowerCase();
    if (name === node.name || kept.has(node) || isMacro(node.name)) return;
    if (!isMacro(name)) {
      context.replace(node, { ...node, name });
      context.countApplied(1, node);
    } else if (!reported.has(name)) {
      reported.add(name);
      context.skip(node, `In lower case, \`${node.name}\` would become the macro \`${name}\`.`);
    }
  };
  walk(childrenOf(unit), (node, parent) => {
    if (node.kind === 'name' || (node.kind === 'identifier' && !isKeywordOrMacro(context, node, parent))) lower(node);
    // Contained procedures are units of their own, while interface bodies are not.
    if (node.kind === 'unit') return context.analysis.scopeOf(node).isInterfaceBody;
    return node.kind !== 'unparsed' && !(node.kind === 'directive' && !node.sentinel.startsWith('$'));
  });
}

/** `KIND=` in a type and `UNIT=` in I/O are words of the language, unlike the keywords of a call. */
function isKeywordOrMacro({ analysis }: StepContext, node: Identifier, parent: Node | undefined): boolean {
  if (parent?.kind === 'macro' || (parent?.kind === 'type-spec' && parent.of === node)) return true;
  const holder = parent?.kind === 'keyword-argument' ? analysis.parentOf(parent) : undefined;
  if (holder?.kind === 'type-spec') return holder.of === undefined;
  return holder !== undefined && !/^(call|apply|clause|macro)$/.test(holder.kind);
}
