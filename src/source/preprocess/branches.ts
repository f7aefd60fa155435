import type { Position } from '../diagnostic.ts';
import { conditionalRole } from '../hash-lines.ts';

interface Conditional {
  readonly keyword: string;
  readonly position: Position;
  /** `waiting`: no branch has been taken yet. `done`: one has, or the whole conditional lies in a dead branch. */
  state: 'live' | 'waiting' | 'done';
  hasElse: boolean;
}

/** The conditionals that are open in one file. */
export class Branches {
  private readonly open: Conditional[] = [];
  private readonly reportError: (message: string, position: Position) => void;

  constructor(reportError: (message: string, position: Position) => void) {
    this.reportError = reportError;
  }

  get isLive(): boolean {
    return (this.open.at(-1)?.state ?? 'live') === 'live';
  }

  /** `holds` is called only where its answer matters, so a dead branch may hold any condition. */
  follow(keyword: string, position: Position, holds: () => boolean): void {
    if (conditionalRole(keyword) === 'opens')
      this.open.push({ keyword, position, state: this.isLive ? 'waiting' : 'done', hasElse: false });
    const conditional = this.open.at(-1);
    if (!conditional) {
      this.reportError(`This \`#${keyword}\` has no \`#if\`.`, position);
      return;
    }
    if (keyword === 'endif') {
      this.open.pop();
      return;
    }
    if (conditional.hasElse) this.reportError(`This \`#${keyword}\` comes after \`#else\`.`, position);
    conditional.hasElse ||= keyword === 'else';
    if (conditional.state !== 'waiting') conditional.state = 'done';
    else if (keyword === 'else' || holds()) conditional.state = 'live';
  }

  finish(): void {
    for (const { keyword, position } of this.open)
      this.reportError(`This \`#${keyword}\` has no \`#endif\`.`, position);
  }
}
