import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';

const CONTENT_SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "worker-src 'self'",
  "connect-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "font-src 'self'",
  "img-src 'self' data:",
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

export default defineConfig({
  base: './',
  plugins: [react(), declareContentSecurityPolicy()],
  worker: { format: 'es' },
  build: {
    // The policy allows no font or WebAssembly from a data: URL.
    assetsInlineLimit: 0,
    // Monaco is one chunk of this size, which loads after the first paint.
    chunkSizeWarningLimit: 4000,
    reportCompressedSize: false,
  },
});
