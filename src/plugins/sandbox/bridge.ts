// The host's end of the guest's handles. Objects cross as numbers, and their members one question at a time.
import { memoise, obtain } from '../../analysis/memo.ts';
import { findClosest } from '../../source/spelling.ts';

interface Members {
  readonly getters: readonly string[];
  readonly methods: readonly string[];
}

/** Those that its classes declare, and none of `Object`'s. */
export const membersOf = memoise((prototype: object): Members => {
  if (prototype === Object.prototype) return { getters: [], methods: [] };
  const inherited = membersOf(Object.getPrototypeOf(prototype) as object);
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype)).filter(([name]) => name !== 'constructor');
  const namesOf = (isGetter: boolean): string[] =>
    own.filter(([, { get }]) => (get !== undefined) === isGetter).map(([name]) => name);
  return {
    getters: [...new Set([...inherited.getters, ...namesOf(true)])],
    methods: [...new Set([...inherited.methods, ...namesOf(false)])],
  };
});

const prototypeOf = (value: object): object => Object.getPrototypeOf(value) as object;

/** Names that the language itself asks any object for. */
const PROBES = new Set(['then', 'toJSON', 'length']);

export class Bridge {
  /** The guest's stack at its last call that wrote code. */
  editStack = '';
  /** The guest's own messages go to the number 0. */
  readonly #objects: (object | undefined)[] = [undefined];
  readonly #numbers = new Map<object, number>();
  readonly #types = new Map<object, number>();
  readonly #knownNames: ReadonlySet<string>;
  readonly #log: (level: string, text: string) => boolean;

  /** `knownNames` are the members that some handle has. On any other, they are undefined rather than an error. */
  constructor(knownNames: ReadonlySet<string>, log: (level: string, text: string) => boolean) {
    this.#knownNames = knownNames;
    this.#log = log;
  }

  /** A request is a number, a member's name and, for a method, its arguments. */
  answer(request: string): string {
    const [number = '', name = ''] = request.split(' ', 2);
    const rest = request.slice(number.length + name.length + 2);
    const values = rest === '' ? undefined : (JSON.parse(rest) as unknown[]);
    const result =
      number === '0' ? this.#hear(name, values?.map(String) ?? []) : this.#use(Number(number), name, values);
    const isPlain = typeof result === 'string' || typeof result === 'boolean' || Number.isFinite(result);
    return JSON.stringify(isPlain ? [result] : [this.encode(result), 'value']);
  }

  /** Undefined crosses as null. */
  encode(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value ?? null;
    if (Array.isArray(value)) return value.map((element) => this.encode(element));
    const prototype = prototypeOf(value);
    if (prototype === Object.prototype) return { fields: this.encode(Object.entries(value)) };
    const handle = obtain(this.#numbers, value, () => this.#objects.push(value) - 1);
    const isNewType = !this.#types.has(prototype);
    const type = obtain(this.#types, prototype, () => this.#types.size);
    return isNewType ? { handle, type, ...membersOf(prototype) } : { handle, type };
  }

  #decode(value: unknown): unknown {
    if (typeof value !== 'object' || value === null) return value ?? undefined;
    if (Array.isArray(value)) return value.map((element) => this.#decode(element));
    if ('handle' in value) return this.#objects[Number(value.handle)];
    return Object.fromEntries(this.#decode('fields' in value ? value.fields : []) as [string, unknown][]);
  }

  #use(number: number, name: string, values: unknown[] | undefined): unknown {
    const object = this.#objects[number];
    const members = object && membersOf(prototypeOf(object));
    if (!object || !members?.[values ? 'methods' : 'getters'].includes(name))
      throw new Error(`\`${name}\` was asked of something that does not have it.`);
    const member: unknown = Reflect.get(object, name);
    return values ? Reflect.apply(member as () => unknown, object, this.#decode(values) as unknown[]) : member;
  }

  #hear(topic: string, [name = '', text = '']: string[]): unknown {
    if (topic === 'log') return this.#log(name, text);
    if (topic === 'stack') {
      this.editStack = name;
      return true;
    }
    if (topic === 'assigned')
      throw new Error(`\`${name}\` can't be set: handles are read-only. Change code with \`replace\`.`);
    if (topic === 'unbound') throw new Error(`\`${name}\` must be called on a node, as in \`node.${name}(…)\`.`);
    if (topic === 'function')
      throw new Error("Handles take no function as an argument. To pick nodes, write `find('call').filter(…)`.");
    if (this.#knownNames.has(name) || PROBES.has(name)) return undefined;
    const known = [...this.#knownNames];
    const closest = findClosest(name, known) ?? known.find((one) => one.length > 3 && sharesStart(name, one));
    const own = Object.values(membersOf(prototypeOf(this.#objects[Number(text)] ?? {}))).flat();
    const hint = closest
      ? `Did you mean \`${closest}\`?`
      : `This one has ${own.filter((one) => !/^to[A-Z]/.test(one)).join(', ')}.`;
    throw new Error(`No handle has a member \`${name}\`. ${hint}`);
  }
}

const sharesStart = (first: string, second: string): boolean => first.slice(0, 3) === second.slice(0, 3);
