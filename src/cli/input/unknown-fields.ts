// A workspace keeps the fields that it does not know, so a misspelt one would do nothing and say nothing.
import { z } from 'zod';
import { workspaceSchema, type Workspace } from '../../engine/workspace.ts';
import { findClosest } from '../../source/spelling.ts';
import { printMessage } from '../output/messages.ts';

interface UnknownField {
  /** Such as `pipeline[0].option`. */
  readonly path: string;
  readonly known: readonly string[];
  readonly closest: string | undefined;
}

export const listUnknownFields = (workspace: Workspace): UnknownField[] => listBelow(workspace, workspaceSchema, []);

function listBelow(value: unknown, schema: z.core.$ZodType, path: readonly PropertyKey[]): UnknownField[] {
  if (typeof value !== 'object' || value === null) return [];
  if (schema instanceof z.ZodOptional) return listBelow(value, schema.unwrap(), path);
  if (schema instanceof z.ZodArray) {
    return Object.values(value).flatMap((item, index) => listBelow(item, schema.element, [...path, index]));
  }
  if (!(schema instanceof z.ZodObject)) return [];
  const known = Object.keys(schema.shape);
  return Object.entries(value).flatMap(([field, content]) => {
    if (known.includes(field)) return listBelow(content, schema.shape[field], [...path, field]);
    if (field === '$schema') return [];
    return { path: z.core.toDotPath([...path, field]), known, closest: findClosest(field, known) };
  });
}

export function warnOfFields(fields: readonly UnknownField[], file: string): void {
  for (const { path, known, closest } of fields) {
    const hint = closest === undefined ? `The fields there are ${known.join(', ')}.` : `Did you mean \`${closest}\`?`;
    printMessage(`${file}: warning: The field \`${path}\` is ignored. ${hint}`);
  }
}
