import { describe, expect, test } from 'vitest';
import { loadQuickJs } from '../../load-quickjs.ts';
import { runPlugin } from '../../testing/plugins.ts';
import { Sandbox } from './sandbox.ts';

const SOURCE = 'program p\n  x = 1\n  call f(x)\nend\n';
const run = (code) => runPlugin(SOURCE, code);
const print = (expression) => run(`console.log(${expression})`).printed[0];
const failure = (line, text) => [
  expect.stringMatching(new RegExp(`^mine\\.js:${line}: The step \`mine\` was rolled back\\. .*${text}`)),
];

describe('a plugin reaches', () => {
  test('no network, file, storage, timer or page', () => {
    const names = 'fetch XMLHttpRequest WebSocket process require std os window self document localStorage indexedDB';
    const found = `'${names} setTimeout WebAssembly postMessage importScripts'.split(' ').filter((name) => name in globalThis)`;
    expect(print(found)).toBe('[]');
  });

  test('nothing of the host through a handle', () => {
    expect(
      print("unit.find.constructor('return typeof process')(), unit.constructor === Object, Object.keys(unit)"),
    ).toBe('undefined true []');
    const borrowed = "Object.getOwnPropertyDescriptor(Object.getPrototypeOf(unit), 'variables').get.call(unit.body[0])";
    expect(run(borrowed).errors).toEqual(failure(2, 'does not have it'));
  });

  test('nothing by forging requests', () => {
    const forge = (request) =>
      run(
        `const [key] = Object.getOwnPropertySymbols(unit); Object.create(unit, { [key]: { value: '${request}' } }).id`,
      ).errors;
    for (const request of ['1 constructor', '1 __proto__', '1 __lookupGetter__', '99 text', 'length x'])
      expect(forge(request), request).toHaveLength(1);
  });

  test('nothing by a later import', () => {
    expect(run("import('node:fs').then(() => console.log('in'))")).toMatchObject({ printed: [], errors: [] });
  });
});

describe('a run', () => {
  test('sees nothing of an earlier one, and the same time and chance', () => {
    const code = `globalThis.count = (globalThis.count ?? 0) + 1; Array.prototype.seen = ([].seen ?? 0) + 1;
      console.log(count, [].seen, Math.random(), Date.now(), +new Date(), +new (new Date().constructor)())`;
    const [first] = run(code).printed;
    expect(first).toMatch(/^1 1 0\.\d+ 0 0 0$/);
    expect(run(`${code} // again`).printed).toEqual([first]);
  });

  test.each([
    ['an error', "\n\nthrow new Error('Mine.')", 4, 'Mine\\.'],
    ['a slip', '\nunit.body[9].text', 3, 'TypeError'],
    ['a thrown text', "\nthrow 'up'", 1, 'It threw "up"'],
    ['a misspelt member', '\nunit.boddy', 3, 'Did you mean `body`'],
    ['an unknown member', 'unit.body[0].lhs', 2, 'This one has .* target, value'],
    ['an assignment to a member', "unit.name = 'q'", 2, 'read-only'],
    ['a function as an argument', 'unit.find(() => true)', 2, 'take no function'],
    ['a loose method', "const { find } = unit; find('call')", 2, 'must be called on a node'],
    ['a skip without a node', "context.skip('why')", 2, 'takes a node'],
    ['deep recursion', 'const f = () => f() + 1; f()', 2, 'nest too deeply'],
    ['deep data', "JSON.parse('['.repeat(1e6))", '\\d', 'nest too deeply'],
    ['deep code', "eval('('.repeat(1e6))", '\\d', 'nest too deeply'],
    ['runaway memory', 'const all = []; for (;;) all.push(new Uint8Array(3e7))', '\\d', 'limit of 256 MB'],
    [
      'runaway memory that is caught',
      'const all = []; for (;;) try { all.push(new Uint8Array(3e7)) } catch {}',
      '\\d',
      'limit of 256 MB',
    ],
    [
      'a flood of code',
      "try { unit.append('x = 1\\n'.repeat(1e6)) } catch {}",
      '\\d',
      'more code than the limit of 2 MB',
    ],
    ['a flood of warnings', "for (;;) context.warn(unit, 'x')", '\\d', 'limit of 10000 places'],
  ])('ends in a diagnostic after %s, and the next works', (_, code, line, message) => {
    expect(run(code)).toMatchObject({ text: SOURCE, errors: failure(line, message), steps: [{ status: 'failed' }] });
    expect(print('unit.name')).toBe('p');
  });

  test('lets a member of another kind of handle be undefined', () => {
    expect(print('unit.body[0].callee, unit.body[1].index')).toBe('undefined undefined');
  });

  test('shows handles and data on the console, up to a limit', () => {
    expect(print("unit.body[1], { n: [1, 'a'] }, `${unit.body[0]}`, unit.lookUp('x').type, 'é\\u0000'")).toBe(
      '<call `call f(x)` at test.F90:3> { n: [1, "a"] } x = 1 { base: "real", kind: 4, name: undefined } é\uFFFD',
    );
    const { printed, errors } = run("for (let i = 0; i < 5000; i++) console.log(i ? i : 'x'.repeat(1e5))");
    expect([printed.length, printed[0].length, errors]).toEqual([1001, 2001, []]);
    expect(printed.at(-1)).toContain('Only the first 1000 lines');
  });
});

describe('with a short time limit', () => {
  const sandbox = new Sandbox(loadQuickJs, 0.2);
  class Subject {
    get text() {
      return 'text';
    }
  }
  function load(text) {
    const run = { plugin: { name: 'a.js', text }, key: text, logs: [], fallback: { file: 'a.js', line: 1, column: 1 } };
    return sandbox.run(
      run,
      (guest) => guest.describe() && guest.call(['steps', 0, 'run'], new Subject(), {}, new Subject()),
    );
  }
  const step = (code) => `export default { steps: [{ run(unit) { ${code} } }] }`;

  test.each([
    ['at load', 'for (;;) {}'],
    ['in a getter', 'export default { get steps() { for (;;) {} } }'],
    ['in a step', step('for (;;) try { for (;;) {} } catch {}')],
    ['in a regular expression', step("/(a+)+b/.test('a'.repeat(60))")],
    ['in calls of the host', step('for (;;) try { unit.text } catch {}')],
    ['in what is thrown', step('throw { toJSON() { for (;;) {} } }')],
    ["in QuickJS's own code", step("'a'.repeat(2e6).indexOf('a'.repeat(1e6) + 'b')")],
  ])('an endless loop %s is ended', (_, text) => {
    expect(() => load(text)).toThrow('It ran past the limit of 0.2 s.');
    expect(print('unit.name')).toBe('p');
  });
});
