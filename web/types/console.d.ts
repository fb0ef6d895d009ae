// The types of "kvplay/console", which defines <kv-console>. docs/console.md describes the element.

export interface KvConsoleElement extends HTMLElement {
  /** Runs and shows one line, and gives its reply; a blocking command's when it comes. Rejects if the engine fails. */
  exec(line: string): Promise<string>;
  /** Takes a line or a transcript as if the reader had typed it. */
  enter(text: string): void;
  /** Puts text at the prompt, without running it. */
  write(text: string): void;
  /** Plays the example. */
  run(): void;
  /** Throws the data away and shows the example as written. */
  reset(): void;
  /** Adds a remark to the log. */
  note(text: string): void;
  /** Fetches the engine now. */
  load(): void;
}

/** A line has had its reply. It bubbles. */
export type KvReplyEvent = CustomEvent<{ line: string; text: string }>;

/** The attributes of `<kv-console>` in JSX. They name no framework's types, so that they hold without one. */
export interface KvConsoleAttributes {
  /** Plays the example when it scrolls into view. */
  autorun?: boolean | "" | undefined;
  /** Commands, one a line, that run first and unseen. */
  setup?: string | undefined;
  /** Consoles with the same value are clients of one engine. */
  db?: string | undefined;
  prompt?: string | undefined;
  theme?: "light" | "dark" | "auto" | undefined;
  "onkv-reply"?: ((event: KvReplyEvent) => void) | undefined;
  /** The example. */
  children?: unknown;
  ref?: ((element: KvConsoleElement | null) => unknown) | { current: HTMLElement | null } | null | undefined;
  key?: string | number | bigint | null | undefined;
  id?: string | undefined;
  class?: string | undefined;
  className?: string | undefined;
  style?: string | object | undefined;
  title?: string | undefined;
  lang?: string | undefined;
  slot?: string | undefined;
  hidden?: boolean | undefined;
  [handler: `on${string}`]: unknown;
}

declare global {
  interface HTMLElementTagNameMap {
    "kv-console": KvConsoleElement;
  }
  // Elements, the document and the window all hear it.
  interface GlobalEventHandlersEventMap {
    "kv-reply": KvReplyEvent;
  }
  namespace JSX {
    interface IntrinsicElements {
      "kv-console": KvConsoleAttributes;
    }
  }
}

// React 19 no longer reads the global namespace.
declare module "react" {
  namespace JSX {
    interface IntrinsicElements {
      "kv-console": KvConsoleAttributes;
    }
  }
}
