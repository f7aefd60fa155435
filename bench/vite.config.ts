import { defineConfig } from 'vite';

// Built as the library is, and as deep in the project, so that it finds ../wasm.
export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  build: {
    ssr: true,
    target: 'node20',
    outDir: '.bench',
    rolldownOptions: { input: { main: 'bench/main.ts' }, output: { chunkFileNames: '[name]-[hash].js' } },
  },
});
