// Finds the code blocks of a page, and what their authors say about them.
import { codeText } from "../console/code-text.ts";
import type { Source } from "../host/protocol.ts";
import { type Offer, offerFor } from "./offer.ts";

export interface Found {
  source: Source;
  /** The code with whatever the site's generator put around it. */
  box: Element;
  /** Set if the reader can run it. Any other block may still be played unseen, for the blocks after it. */
  offer?: Offer;
  /** The name of an engine that it shares, in place of starting from the block before it. */
  db?: string;
}

const SHORTCODE = "form.redis-cli";
const CODE = `pre, ${SHORTCODE}`;
const NEVER = 'kv-console, [contenteditable=""], [contenteditable="true"]';
/** What Hugo, Pygments, Sphinx, Prism, Docusaurus, VitePress and Starlight put around a block. */
const WRAPPER =
  '.code-toolbar, .highlight, .codehilite, .highlighttable, .codehilitetable, .theme-code-block, div[class*="language-"], div[class^="highlight-"], .expressive-code';
const PROSE = "p, h1, h2, h3, h4, h5, h6, ul, ol, img";
const LANGUAGE_CLASS = /(?:^|\s)(?:(?:lang|language|highlight)-|(?=redis(?!\S)))(\S+)/;
/** highlight.js adds its class before a language that it guesses, and after one that the author gave. */
const GUESSED_LANGUAGE = '[data-highlighted][class^="hljs "]';
const WORD = /(?<![\w=-])(?:(?:fresh|continue|skip)\b|db=[^\s,]+)/;
const PREFIXED_CLASS = /(?:^|\s)(?:kvplay|language-redis-shortcode)-(fresh|continue|skip)(?!\S)/;
const BARE_CLASS = /(?:^|\s)(fresh|continue|skip|db=\S+)(?!\S)/;

/** The blocks by their code elements, in the page's order. An author's selector says which become consoles. */
export function findBlocks(selector?: string): Map<Element, Found> {
  const found = new Map<Element, Found>();
  const chosen = selector ? new Set(candidates(selector)) : undefined;
  const made = new Set<string>();
  for (const code of candidates(selector ? `${CODE}, ${selector}` : CODE)) {
    if (!code.closest(NEVER) && !isGutter(code)) found.set(code, readBlock(code, made, chosen?.has(code)));
  }
  return found;
}

function candidates(selector: string): Element[] {
  // Rouge puts its table of line numbers and code inside a further `pre`.
  const blockAround = (inner: Element) => inner.closest(SHORTCODE) ?? inner.closest("pre:not(pre *)");
  return [...document.querySelectorAll(selector)].flatMap((match) => {
    const within = blockAround(match) ? [] : [...match.querySelectorAll("pre")];
    return (within.length > 0 ? within : [match]).map((inner) => blockAround(inner) ?? inner);
  });
}

/** `isChosen` is undefined if there is no selector. */
function readBlock(code: Element, made: Set<string>, isChosen?: boolean): Found {
  const box = boxOf(code);
  const inner = code.querySelector("code") ?? code;
  const isForm = code.matches(SHORTCODE);
  const word = directive(inner, box);
  const db = word?.split("=")[1]?.replace(/["']/g, "");
  const source: Source = {
    text: codeText((isForm && code.querySelector("pre")) || code),
    language: isForm ? "redis" : languageOf(inner, box),
    start: word === "fresh" || word === "continue" ? word : "auto",
    isChosen,
    isApart: word === "skip" || !!db,
  };
  const offer = word === "skip" ? undefined : offerFor(source, made);
  return { source, box, db, offer: isChosen === false ? undefined : offer };
}

/** The column of line numbers in a table is a `pre` too. */
function isGutter(code: Element): boolean {
  return /^[\d\s]*$/.test(code.textContent ?? "");
}

function boxOf(code: Element): Element {
  let box = code;
  for (let next = code.parentElement?.closest(WRAPPER); next; next = next.parentElement?.closest(WRAPPER)) {
    const others = [...next.querySelectorAll(`pre, ${PROSE}`)].filter((other) => !code.contains(other));
    if (others.some((other) => other.matches(PROSE) || !isGutter(other))) break;
    box = next;
  }
  return box;
}

/** In lower case, or "". */
function languageOf(code: Element, box: Element): string {
  if (code.matches(GUESSED_LANGUAGE)) return "";
  for (const element of outwards(code, box)) {
    const language =
      LANGUAGE_CLASS.exec(element.getAttribute("class") ?? "")?.[1] ??
      element.getAttribute("data-lang") ??
      element.getAttribute("data-language");
    if (language) return language.toLowerCase();
  }
  return "";
}

/** From the block's own attributes and classes, else a comment before it, else its ancestors. */
function directive(code: Element, box: Element): string | undefined {
  for (const element of outwards(code)) {
    const classes = element.getAttribute("class") ?? "";
    const word =
      WORD.exec(element.getAttribute("data-kvplay") ?? "")?.[0] ??
      PREFIXED_CLASS.exec(classes)?.[1] ??
      (box.contains(element) ? BARE_CLASS.exec(classes)?.[1] : undefined) ??
      (element === box ? commentBefore(box) : undefined);
    if (word) return word;
  }
  return undefined;
}

/** As in Markdown, a comment applies to the next code block, however far away it is. */
function commentBefore(box: Element): string | undefined {
  for (const element of outwards(box)) {
    for (let node = element.previousSibling; node; node = node.previousSibling) {
      if (node instanceof Comment && node.data.trim().startsWith("kvplay:")) return WORD.exec(node.data)?.[0];
      if (node instanceof Element && (node.matches(CODE) || node.querySelector(CODE))) return undefined;
    }
  }
  return undefined;
}

function* outwards(from: Element, last?: Element): Generator<Element> {
  for (let element: Element | null = from; element; element = element === last ? null : element.parentElement) {
    yield element;
  }
}
