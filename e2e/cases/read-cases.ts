import { readdirSync, readFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { z } from 'zod';
import { isCompiled } from './gfortran.ts';

const texts = z.array(z.string());

/** Strict, so that a misspelt field can't make a case check less. README.md explains the fields. */
const caseSchema = z.strictObject({
  why: z.string(),
  pipeline: z.unknown().optional(),
  preprocess: z.unknown().optional(),
  output: z.unknown().optional(),
  gone: texts.default([]),
  present: texts.default([]),
  keeps: texts.default([]),
  names: texts.default([]),
  mayDecline: z.boolean().default(false),
  stdout: z.string().optional(),
  builds: z.array(texts).min(1).default([[]]),
  files: texts.optional(),
});

/** Each as `folder/name`. */
export function listCases() {
  return readdirSync(import.meta.dirname, { recursive: true, encoding: 'utf8' })
    .filter((path) => path.endsWith('.json'))
    .map((path) => path.slice(0, -'.json'.length).replaceAll('\\', '/'))
    .sort();
}

export function readCase(id: string) {
  const path = join(import.meta.dirname, `${id}.json`);
  const { dir: folder, name: stem } = parse(path);
  const fields = caseSchema.parse(JSON.parse(readFileSync(path, 'utf8')));
  const names = fields.files ?? readdirSync(folder).filter((name) => isCompiled(name) && parse(name).name === stem);
  return { ...fields, files: names.map((name) => ({ name, text: readFileSync(join(folder, name), 'utf8') })) };
}
