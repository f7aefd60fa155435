const MEGABYTE = 1024 * 1024;

/** Past one of these comes a quick refusal that names it. */
export const LIMITS = {
  /** Constructs, parentheses, includes and macro expansions. */
  nestingDepth: 200,
  /** What macros, unrolling or inlining may grow a file to. */
  grownFileSize: 20 * MEGABYTE,
  /** How often files are brought in below one include line that is not preprocessed. */
  inclusions: 10_000,
  pageWorkspaceSize: 20 * MEGABYTE,
  commandWorkspaceSize: 200 * MEGABYTE,
  fileCount: 20_000,
  pluginSeconds: 10,
  pluginMemory: 256 * MEGABYTE,
  /** The Fortran that one run of a plugin may write, beyond the size of the workspace. */
  pluginCodeSize: 2 * MEGABYTE,
} as const;
