import { FILE_HEADERS_ONLY, formatPatch, structuredPatch, type StructuredPatchHunk } from 'diff';
import { strFromU8, strToU8 } from 'fflate';

export interface PatchSide {
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** A new file has no `before`. */
export interface FileChange {
  readonly before: PatchSide | undefined;
  readonly after: PatchSide;
}

/** The search for the shortest diff is quadratic in the lines that differ. Past this many, the whole file is replaced. */
const MOST_DIFFERING_LINES = 4000;
const NO_FILE = '/dev/null';

/**
 * A unified diff of bytes, so that it fits a file in any encoding. It has no `diff --git` header, under which
 * `git apply` would take paths from the top of the repository and not from the current folder.
 */
export function createPatch(changes: readonly FileChange[]): Uint8Array {
  return strToU8(changes.map(({ before, after }) => spellChange(before, after)).join(''), true);
}

function spellChange(before: PatchSide | undefined, after: PatchSide | undefined): string {
  if (before && after && before.path !== after.path) {
    return spellChange(before, undefined) + spellChange(undefined, after);
  }
  const hunks = findHunks(spellBytes(before), spellBytes(after));
  if (hunks.length === 0) return '';
  const headers = {
    oldFileName: before ? `a/${before.path}` : NO_FILE,
    newFileName: after ? `b/${after.path}` : NO_FILE,
    oldHeader: undefined,
    newHeader: undefined,
  };
  return formatPatch({ ...headers, hunks }, FILE_HEADERS_ONLY);
}

const spellBytes = (side: PatchSide | undefined): string => (side ? strFromU8(side.bytes, true) : '');

function findHunks(before: string, after: string): StructuredPatchHunk[] {
  if (before === after) return [];
  const options = { context: 3, maxEditLength: MOST_DIFFERING_LINES };
  const shortest = structuredPatch('', '', before, after, undefined, undefined, options);
  if (shortest) return shortest.hunks;
  const removed = markLines('-', before);
  const added = markLines('+', after);
  const lines = [...removed.lines, ...added.lines];
  return [{ oldStart: 1, oldLines: removed.count, newStart: 1, newLines: added.count, lines }];
}

function markLines(sign: string, text: string): { lines: string[]; count: number } {
  const lines = text.split('\n').map((line) => sign + line);
  if (lines.at(-1) === sign) return { lines: lines.slice(0, -1), count: lines.length - 1 };
  return { lines: [...lines, '\\ No newline at end of file'], count: lines.length };
}
