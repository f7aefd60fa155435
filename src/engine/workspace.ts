import { z } from 'zod';
import { LIMITS } from '../source/limits.ts';

const WORKSPACE_VERSION = 1;

const fileSchema = z.looseObject({
  name: z.string().min(1),
  text: z.string(),
  form: z.enum(['free', 'fixed']).optional(),
});

const pipelineEntrySchema = z.looseObject({
  step: z.string(),
  options: z.record(z.string(), z.unknown()).optional(),
  routines: z.array(z.string()).optional(),
  enabled: z.boolean().optional(),
  trust: z.boolean().optional(),
});

/** Unknown fields pass through, so that nothing is lost from a workspace that a later release wrote. */
export const workspaceSchema = z.looseObject({
  version: z.literal(WORKSPACE_VERSION).optional(),
  files: z.array(fileSchema).max(LIMITS.fileCount, `a workspace holds at most ${LIMITS.fileCount} files`),
  pipeline: z.array(pipelineEntrySchema).optional(),
  preprocess: z.looseObject({ defines: z.record(z.string(), z.union([z.string(), z.number()])).optional() }).optional(),
  output: z
    .looseObject({
      style: z.enum(['conservative', 'regenerate']).optional(),
      width: z.int().min(30).optional(),
    })
    .optional(),
  graph: z
    .looseObject({ seeds: z.array(z.string()).optional(), level: z.enum(['item', 'file']).optional() })
    .optional(),
  lint: z
    .looseObject({
      preset: z.enum(['general', 'ifs', 'all']).optional(),
      rules: z.record(z.string(), z.union([z.boolean(), z.record(z.string(), z.unknown())])).optional(),
    })
    .optional(),
  plugins: z.array(z.looseObject({ name: z.string(), text: z.string() })).optional(),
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
  const result = workspaceSchema.safeParse(value);
  if (result.success) return result.data;
  const faults = result.error.issues.slice(0, 3).map(({ path, message }) => {
    return path.length > 0 ? `${z.core.toDotPath(path)}: ${message}` : message;
  });
  throw new WorkspaceError(`The workspace is not valid. ${faults.join('; ')}.`);
}
