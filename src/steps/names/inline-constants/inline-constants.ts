import { agreeOn } from '../../../analysis/answer.ts';
import { append } from '../../../analysis/memo.ts';
import { rankOfSymbol } from '../../../analysis/ranks.ts';
import type { Reference } from '../../../analysis/references/reference.ts';
import { referencesAt, referencesIn } from '../../../analysis/references/references.ts';
import type { FortranSymbol } from '../../../analysis/symbol.ts';
import * as build from '../../../ir/build.ts';
import { sameNode } from '../../../ir/equality.ts';
import type { Expression, Node } from '../../../ir/nodes.ts';
import { rewrite } from '../../../ir/rewrite.ts';
import { inCase } from '../../../print/habits.ts';
import { defineStep, type StepContext } from '../../step.ts';
import {
  describeLiteralPlace,
  isKindName,
  isSubstringInTransfer,
  needsParentheses,
  staysByDesign,
} from './positions.ts';
import { valuesOf, type Reason } from './values.ts';

export const inlineConstants = defineStep({
  id: 'inline-constants',
  group: 'names',
  summary: 'Replaces scalar named constants by their values.',
  why:
    'Code without named constants can move to where their modules are not. A constant has its declared type, kind ' +
    'and length, so its value is converted or padded to match. The declarations of constants stay, and so do kinds, ' +
    'the constants of intrinsic modules, and names in directives.',
  options: {},
  example: {
    text: `program fall
  implicit none
  integer, parameter :: seconds = 3
  real, parameter :: gravity = -9.81, half = 0.5
  print *, half * gravity * seconds**2
end program fall
`,
  },
  runOnProgram(_, context) {
    const { analysis } = context;
    const words = new Set<Reference['node']>();
    for (const file of analysis.program.files) {
      for (const reference of referencesIn(analysis, file)) {
        if (isCandidate(reference) && context.isSelected(reference.scope.node)) words.add(reference.node);
      }
    }
    const refused = new Map<string, { reason: Reason; reference: Reference }[]>();
    for (const word of words) {
      const meanings = referencesAt(analysis, word).filter(({ symbol }) => symbol.category !== 'macro');
      const [first] = meanings.filter(isCandidate);
      if (!first || meanings.some(({ symbol }) => symbol.category === 'index')) continue;
      const value = chooseValue(context, first, meanings);
      if (typeof value === 'string')
        append(refused, `${first.symbol.id} ${first.scope.file.name} ${value}`, { reason: value, reference: first });
      else {
        context.replace(word, takePlace(spellNewWords(context, value, word), word));
        context.countApplied();
      }
    }
    // One report for a constant and its reason in each file.
    for (const [first, ...others] of refused.values()) {
      if (!first) continue;
      const { node, symbol } = first.reference;
      context.skip(node, `\`${symbol.name}\` stays, since ${first.reason}.`, {
        related: others.map(({ reference }) => reference.node),
      });
    }
  },
});

const isScalarConstant = (symbol: FortranSymbol): boolean =>
  symbol.category === 'constant' && rankOfSymbol(symbol) === 0;

const isCandidate = (reference: Reference): boolean =>
  (reference.role === 'use' || reference.role === 'macro-body') &&
  isScalarConstant(reference.symbol) &&
  !isKindName(reference.symbol) &&
  !staysByDesign(reference);

/** The value that the word has in every build, and for every unit that includes it. */
function chooseValue(context: StepContext, first: Reference, meanings: readonly Reference[]): Expression | Reason {
  if (first.role === 'macro-body')
    return `it stands in the macro \`${first.node.name}\` (turn on preprocessing to expand it)`;
  const differs = 'it means something else in another build, or in another unit that includes this file';
  const values = meanings.map((meaning) => (isCandidate(meaning) ? findValueAt(context, meaning) : differs));
  const expressions = values.filter((value) => typeof value !== 'string');
  return values.find((value) => typeof value === 'string') ?? agreeOn(expressions, sameNode) ?? differs;
}

function findValueAt({ analysis }: StepContext, reference: Reference): Expression | Reason {
  const values = valuesOf(reference.symbol, reference.scope) ?? 'it is defined in terms of itself';
  if (typeof values === 'string') return values;
  if (reference.parent.kind === 'component') return 'only a name can stand before `%`';
  if (isSubstringInTransfer(reference)) return 'gfortran can crash on a substring of a literal inside TRANSFER';
  const place = describeLiteralPlace(reference);
  if (place) return values.literal ?? `${place} takes only a literal, and its value is none`;
  return needsParentheses(analysis, reference, values.best) ? build.parentheses(values.best) : values.best;
}

/** Writes new conversions and exponents in the case of the file's keywords. */
function spellNewWords(context: StepContext, value: Expression, place: Node): Expression {
  const { keywordCase } = context.habitsAt(place);
  return rewrite(value, (node) => {
    if (node.kind === 'literal' && (node.type === 'real' || node.type === 'logical') && !node.origin)
      return { ...node, text: inCase(node.text, keywordCase) };
    if (node.kind !== 'apply' || node.origin || node.target.kind !== 'name') return undefined;
    return { ...node, target: build.name(inCase(node.target.name, keywordCase)) };
  });
}

/** A literal that stands where the name stood keeps the blanks around it. */
function takePlace(value: Expression, word: Reference['node']): Expression {
  if (value.kind !== 'literal') return value;
  const { kindParameter } = value;
  return { ...value, origin: word.origin, kindParameter: kindParameter && { ...kindParameter, origin: undefined } };
}
