const encoder = new TextEncoder();
// A value may start with a byte order mark, which a decoder drops by default.
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const strictDecoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

// Up to these lengths a loop is quicker than the call into the native codec, and allocates no view.
const SHORT_WRITE = 64;
const SHORT_READ = 24;

// Past this length a text is measured: WebAssembly memory never shrinks, so threefold room would be there to stay.
const LONG = 1 << 20;

/** Room enough for `text` as UTF-8. */
export function maxTextSize(text: string): number {
  return text.length > LONG ? encoder.encode(text).length : text.length * 3;
}

/** Writes `text` as UTF-8 into a place with room for `maxTextSize(text)`, and returns where it ends. */
export function writeText(bytes: Uint8Array, start: number, text: string): number {
  if (text.length <= SHORT_WRITE) {
    let seen = 0;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      bytes[start + i] = code;
      seen |= code;
    }
    if (seen < 0x80) return start + text.length;
  }
  return start + encoder.encodeInto(text, bytes.subarray(start, start + text.length * 3)).written;
}

/** An array of each length. Making a string in one step is quicker than adding to it. */
const codesOfLength = Array.from({ length: SHORT_READ + 1 }, (_, length) => Array.from({ length }, () => 0));

/** The text of a range if it is short and ASCII. */
export function readShortAscii(bytes: Uint8Array, start: number, end: number): string | undefined {
  if (end - start > SHORT_READ) return undefined;
  const codes = codesOfLength[end - start] as number[];
  for (let i = start; i < end; i++) {
    const code = bytes[i] as number;
    if (code >= 0x80) return undefined;
    codes[i - start] = code;
  }
  return String.fromCharCode(...codes);
}

/** The bytes as text, if they are valid UTF-8. */
export function validText(bytes: Uint8Array): string | undefined {
  try {
    return strictDecoder.decode(bytes);
  } catch {
    return undefined;
  }
}

export function readText(bytes: Uint8Array, start: number, end: number): string {
  return readShortAscii(bytes, start, end) ?? decoder.decode(bytes.subarray(start, end));
}
