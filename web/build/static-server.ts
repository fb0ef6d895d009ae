import { createReadStream } from "node:fs";
import { stat } from "node:fs/promises";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, posix } from "node:path";
import { pipeline } from "node:stream/promises";

const HOST = "127.0.0.1";

export const contentTypes: Record<string, string> = {
  ".br": "application/octet-stream",
  ".css": "text/css; charset=utf-8",
  ".gz": "application/gzip",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

export interface Site {
  /** The address of the folder, with a final slash. */
  url: string;
  close(): Promise<void>;
}

export interface SiteOptions {
  /** The port to try first. If it is taken or left out, the system picks one. */
  port?: number;
  /** The path that the folder appears under, with a slash at both ends. */
  base?: string;
}

/** Serves a folder on loopback, as a static host would. */
export async function serve(root: string, { port = 0, base = "/" }: SiteOptions = {}): Promise<Site> {
  const server = createServer((request, response) => {
    respond(root, base, request, response).catch(() => {
      if (!response.headersSent) response.writeHead(404, { "content-type": "text/plain" }).end("Not found\n");
    });
  });
  await listen(server, port).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== "EADDRINUSE") throw error;
    return listen(server, 0);
  });
  return {
    url: `http://${HOST}:${(server.address() as AddressInfo).port}${base}`,
    close: () =>
      new Promise((resolve) => {
        server.close(() => resolve());
        server.closeAllConnections();
      }),
  };
}

function listen(server: Server, port: number): Promise<void> {
  return new Promise((resolve, reject) => server.once("error", reject).listen(port, HOST, resolve));
}

async function respond(root: string, base: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
  const { pathname, search } = new URL(request.url ?? "/", `http://${HOST}`);
  // Normalised after decoding, so that an escaped ".." cannot leave the folder.
  const path = posix.normalize(decodeURIComponent(pathname).replaceAll("\\", "/"));
  if (!path.startsWith(base)) throw new Error("outside the site");
  const file = join(root, path.slice(base.length), path.endsWith("/") ? "index.html" : "");
  const info = await stat(file);
  if (info.isDirectory()) {
    response.writeHead(302, { location: `${encodeURI(path)}/${search}` }).end();
    return;
  }
  response.writeHead(200, {
    "content-type": contentTypes[extname(file)] ?? "text/plain; charset=utf-8",
    "content-length": info.size,
    "cache-control": "no-cache",
  });
  await pipeline(createReadStream(file), response);
}
