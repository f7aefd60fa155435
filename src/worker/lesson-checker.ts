import type { Attempt, GoalState } from '../engine/lessons/check-lesson.ts';
import { loadGrammar, type WasmSources } from '../syntax/grammar.ts';

export function checkLessonsOnDemand(wasm: WasmSources): (attempt: Attempt) => Promise<GoalState[]> {
  let check: ((attempt: Attempt) => GoalState[]) | undefined;
  return async (attempt) => {
    const { createLessonChecker } = await import('../engine/lessons/check-lesson.ts');
    check ??= createLessonChecker(await loadGrammar(wasm));
    return check(attempt);
  };
}
