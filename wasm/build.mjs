// Builds fortran.wasm and fortran.json from the grammar. See docs/architecture.md for the tools that it needs.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { hashGrammar } from './grammar-hash.mjs';

const folder = fileURLToPath(new URL('.', import.meta.url));
const run = (command, args) => execFileSync(command, args.split(' '), { cwd: folder, stdio: 'inherit' });

/** The names of the tokens by id. The runtime has no names for hidden tokens, and errors must say what was expected. */
function readTokenNames() {
  const code = readFileSync(join(folder, 'src/parser.c'), 'utf8');
  const count = Number(/#define TOKEN_COUNT (\d+)/.exec(code)[1]);
  const ids = /enum ts_symbol_identifiers \{([^}]*)\}/.exec(code)[1];
  const names = [...ids.matchAll(/(?:anon_|aux_)?sym_(\w+) = \d+/g)].map((match) => match[1]);
  return ['', ...names].slice(0, count);
}

run('tree-sitter', 'generate');
run(
  process.env.CLANG ?? 'clang-19',
  '--target=wasm32-wasi --sysroot=/usr -isystem /usr/include/wasm32-wasi -fPIC -O2 -fvisibility=hidden -I src -c src/parser.c -o src/parser.o',
);
run(
  process.env.WASM_LD ?? 'wasm-ld-19',
  '--shared --experimental-pic --no-entry --strip-debug --export=tree_sitter_fortran --allow-undefined -o fortran.wasm src/parser.o',
);
const record = { grammarHash: hashGrammar(folder), tokens: readTokenNames() };
writeFileSync(join(folder, 'fortran.json'), `${JSON.stringify(record)}\n`);
