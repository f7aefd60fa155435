// QuickJS through its plain foreign-function interface. Only strings cross it.
import type * as quickjs from '@jitl/quickjs-ffi-types';
import { LIMITS } from '../../source/limits.ts';
import { GUEST_SCRIPT } from './guest.ts';

/** What the page and Node each load in their own way. */
export interface QuickJs {
  readonly code: WebAssembly.Module;
  readonly loadModule: quickjs.EmscriptenModuleLoader<quickjs.QuickJSEmscriptenModule>;
  readonly Interface: new (module: quickjs.QuickJSEmscriptenModule) => quickjs.QuickJSFFI;
  /**
   * QuickJS looks at the clock only between its own instructions, and one of those may take for ever. This ends the
   * work from outside, with an `Overstay`. The key is the same for the same work.
   */
  watch<Result>(work: () => Result, milliseconds: number, key: string): Result;
}

export class Overstay extends Error {}

/** What the guest threw, as QuickJS shows it. */
export class GuestError extends Error {}

export interface Listener {
  answer(request: string): string;
  shouldStop(): boolean;
}

/** The name that stack traces give the plugin's text. */
export const PLUGIN_FILE = 'plugin.js';

const PAGE_SIZE = 65536;
/** What the module asks for at its start. */
const FIRST_PAGES = 256;
/** More overflows the stack of a worker before QuickJS notices. */
const STACK_SIZE = 128 * 1024;
const AS_SCRIPT = 0 as quickjs.EvalFlags;
const AS_MODULE = 1 as quickjs.EvalFlags;
const NO_VALUE = 0 as quickjs.JSValuePointer;

/** Each run starts from the same bytes of memory, so none can leave anything to the next, and nothing needs freeing. */
export class Machine {
  /** The heap has met its limit. */
  isFull = false;
  readonly #memory = new WebAssembly.Memory({ initial: FIRST_PAGES, maximum: LIMITS.pluginMemory / PAGE_SIZE });
  readonly #module: quickjs.QuickJSEmscriptenModule;
  readonly #ffi: quickjs.QuickJSFFI;
  readonly #context: quickjs.JSContextPointer;
  /** The guest's one function. */
  readonly #entry: quickjs.JSValuePointer;
  readonly #image: Uint8Array;
  #listener: Listener | undefined;

  constructor(quickJs: QuickJs) {
    this.#module = this.#instantiate(quickJs);
    const ffi = (this.#ffi = new quickJs.Interface(this.#module));
    // With no module loader, an import finds nothing.
    const runtime = ffi.QTS_NewRuntime();
    ffi.QTS_RuntimeSetMaxStackSize(runtime, STACK_SIZE);
    ffi.QTS_RuntimeEnableInterruptHandler(runtime);
    this.#context = ffi.QTS_NewContext(runtime, 0 as quickjs.IntrinsicsFlags);
    const host = ffi.QTS_NewFunction(this.#context, 'host', 1, false, 1 as quickjs.HostRefId);
    this.#entry = this.#call(this.#evaluate(GUEST_SCRIPT, 'refort', AS_SCRIPT), host);
    // A block this large comes from the unused end of the heap.
    const end = this.#module._malloc(16 * PAGE_SIZE);
    this.#module._free(end);
    this.#image = this.#module.HEAPU8.slice(0, end + PAGE_SIZE);
  }

  /** Memory can't be given back, so a machine that took much is better dropped. */
  get hasGrown(): boolean {
    return this.#memory.buffer.byteLength > 2 * FIRST_PAGES * PAGE_SIZE;
  }

  reset(listener: Listener | undefined): void {
    this.#listener = listener;
    if (listener) this.#module.HEAPU8.set(this.#image);
  }

  /** Runs the plugin's top level. False where that waits for a promise. */
  load(text: string): boolean {
    const exports = this.#evaluate(text, PLUGIN_FILE, AS_MODULE);
    if (this.#ffi.QTS_PromiseState(this.#context, exports) >= 0) return false;
    this.#call(this.#entry, exports);
    return true;
  }

  ask(request: string): string {
    const argument = this.#newString(request);
    const result = this.#call(this.#entry, argument);
    const answer = this.#readString(this.#ffi.QTS_GetString(this.#context, result));
    for (const value of [argument, result]) this.#ffi.QTS_FreeValuePointer(this.#context, value);
    return answer;
  }

  /** The loader is an async function, but it has filled in the object that it was given by its first `await`. */
  #instantiate({ code, loadModule }: QuickJs): quickjs.QuickJSEmscriptenModule {
    const grow = this.#memory.grow.bind(this.#memory);
    this.#memory.grow = (pages) => {
      // The allocator asks for more than it needs first, so only its last try tells.
      this.isFull = this.#memory.buffer.byteLength + pages * PAGE_SIZE > LIMITS.pluginMemory;
      if (this.isFull) throw new RangeError('The memory is at its limit.');
      return grow(pages);
    };
    const callbacks: Pick<quickjs.EmscriptenModuleCallbacks, 'callFunction' | 'shouldInterrupt' | 'freeHostRef'> = {
      callFunction: (_asyncify, context, _this, _count, values) => {
        const argument = this.#ffi.QTS_ArgvGetJSValueConstPointer(values, 0);
        const answer = this.#listener?.answer(this.#readString(this.#ffi.QTS_GetString(context, argument)));
        return answer === undefined ? NO_VALUE : this.#newString(answer);
      },
      shouldInterrupt: () => (this.#listener?.shouldStop() ? 1 : 0),
      freeHostRef: () => undefined,
    };
    const module = {
      callbacks,
      wasmMemory: this.#memory,
      // An abort is thrown too, and reported from there.
      printErr: () => undefined,
      instantiateWasm: (imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void) => {
        for (const functions of Object.values(imports)) this.#stopWhenFull(functions);
        receive(new WebAssembly.Instance(code, imports));
        return {};
      },
    };
    // The rest of the loader only sets up C's environment variables, on a machine that may have crashed by then.
    loadModule(module).catch(() => undefined);
    return module as unknown as quickjs.QuickJSEmscriptenModule;
  }

  /** A plugin could catch QuickJS's own error and go on, so one is thrown right through it. */
  #stopWhenFull(imports: WebAssembly.ModuleImports): void {
    for (const [name, imported] of Object.entries(imports)) {
      if (typeof imported !== 'function') continue;
      imports[name] = (...values: unknown[]): unknown => {
        const result: unknown = Reflect.apply(imported, undefined, values);
        if (this.isFull) throw new GuestError('');
        return result;
      };
    }
  }

  #evaluate(text: string, file: string, flags: quickjs.EvalFlags): quickjs.JSValuePointer {
    const [start, length] = this.#store(text);
    const detect = 0 as quickjs.EvalDetectModule;
    const result = this.#ffi.QTS_Eval(this.#context, start, length, file, detect, flags);
    this.#module._free(start);
    return this.#unwrap(result);
  }

  #call(callee: quickjs.JSValuePointer, argument: quickjs.JSValuePointer): quickjs.JSValuePointer {
    const list = this.#allocate(4);
    new DataView(this.#memory.buffer).setUint32(list, argument, true);
    const values = list as number as quickjs.JSValueConstPointerPointer;
    const result = this.#ffi.QTS_Call(this.#context, callee, this.#ffi.QTS_GetUndefined(), 1, values);
    this.#module._free(list);
    return this.#unwrap(result);
  }

  #unwrap(result: quickjs.JSValuePointer): quickjs.JSValuePointer {
    const thrown = this.#ffi.QTS_ResolveException(this.#context, result);
    if (thrown) throw new GuestError(this.#readString(this.#ffi.QTS_Dump(this.#context, thrown)));
    return result;
  }

  #allocate(size: number): quickjs.OwnedHeapCharPointer {
    const start = this.#module._malloc(size);
    this.isFull ||= start === 0;
    if (start === 0) throw new GuestError('');
    return start as quickjs.OwnedHeapCharPointer;
  }

  #store(text: string): [start: quickjs.OwnedHeapCharPointer, length: number] {
    const length = this.#module.lengthBytesUTF8(text);
    const start = this.#allocate(length + 1);
    this.#module.stringToUTF8(text, start, length + 1);
    return [start, length];
  }

  #newString(text: string): quickjs.JSValuePointer {
    const [start] = this.#store(text);
    const value = this.#ffi.QTS_NewString(this.#context, start);
    this.#module._free(start);
    return value;
  }

  #readString(start: quickjs.JSBorrowedCharPointer): string {
    const text = this.#module.UTF8ToString(start);
    if (start) this.#ffi.QTS_FreeCString(this.#context, start);
    return text;
  }
}
