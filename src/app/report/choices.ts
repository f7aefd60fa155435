import type { TransformResult } from '../../engine/results.ts';
import { blurLineNumbers } from '../../engine/shrink/line-numbers.ts';
import type { Symptom } from '../../engine/shrink/symptom.ts';
import type { Problem } from '../../lint/problem.ts';

/** A message that the user can report. */
export interface Choice {
  /** It stays the same while the code shrinks. */
  readonly key: string;
  readonly group: string;
  readonly line: number;
  readonly symptom: Symptom;
}

/** More would make the list slow, and nobody reads that far. */
const MOST_IN_GROUP = 300;

export const keyOfSymptom = ({ kind, step, text }: Symptom): string => `${kind} ${step} ${blurLineNumbers(text)}`;

/** Errors, then skipped places, then the rest; each wording once. */
export function listChoices({ diagnostics, steps }: TransformResult, problems: readonly Problem[]): Choice[] {
  const choices = new Map<string, Choice>();
  const addGroup = (group: string, found: readonly { line: number; symptom: Symptom }[]): void => {
    const limit = choices.size + MOST_IN_GROUP;
    for (const { line, symptom } of found) {
      const key = keyOfSymptom(symptom);
      if (choices.size < limit && !choices.has(key)) choices.set(key, { key, group, line, symptom });
    }
  };
  const addMessages = (
    group: string,
    kind: Symptom['kind'],
    found: readonly { line: number; message: string }[],
  ): void =>
    addGroup(
      group,
      found.map(({ line, message }) => ({ line, symptom: { kind, text: message } })),
    );

  addMessages(
    'Errors',
    'diagnostic',
    diagnostics.filter(({ severity }) => severity === 'error'),
  );
  for (const { step, skipped } of steps) {
    addGroup(
      `Skipped by ${step}`,
      skipped.map(({ line, reason }) => ({ line, symptom: { kind: 'skip', step, text: reason } })),
    );
  }
  addMessages(
    'Warnings',
    'diagnostic',
    diagnostics.filter(({ severity }) => severity === 'warning'),
  );
  addMessages('Lint', 'problem', problems);
  return [...choices.values()];
}
