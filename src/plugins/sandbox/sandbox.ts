// One run of a plugin: its limits, its console, and its errors at its own lines.
import type { Position } from '../../source/diagnostic.ts';
import { LIMITS } from '../../source/limits.ts';
import { describeError, formatMegabytes } from '../../source/wording.ts';
import { MEMBER_NAMES } from '../member-names.ts';
import { findInPlugin, PluginError, type PluginSource } from '../plugin-error.ts';
import { Bridge } from './bridge.ts';
import { GuestError, Machine, Overstay, PLUGIN_FILE, type Listener, type QuickJs } from './machine.ts';

/** What a plugin wrote with `console`. */
export interface LogLine {
  /** The name of its file. */
  readonly plugin: string;
  readonly level: 'log' | 'warn' | 'error';
  readonly text: string;
}

/** Ends the run, whether or not the plugin catches it. */
export class PluginLimit extends Error {}

export interface Run {
  readonly plugin: PluginSource;
  /** The same for the same work of the same text. */
  readonly key: string;
  /** Where an error goes that has no line of its own. */
  readonly fallback: Position;
  readonly logs: LogLine[];
  /** Of the limit, by earlier parts of the same run. */
  readonly spentMilliseconds?: number;
}

export interface Guest {
  /** Where in the plugin the last call that wrote code stands. */
  readonly editor: Position | undefined;
  /** The default export, with each function as its line. */
  describe(): unknown;
  /** Calls a function of a step or a rule. */
  call(
    path: readonly [list: string, index: number, method: string],
    subject: object,
    options: object,
    context: object,
  ): void;
}

const OWN_FRAME = new RegExp(`${PLUGIN_FILE}:(\\d{1,9})(?::(\\d{1,9}))?`);
const MOST_LOG_LINES = 1000;
const LONGEST_TEXT = 2000;
const LONGEST_DESCRIPTION = 1_000_000;
/** How long past the limit QuickJS has to stop by itself. */
const GRACE_MILLISECONDS = 1500;
const OUT_OF_MEMORY = `It needs more than the limit of ${formatMegabytes(LIMITS.pluginMemory)} of memory.`;
const TOO_DEEP = 'Its calls nest too deeply (stack overflow).';

/** A stranger's text must neither flood a report nor steer a terminal. */
export function tame(text: string): string {
  const short = text.length > LONGEST_TEXT ? `${text.slice(0, LONGEST_TEXT)}…` : text;
  return short.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD');
}

export class Sandbox {
  readonly #loadQuickJs: () => QuickJs;
  readonly #seconds: number;
  #machine: Machine | undefined;

  constructor(loadQuickJs: () => QuickJs, seconds: number = LIMITS.pluginSeconds) {
    this.#loadQuickJs = loadQuickJs;
    this.#seconds = seconds;
  }

  /** Loads the plugin afresh, and lets `work` use it. Throws a `PluginError`. */
  run<Result>(run: Run, work: (guest: Guest) => Result): Result {
    const quickJs = this.#loadQuickJs();
    const machine = this.#machine ?? new Machine(quickJs);
    this.#machine = undefined;
    const milliseconds = Math.max(0, this.#seconds * 1000 - (run.spentMilliseconds ?? 0));
    const session = new Session(machine, run, milliseconds, `It ran past the limit of ${this.#seconds} s.`);
    try {
      machine.reset(session);
      const result = quickJs.watch(() => session.perform(work), milliseconds + GRACE_MILLISECONDS, run.key);
      if (!machine.hasGrown) this.#machine = machine;
      return result;
    } catch (error) {
      // Anything else was thrown through QuickJS, and left it in the middle of something.
      const isSound = (error instanceof GuestError || error instanceof PluginError) && !machine.isFull;
      if (isSound && !machine.hasGrown) this.#machine = machine;
      throw session.explain(error);
    } finally {
      machine.reset(undefined);
    }
  }
}

class Session implements Listener, Guest {
  readonly #machine: Machine;
  readonly #run: Run;
  readonly #deadline: number;
  readonly #outOfTime: string;
  readonly #bridge = new Bridge(MEMBER_NAMES, (level, text) => this.#log(level, text));
  /** The limit that was passed. */
  #limit: string | undefined;
  /** What the top level writes is shown once, and not for each run. */
  #topLevelLogs: LogLine[] = [];

  constructor(machine: Machine, run: Run, milliseconds: number, outOfTime: string) {
    this.#machine = machine;
    this.#run = run;
    this.#deadline = performance.now() + milliseconds;
    this.#outOfTime = outOfTime;
  }

  get editor(): Position | undefined {
    return this.#locate(this.#bridge.editStack);
  }

  perform<Result>(work: (guest: Guest) => Result): Result {
    const { plugin, logs } = this.#run;
    const earlier = logs.length;
    if (!this.#machine.load(plugin.text))
      throw new PluginError('A plugin has nothing to await or import.', findInPlugin(plugin, 'await'));
    this.#topLevelLogs = logs.splice(earlier);
    const result = work(this);
    if (this.#limit !== undefined) throw new GuestError('');
    return result;
  }

  describe(): unknown {
    this.#run.logs.push(...this.#topLevelLogs);
    const description = this.#machine.ask('describe');
    if (description.length > LONGEST_DESCRIPTION) throw new PluginError('Its export is too large.', this.#run.fallback);
    return JSON.parse(description);
  }

  call(path: readonly [string, number, string], subject: object, options: object, context: object): void {
    if (this.shouldStop()) throw new GuestError('');
    const request = JSON.stringify(this.#bridge.encode([...path, subject, options, context]));
    if (this.#machine.ask(request) === 'later')
      throw new PluginError(`\`${path[2]}\` must be a plain function, with no \`async\` or \`*\`.`, this.#run.fallback);
  }

  shouldStop(): boolean {
    if (performance.now() > this.#deadline) this.#limit ??= this.#outOfTime;
    return this.#limit !== undefined;
  }

  answer(request: string): string {
    try {
      if (this.shouldStop()) throw new PluginLimit(this.#limit);
      return this.#bridge.answer(request);
    } catch (error) {
      if (error instanceof PluginLimit) this.#limit ??= error.message;
      return JSON.stringify([tame(describeError(error)), 'error']);
    }
  }

  explain(error: unknown): PluginError {
    if (error instanceof PluginError) return error;
    const { plugin, fallback } = this.#run;
    const thrown = error instanceof GuestError ? readThrown(error.message) : { message: String(error), stack: '' };
    const position = this.#locate(thrown.stack) ?? fallback;
    const fail = (message: string): PluginError => new PluginError(message, position);
    if (this.#limit !== undefined) return fail(this.#limit);
    if (error instanceof Overstay) return fail(this.#outOfTime);
    if (this.#machine.isFull || /^InternalError: out of memory/.test(thrown.message)) return fail(OUT_OF_MEMORY);
    const isHostOverflow = !(error instanceof GuestError) && /stack size|recursion/.test(thrown.message);
    if (isHostOverflow || /^\w+Error: stack overflow$/.test(thrown.message)) return fail(TOO_DEEP);
    const [, module] = /^ReferenceError: could not load module '(.*)'$/.exec(thrown.message) ?? [];
    if (module !== undefined)
      return new PluginError('A plugin is one file, and can import nothing.', findInPlugin(plugin, module));
    return fail(tame(/[.?!]$/.test(thrown.message) ? thrown.message : `${thrown.message}.`));
  }

  /** The innermost frame that is the plugin's own. */
  #locate(stack: string): Position | undefined {
    const [, line, column] = OWN_FRAME.exec(stack) ?? [];
    return line ? { file: this.#run.plugin.name, line: Number(line) || 1, column: Number(column) || 1 } : undefined;
  }

  #log(given: string, text: string): boolean {
    const { plugin, logs } = this.#run;
    if (logs.length > MOST_LOG_LINES) return false;
    const level = given === 'warn' || given === 'error' ? given : 'log';
    const last = { level: 'warn', text: `Only the first ${MOST_LOG_LINES} lines of a run are kept.` } as const;
    logs.push({ plugin: plugin.name, ...(logs.length < MOST_LOG_LINES ? { level, text: tame(text) } : last) });
    return true;
  }
}

function readThrown(dump: string): { message: string; stack: string } {
  try {
    const { name, message, stack } = JSON.parse(dump) as Record<string, unknown>;
    if (typeof message === 'string')
      return { message: name && name !== 'Error' ? `${String(name)}: ${message}` : message, stack: String(stack) };
  } catch {
    // What was thrown is no object.
  }
  return { message: `It threw ${dump || 'nothing'}`, stack: '' };
}
