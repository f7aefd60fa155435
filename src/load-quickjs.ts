import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createContext, Script } from 'node:vm';
import { Overstay, type QuickJs } from './plugins/sandbox/machine.ts';

const PACKAGE = '@jitl/quickjs-wasmfile-release-sync';

let loaded: QuickJs | undefined;

/** In Node, and without waiting, since the engine's methods are synchronous and only they see the workspace. */
export function loadQuickJs(): QuickJs {
  const require = createRequire(import.meta.url);
  return (loaded ??= {
    code: new WebAssembly.Module(readFileSync(require.resolve(`${PACKAGE}/wasm`))),
    loadModule: require(`${PACKAGE}/emscripten-module`) as QuickJs['loadModule'],
    Interface: (require(`${PACKAGE}/ffi`) as { QuickJSFFI: QuickJs['Interface'] }).QuickJSFFI,
    watch: createWatch(),
  });
}

/** `node:vm` serves only for its time-out, which also ends WebAssembly. No code of a plugin runs in it. */
function createWatch(): QuickJs['watch'] {
  const script = new Script('work()');
  const context = createContext({});
  return <Result>(work: () => Result, milliseconds: number): Result => {
    context.work = work;
    try {
      return script.runInContext(context, { timeout: Math.ceil(milliseconds), displayErrors: false }) as Result;
    } catch (error) {
      throw (error as { code?: unknown } | null)?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? new Overstay() : error;
    } finally {
      context.work = undefined;
    }
  };
}
