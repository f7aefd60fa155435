import { FILE_HEADERS_ONLY, formatPatch, structuredPatch, type StructuredPatchHunk } from 'diff';

export interface PatchSide {
  readonly path: string;
  readonly bytes: Uint8Array;
}

/** The search for the shortest diff is quadratic in the lines that differ. Past this many, the whole file is replaced. */
const MOST_DIFFERING_LINES = 4000;
const NO_FILE = '/dev/null';

/**
 * A unified diff of bytes, so that it fits a file in any encoding. It has no `diff --git` header, under which
 * `git apply` would take paths from the top of the repository and not from the current folder.
 */
export function createPatch(before: PatchSide | undefined, after: PatchSide | undefined): Buffer {
  if (before && after && before.path !== after.path) {
    return Buffer.concat([createPatch(before, undefined), createPatch(undefined, after)]);
  }
  const hunks = findHunks(spellBytes(before), spellBytes(after));
  if (hunks.length === 0) return Buffer.alloc(0);
  const headers = {
    oldFileName: before ? `a/${before.path}` : NO_FILE,
    newFileName: after ? `b/${after.path}` : NO_FILE,
    oldHeader: undefined,
    newHeader: undefined,
  };
  return Buffer.from(formatPatch({ ...headers, hunks }, FILE_HEADERS_ONLY), 'latin1');
}

const spellBytes = (side: PatchSide | undefined): string => (side ? Buffer.from(side.bytes).toString('latin1') : '');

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
