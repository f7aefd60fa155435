import type { QuickJs } from '../../plugins/sandbox/machine.ts';
import type { Step } from '../../steps/step.ts';
import type { Grammar } from '../../syntax/grammar.ts';
import type { LintResult } from '../lint/linter.ts';
import type { TransformResult } from '../results.ts';
import type { Outcome } from '../runner.ts';
import type { Workspace } from '../workspace.ts';
import { NO_PLUGINS, type PluginHost, type PluginSet } from './plugin-set.ts';

interface LazyPlugins extends Pick<PluginHost, 'open'> {
  find(workspace: Workspace): PluginSet;
  /** `loadQuickJs` is called only when a plugin is to run. */
  load(loadQuickJs: () => QuickJs): Promise<void>;
}

/** Keeps the handles and the sandbox out of what the page must fetch for its first result. */
export function createLazyPlugins(grammar: Grammar, steps: readonly Step[]): LazyPlugins {
  let host: PluginHost | undefined;
  function getHost(): PluginHost {
    if (!host) throw new Error('Plugins were used before their code was loaded.');
    return host;
  }
  return {
    find: ({ plugins }) => (plugins?.length ? getHost().load(plugins) : NO_PLUGINS),
    open: (outcome) => getHost().open(outcome),
    async load(loadQuickJs) {
      const { createPluginHost } = await import('./plugin-host.ts');
      host ??= createPluginHost(grammar, steps, loadQuickJs);
    },
  };
}

export function listLogs({ plugins, stages }: Outcome): Pick<TransformResult, 'logs'> {
  if (plugins === NO_PLUGINS) return {};
  return { logs: structuredClone([plugins, ...stages].flatMap(({ logs }) => logs ?? [])) };
}

export function addRuleRemarks(result: LintResult, plugins: PluginSet, workspace: Workspace): LintResult {
  if (plugins === NO_PLUGINS) return result;
  const { diagnostics, logs } = structuredClone(plugins.listRuleRemarks(workspace));
  return { ...result, diagnostics: [...diagnostics, ...result.diagnostics], logs };
}
