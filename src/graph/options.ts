import { z } from 'zod';

export const ITEM_KINDS = ['program', 'procedure', 'module', 'type', 'binding', 'interface', 'external'] as const;
export type ItemKind = (typeof ITEM_KINDS)[number];

const names = z.array(z.string()).optional();

/** The fields of a workspace's `graph`. */
export const graphOptionsShape = {
  seeds: names,
  level: z.enum(['item', 'file']).optional(),
  kinds: z.array(z.enum(ITEM_KINDS)).optional(),
  maxDepth: z.int().min(0).optional(),
  disable: names,
  block: names,
  ignore: names,
  /** Contained procedures are items of their own, rather than part of their host. */
  contained: z.boolean().optional(),
  stage: z.enum(['before', 'after', 'changes']).optional(),
  // The rest shape only the picture.
  clusters: z.boolean().optional(),
  fold: z.boolean().optional(),
  /** Modules, or at the file level folders, that `fold` leaves open. */
  unfolded: names,
  focus: z.string().optional(),
  radius: z.int().min(1).optional(),
};

export type GraphOptions = z.infer<z.ZodObject<typeof graphOptionsShape>>;
