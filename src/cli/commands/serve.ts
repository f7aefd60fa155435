import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { createServer, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import compression from '@polka/compression';
import { InvalidArgumentError, type Command } from 'commander';
import sirv from 'sirv';
import { CommandError, describeCause } from '../errors.ts';

const HOST = '127.0.0.1';
/** Always the same where it can be, since the browser keeps a page's saved work by its port. */
const USUAL_PORT = 1957;
export const USUAL_ADDRESS = `http://${HOST}:${USUAL_PORT}/`;

/** From lib/, where the built command lies. */
const SITE = '../dist';

export function addServeCommand(program: Command): void {
  program
    .command('serve')
    .description(`serve the playground on ${HOST}; \`refort\` and \`refort --port N\` do the same`)
    .option('--port <number>', `the port, or 0 for any free one (default: ${USUAL_PORT} if it is free)`, parsePort)
    .option('--no-open', 'do not open the browser')
    .action(async ({ port, open }: { port?: number; open: boolean }) => {
      const server = createSiteServer(fileURLToPath(new URL(SITE, import.meta.url)));
      await (port === undefined ? listen(server, USUAL_PORT).catch(() => listen(server, 0)) : listen(server, port));
      const address = `http://${HOST}:${(server.address() as AddressInfo).port}/`;
      console.log(`Refort is at ${address} (Ctrl-C stops it)`);
      if (open && process.stdout.isTTY) openBrowser(address);
    });
}

function parsePort(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65535) throw new InvalidArgumentError('A port is from 0 to 65535.');
  return Number(text);
}

function createSiteServer(folder: string): Server {
  const page = join(folder, 'index.html');
  if (!existsSync(page)) throw new CommandError('wrongCall', 'The playground is not built. Run `npm run build`.');
  const policy = readSecurityPolicy(readFileSync(page, 'utf8'));
  // sirv lists the folder once, and answers only for what is on that list.
  const serveFile = sirv(folder, { etag: true, setHeaders: setCaching });
  const compress = compression({ mimes: /text|javascript|json|xml|wasm/i });
  return createServer((request, response) => {
    if (policy) response.setHeader('Content-Security-Policy', policy);
    response.setHeader('X-Content-Type-Options', 'nosniff');
    response.setHeader('Vary', 'Accept-Encoding');
    // A range counts the bytes of the file as it is.
    if (request.headers.range === undefined) compress(request, response);
    serveFile(request, response);
  });
}

/** The name of an asset holds a hash of its content. The rest changes with each version. */
function setCaching(response: ServerResponse, path: string): void {
  response.setHeader('Cache-Control', path.startsWith('/assets/') ? 'max-age=31536000, immutable' : 'no-cache');
}

/** The page states its policy in a tag, for static hosts. Only as a header does it bind the workers too. */
function readSecurityPolicy(html: string): string | undefined {
  const policy = /<meta\s+http-equiv="Content-Security-Policy"\s+content="([^"]*)"/i.exec(html)?.[1];
  return policy?.replaceAll('&#39;', "'");
}

async function listen(server: Server, port: number): Promise<void> {
  try {
    await once(server.listen(port, HOST), 'listening');
  } catch (error) {
    throw new CommandError('wrongCall', `Cannot serve on port ${port}: ${describeCause(error)}. Try another --port.`);
  }
}

function openBrowser(address: string): void {
  const { platform, env } = process;
  const opener = platform === 'darwin' ? 'open' : platform === 'win32' ? 'explorer.exe' : 'xdg-open';
  if (opener === 'xdg-open' && !env.DISPLAY && !env.WAYLAND_DISPLAY) return;
  // Where this fails, the printed address is all that the user needs.
  spawn(opener, [address], { stdio: 'ignore', detached: true })
    .on('error', () => undefined)
    .unref();
}
