import type { LessonId } from '../../engine/lessons/check-lesson.ts';
import type { Lesson } from './lesson.ts';

export interface LessonEntry {
  /** It stands in addresses and in saved workspaces. */
  readonly id: LessonId;
  readonly title: string;
  readonly summary: string;
}

/** In the order in which they are best taken. Each has a folder of its id in content/. */
export const LESSONS: readonly LessonEntry[] = [
  { id: 'memory-order', title: 'Memory order and interchange', summary: 'Put the right loop innermost.' },
  { id: 'dependences', title: 'Three kinds of dependence', summary: 'Two can be removed; one is the algorithm.' },
  { id: 'fusion-and-fission', title: 'Fusion and fission', summary: 'Join two loops, and split another.' },
  { id: 'array-syntax', title: 'Array syntax and hidden temporaries', summary: 'See the copy that one line makes.' },
  { id: 'inlining', title: 'Inlining', summary: 'Open up a call, and find work to hoist.' },
  { id: 'tiling', title: 'Tiling', summary: 'When no loop order suits the cache.' },
  { id: 'openmp', title: 'OpenMP races', summary: 'Mend them with private and reduction.' },
  { id: 'fortran-77', title: 'From Fortran 77 to modern form', summary: 'Columns, labels and implicit types.' },
  { id: 'single-column', title: 'Single-column for GPUs', summary: 'Turn a weather kernel inside out.' },
  { id: 'plugin', title: 'Writing a plugin', summary: 'Make a step of your own, and keep it safe.' },
];

export const findLessonEntry = (id: string | undefined): LessonEntry | undefined =>
  LESSONS.find((entry) => entry.id === id);

const loadings = new Map<LessonId, Promise<Lesson>>();

/** Gives the same promise each time, as React needs. */
export function loadLesson(id: LessonId): Promise<Lesson> {
  const loading = loadings.get(id) ?? importLesson(id);
  loadings.set(id, loading);
  return loading;
}

async function importLesson(id: LessonId): Promise<Lesson> {
  const { lesson } = (await import(`./content/${id}/lesson.ts`)) as { lesson: Lesson };
  return { ...lesson, start: { ...lesson.start, lesson: id } };
}
