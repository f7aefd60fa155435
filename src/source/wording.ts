// How messages spell counts, sizes and errors.

/** "1 file", "1,306 statements". */
export function formatCount(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** "20 MB". */
export function formatMegabytes(bytes: number): string {
  return `${Number((bytes / 2 ** 20).toPrecision(3))} MB`;
}

export function describeError(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
