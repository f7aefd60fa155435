import { readFile } from 'node:fs/promises';
import { loadEngine, type SharingEngine } from './engine/engine.ts';
import { loadQuickJs } from './load-quickjs.ts';

export async function createNodeEngine(): Promise<SharingEngine> {
  // In Node, web-tree-sitter finds its own runtime beside its script.
  const grammar = await readFile(new URL('../wasm/fortran.wasm', import.meta.url));
  return loadEngine({ grammar }, undefined, loadQuickJs);
}
