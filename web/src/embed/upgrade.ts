// Keeps a console in the place of each Redis block, or a button under it, as blocks come, change and go.
import { button } from "../console/dom.ts";
import { host, KvConsole } from "../console/element.ts";
import type { Page } from "../host/protocol.ts";
import { type Found, findBlocks } from "./blocks.ts";
import { awaitsHydration } from "./hydration.ts";
import css from "./page.css";

const UPGRADED = "data-kvplay-upgraded";
const GENERATED = "data-kvplay-block";
const HYDRATION_POLL_MS = 50;

interface Upgrade extends Found {
  /** The console, or the button of a block that is only guessed. */
  added: HTMLElement;
}

/** By the block's code element. */
const upgrades = new Map<Element, Upgrade>();
const sheet = new CSSStyleSheet();

export function upgradeBlocks(selector?: string): void {
  if (selector !== undefined && !isSelector(selector)) return;
  sheet.replaceSync(css);
  let frame = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const update = () => {
    frame = 0;
    clearTimeout(timer);
    if (!reconcile(selector)) timer = setTimeout(update, HYDRATION_POLL_MS);
    observer.takeRecords();
  };
  // Waiting for the frame joins many changes into one pass, which still comes before the paint.
  const observer = new MutationObserver(() => {
    if (!frame) frame = requestAnimationFrame(update);
  });
  observer.observe(document, { childList: true, characterData: true, subtree: true, attributeFilter: ["data-kvplay"] });
  update();
}

function isSelector(selector: string): boolean {
  try {
    // An empty one turns upgrading off.
    if (selector) document.querySelector(selector);
    return selector !== "";
  } catch {
    console.error(`kvplay: data-selector="${selector}" is not a CSS selector, so no block is upgraded.`);
    return false;
  }
}

/** Reports false if some block has to wait for a framework. */
function reconcile(selector?: string): boolean {
  const found = findBlocks(selector);
  for (const [code, { source, offer, box, db, added }] of upgrades) {
    // A router may keep a page for later in a shadow root, with its consoles as the reader left them.
    if (code.isConnected && !document.contains(code)) continue;
    const now = found.get(code);
    const isInPlace = added.parentNode === (holdsConsole(box, code) ? box : box.parentNode);
    const isSame = now?.offer?.isGuess === offer?.isGuess && now?.source.text === source.text;
    if (!isSame || now.box !== box || now.db !== db || !isInPlace) upgrades.delete(code);
  }
  sweep();
  let done = true;
  for (const [code, block] of found) {
    if (!block.offer || upgrades.has(code)) continue;
    if (awaitsHydration(block.box)) done = false;
    else (block.offer.isGuess && !block.db ? addButton : addConsole)(code, block, selector);
  }
  return done;
}

/** Undoes the upgrades that are no longer kept, and the copies of them that a router restores from its cache. */
function sweep(): void {
  const kept = new Set(
    [...upgrades.values()].flatMap(({ box, added }) => (added instanceof KvConsole ? [box, added] : [added])),
  );
  for (const element of document.querySelectorAll(`[${UPGRADED}], [${GENERATED}]`)) {
    if (kept.has(element)) continue;
    if (element.hasAttribute(GENERATED)) element.remove();
    else element.removeAttribute(UPGRADED);
  }
}

/** Inside a wrapper, the console is shown and hidden with it, as by a group of tabs. */
function holdsConsole(box: Element, code: Element): boolean {
  return box !== code && box.matches("div, figure");
}

function addButton(code: Element, block: Found, selector?: string): void {
  const run = button("run", "Run", () => {
    run.remove();
    const terminal = addConsole(code, block, selector);
    terminal.run();
    terminal.focus({ preventScroll: true });
  });
  run.addEventListener("pointerenter", () => host.warmUp());
  place(run, code, block);
}

/** The block is hidden and never removed or moved, because a framework may hold on to its nodes. */
function addConsole(code: Element, block: Found, selector?: string): KvConsole {
  const terminal = document.createElement("kv-console");
  const lines = block.source.text.split("\n");
  terminal.showPreamble(
    lines
      .splice(0, block.offer?.preamble)
      .join("\n")
      .replace(/^\s*\n/, "")
      .trimEnd(),
  );
  terminal.textContent = lines.join("\n");
  if (block.db) terminal.setAttribute("db", block.db);
  else terminal.page = () => pageAround(code, selector);
  block.box.setAttribute(UPGRADED, holdsConsole(block.box, code) ? "around" : "hidden");
  place(terminal, code, block);
  return terminal;
}

function place(added: HTMLElement, code: Element, block: Found): void {
  added.setAttribute(GENERATED, "");
  if (holdsConsole(block.box, code)) block.box.append(added);
  else block.box.after(added);
  if (!document.adoptedStyleSheets.includes(sheet))
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
  upgrades.set(code, { ...block, added });
}

/** Read from the page as it is now, so that it is right after any navigation. */
function pageAround(code: Element, selector?: string): Page | undefined {
  const found = findBlocks(selector);
  const at = [...found.keys()].indexOf(code);
  // The block after it may hold its replies.
  return at < 0 ? undefined : { sources: [...found.values()].slice(0, at + 2).map(({ source }) => source), at };
}
