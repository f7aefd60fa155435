import optimizeLocales from '@react-aria/optimize-locales-plugin';
import react from '@vitejs/plugin-react';
import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig, type Plugin } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { z } from 'zod';
import { limitFirstVisit } from './scripts/site/limit-first-visit.ts';
import { splitSteps } from './scripts/site/split-steps.ts';
import { subsetIcons } from './scripts/site/subset-icons.ts';
import { trimMonaco } from './scripts/site/trim-monaco.ts';
import { workspaceSchema } from './src/engine/workspace.ts';

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self'",
  "connect-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "font-src 'self'",
  "img-src 'self' data:",
  "manifest-src 'self'",
].join('; ');

/** For hosts that send no headers of ours. The development server needs inline scripts, so it goes without. */
function declareContentSecurityPolicy(): Plugin {
  return {
    name: 'declare-content-security-policy',
    apply: 'build',
    transformIndexHtml: () => [
      {
        tag: 'meta',
        attrs: { 'http-equiv': 'Content-Security-Policy', content: CONTENT_SECURITY_POLICY },
        injectTo: 'head-prepend',
      },
    ],
  };
}

function publishWorkspaceSchema(): Plugin {
  return {
    name: 'publish-workspace-schema',
    generateBundle() {
      const source = JSON.stringify(z.toJSONSchema(workspaceSchema, { io: 'input' }), null, 2);
      this.emitFile({ type: 'asset', fileName: 'workspace.schema.json', source });
    },
  };
}

const LICENCES_FILE = 'licenses.md';
/** The service worker is built after the list is written. */
const SERVICE_WORKER_PACKAGES = ['workbox-core', 'workbox-precaching', 'workbox-routing', 'workbox-strategies'];
const workerPackageFolders = new Set(
  SERVICE_WORKER_PACKAGES.map((name) => fileURLToPath(new URL(`node_modules/${name}`, import.meta.url))),
);

/** Vite's own list of licences leaves out the packages that only a worker uses. */
function noteWorkerPackages(): Plugin {
  return {
    name: 'note-worker-packages',
    renderChunk(_code, { moduleIds }) {
      const folders = moduleIds.flatMap((id) => /^[^\0].*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id) ?? []);
      for (const folder of folders) workerPackageFolders.add(folder);
    },
  };
}

function appendWorkerLicences(): Plugin {
  return {
    name: 'append-worker-licences',
    writeBundle({ dir = '' }) {
      const path = join(dir, LICENCES_FILE);
      const listed = readFileSync(path, 'utf8');
      for (const folder of [...workerPackageFolders].sort()) {
        const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
        const heading = `## ${name} - ${version} (${license})`;
        const textFile = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
        const text = textFile ? readFileSync(join(folder, textFile), 'utf8') : '';
        if (!listed.includes(heading)) appendFileSync(path, `\n${heading}\n\n${text}`);
      }
    },
  };
}

/** The page registers it itself, after its first result. */
function buildServiceWorker(): Plugin[] {
  return VitePWA({
    strategies: 'injectManifest',
    srcDir: 'src/app/offline',
    filename: 'service-worker.ts',
    injectRegister: false,
    manifest: false,
    injectManifest: {
      globPatterns: ['index.html', 'icon.svg', 'manifest.webmanifest', 'assets/*'],
      maximumFileSizeToCacheInBytes: 2 ** 23,
      rollupFormat: 'iife',
    },
  });
}

export default defineConfig({
  base: './',
  plugins: [
    react(),
    // The page is in English, so React Aria's words for screen readers are too.
    optimizeLocales.vite({ locales: ['en-US'] }),
    trimMonaco(),
    subsetIcons(),
    limitFirstVisit(),
    declareContentSecurityPolicy(),
    publishWorkspaceSchema(),
    appendWorkerLicences(),
    buildServiceWorker(),
  ],
  // Our worker lays graphs out, so d3-graphviz need not bring a second Graphviz into the page.
  resolve: {
    alias: { '@hpcc-js/wasm/graphviz': fileURLToPath(new URL('src/worker/graphviz-stand-in.ts', import.meta.url)) },
  },
  worker: {
    format: 'es',
    plugins: () => [splitSteps(), noteWorkerPackages()],
    // Safari runs a worker's entry a second time if a chunk imports it, so the entry holds nothing that chunks share.
    rolldownOptions: {
      output: {
        codeSplitting: {
          groups: [{ name: 'worker-core', tags: ['$initial'], test: (id) => !/\.worker\.[jt]s$/.test(id) }],
        },
      },
    },
  },
  build: {
    // The policy allows no font or WebAssembly from a data: URL.
    assetsInlineLimit: 0,
    // Monaco is one chunk of this size, which loads after the first paint.
    chunkSizeWarningLimit: 4000,
    license: { fileName: LICENCES_FILE },
    reportCompressedSize: false,
  },
});
