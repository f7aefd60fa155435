/** How far a run has come. */
export interface Progress {
  /** `reading`, or the id of the step that is starting. */
  readonly activity: string;
  /** Files while reading, and then steps. */
  readonly done: number;
  readonly total: number;
}

export interface TransformOptions {
  onProgress?(progress: Progress): void;
}
