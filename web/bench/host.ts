// A static host on loopback, with a cache that holds and one link of a set speed. It compresses nothing.
import { createServer, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { contentTypes } from "../build/static-server.ts";

const PACKET = 16_384;

export class Host {
  /** Ends with a slash. */
  url = "";
  /** The speed of the link. The server paces itself, since a browser's own throttle may pass over a worker. */
  bitsPerSecond = Number.POSITIVE_INFINITY;
  /** Bytes sent so far. */
  sent = 0;

  /** By path. */
  readonly #bodies = new Map<string, Buffer>();
  readonly #server = createServer((request, response) => this.#answer(request.url ?? "", response));
  #linkFreeAt = 0;

  async start(): Promise<void> {
    await new Promise<void>((resolve) => this.#server.listen(0, "127.0.0.1", resolve));
    this.url = `http://127.0.0.1:${(this.#server.address() as AddressInfo).port}/`;
  }

  /** Returns the address of what it adds. */
  add(path: string, body: string | Uint8Array): string {
    this.#bodies.set(`/${path}`, Buffer.from(body));
    return this.url + path;
  }

  close(): void {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  async #answer(url: string, response: ServerResponse): Promise<void> {
    const { pathname } = new URL(url, this.url);
    const body = this.#bodies.get(pathname);
    if (!body) return void response.writeHead(404).end();
    response.writeHead(200, {
      "content-type": contentTypes[extname(pathname)] ?? "text/plain",
      "content-length": body.length,
      "cache-control": "max-age=600",
    });
    this.#linkFreeAt = Math.max(this.#linkFreeAt, performance.now());
    for (let at = 0; at < body.length; at += PACKET) {
      const packet = body.subarray(at, at + PACKET);
      this.#linkFreeAt += (packet.length * 8000) / this.bitsPerSecond;
      if (this.#linkFreeAt > performance.now()) await sleep(this.#linkFreeAt - performance.now());
      response.write(packet);
      this.sent += packet.length;
    }
    response.end();
  }
}
