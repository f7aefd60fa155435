import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, makeProject, ROOT, serve } from './support.ts';

test('serves the site on loopback, under its security policy, and nothing else', async () => {
  const address = await serve(CLI);
  expect(address.hostname).toBe('127.0.0.1');
  const page = await fetch(address);
  expect(page.headers.get('content-security-policy')).toContain("default-src 'none'; script-src 'self'");
  // Teachers embed the page in their own.
  expect([...page.headers].join()).not.toMatch(/frame-ancestors|x-frame-options/i);
  expect(await page.text()).toContain('Refort');

  // Not fetch, which would resolve the dots before it asks.
  for (const path of ['/../package.json', '/%2e%2e/package.json', '/%', '/lib/cli.js']) {
    const [response] = await once(get({ host: address.hostname, port: address.port, path }), 'response');
    expect(response.resume().statusCode, path).toBe(404);
  }
});

test('says so when the port is taken', async () => {
  const { port } = await serve(CLI);
  const result = await makeProject().refort('--port', port);
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('address already in use') });
});

test('compresses scripts and WebAssembly, and lets only the hashed files be cached', async () => {
  const address = await serve(CLI);
  const { files } = await (await fetch(new URL('first-visit.json', address))).json();
  for (const { name } of files.filter((file) => /worker-core.*\.js$|\.wasm$/.test(file.name))) {
    const response = await fetch(new URL(name, address));
    expect(response.headers.get('content-encoding'), name).toBe('gzip');
    expect(response.headers.get('cache-control'), name).toContain('immutable');
    expect(Buffer.from(await response.arrayBuffer()).equals(readFileSync(join(ROOT, 'dist', name))), name).toBe(true);
  }
  expect((await fetch(address)).headers.get('cache-control')).toBe('no-cache');
});
