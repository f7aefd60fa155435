import type { LineSpan, Side } from '../diff/diff-rows.ts';

export interface LinkedLines {
  readonly before: readonly LineSpan[];
  readonly after: readonly LineSpan[];
  /** On the side after, and marked more faintly. */
  readonly related: readonly LineSpan[];
}

/** How a viewer of the output takes part in the link between the panes. */
export interface ViewerLink {
  readonly lines?: LinkedLines;
  /** Each new value scrolls to the lines. Absent while the viewer itself leads. */
  readonly move?: object;
  /** False while the lines come from the map of an older text. */
  readonly isSettled: boolean;
  /** The line counts from 0. */
  readonly onLead: (side: Side, line: number) => void;
  readonly onDismiss: () => void;
}
