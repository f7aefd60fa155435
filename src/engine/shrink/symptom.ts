import type { Problem } from '../../lint/problem.ts';
import { printWorkspace } from '../print-workspace.ts';
import type { Outcome } from '../runner.ts';
import type { Workspace } from '../workspace.ts';
import { blurLineNumbers } from './line-numbers.ts';

/** What a bug report is about: a diagnostic, the reason for a skipped place, a lint problem, or a text in the output. */
export interface Symptom {
  readonly kind: 'diagnostic' | 'skip' | 'problem' | 'output';
  /** The whole message or a part of it. Line numbers in a message need not agree. */
  readonly text: string;
  /** The id of the step that must give the reason. Absent: any. */
  readonly step?: string;
}

export interface Observation extends Outcome {
  listProblems(): readonly Problem[];
}

export type Observe = (workspace: Workspace) => Observation;

export interface Message {
  readonly text: string;
  readonly file: string;
  readonly line: number;
}

/** All messages of the symptom's kind and step. */
export function listMessages(outcome: Observation, { kind, step }: Symptom): Message[] {
  if (kind !== 'skip') {
    const found = kind === 'problem' ? outcome.listProblems() : outcome.diagnostics;
    return found.map(({ message, file, line }) => ({ text: message, file, line }));
  }
  return outcome.stages
    .filter(({ report }) => step === undefined || report.step === step)
    .flatMap(({ report }) => report.skipped.map(({ reason, file, line }) => ({ text: reason, file, line })));
}

export function findMatches(outcome: Observation, symptom: Symptom): Message[] {
  const wanted = blurLineNumbers(symptom.text);
  return listMessages(outcome, symptom).filter(
    ({ text }) => text.includes(symptom.text) || blurLineNumbers(text).includes(wanted),
  );
}

export function showsSymptom(outcome: Observation, symptom: Symptom): boolean {
  if (symptom.kind !== 'output') return findMatches(outcome, symptom).length > 0;
  const unify = (text: string): string => text.replaceAll('\r\n', '\n');
  return printWorkspace(outcome).some(({ text }) => unify(text).includes(unify(symptom.text)));
}
