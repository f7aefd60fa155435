import type { PipelineEntry, Workspace } from '../../engine/workspace.ts';

/** Replaces a text that stands once in the workspace's files and plugins. */
export type Edit = readonly [old: string, replacement: string];

export interface Change {
  readonly edits?: readonly Edit[];
  /** Absent: the pipeline stays. */
  readonly pipeline?: PipelineEntry[];
}

export interface Lesson {
  /** Markdown, with the sections `## Task`, `## Hint` and `## Solution` at its end. */
  readonly text: string;
  /** The file to work on comes first. */
  readonly start: Workspace;
  /** The line of that file to bring into view. A lesson with a plugin shows that instead. */
  readonly line?: number;
  readonly solution: Change;
}

export function applyChange(workspace: Workspace, { edits = [], pipeline = workspace.pipeline }: Change): Workspace {
  let { files, plugins } = workspace;
  for (const [old, replacement] of edits) {
    const places = [...files, ...(plugins ?? [])].reduce((sum, { text }) => sum + text.split(old).length - 1, 0);
    if (places !== 1) throw new Error(`"${old}" stands ${places} times in the lesson.`);
    const edit = <File extends { text: string }>(file: File): File => ({
      ...file,
      text: file.text.replace(old, () => replacement),
    });
    files = files.map(edit);
    plugins = plugins?.map(edit);
  }
  return { ...workspace, files, ...(plugins && { plugins }), ...(pipeline && { pipeline }) };
}

export function splitSections({ text }: Lesson): Record<'body' | 'task' | 'hint' | 'solution', string> {
  const [body = '', task = '', hint = '', solution = ''] = text.split(/^## (?:Task|Hint|Solution)\s*$/m);
  return { body, task, hint, solution };
}
