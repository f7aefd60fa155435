/**
 * Runs inside QuickJS before a plugin does. It is given the one function that leads out, and returns the one that leads
 * in. A handle there is a number with the members of its class, each of which asks the host. A plugin that tampers with
 * this harms only itself, since the host checks all that it is sent.
 */
export const GUEST_SCRIPT = String.raw`(host) => {
  'use strict';
  const { parse, stringify } = JSON;
  const NUMBER = Symbol('handle');
  const handles = [];
  const prototypes = [];
  let exported;

  function send(request) {
    const answer = parse(host(request));
    if (answer.length === 1) return answer[0];
    if (answer[1] === 'error') throw new Error(answer[0]);
    return decode(answer[0]);
  }

  const tell = (topic, ...values) => send('0 ' + topic + ' ' + stringify(values));

  // The last link of each prototype chain, which only members that a handle lacks get to.
  const fallback = new Proxy({}, {
    get: (target, name, handle) =>
      typeof name === 'symbol' || name in target ? target[name] : tell('missing', name, handle[NUMBER]),
    set: (_, name) => tell('assigned', String(name)),
  });

  function definePrototype(getters, methods) {
    const prototype = Object.create(fallback);
    for (const name of getters) {
      Object.defineProperty(prototype, name, {
        get() { return send(this[NUMBER] + ' ' + name); },
        set() { tell('assigned', name); },
      });
    }
    for (const name of methods) {
      const writesCode = /^(replace|insert|append|prepend|declare|substitute|add)/.test(name);
      const value = function (...values) {
        if (this?.[NUMBER] === undefined) tell('unbound', name);
        if (writesCode) tell('stack', new Error().stack);
        return send(this[NUMBER] + ' ' + name + ' ' + stringify(values.map(encode)));
      };
      Object.defineProperty(prototype, name, { value });
    }
    return prototype;
  }

  function decode(value) {
    if (value === null) return undefined;
    if (typeof value !== 'object') return value;
    if (Array.isArray(value)) return value.map(decode);
    if (value.fields) return Object.fromEntries(value.fields.map(decode));
    if (value.getters) prototypes[value.type] = definePrototype(value.getters, value.methods);
    return handles[value.handle] ??= Object.create(prototypes[value.type], { [NUMBER]: { value: value.handle } });
  }

  function encode(value) {
    if (typeof value === 'function') tell('function');
    if (typeof value === 'bigint') return String(value);
    if (typeof value !== 'object' || value === null) return value;
    if (value[NUMBER] !== undefined) return { handle: value[NUMBER] };
    if (Array.isArray(value) || value instanceof Set) return Array.from(value, encode);
    const fields = value instanceof Map ? [...value] : Object.entries(value);
    return { fields: fields.map(([key, field]) => [String(key), encode(field)]) };
  }

  function show(value, depth = 0) {
    if (typeof value === 'string') return depth === 0 ? value : stringify(value);
    if (typeof value === 'function') return '[function ' + value.name + ']';
    if (typeof value !== 'object' || value === null || value instanceof Error || value instanceof RegExp)
      return String(value);
    if (value[NUMBER] !== undefined && 'describe' in value) return '<' + value.describe() + '>';
    if (depth > 2) return '…';
    const isList = Array.isArray(value) || value instanceof Set;
    const items = isList || value instanceof Map ? [...value] : Object.entries(value);
    const shown = items.slice(0, 100).map((item) =>
      isList ? show(item, depth + 1) : String(item[0]) + ': ' + show(item[1], depth + 1));
    if (items.length > 100) shown.push('…');
    return isList ? '[' + shown.join(', ') + ']' : '{ ' + shown.join(', ') + ' }';
  }

  let isHeard = true;
  const logAs = (level) => (...values) => {
    if (isHeard) isHeard = tell('log', level, values.map((value) => show(value)).join(' ').slice(0, 10000));
  };
  const log = logAs('log');
  globalThis.console = { log, info: log, debug: log, dir: log, table: log, warn: logAs('warn'), error: logAs('error') };

  // The same workspace gives the same result: the clock stands still, and chance starts from one seed.
  let seed = 1;
  Math.random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
  Date.now = () => 0;
  const RealDate = Date;
  globalThis.Date = RealDate.prototype.constructor = new Proxy(RealDate, {
    construct: (_, values, target) => Reflect.construct(RealDate, values.length > 0 ? values : [0], target),
    apply: () => String(new RealDate(0)),
  });

  const context = (handle) => Object.fromEntries(Object.getOwnPropertyNames(Object.getPrototypeOf(handle))
    .map((name) => [name, typeof handle[name] === 'function' ? handle[name].bind(handle) : handle[name]]));

  return (request) => {
    if (typeof request !== 'string') return void (exported = request);
    if (request === 'describe') {
      const showFunction = (_, value) => typeof value === 'function' ? { line: value.lineNumber ?? 1 } : value;
      return stringify(exported.default ?? null, showFunction) ?? 'null';
    }
    const [list, index, method, subject, options, tools] = decode(parse(request));
    const result = exported.default[list][index][method](subject, options, context(tools));
    return /Promise|Generator/.test(Object.prototype.toString.call(result)) ? 'later' : '';
  };
}`;
