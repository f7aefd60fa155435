/** Why a statement can't be read, and where in its clean text. It becomes a diagnostic. */
export class SyntaxFault extends Error {
  readonly at: number;

  constructor(message: string, at: number) {
    super(message);
    this.at = at;
  }
}

/** The result of `read`, or the fault that stopped it. */
export function catchFault<T>(read: () => T): T | SyntaxFault {
  try {
    return read();
  } catch (error) {
    if (error instanceof SyntaxFault) return error;
    throw error;
  }
}
