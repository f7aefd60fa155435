import { edit } from './edit.ts';
import { graph } from './graph.ts';
import { job, read } from './job.ts';
import { lessons } from './lessons/lessons.ts';
import { memory } from './memory.ts';
import { page, pageMemory } from './page.ts';
import type { Part } from './part.ts';
import { plugin } from './plugin.ts';
import { scaling } from './scaling/scaling.ts';
import { workspace } from './workspace.ts';

export const PARTS: readonly Part[] = [
  // In the order of the report.
  job,
  read,
  edit,
  workspace,
  graph,
  plugin,
  scaling,
  memory,
  lessons,
  page,
  pageMemory,
];
