export const MAX_LINES = 500;

/** The lines behind the arrow keys and Ctrl+R. */
export class History {
  /** Oldest first. */
  readonly lines: string[] = [];
  /** Told of each line that is added. */
  onAdd?: (line: string) => void;
  /** How far back the reader has gone; 0 is the line being written. */
  #back = 0;
  #draft = "";

  add(line: string): void {
    this.rewind();
    if (!line.trim() || line === this.lines.at(-1)) return;
    if (this.lines.push(line) > MAX_LINES) this.lines.shift();
    this.onAdd?.(line);
  }

  /** Makes what is shown next the line being written. */
  rewind(): void {
    this.#back = 0;
  }

  /**
   * Moves one line older (1) or newer (-1) from `shown`, among those that start as the line being written does, or
   * among all if none does. With `isSearch`, it is among those that hold it anywhere. Undefined at either end.
   */
  move(by: 1 | -1, shown: string, isSearch = false): string | undefined {
    if (this.#back === 0) this.#draft = shown;
    const typed = this.#draft.toLowerCase();
    const all = [...this.lines].reverse();
    const fitting = [...new Set(all)].filter((line) =>
      isSearch ? line.toLowerCase().includes(typed) : line.toLowerCase().startsWith(typed) && line !== this.#draft,
    );
    const line = [this.#draft, ...(isSearch || (typed && fitting.length > 0) ? fitting : all)][this.#back + by];
    if (line !== undefined) this.#back += by;
    return line;
  }
}
