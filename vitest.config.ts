import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['src/**/*.test.{ts,tsx}', '{scripts,wasm}/**/*.test.ts', 'e2e/{cases,fuzz,package}/**/*.test.ts'],
    // Time-outs only catch a hang: no test is about speed, and many wait for gfortran on a busy machine.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // Loading the engine anew for each file would take longer than most of the tests.
    isolate: false,
    maxWorkers: availableParallelism(),
    maxConcurrency: availableParallelism(),
  },
});
