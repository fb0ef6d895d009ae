import type { Client } from "../host/engine.ts";
import { Host } from "../host/host.ts";
import type { Block } from "../host/protocol.ts";
import { codeText } from "./code-text.ts";
import type { Database } from "./database.ts";
import { type History, MAX_LINES } from "./history.ts";
import { openInPlayground } from "./link.ts";
import type { Output } from "./output.ts";
import { promptFor } from "./prompt.ts";
import { followScheme, unfollowScheme } from "./scheme.ts";
import { type Job, NEW_CLIENT, Session, type SessionView } from "./session.ts";
import { isComment, readTranscript, type Step } from "./transcript.ts";
import { View } from "./view.ts";

const IDLE = { phase: "idle" } as const;

/** The page's one host, once `defineConsole` has run. */
export let host: Host;

/** Defines `<kv-console>`, once however often it is called. `base` is the URL of a file in dist/. */
export function defineConsole(base: string): void {
  if (customElements.get("kv-console")) return;
  host = new Host(base);
  customElements.define("kv-console", KvConsole);
}

declare global {
  interface HTMLElementTagNameMap {
    "kv-console": KvConsole;
  }
  interface HTMLElementEventMap {
    /** A line has had its reply. It bubbles. */
    "kv-reply": CustomEvent<{ line: string; text: string }>;
  }
}

/** A Redis console. Its text is a transcript, the example, which is shown as written until it is run. */
export class KvConsole extends HTMLElement {
  static observedAttributes = ["autorun", "db", "prompt"];

  /** Set on a console that stands for a code block: gives the page's blocks up to and including that one. */
  chain?: () => Block[];

  readonly #view = new View(this.attachShadow({ mode: "open" }), {
    commands: () => host.commands,
    enter: (text) => this.enter(text),
    paste: (text) => {
      const steps = this.#read(text);
      const isWhole = !steps.at(-1)?.open;
      if (isWhole) this.#enter(text, steps);
      return isWhole;
    },
    run: () => this.#pressRun(),
    reset: () => this.reset(),
    stop: () => this.#stop(),
    edit: () => this.#toggleEditor(),
    copy: () => this.#view.editor.text ?? [...this.#commands(), ...this.#typed].join("\n"),
    open: () => openInPlayground(this.#linesSoFar(), this.chain?.()),
    retry: () => this.load(),
  });
  // The parser, or a framework, may fill the element after it is connected.
  readonly #textObserver = new MutationObserver(() => this.#readExample());
  readonly #sightObserver = new IntersectionObserver((entries) => {
    if (this.#untouched && entries.some((entry) => entry.isIntersecting)) this.run();
  });
  #session?: Session;
  #example: Step[] = [];
  /** The example's commands as the reader has changed them. */
  #edited?: string[];
  /** The lines entered since the example was last played. */
  #typed: string[] = [];
  /** Nothing has been asked of it since it was made or reset. */
  #untouched = true;
  /** Only a console that has asked for the engine reports on its loading. */
  #wantsEngine = false;

  constructor() {
    super();
    const warmUp = () => {
      if (host.status.phase === "idle") host.load();
    };
    this.addEventListener("pointerenter", warmUp);
    this.addEventListener("focusin", warmUp);
  }

  /** Its connection, once it has run a line. */
  get client(): Client | undefined {
    return this.#session?.client;
  }

  /** Its engine and the consoles that share it, while it is in a document. */
  get database(): Database | undefined {
    return this.#session?.database;
  }

  get history(): History {
    return this.#view.input.history;
  }

  get output(): Output {
    return this.#view.output;
  }

  /** Adds a remark to the log. */
  note(text: string): void {
    this.#view.output.text("note", text);
  }

  /** Runs and shows one line, and gives its reply; a blocking command's when it comes. Rejects if the engine fails. */
  exec(line: string): Promise<string> {
    return new Promise((resolve, reject) => {
      if (!this.#session) throw new Error("This kv-console is not in a document.");
      this.#add([{ line: String(line), resolve, reject }]);
    });
  }

  /** Takes a line or a transcript as if the reader had typed it. */
  enter(text: string): void {
    this.#enter(text, this.#read(text));
  }

  #enter(text: string, steps: Step[]): void {
    const lines = steps.length > 0 ? steps.map((step) => step.command) : [text.includes("\n") ? "" : text];
    // What is typed under an example carries on from it.
    if (this.#untouched) this.run();
    for (const line of lines.slice(-MAX_LINES)) this.history.add(line);
    this.#typed = this.#typed.concat(lines.filter(Boolean));
    this.#add(lines.map((line) => ({ line })));
  }

  /** Plays the example with live replies: on a new engine, unless `db` shares it with other consoles. */
  run(): void {
    const session = this.#session;
    if (this.#textObserver.takeRecords().length > 0) this.#readExample();
    const draft = this.#view.editor.text;
    const edited = draft === undefined ? this.#edited : this.#read(draft).map((step) => step.command);
    if (!session || this.#example.length === 0) return;
    if (session.database.name) {
      session.dropQueue();
      if (session.waiting) session.interrupt();
    } else if (!this.#untouched) {
      this.reset();
    }
    this.#edited = edited;
    this.#typed = [];
    this.#view.editor.close();
    const commands = this.#commands();
    for (const command of commands) if (!isComment(command)) this.#view.input.history.add(command);
    if (commands.length === 0) this.#view.output.clear();
    this.#add(commands.map((line, index) => ({ line, example: index ? "later" : "first" })));
  }

  /** Throws the data away and shows the example as written, in every console of the same `db`. */
  reset(): void {
    this.#session?.database.reset();
  }

  /** Loads the engine now, and shows the progress, without waiting for the reader. */
  load(): void {
    this.#wantsEngine = true;
    host.load();
    this.#render();
  }

  /** Puts text at the prompt, for the reader to finish. */
  write(text: string): void {
    this.#view.input.text = text;
    this.focus();
  }

  /** Shows text above the log, where it stays whatever runs. */
  showPreamble(text: string): void {
    this.#view.preamble.textContent = text;
  }

  override focus(options?: FocusOptions): void {
    this.#view.input.focus(options);
  }

  connectedCallback(): void {
    if (this.#session || !this.isConnected) return;
    this.#textObserver.observe(this, { childList: true, characterData: true, subtree: true });
    followScheme(this, this.#view.frame);
    this.#join();
  }

  disconnectedCallback(): void {
    // An element that is only being moved is back by then, and keeps its data.
    queueMicrotask(() => {
      if (this.isConnected) return;
      unfollowScheme(this);
      this.#textObserver.disconnect();
      this.#sightObserver.disconnect();
      this.#session?.close();
      this.#session = undefined;
    });
  }

  attributeChangedCallback(name: string, before: string | null, after: string | null): void {
    if (!this.#session || before === after) return;
    if (name === "db") this.#join();
    else this.#readExample();
  }

  #join(): void {
    this.#session?.close();
    this.#session = new Session(host, this.getAttribute("db") ?? "", this.#sessionView());
    this.#untouched = true;
    this.#readExample();
  }

  #sessionView(): SessionView {
    const { output } = this.#view;
    return {
      chain: () => this.chain?.() ?? [],
      setup: () => this.#read(this.getAttribute("setup") ?? "").map((step) => step.command),
      started: ({ line, example }) => {
        if (example === "first") output.clear(true);
        output.command(this.#prompt(), line);
      },
      answered: ({ kind, text, note }) => {
        if (kind === "clear") output.clear();
        else if (kind !== "none") output.text(kind, text);
        output.text("note", note);
      },
      received: ({ text, isError }) => output.text(isError ? "error" : "reply", text),
      noted: (text) => this.note(text),
      finished: (line, text) => {
        this.dispatchEvent(new CustomEvent("kv-reply", { bubbles: true, detail: { line, text } }));
      },
      restarted: () => {
        this.#untouched = true;
        this.#edited = undefined;
        this.#typed = [];
        this.#view.editor.discard();
        this.#showExample();
        this.#render();
      },
      changed: () => this.#render(),
    };
  }

  #read(text: string): Step[] {
    return readTranscript(text, this.getAttribute("prompt")?.trim());
  }

  #commands(): string[] {
    return this.#edited ?? this.#example.map((step) => step.command);
  }

  /** The setup, the example as it now stands, and what has been typed under it. */
  #linesSoFar(): string[] {
    const linesOf = (text: string) => this.#read(text).map((step) => step.command);
    const draft = this.#view.editor.text;
    const shown = draft === undefined ? [...this.#commands(), ...this.#typed] : linesOf(draft);
    return [...linesOf(this.getAttribute("setup") ?? ""), ...shown];
  }

  #toggleEditor(): void {
    const { editor } = this.#view;
    if (editor.isOpen) editor.close();
    else editor.open(this.#commands().join("\n"));
  }

  #readExample(): void {
    // A site generator may have made a highlighted block of the text.
    this.#example = this.#read(codeText(this.querySelector("pre") ?? this));
    this.#view.toolbar.showExample(this.#example.length > 0);
    this.#sightObserver.disconnect();
    if (this.#untouched) {
      this.#showExample();
      if (this.hasAttribute("autorun")) this.#sightObserver.observe(this);
    }
    this.#render();
  }

  #showExample(): void {
    const { output } = this.#view;
    output.clear();
    output.follow(false);
    // A screen reader should announce replies, not text that was on the page all along.
    output.element.ariaLive = "off";
    for (const { prompt, command, reply } of this.#example) {
      output.command(this.hasAttribute("prompt") || !prompt ? this.#prompt() : prompt, command);
      output.text(reply.startsWith("(error)") ? "error" : "reply", reply);
    }
  }

  #add(jobs: Job[]): void {
    this.#untouched = false;
    this.#wantsEngine = true;
    this.#sightObserver.disconnect();
    this.#view.output.element.ariaLive = "polite";
    this.#view.output.follow(true);
    this.#session?.add(jobs);
  }

  #pressRun(): void {
    if (this.#view.input.text.trim() && !this.#view.editor.isOpen) this.#view.input.submit();
    else if (this.#example.length > 0) this.run();
    else this.focus();
  }

  /** Ends the first of these that there is: a wait, a long command and the lines still to run, the line being written. */
  #stop(): void {
    const session = this.#session;
    const stalled = session?.stalled;
    if (session?.waiting && !stalled) {
      session.interrupt();
      this.note("Stopped waiting.");
      return;
    }
    const dropped = session?.dropQueue();
    if (dropped) this.note(`Stopped with ${dropped} ${dropped > 1 ? "lines" : "line"} not run.`);
    if (stalled) host.stop();
    else if (!dropped) this.#view.input.text = "";
  }

  #prompt(): string {
    const written = this.#example.find(({ prompt }) => prompt.endsWith(">"))?.prompt;
    const base = this.getAttribute("prompt")?.trim() ?? written ?? "redis>";
    return promptFor(base, this.#session?.state ?? NEW_CLIENT);
  }

  #render(): void {
    const session = this.#session;
    if (!session) return;
    this.#view.show(this.#wantsEngine || session.client ? host.status : IDLE, this.#prompt(), session);
  }
}
