import { getSystemErrorMap } from 'node:util';

export const EXIT_STATUS = { badInput: 1, wrongCall: 2 } as const;

/** Ends the command with a message and no stack. */
export class CommandError extends Error {
  readonly status: number;

  constructor(kind: keyof typeof EXIT_STATUS, message: string) {
    super(message);
    this.status = EXIT_STATUS[kind];
  }
}

/** "no such file or directory", without the code, system call and path that Node puts around it. */
export function describeCause(error: unknown): string {
  const { errno = 0, message } = error as NodeJS.ErrnoException;
  return getSystemErrorMap().get(errno)?.[1] ?? message;
}
