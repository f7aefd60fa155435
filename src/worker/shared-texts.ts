// The page and the worker each remember the texts that have passed between them, and name those by number.
// So a key costs one file each way, however many are open.

/** A step's diff takes three runs, whose texts should all outlast the next key. */
const REMEMBERED_ROUNDS = 4;

interface Entry {
  readonly id: number;
  readonly text: string;
  lastRound: number;
}

interface FileHolder {
  readonly files: readonly { readonly text: string | number }[];
}

/** A workspace, or a result with files. */
function holdsFiles(value: unknown): value is FileHolder {
  const files = (value as { files?: unknown } | null | undefined)?.files;
  const hasText = (file: unknown): boolean => /^(string|number)$/.test(typeof (file as { text?: unknown })?.text);
  return Array.isArray(files) && files.every(hasText);
}

/** The two ends stay alike as long as one unpacks all that the other packs, in order, and both end each call. */
export class SharedTexts {
  readonly #byText = new Map<string, Entry>();
  readonly #byId = new Map<number, Entry>();
  #count = 0;
  #round = 0;
  #hasGrown = false;

  pack(value: unknown): unknown {
    return this.#mapTexts(value, (text) => {
      if (typeof text === 'number') throw new TypeError("A file's text must be a string.");
      const known = this.#byText.get(text);
      return known ? this.#use(known).id : this.#add(text);
    });
  }

  unpack(value: unknown): unknown {
    return this.#mapTexts(value, (text) => {
      if (typeof text === 'string') return this.#add(text);
      const known = this.#byId.get(text);
      if (!known) throw new Error('The page and its worker disagree on the files.');
      return this.#use(known).text;
    });
  }

  /** A call that brought no new text ages none. */
  endCall(): void {
    if (!this.#hasGrown) return;
    this.#hasGrown = false;
    this.#round++;
    for (const { id, text, lastRound } of this.#byId.values()) {
      if (this.#round - lastRound <= REMEMBERED_ROUNDS) continue;
      this.#byId.delete(id);
      this.#byText.delete(text);
    }
  }

  #mapTexts(value: unknown, map: (text: string | number) => string | number): unknown {
    if (!holdsFiles(value)) return value;
    return { ...value, files: value.files.map((file) => ({ ...file, text: map(file.text) })) };
  }

  #use(entry: Entry): Entry {
    entry.lastRound = this.#round;
    return entry;
  }

  #add(text: string): string {
    const entry = { id: this.#count++, text, lastRound: this.#round };
    this.#byText.set(text, entry);
    this.#byId.set(entry.id, entry);
    this.#hasGrown = true;
    return text;
  }
}
