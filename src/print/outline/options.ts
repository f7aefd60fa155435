import { z } from 'zod';

export const IR_FORMATS = ['tree', 'list', 'dot', 'json', 'symbols'] as const;

/** The fields of a workspace's `ir`. */
export const irOptionsShape = {
  format: z.enum(IR_FORMATS).optional(),
  /** How many entries of the pipeline have run: 0 is the input. Absent: all. */
  after: z.int().min(0).optional(),
  file: z.string().optional(),
  /** The id or path of a node, or the name of a program unit, procedure or type. */
  root: z.union([z.int().min(0), z.string()]).optional(),
  indent: z.int().min(0).max(16).optional(),
  width: z.int().min(30).optional(),
  short: z.boolean().optional(),
  comments: z.boolean().optional(),
  expressions: z.boolean().optional(),
};

export type IrOptions = z.infer<z.ZodObject<typeof irOptionsShape>>;

export const DEFAULT_INDENT = 2;
