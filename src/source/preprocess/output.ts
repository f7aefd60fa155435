import type { Diagnostic, Position } from '../diagnostic.ts';
import type { LineOrigin } from '../source-text.ts';

export interface Preprocessed {
  readonly text: string;
  /** One for each line of the text. */
  readonly lineOrigins: LineOrigin[];
  readonly diagnostics: Diagnostic[];
}

/** Gathers the lines that come out, where each came from, and what was wrong. */
export class Output {
  private readonly pieces: string[] = [];
  private readonly lineOrigins: LineOrigin[] = [];
  /** By place and message, since an include or a macro can repeat one fault any number of times. */
  private readonly diagnostics = new Map<string, Diagnostic>();

  addLine(line: string, lineEnd: string, { file, line: number }: Position): void {
    if (line === '' && lineEnd === '') return;
    // A CR and an LF from two lines would read as one line end.
    const wouldMerge = line === '' && lineEnd === '\n' && this.pieces.at(-1) === '\r';
    this.pieces.push(line, wouldMerge ? '\r' : lineEnd);
    this.lineOrigins.push({ file, line: number });
  }

  /** An included file may lack its last line end. */
  closeLine(lineEnd: string): void {
    if (this.pieces.at(-1) === '') this.pieces[this.pieces.length - 1] = lineEnd;
  }

  report(severity: Diagnostic['severity'], message: string, position: Position): void {
    const key = `${position.file}:${position.line}:${message}`;
    if (!this.diagnostics.has(key)) this.diagnostics.set(key, { ...position, severity, message });
  }

  finish(mark: string): Preprocessed {
    const text = mark + this.pieces.join('');
    return { text, lineOrigins: this.lineOrigins, diagnostics: [...this.diagnostics.values()] };
  }
}
