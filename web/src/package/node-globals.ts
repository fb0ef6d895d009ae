// The CommonJS files take these from Node, since Jest's jsdom environment lacks some and replaces others.
import { pathToFileURL } from "node:url";

export { webcrypto as crypto } from "node:crypto";
export { URL } from "node:url";
export { TextDecoder, TextEncoder } from "node:util";

/** Stands for `import.meta.url`. */
export const ownUrl = pathToFileURL(__filename).href;
