// OpenACC directives, in the letter case of the file.
import { append } from '../../../analysis/memo.ts';
import type { Scope } from '../../../analysis/scope.ts';
import * as build from '../../../ir/build.ts';
import type { Clause, Directive } from '../../../ir/nodes.ts';
import type { StepContext } from '../../step.ts';
import { spellIntrinsic } from '../../support/declare.ts';

/** A bare word, or a clause with its names. */
type Word = string | { readonly clause: string; readonly names: readonly string[]; readonly modifier?: string };

export function buildDirective(context: StepContext, scope: Scope, words: readonly Word[]): Directive {
  const spell = (word: string): string => spellIntrinsic(context, word, scope);
  const clauses = words.flatMap((word): Clause | Clause[] => {
    if (typeof word === 'string') return build.clause(spell(word));
    const { clause, names, modifier } = word;
    return names.length > 0 ? build.clause(spell(clause), names.map(build.name), modifier && spell(modifier)) : [];
  });
  return build.directive('$acc', clauses);
}

interface LoopVariables {
  readonly privates: readonly string[];
  readonly reductions: readonly { readonly name: string; readonly operator: string }[];
}

export function buildLoopDirective(
  context: StepContext,
  scope: Scope,
  words: readonly string[],
  { privates, reductions }: LoopVariables,
): Directive {
  const byOperator = new Map<string, string[]>();
  for (const { name, operator } of reductions) append(byOperator, operator, name);
  return buildDirective(context, scope, [
    ...words,
    { clause: 'private', names: privates },
    ...[...byOperator].map(([operator, names]) => ({ clause: 'reduction', names, modifier: `${operator}:` })),
  ]);
}
