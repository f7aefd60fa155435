import { z } from 'zod';

export const PRESETS = ['general', 'ifs', 'all'] as const;
export type Preset = (typeof PRESETS)[number];

/** One file's entry in Loki's violations file: a rule's name, or its name with the hashes of the lines it may break. */
const disabledSchema = z.looseObject({
  filehash: z.string().optional(),
  rules: z.array(z.union([z.string(), z.record(z.string(), z.array(z.string()).nullable())])).optional(),
});

/** The fields of a workspace's `lint`. */
export const lintOptionsShape = {
  preset: z.enum(PRESETS).optional(),
  rules: z.record(z.string(), z.union([z.boolean(), z.record(z.string(), z.unknown())])).optional(),
  /** By file name or pattern: what is not reported there. */
  disable: z.record(z.string(), disabledSchema).optional(),
};

export type LintSettings = z.infer<z.ZodObject<typeof lintOptionsShape>>;
