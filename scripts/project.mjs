// What `npm start` and `npm test` share. They run before anything is installed, so they use only Node's own modules.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

export function fail(message) {
  console.error(message);
  process.exit(1);
}

/** Runs a command in the project's folder, in plain view, and tells whether it succeeded. */
export function run(command, args, env = {}) {
  return spawnSync(command, args, { cwd: ROOT, stdio: 'inherit', env: { ...process.env, ...env } }).status === 0;
}

/** On Windows `npm` is a batch file, which can't be spawned, so go through the script that npm says it runs from. */
function callNpm(args) {
  const script = process.env.npm_execpath;
  return script?.endsWith('npm-cli.js') ? [process.execPath, [script, ...args]] : ['npm', args];
}

export const runNpm = (args, env) => run(...callNpm(args), env);

/** Like `runNpm`, but prints the output in one piece at the end, so that several can run at once. */
export async function runNpmAside(args, env) {
  const child = spawn(...callNpm(args), { cwd: ROOT, env: { ...process.env, ...env } });
  const pieces = [];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (piece) => pieces.push(piece));
  const [status] = await once(child, 'close');
  process.stdout.write(Buffer.concat(pieces));
  return status === 0;
}

export function installMissingPackages() {
  requireSupportedNode();
  if (hasLockedPackages()) return;
  console.log('Installing packages…');
  if (!runNpm(['ci', '--include=dev'])) fail('The packages could not be installed: see the messages of npm above.');
}

const readJson = (...path) => JSON.parse(readFileSync(join(ROOT, ...path), 'utf8'));

function requireSupportedNode() {
  const oldest = readJson('package.json').engines.node.replace('>=', '');
  if (process.versions.node.localeCompare(oldest, 'en', { numeric: true }) < 0) {
    fail(`Refort needs Node ${oldest} or later, and this is Node ${process.versions.node}.`);
  }
}

/** Optional packages are for other systems, or follow the version of the package that wants them. */
function hasLockedPackages() {
  return Object.entries(readJson('package-lock.json').packages).every(([folder, { version, optional }]) => {
    if (folder === '' || optional) return true;
    return existsSync(join(ROOT, folder, 'package.json')) && readJson(folder, 'package.json').version === version;
  });
}
