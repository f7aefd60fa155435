// YAML and JSON configs. YAML takes Loki's `!include FILE` and `!include FILE:["key"][0]`.
import { existsSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { parseDocument, type ScalarTag } from 'yaml';
import { obtain } from '../../analysis/memo.ts';
import { LIMITS } from '../../source/limits.ts';
import { formatMegabytes } from '../../source/wording.ts';
import { dropMark, readText } from './read-path.ts';

/** PyYAML leaves a hash such as `123e45…` without quotes, which today's YAML reads as a number. */
const HASH_TAG: ScalarTag = {
  tag: 'tag:yaml.org,2002:str',
  default: true,
  test: /^[0-9a-f]{32}$/,
  resolve: (text) => text,
};

/** Throws a plain error for what is wrong in the file, or in one that it includes. */
export function readYaml(path: string, allowsRepeats: boolean): unknown {
  const value = new YamlReader(allowsRepeats).read(path);
  if (measure(value, new Map(), 0) <= LIMITS.commandWorkspaceSize) return value;
  const limit = formatMegabytes(LIMITS.commandWorkspaceSize);
  throw new Error(`With its includes and aliases it holds more than ${limit}, the limit for a workspace.`);
}

/** What a value costs in memory beside its text, once it is copied. */
const BYTES_A_VALUE = 16;

/** The size with each repeat written out. Includes and aliases may double at each level, and an alias may hold itself. */
function measure(value: unknown, sizes: Map<object, number>, depth: number): number {
  if (typeof value !== 'object' || value === null) return BYTES_A_VALUE + String(value).length;
  if (depth > LIMITS.nestingDepth) throw new Error(`It nests more than ${LIMITS.nestingDepth} deep.`);
  return obtain(sizes, value, () => {
    let size = BYTES_A_VALUE;
    for (const [key, inner] of Object.entries(value)) size += key.length + measure(inner, sizes, depth + 1);
    return size;
  });
}

class YamlReader {
  /** By real path. A file that is included many times is read once. */
  readonly #values = new Map<string, unknown>();
  /** The files being read, outermost first: their real paths, and how they were named. */
  readonly #open = new Map<string, string>();
  /** A key may stand twice in the first file, as it may in those that it includes. */
  readonly #allowsRepeats: boolean;

  constructor(allowsRepeats: boolean) {
    this.#allowsRepeats = allowsRepeats;
  }

  read(path: string): unknown {
    const realPath = existsSync(path) ? realpathSync(path) : path;
    if (this.#values.has(realPath)) return this.#values.get(realPath);
    if (this.#open.has(realPath)) {
      throw new Error(`The includes form a cycle: ${[...this.#open.values(), path].join(' includes ')}.`);
    }
    if (this.#open.size > LIMITS.nestingDepth) {
      throw new Error(`Includes nest more than ${LIMITS.nestingDepth} deep.`);
    }
    const text = dropMark(readText(path).text);
    this.#open.set(realPath, path);
    // JSON is YAML too, but its own parser explains its own faults better.
    const value: unknown = /\.json$/i.test(path) ? JSON.parse(text) : this.#parse(text, path);
    this.#open.delete(realPath);
    this.#values.set(realPath, value);
    return value;
  }

  #parse(text: string, path: string): unknown {
    const isIncluded = this.#open.size > 1;
    const failures: unknown[] = [];
    const include: ScalarTag = {
      tag: '!include',
      resolve: (argument) => {
        // The parser would bury the error under a quote of each file on the way.
        try {
          return failures.length === 0 ? this.#include(argument, path) : undefined;
        } catch (error) {
          failures.push(error);
          return undefined;
        }
      },
    };
    const document = parseDocument(text.replace(/\r(?!\n)/g, '\n'), {
      customTags: (tags) => [HASH_TAG, ...tags, include],
      merge: true,
      // Loki lists a file twice where two of its patterns match it.
      uniqueKeys: !isIncluded && !this.#allowsRepeats,
    });
    if (failures.length > 0) throw failures[0];
    const [fault] = [...document.errors, ...document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')];
    if (fault) throw new Error(`${isIncluded ? `In ${path}: ` : ''}${fault.message}`);
    return document.toJS();
  }

  #include(argument: string, from: string): unknown {
    const [, name = '', subscripts = ''] = /^(.*?)(?::\s*(\[.*\]))?$/s.exec(argument.trim()) ?? [];
    // Loki looks in the current folder.
    const beside = isAbsolute(name) ? name : join(dirname(from), name);
    let value = this.read(existsSync(beside) || !existsSync(name) ? beside : name);
    for (const [, subscript = ''] of subscripts.matchAll(/\[(.*?)\]/g)) {
      const key = subscript.replace(/^(["'])(.*)\1$/, '$2');
      if (typeof value !== 'object' || value === null || !Object.hasOwn(value, key)) {
        throw new Error(`\`!include ${argument}\` finds no \`${key}\` in ${name}.`);
      }
      value = (value as Record<string, unknown>)[key];
    }
    return value;
  }
}
