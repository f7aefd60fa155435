import type * as lint from './linter.ts';

export interface LazyLinter {
  /** Its methods work once `load` has settled. */
  readonly linter: lint.Linter;
  load(): Promise<void>;
}

/** Keeps the rules and reports out of what the page must fetch for its first result. */
export function createLazyLinter(...parts: Parameters<typeof lint.createLinter>): LazyLinter {
  let loaded: lint.Linter | undefined;
  function getLoaded(): lint.Linter {
    if (!loaded) throw new Error('Lint was used before its code was loaded.');
    return loaded;
  }
  return {
    linter: {
      lint: (...args) => getLoaded().lint(...args),
      fix: (...args) => getLoaded().fix(...args),
      lintReport: (...args) => getLoaded().lintReport(...args),
      rules: (...args) => getLoaded().rules(...args),
    },
    async load() {
      const { createLinter } = await import('./linter.ts');
      loaded ??= createLinter(...parts);
    },
  };
}
