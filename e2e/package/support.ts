// These tests run what `npm run build` made, as a user would.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

export const ROOT = resolve(import.meta.dirname, '../..');
export const CLI = join(ROOT, 'lib/cli.js');

export const KERNEL = 'program p\n  integer :: n\n  n = 1\n  call trace(n)\n  print *, n\nend program p\n';
export const REMOVE_TRACE = ['--step', 'remove-calls', '--option', 'names=trace'];
export const withoutTrace = (text: string) => text.replace(/ *call trace\(n\)\r?\n/, '');

export async function runIn(cwd: string, command: string, args: string[], input: string | Uint8Array = '') {
  const child = spawn(command, args, { cwd, timeout: 170_000 });
  child.stdin.on('error', () => undefined).end(input);
  const [bytes, errors, [status]] = await Promise.all([
    buffer(child.stdout),
    buffer(child.stderr),
    once(child, 'close'),
  ]);
  return { status, bytes, stdout: bytes.toString(), stderr: errors.toString() };
}

/** A folder with these files, which lasts as long as the test. */
export function makeProject(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'refort-command-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return {
    folder,
    refort: (...args: string[]) => runIn(folder, process.execPath, [CLI, ...args]),
    read: (name: string) => readFileSync(join(folder, name)),
    list: (below = '.') =>
      readdirSync(join(folder, below), { recursive: true, encoding: 'utf8' })
        .filter((name) => statSync(join(folder, below, name)).isFile())
        .sort(),
  };
}

/** Starts the command's server on a free port, for as long as the test lasts, and gives its address. */
export async function serve(cli: string) {
  const child = spawn(process.execPath, [cli, '--port', '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill());
  const [greeting] = await Promise.race([once(child.stdout, 'data'), once(child, 'close')]);
  return new URL(/http:\S+/.exec(String(greeting))?.[0] ?? 'the server gave no address');
}
