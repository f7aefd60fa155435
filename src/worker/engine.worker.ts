import './forbid-eval.ts';
import { expose } from 'comlink';
import runtime from 'web-tree-sitter/web-tree-sitter.wasm?url';
import grammar from '../../wasm/fortran.wasm?url';
import { startEngine } from '../engine/engine.ts';
import { describeLazily, LAZY_STEPS, loadStepsFor } from './lazy-steps.ts';
import { checkLessonsOnDemand } from './lesson-checker.ts';
import type { Workspace } from '../engine/workspace.ts';
import type { QuickJs } from '../plugins/sandbox/machine.ts';
import type { EngineMethod, EngineWorkerApi } from './protocol.ts';
import { SharedTexts } from './shared-texts.ts';

const NEEDS_LINT: readonly EngineMethod[] = ['lint', 'fix', 'lintReport', 'rules'];

const loading = startEngine({ runtime, grammar }, LAZY_STEPS, describeLazily);
const checkLesson = checkLessonsOnDemand({ runtime, grammar });
let texts = new SharedTexts();
let overstayed: readonly string[] = [];
let quickJs: QuickJs | undefined;

const api: EngineWorkerApi = {
  async load(keys) {
    overstayed = keys;
    await loading;
  },
  async call(method, packed, startsAfresh) {
    if (startsAfresh) texts = new SharedTexts();
    const args = packed.map((arg) => texts.unpack(arg));
    const { engine, loadLint } = await loading;
    await loadStepsFor(method, args[0] as Partial<Workspace> | undefined);
    await loadSandboxFor(args[0] as Partial<Workspace> | undefined);
    if (NEEDS_LINT.includes(method)) await loadLint();
    const start = performance.now();
    const result: unknown = await Reflect.apply({ ...engine, checkLesson }[method], engine, args);
    const answer = { milliseconds: performance.now() - start, result: texts.pack(result) };
    texts.endCall();
    return answer;
  },
  async shrink(workspace, symptom, onProgress) {
    await loadStepsFor('shrink', workspace);
    await loadSandboxFor(workspace);
    return (await loading).engine.shrink(workspace, symptom, { onProgress });
  },
};

async function loadSandboxFor(workspace: Partial<Workspace> | undefined): Promise<void> {
  if (!workspace?.plugins?.length) return;
  const loaded = (quickJs ??= await (await import('./fetch-quickjs.ts')).fetchQuickJs(overstayed));
  await (await loading).loadPlugins(() => loaded);
}

expose(api);
