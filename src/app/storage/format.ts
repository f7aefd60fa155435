// How work is kept in the browser. Every later release must read this format: format-1.json is a sample of it.
import { parseWorkspace, type Workspace } from '../../engine/workspace.ts';
import type { SourceEncoding } from '../../source/encoding.ts';
import { isRecord } from '../state/values.ts';

const FORMAT = 1;
const ENCODINGS: readonly SourceEncoding[] = ['utf-8', 'utf-16le', 'utf-16be', 'latin-1', 'windows-1252'];
const LONGEST_PREVIEW = 80;
const FIRST_STATEMENT = /^[ \t]*((?![cC] |[cC]$)[a-zA-Z].*)/m;

export interface Work {
  readonly workspace: Workspace;
  readonly encodings: ReadonlyMap<string, SourceEncoding>;
  readonly openFileName?: string;
  /** In milliseconds since 1970. Of two states of one work, the later has the greater. */
  readonly changedAt: number;
}

/** Stored apart, so that a list of work reads none of it. */
export interface Summary {
  readonly changedAt: number;
  readonly fileName: string;
  readonly fileCount: number;
  readonly stepCount: number;
  /** The first statement, which tells apart the many files of one name. */
  readonly preview: string;
  readonly lesson?: string;
}

export function writeWork({ workspace, encodings, openFileName, changedAt }: Work): Record<string, unknown> {
  return { format: FORMAT, changedAt, workspace, encodings: [...encodings], openFileName };
}

/** Throws an error that says why a record cannot be read. */
export function readWork(record: unknown): Work {
  if (isRecord(record) && typeof record.format === 'number' && record.format > FORMAT) {
    throw new Error('A later version of Refort saved it.');
  }
  if (!isRecord(record) || record.format !== FORMAT) throw new Error('Its record is damaged.');
  const pairs: unknown[] = Array.isArray(record.encodings) ? record.encodings : [];
  return {
    workspace: parseWorkspace(record.workspace),
    encodings: new Map(pairs.filter(isEncodingPair)),
    openFileName: typeof record.openFileName === 'string' ? record.openFileName : undefined,
    changedAt: readTime(record),
  };
}

function isEncodingPair(pair: unknown): pair is [string, SourceEncoding] {
  return Array.isArray(pair) && typeof pair[0] === 'string' && ENCODINGS.includes(pair[1]);
}

export function readTime(record: unknown): number {
  return isRecord(record) && Number.isFinite(record.changedAt) ? Number(record.changedAt) : 0;
}

export function summarise({ workspace, changedAt }: Work): Summary {
  const { files, pipeline = [], lesson } = workspace;
  const preview = FIRST_STATEMENT.exec(files[0]?.text ?? '')?.[1]?.slice(0, LONGEST_PREVIEW) ?? '';
  const fileName = files[0]?.name ?? '';
  return { changedAt, fileName, fileCount: files.length, stepCount: pipeline.length, preview, lesson };
}

/** Takes what it can, so that damaged work and that of a later version are listed too. */
export function readSummary(record: unknown): Summary {
  const { fileName, fileCount, stepCount, preview, lesson } = isRecord(record) ? record : ({} as Summary);
  return {
    changedAt: readTime(record),
    fileName: typeof fileName === 'string' ? fileName : '',
    fileCount: Number(fileCount) || 0,
    stepCount: Number(stepCount) || 0,
    preview: typeof preview === 'string' ? preview : '',
    lesson: typeof lesson === 'string' ? lesson : undefined,
  };
}

/**
 * The last changes, small enough to be written at once as the page closes. A file is left as its index in the stored
 * work where it stands unchanged in each of the states that the database may turn out to hold.
 */
export function writeJournal(work: Work, stored: readonly Work[]): Record<string, unknown> {
  const [first, ...others] = stored.map(({ workspace }) => workspace.files);
  const indices = new Map(first?.map((file, index) => [file, index]));
  const files = work.workspace.files.map((file) => {
    const index = indices.get(file);
    return index !== undefined && others.every((other) => other[index] === file) ? index : file;
  });
  return { ...writeWork(work), workspace: { ...work.workspace, files }, summary: summarise(work) };
}

/** The record as the journal leaves it. */
export function applyJournal(record: unknown, journal: unknown): unknown {
  if (!isRecord(journal) || readTime(journal) <= readTime(record)) return record;
  const stored = listFiles(record);
  const files = listFiles(journal).map((file) => (typeof file === 'number' ? stored[file] : file));
  return isRecord(journal.workspace) ? { ...journal, workspace: { ...journal.workspace, files } } : journal;
}

function listFiles(record: unknown): unknown[] {
  const files = isRecord(record) && isRecord(record.workspace) ? record.workspace.files : undefined;
  return Array.isArray(files) ? files : [];
}
