import loadModule from '@jitl/quickjs-wasmfile-release-sync/emscripten-module';
import { QuickJSFFI } from '@jitl/quickjs-wasmfile-release-sync/ffi';
import wasm from '@jitl/quickjs-wasmfile-release-sync/wasm?url';
import { Overstay, type QuickJs } from '../plugins/sandbox/machine.ts';
import type { PluginWork } from './plugin-watch.ts';

/** A worker can't stop itself, so it has the page watch it. `overstayed` holds the work that ended earlier workers. */
export async function fetchQuickJs(overstayed: readonly string[]): Promise<QuickJs> {
  const response = await fetch(wasm);
  if (!response.ok) throw new Error(`The sandbox for plugins could not be loaded (status ${response.status}).`);
  const announce = (pluginWork: PluginWork | null): void => postMessage({ pluginWork });
  return {
    code: await WebAssembly.compile(await response.arrayBuffer()),
    loadModule,
    Interface: QuickJSFFI,
    watch(work, milliseconds, key) {
      if (overstayed.includes(key)) throw new Overstay();
      announce({ key, milliseconds });
      try {
        return work();
      } finally {
        announce(null);
      }
    },
  };
}
