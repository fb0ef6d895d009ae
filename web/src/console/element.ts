import type { Client } from "../host/engine.ts";
import { Host } from "../host/host.ts";
import type { Block, Page, Step } from "../host/protocol.ts";
import type { Database } from "./database.ts";
import { Example } from "./example.ts";
import { type History, MAX_LINES } from "./history.ts";
import { splitLine } from "./lines.ts";
import { playground } from "./link.ts";
import { logIn } from "./log.ts";
import type { Output } from "./output.ts";
import { promptFor } from "./prompt.ts";
import { followScheme, unfollowScheme } from "./scheme.ts";
import { type Job, NEW_CLIENT, Session, type SessionView } from "./session.ts";
import { fillSheet } from "./sheet.ts";
import { View } from "./view.ts";
import { showAsWritten } from "./written.ts";

const IDLE = { phase: "idle" } as const;

/** The page's one host, once `defineConsole` has run. */
export let host: Host;

/** Defines `<kv-console>`, once however often it is called. `base` is the URL of a file in dist/. */
export function defineConsole(base: string): void {
  if (customElements.get("kv-console")) return;
  host = new Host(base);
  fillSheet(host);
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

  /** Set on a console that stands for a code block: gives the page's blocks. */
  page?: () => Page | undefined;
  /** In place of `page`: the examples of a page that has been read, up to and including this one. */
  chain?: () => Block[];

  readonly #view = new View(this.attachShadow({ mode: "open" }), {
    assist: (line, columns) =>
      host.status.phase === "ready"
        ? host.consult("assist", { line, columns, client: this.client?.handle })
        : undefined,
    enter: (text) => this.enter(text),
    paste: (text) => this.#enter(text, true),
    run: () => this.#pressRun(),
    reset: () => this.reset(),
    stop: () => this.#session?.whenSettled(() => this.#stop()),
    edit: () => this.#toggleEditor(),
    copy: async () => this.#view.editor.text ?? [...(await this.#commands()), ...this.#example.typed].join("\n"),
    open: () => this.#openInPlayground(),
    retry: () => this.load(),
  });
  // The parser, or a framework, may fill the element after it is connected.
  readonly #textObserver = new MutationObserver(() => this.#readExample());
  readonly #sightObserver = new IntersectionObserver((entries) => {
    if (this.#untouched && entries.some((entry) => entry.isIntersecting)) this.run();
  });
  #session?: Session;
  readonly #example = new Example();
  /** Nothing has been asked of it since it was made or reset. */
  #untouched = true;
  /** Only a console that has asked for the engine reports on its loading. */
  #wantsEngine = false;

  constructor() {
    super();
    const warmUp = () => host.warmUp();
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

  /** The lines of the paste that it is running, if it is. */
  get paste(): string[] | undefined {
    return this.#session?.paste;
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
    this.#enter(text, false);
  }

  /** One line follows redis-cli's rules. Several are read as a page's are. */
  #enter(text: string, isPaste: boolean): void {
    const take = (lines: string[]): Job[] => {
      for (const line of lines.slice(-MAX_LINES)) this.history.add(line);
      this.#example.typed = this.#example.typed.concat(lines.filter(Boolean));
      return lines.map((line) => ({ line, paste: lines }));
    };
    const read = async () => {
      const commands = await host.consult("commands", this.#example.pageOf(text));
      if (!isPaste || !commands?.isOpen) return commands && take(commands.lines);
      this.#view.input.text = text + this.#view.input.text;
      return [];
    };
    // What is typed under an example carries on from it.
    if (this.#untouched) this.run();
    this.#add(
      /[\r\n]/.test(text) ? [{ line: text, read }] : take([splitLine(text, this.#example.ownPrompt).text.trim()]),
    );
  }

  /** Plays the example with live replies: on a new engine, unless `db` shares it with other consoles. */
  run(): void {
    const session = this.#session;
    if (this.#textObserver.takeRecords().length > 0) this.#readExample();
    const edited = this.#view.editor.text ?? this.#example.edited;
    if (!session || this.#example.lines.length === 0) return;
    if (session.database.name) {
      session.dropQueue();
      if (session.waiting) session.interrupt();
    } else if (!this.#untouched) {
      this.reset();
    }
    this.#example.edited = edited;
    this.#example.typed = [];
    this.#view.editor.close();
    const read = async () => {
      const steps = await host.consult("read", this.#examplePage());
      if (steps?.length === 0) this.#view.output.clear();
      return steps?.map((step, index): Job => ({ line: step.command, step, isExample: true, isFirst: index === 0 }));
    };
    this.#add([{ line: "", isExample: true, read }]);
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
    return {
      preparation: () => {
        const setup = this.getAttribute("setup");
        return { blocks: this.chain?.() ?? [], page: this.page?.(), setup: setup ? [setup] : [] };
      },
      ...logIn(
        this.#view,
        (step) => this.#prompt(step),
        (line) => this.write(line),
      ),
      finished: (line, text) => {
        this.dispatchEvent(new CustomEvent("kv-reply", { bubbles: true, detail: { line, text } }));
      },
      restarted: () => {
        this.#untouched = true;
        this.#example.edited = undefined;
        this.#example.typed = [];
        this.#view.editor.discard();
        this.#showExample();
        this.#render();
      },
      changed: () => this.#render(),
    };
  }

  /** Where the example, as it now stands, is to be read from. */
  #examplePage(): Page {
    const edited = this.#view.editor.text ?? this.#example.edited;
    return (edited === undefined && this.page?.()) || this.#example.pageOf(edited ?? this.#example.text);
  }

  /** Where there is no engine to read the example, it is as written. */
  async #commands(): Promise<string[]> {
    this.load();
    return (await host.consult("commands", this.#examplePage()))?.lines ?? [this.#example.text];
  }

  /** Sends the setup, the example as it now stands, and what has been typed under it. */
  async #openInPlayground(): Promise<void> {
    this.load();
    const fragment = await host.consult("link", {
      setup: this.#example.pageOf(this.getAttribute("setup") ?? ""),
      example: this.#examplePage(),
      typed: this.#view.editor.isOpen ? [] : this.#example.typed,
      page: this.page?.(),
    });
    if (fragment) open(new URL(fragment, playground.url), "_blank", "noopener");
  }

  async #toggleEditor(): Promise<void> {
    const { editor } = this.#view;
    if (editor.isOpen) editor.close();
    else editor.open(this.#example.edited ?? (await this.#commands()).join("\n"));
  }

  #readExample(): void {
    this.#example.read(this);
    this.#view.toolbar.showExample(this.#example.lines.length > 0);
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
    showAsWritten(output, this.#example.text, this.#example.lines, this.#prompt(), this.hasAttribute("prompt"));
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
    else if (this.#example.lines.length > 0) this.run();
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

  #prompt(step?: Step): string {
    return promptFor(this.#example.promptOf(step), this.#session?.stateOf(step) ?? NEW_CLIENT);
  }

  #render(): void {
    const session = this.#session;
    if (!session) return;
    this.#view.show(this.#wantsEngine || session.client ? host.status : IDLE, this.#prompt(), session);
  }
}
