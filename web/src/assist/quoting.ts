// redis-cli's quoting, only as far as the page needs it: where words and commands end.
// The engine does the real splitting.

export interface Scan {
  /** The words as typed, quotes included. */
  words: string[];
  /** The offset of the line break that ends the command, or the text's length. */
  end: number;
  /** "open": a quote is never closed. "broken": a closing quote has no space after it. */
  quotes: "balanced" | "open" | "broken";
}

/** Reads one command from `from`. A line break inside quotes does not end it. */
export function scan(text: string, from = 0): Scan {
  const words: string[] = [];
  let quotes: Scan["quotes"] = "balanced";
  let quote = "";
  let start = from;
  let at = from;
  for (; at < text.length && (quote || text[at] !== "\n"); at++) {
    const char = text.charAt(at);
    if (quote) {
      if (char === "\\" && (quote === '"' || text[at + 1] === "'")) at++;
      else if (char === quote) {
        quote = "";
        if (/\S/.test(text.charAt(at + 1))) return { words, end: at, quotes: "broken" };
      }
    } else if (char === '"' || char === "'") {
      quote = char;
    } else if (char === " " || char === "\t") {
      if (at > start) words.push(text.slice(start, at));
      start = at + 1;
    }
  }
  if (at > start) words.push(text.slice(start, at));
  if (quote) quotes = "open";
  return { words, end: Math.min(at, text.length), quotes };
}

/** Writes a word so that it is read back as it is. Bytes are of a word that is not UTF-8. */
export function quote(word: string | Uint8Array): string {
  const hex = (byte: number) => `\\x${byte.toString(16).padStart(2, "0")}`;
  if (typeof word !== "string") return `"${Array.from(word, hex).join("")}"`;
  if (/^[^\s"'\p{Cc}]+$/u.test(word)) return word;
  const escaped = word.replace(/["\\]/g, "\\$&").replace(/[^ -\uffff]/g, (char) => hex(char.charCodeAt(0)));
  return `"${escaped}"`;
}
