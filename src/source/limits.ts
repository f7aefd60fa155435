const MEGABYTE = 1024 * 1024;

/** Past one of these comes a quick refusal that names it. */
export const LIMITS = {
  /** Constructs, parentheses, includes and macro expansions. */
  nestingDepth: 200,
  /** What macros, unrolling or inlining may grow a file to. */
  grownFileSize: 20 * MEGABYTE,
  pageWorkspaceSize: 20 * MEGABYTE,
  commandWorkspaceSize: 200 * MEGABYTE,
  fileCount: 20_000,
} as const;
