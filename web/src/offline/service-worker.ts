// The entry of dist/service-worker.js, which keeps the playground and the course for use offline.
// Files are stored under the hash of their contents, and a page is served from one release for as long as it is open.
// A module is fetched packed and stored unpacked, and that one copy answers for all its forms.
import { packedUrls, unpack } from "../runtime/packed.ts";

/** The hash of each file, by its path in dist/. */
type Release = Record<string, string>;

/** The build fills these in, so each deploy makes a new worker. */
declare const FILES: Release;
/** Kept only once a page has used them or asked for them. */
declare const ON_DEMAND: string[];

// TypeScript's library for workers cannot be loaded beside the one for pages.
interface WorkerEvent extends Event {
  request: Request;
  clientId: string;
  data: unknown;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}
declare const self: {
  registration: { scope: string };
  clients: { claim(): Promise<void>; matchAll(): Promise<{ id: string }[]> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: WorkerEvent) => void): void;
};

interface State {
  release: Release;
  /** The releases of the pages that were open when a newer one came, by client. */
  older: Record<string, Release>;
}

const { scope } = self.registration;
const STATE_URL = `${scope}service-worker.state`;
const openCache = () => caches.open(`kvplay ${scope}`);
/** The form in which the page asks for a module, so that the two share one download. */
const urlOf = (path: string, release: Release) => new URL(`${path}?v=${release[path]}`, scope).href;
const isModule = (path: string) => path.endsWith(".wasm");

function pathOf(url: string): string | undefined {
  return url.startsWith(scope)
    ? url
        .slice(scope.length)
        .replace(/[?#].*/, "")
        .replace(/(?<=\.wasm)\.(?:gz|br)$/, "")
        .replace(/(^|\/)$/, "$1index.html")
    : undefined;
}

async function readState(): Promise<State> {
  return (await (await openCache()).match(STATE_URL))?.json() ?? { release: {}, older: {} };
}

/** Stores a response if it is that release's file, and says whether it is. */
async function store(path: string, release: Release, response: Response): Promise<boolean> {
  const body = isModule(path) && response.body ? await unpack(response.body) : response.body;
  const bytes = await new Response(body).arrayBuffer();
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", bytes));
  const hash = Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("");
  if (!response.ok || !hash.startsWith(release[path] ?? "none")) return false;
  // A new response, because a browser refuses a redirected one as a page.
  const headers = new Headers(response.headers);
  for (const name of ["content-encoding", "content-length", "vary"]) headers.delete(name);
  if (isModule(path)) headers.set("content-type", "application/wasm");
  await (await openCache()).put(urlOf(path, release), new Response(bytes, { headers }));
  return true;
}

async function keep(path: string): Promise<void> {
  const url = urlOf(path, FILES);
  if (await (await openCache()).match(url)) return;
  for (const form of isModule(path) ? packedUrls(url) : [url]) {
    for (const cache of ["default", "reload"] as const) {
      const stored = fetch(form, { cache }).then((response) => store(path, FILES, response));
      if (await stored.catch(() => false)) return;
    }
  }
  throw new Error(`${path} is missing, or from another deploy than this worker. The next visit will try again.`);
}

async function install(): Promise<void> {
  const [cache, { release }] = await Promise.all([openCache(), readState()]);
  await Promise.all(
    Object.keys(FILES).map(async (path) => {
      if (!ON_DEMAND.includes(path) || (await cache.match(urlOf(path, release)))) await keep(path);
    }),
  );
  await self.skipWaiting();
}

async function activate(): Promise<void> {
  const [cache, before, clients] = await Promise.all([openCache(), readState(), self.clients.matchAll()]);
  const older = Object.fromEntries(clients.map(({ id }) => [id, before.older[id] ?? before.release]));
  await cache.put(STATE_URL, Response.json({ release: FILES, older } satisfies State));
  const inUse = [FILES, ...Object.values(older)].flatMap((files) =>
    Object.keys(files).map((path) => urlOf(path, files)),
  );
  for (const { url } of await cache.keys()) {
    if (url !== STATE_URL && !inUse.includes(url)) await cache.delete(url);
  }
  await self.clients.claim();
}

async function answer(event: WorkerEvent, path: string): Promise<Response> {
  const isPage = event.request.mode === "navigate";
  const older = isPage ? undefined : (await readState()).older[event.clientId];
  // Any page of this origin may ask for worker.js, and its kvplay.js may be of a deploy that this worker has yet to see.
  const version = new URL(event.request.url).searchParams.get("v");
  if (!isPage && !older && version && version !== FILES[path] && version !== RELEASE) return fetch(event.request);
  const release = older ?? FILES;
  const kept = await (await openCache()).match(urlOf(path, release));
  if (kept) return kept;
  // The page gets it as it arrives, to show progress. A console refuses a module that is not its own.
  const response = await fetch(event.request);
  event.waitUntil(store(path, release, response.clone()).catch(() => {}));
  return response;
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));

self.addEventListener("fetch", (event) => {
  const path = pathOf(event.request.url);
  if (event.request.method !== "GET" || !path || !Object.hasOwn(FILES, path)) return;
  event.respondWith(answer(event, path).catch(() => fetch(event.request)));
});

// A page names what it will need, or what it fetched before this worker was there.
self.addEventListener("message", (event) => {
  const path = pathOf(String(event.data));
  if (path && ON_DEMAND.includes(path)) event.waitUntil(keep(path));
});
