import type { Engine } from '../engine/engine.ts';
import type { ShrinkProgress } from '../engine/shrink/search.ts';
import type { ShrinkResult } from '../engine/shrink/shrink.ts';
import type { Symptom } from '../engine/shrink/symptom.ts';
import type { Workspace } from '../engine/workspace.ts';
import type { Attempt, GoalState } from '../engine/lessons/check-lesson.ts';

/** The engine, and what only the page needs of its worker. */
interface PageEngine extends Omit<Engine, 'parse'> {
  checkLesson(attempt: Attempt): Promise<GoalState[]>;
}

/** Every method of the engine can be called from the page, as long as its arguments and result can be cloned. */
export type EngineMethod = keyof PageEngine;
export type EngineArguments<Method extends EngineMethod> = Parameters<PageEngine[Method]>;
export type EngineResult<Method extends EngineMethod> = Awaited<ReturnType<PageEngine[Method]>>;

export interface Timed<Result> {
  readonly result: Result;
  /** The engine's own time, without the wait for its turn. */
  readonly milliseconds: number;
}

export interface EngineWorkerApi {
  /** Settles once the parser is loaded. It is told which work of plugins has ended earlier workers. */
  load(overstayed: readonly string[]): Promise<void>;
  /** The arguments and the result are packed by `SharedTexts`, which `startsAfresh` empties first. */
  call(method: EngineMethod, args: readonly unknown[], startsAfresh: boolean): Promise<Timed<unknown>>;
  /** Apart from `call`, since a callback can't be cloned. */
  shrink(workspace: Workspace, symptom: Symptom, onProgress: (progress: ShrinkProgress) => void): Promise<ShrinkResult>;
}
