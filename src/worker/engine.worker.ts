import './forbid-eval.ts';
import { expose } from 'comlink';
import runtime from 'web-tree-sitter/web-tree-sitter.wasm?url';
import grammar from '../../wasm/fortran.wasm?url';
import { loadEngine } from '../engine/engine.ts';
import type { EngineWorkerApi } from './protocol.ts';

const loading = loadEngine({ runtime, grammar });

const api: EngineWorkerApi = {
  async load() {
    await loading;
  },
  async call(method, args) {
    const engine = await loading;
    const start = performance.now();
    const result: unknown = await Reflect.apply(engine[method], engine, args);
    return { result, milliseconds: performance.now() - start };
  },
};

expose(api);
