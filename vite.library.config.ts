import { defineConfig } from 'vite';

// The library and the command, for Node. Dependencies stay outside the bundle.
export default defineConfig({
  publicDir: false,
  logLevel: 'warn',
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'lib',
    rolldownOptions: {
      input: { index: 'src/index.ts', cli: 'src/cli/main.ts', 'job-thread': 'src/cli/jobs/job-thread.ts' },
      // All in one folder, so that each file finds ../wasm and ../dist.
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
});
