import { readFile } from "node:fs/promises";
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { contentTypes } from "../../build/static-server.ts";

export const DIST = new URL("../../../dist/", import.meta.url);
const BASE = "/some/sub-path/";

/** How one file differs from dist/. */
export interface Override {
  body?: string | Uint8Array;
  status?: number;
  headers?: Record<string, string>;
  /** The answer waits for this. */
  after?: Promise<void>;
}

/** dist/ under a sub-path on a free loopback port, with the pages, headers and faults that a test adds. */
export class Site {
  /** Ends with a slash. */
  url = "";
  /** Sent with every answer. */
  readonly headers: Record<string, string> = {};
  /**
   * By path under `url`. A module's override holds for its packed forms too, unless they have their own.
   * The service worker is off, since it would hide a test's faults and add requests.
   */
  readonly files = new Map<string, Override>([["keep-offline.js", { body: "" }]]);
  /** The paths asked for, in order. A packed module counts under the module's name. */
  readonly requests: string[] = [];
  /** The size of each answer, by the very path that was asked for. */
  readonly sent: [path: string, bytes: number][] = [];

  readonly #server = createServer((request, response) => this.#answer(request.url ?? "", response));

  static async start(): Promise<Site> {
    const site = new Site();
    await new Promise<void>((resolve) => site.#server.listen(0, "127.0.0.1", resolve));
    site.url = `http://127.0.0.1:${(site.#server.address() as AddressInfo).port}${BASE}`;
    return site;
  }

  /** Adds a docs page, one folder below dist/, that loads `script`. Returns its address. */
  addPage(body: string, script = "../kvplay.js"): string {
    const path = `docs/page-${this.files.size}.html`;
    const head = `<meta charset="utf-8"><title>Docs</title><link rel="icon" href="../icon.svg">`;
    const html = `<!doctype html><html lang="en">${head}<script src="${script}" defer></script><body>${body}`;
    this.files.set(path, { body: html });
    return this.url + path;
  }

  /** Holds back a file until the returned function is called. */
  hold(path: string): () => void {
    let release = () => {};
    const after = new Promise<void>((resolve) => {
      release = resolve;
    });
    this.files.set(path, { after });
    return release;
  }

  close(): void {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  async #answer(url: string, response: ServerResponse): Promise<void> {
    const { pathname } = new URL(url, this.url);
    const path = pathname.startsWith(BASE) ? pathname.replace(/\/$/, "/index.html").slice(BASE.length) : pathname;
    const unpacked = path.replace(/(?<=\.wasm)\.(?:gz|br)$/, "");
    this.requests.push(unpacked);
    const override = this.files.get(path) ?? this.files.get(unpacked) ?? {};
    await override.after;
    const body = override.body ?? (await readFile(new URL(`./${path}`, DIST)).catch(() => undefined));
    const found = body !== undefined && pathname.startsWith(BASE);
    const type = contentTypes[extname(path)] ?? "text/plain";
    response.writeHead(override.status ?? (found ? 200 : 404), {
      "content-type": type,
      ...this.headers,
      ...override.headers,
    });
    this.sent.push([path, found ? body.length : 0]);
    response.end(found ? body : "");
  }
}
