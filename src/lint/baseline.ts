// The `disable` setting: Loki's violations file, read back, so that only new problems show.
import { append } from '../analysis/memo.ts';
import { hashFileText, mapLossyHashes } from './hashes.ts';
import type { LintSettings } from './options.ts';
import { compilePathPattern } from './path-pattern.ts';
import type { Problem } from './problem.ts';

type Entries = NonNullable<LintSettings['disable']>;
type Entry = Entries[string];

/** What is not reported in one file. */
export interface Allowance {
  /** The rule need not run. */
  allowsRule(id: string): boolean;
  allows(problem: Problem): boolean;
}

/** Where two have an entry for one file, both count: the later goes under another spelling of its key. */
export function joinBaselines(first: Entries = {}, second: Entries | null = {}): Entries {
  const joined = new Map(Object.entries(first));
  for (const [key, entry] of Object.entries(second ?? {})) {
    let spelling = key;
    while (joined.has(spelling)) spelling = `./${spelling}`;
    joined.set(spelling, entry);
  }
  return Object.fromEntries(joined);
}

export class Baseline {
  readonly #byName = new Map<string, Entry[]>();
  readonly #byPattern: { matches(path: string): boolean; readonly entry: Entry }[] = [];

  constructor(entries: Entries = {}) {
    for (const [key, entry] of Object.entries(entries)) {
      const name = key.replace(/^(\.\/)+/, '');
      // `a[1].F90` may be meant to the letter too.
      append(this.#byName, name, entry);
      if (/[*?[]/.test(key)) this.#byPattern.push({ matches: compilePathPattern(name), entry });
    }
  }

  allowanceOf(path: string, text: string): Allowance {
    const entries = this.#findEntries(path);
    const lossy = entries.length > 0 ? mapLossyHashes(text) : new Map<string, string>();
    const wholeRules = new Set<string>();
    const lines = new Set<string>();
    for (const { filehash, rules = [] } of entries) {
      if (filehash !== undefined && (lossy.get(filehash) ?? filehash) !== hashFileText(text)) continue;
      for (const rule of rules) {
        if (typeof rule === 'string') wholeRules.add(rule.toLowerCase());
        for (const [id, hashes] of typeof rule === 'string' ? [] : Object.entries(rule)) {
          for (const hash of hashes ?? []) lines.add(toKey(id, hash)).add(toKey(id, lossy.get(hash)));
        }
      }
    }
    const allowsRule = (id: string): boolean => wholeRules.has(id.toLowerCase());
    const allows = ({ rule, lineHash }: Problem): boolean =>
      allowsRule(rule) || (lineHash !== undefined && lines.has(toKey(rule, lineHash)));
    return { allowsRule, allows };
  }

  /** Keys match the end of a path. Every pattern counts, but of plain names only the longest: `b/a.F90` before `a.F90`. */
  #findEntries(path: string): Entry[] {
    const parts = path.split('/');
    const named = parts.map((_, start) => this.#byName.get(parts.slice(start).join('/'))).find(Boolean);
    const matched = this.#byPattern.filter(({ matches }) => matches(path)).map(({ entry }) => entry);
    return [...(named ?? []), ...matched];
  }
}

const toKey = (rule: string, hash: string | undefined): string => `${rule.toLowerCase()} ${hash}`;
