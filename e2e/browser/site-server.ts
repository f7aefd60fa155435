import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import sirv from 'sirv';

export const SITE = fileURLToPath(new URL('../../dist', import.meta.url));
const SUB_PATH = '/some/sub-path';
const POLICY =
  "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; worker-src 'self'; connect-src 'self'; " +
  "style-src 'self' 'unsafe-inline'; font-src 'self'; img-src 'self' data:; manifest-src 'self'";

/** A plain static host on a free port: the built site under a sub-path, with the policy as a header. */
export async function serveSite(folder = SITE) {
  if (!existsSync(SITE)) throw new Error('There is no dist/. Run `npm run build:site` first.');
  const serveFile = sirv(folder, { dev: folder !== SITE });
  const server = createServer((request, response) => {
    response.setHeader('Content-Security-Policy', POLICY);
    if (!request.url.startsWith(`${SUB_PATH}/`)) return response.writeHead(404).end();
    request.url = request.url.slice(SUB_PATH.length);
    serveFile(request, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}${SUB_PATH}/`,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
