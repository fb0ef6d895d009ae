// Which exercises the reader has solved. docs/internals/parts.md describes the stored form.

const VERSION = 1;

interface Stored {
  version: number;
  /** The names of the pages, including any that this build no longer has. */
  solved: string[];
}

/** Where storage is denied, or holds a newer format, it lasts as long as the page. */
export class Progress {
  readonly #key: string;
  readonly #changed: () => void;
  readonly #solved = new Set<string>();

  constructor(site: string, changed: () => void) {
    this.#key = `kvplay:progress:${site}`;
    this.#changed = changed;
    this.#load();
    // Another tab has solved something, or this page is back from the browser's history.
    for (const event of ["storage", "pageshow"]) {
      addEventListener(event, () => {
        this.#load();
        changed();
      });
    }
  }

  has(page: string): boolean {
    return this.#solved.has(page);
  }

  add(page: string): void {
    this.#solved.add(page);
    if (this.#load()) this.#save();
    this.#changed();
  }

  /** Takes in what is stored, and says whether it may be written over. */
  #load(): boolean {
    let stored: Partial<Stored> | null;
    try {
      stored = JSON.parse(localStorage.getItem(this.#key) ?? "null");
    } catch {
      return true;
    }
    if (Number(stored?.version) > VERSION) return false;
    if (Array.isArray(stored?.solved)) for (const page of stored.solved) this.#solved.add(page);
    return true;
  }

  #save(): void {
    try {
      localStorage.setItem(this.#key, JSON.stringify({ version: VERSION, solved: [...this.#solved] } satisfies Stored));
    } catch {
      // Denied or full: the ticks on this page still work.
    }
  }
}
