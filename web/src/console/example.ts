import type { Page, Step } from "../host/protocol.ts";
import { codeText } from "./code-text.ts";
import { type Line, splitLine } from "./lines.ts";

/** A console's own text: as the page has it, and what the reader has made of it. */
export class Example {
  text = "";
  /** None if the text is blank. */
  lines: Line[] = [];
  /** The `prompt` attribute. */
  ownPrompt?: string;
  /** The text as the reader has changed it. */
  edited?: string;
  /** The lines entered since it was last played. */
  typed: string[] = [];

  read(element: Element): void {
    this.ownPrompt = element.getAttribute("prompt")?.trim();
    // A site generator may have made a highlighted block of the text.
    this.text = codeText(element.querySelector("pre") ?? element);
    this.lines = this.text.trim() ? this.text.split("\n").map((line) => splitLine(line, this.ownPrompt)) : [];
  }

  /** A page with no other block than `text`, for the engine to read. */
  pageOf(text: string): Page {
    return { sources: [{ text, isChosen: true }], at: 0, prompt: this.ownPrompt };
  }

  /** A step keeps its own prompt, unless the attribute names its connection. */
  promptOf(step?: Step): string {
    const written = this.lines.find(({ prompt }) => prompt.endsWith(">"))?.prompt;
    return ((step?.client || !this.ownPrompt) && step?.prompt) || (this.ownPrompt ?? written ?? "redis>");
  }
}
