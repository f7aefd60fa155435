// A workspace is marked while its run drags on, and cleared when that run ends. One that opens marked is paused.
import type { Workspace } from '../../engine/workspace.ts';
import { setPaused, usePaused } from '../state/pause.ts';
import { useRun } from '../state/run.ts';
import { useWorkspace } from '../state/workspace.ts';
import { readItem, writeItem } from './web-storage.ts';

const KEY = 'refort.hangs';
const DRAGGING_MILLISECONDS = 2000;
const MOST_MARKS = 30;

let timer: ReturnType<typeof setTimeout> | undefined;
let isDragging = false;
/** Spares the usual quick run a pass over all the text. */
let mayBeMarked = false;

export function pauseIfItHung(workspace: Workspace): void {
  const marks = readMarks();
  mayBeMarked = marks.length > 0 && marks.includes(takeFingerprint(workspace));
  stopWatching();
  setPaused(mayBeMarked);
}

export function watchForHangs(): void {
  useRun.subscribe(({ isRunning, catalogue, finished }, previous) => {
    if (finished && finished !== previous.finished && mayBeMarked) clearMark(finished.workspace);
    if (!isRunning) stopWatching();
    // Until the catalogue is there, the time goes on the network.
    else if (catalogue) timer ??= setTimeout(startMarking, DRAGGING_MILLISECONDS);
  });
  // This hears of an edit before the run that follows it starts.
  useWorkspace.subscribe(() => {
    // An edit may not mend the cause, and it is the edited workspace that will be reopened.
    if (isDragging || usePaused.getState()) markWorkspace();
    // Steady typing keeps one run after another going, which is no hang.
    else stopWatching();
  });
}

function startMarking(): void {
  isDragging = true;
  markWorkspace();
}

function stopWatching(): void {
  clearTimeout(timer);
  timer = undefined;
  isDragging = false;
}

function markWorkspace(): void {
  mayBeMarked = true;
  const marks = new Set([...readMarks(), takeFingerprint(useWorkspace.getState())]);
  writeItem('localStorage', KEY, [...marks].slice(-MOST_MARKS));
}

function clearMark(workspace: Workspace): void {
  mayBeMarked = false;
  const fingerprint = takeFingerprint(workspace);
  const others = readMarks().filter((mark) => mark !== fingerprint);
  writeItem('localStorage', KEY, others);
}

function readMarks(): unknown[] {
  const marks = readItem('localStorage', KEY);
  return Array.isArray(marks) ? marks : [];
}

const textHashes = new WeakMap<object, number>();

/** By content, so that it fits a link too. Options are left out: their order changes as a workspace is read. */
function takeFingerprint({ files, plugins = [], pipeline = [] }: Workspace): number {
  const hashes = [...files, ...plugins].map((file) => {
    const hash = textHashes.get(file) ?? hashText(file.text);
    textHashes.set(file, hash);
    return hash;
  });
  return hashText(JSON.stringify([hashes, pipeline.map(({ step, enabled }) => enabled !== false && step)]));
}

/** FNV-1a. */
function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  return hash;
}
