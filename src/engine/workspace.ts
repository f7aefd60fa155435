import { z } from 'zod';
import { graphOptionsShape } from '../graph/options.ts';
import { lintOptionsShape } from '../lint/options.ts';
import { irOptionsShape } from '../print/outline/options.ts';
import { LIMITS } from '../source/limits.ts';
import { describeFieldFaults } from '../steps/option-faults.ts';

const WORKSPACE_VERSION = 1;

/** Unknown fields pass through, so that nothing is lost of what a later release wrote. The types don't show them. */
const openObject = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape> =>
  z.looseObject(shape) as unknown as z.ZodObject<Shape>;

const fileSchema = openObject({
  name: z.string().min(1),
  text: z.string(),
  form: z.enum(['free', 'fixed']).optional(),
  /** The last column of fixed form. Absent: 72, or 132 where the text plainly needs it. */
  columns: z.int().min(72).optional(),
});

const pipelineEntrySchema = openObject({
  step: z.string(),
  options: z.record(z.string(), z.unknown()).optional(),
  routines: z.array(z.string()).optional(),
  /** Limits the step to what the graph's seeds reach. */
  reachedOnly: z.boolean().optional(),
  enabled: z.boolean().optional(),
  trust: z.boolean().optional(),
});

export const workspaceSchema = openObject({
  version: z.literal(WORKSPACE_VERSION).optional(),
  files: z.array(fileSchema).max(LIMITS.fileCount, `a workspace holds at most ${LIMITS.fileCount} files`),
  pipeline: z.array(pipelineEntrySchema).optional(),
  preprocess: openObject({ defines: z.record(z.string(), z.union([z.string(), z.number()])).optional() }).optional(),
  output: openObject({
    style: z.enum(['conservative', 'regenerate']).optional(),
    width: z.int().min(30).optional(),
  }).optional(),
  graph: openObject(graphOptionsShape).optional(),
  ir: openObject(irOptionsShape).optional(),
  lint: openObject(lintOptionsShape).optional(),
  /** Markdown that the page shows beside the code. */
  note: z.string().optional(),
  /** The id of the lesson that the page shows beside the code. */
  lesson: z.string().optional(),
  /** The release of Refort that made the link or the saved workspace. */
  madeWith: z.string().optional(),
  /** What the page shows when it opens the workspace. It passes over what it does not know. */
  view: openObject({
    file: z.string().optional(),
    /** The plugin that is shown in the place of that file. */
    plugin: z.string().optional(),
    /** The chosen entry of the pipeline, counted from 0. */
    step: z.int().min(0).optional(),
    pane: z.string().optional(),
    inspector: z.string().optional(),
    output: z.string().optional(),
  }).optional(),
  plugins: z.array(openObject({ name: z.string(), text: z.string() })).optional(),
});

export type Workspace = z.infer<typeof workspaceSchema>;
export type WorkspaceFile = z.infer<typeof fileSchema>;
export type PipelineEntry = z.infer<typeof pipelineEntrySchema>;

/** The workspace, link or configuration itself is wrong, as opposed to the Fortran in it. */
export class WorkspaceError extends Error {
  override readonly name = 'WorkspaceError';
}

/** Checks any value against the schema; the error names the field. */
export function parseWorkspace(value: unknown): Workspace {
  const version = (value as { version?: unknown } | null)?.version;
  if (typeof version === 'number' && version > WORKSPACE_VERSION) {
    throw new WorkspaceError(
      `This workspace has format version ${version}, from a later version of Refort. This one reads version ${WORKSPACE_VERSION}.`,
    );
  }
  const { data, error } = workspaceSchema.safeParse(value);
  if (error) throw new WorkspaceError(`The workspace is not valid. ${describeFieldFaults(error)}`);
  for (const [field, content] of Object.entries(data)) {
    if (!isNestedDeeper(content, LIMITS.nestingDepth)) continue;
    throw new WorkspaceError(`The workspace is not valid. ${field}: it nests more than ${LIMITS.nestingDepth} deep.`);
  }
  return data;
}

/** Options and unknown fields may hold anything, and copying or printing them takes stack. */
function isNestedDeeper(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((inner) => isNestedDeeper(inner, levels - 1));
}

/** The macros as the preprocessor takes them. */
export function listDefines({ preprocess }: Workspace): Record<string, string> {
  return Object.fromEntries(Object.entries(preprocess?.defines ?? {}).map(([name, value]) => [name, String(value)]));
}
