// Keeps the console's own files, so that the scanner opens with no network. It never keeps a reply
// of the API. The build defines both constants, so each new version is a new service worker.
declare const VERSION: string;
declare const FILES: readonly string[];

const worker = self as unknown as ServiceWorkerGlobalScope;

const CACHE = `console-${VERSION}`;
const PAGE = "/";
/** A venue's network more often hangs than fails. */
const PATIENCE_MS = 4000;

async function keepFiles(): Promise<void> {
  const cache = await caches.open(CACHE);
  await cache.addAll([PAGE, ...FILES].map((path) => new Request(path, { cache: "no-cache" })));
  await worker.skipWaiting();
}

async function dropOlderVersions(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name !== CACHE);
  await Promise.all(older.map((name) => caches.delete(name)));
  await worker.clients.claim();
}

/** The network comes first, so that a new version shows on the next load. */
async function answer(request: Request, path: string): Promise<Response> {
  const kept = await caches.match(path, { cacheName: CACHE });
  if (!kept) return fetch(request);
  if (path.startsWith("/assets/chunks/")) return kept;
  const fresh = fetch(request).then(
    (reply) => (reply.status < 500 ? reply : kept),
    () => kept,
  );
  return Promise.race([fresh, new Promise<Response>((use) => setTimeout(use, PATIENCE_MS, kept))]);
}

worker.addEventListener("install", (event) => event.waitUntil(keepFiles()));
worker.addEventListener("activate", (event) => event.waitUntil(dropOlderVersions()));
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const { origin, pathname } = new URL(request.url);
  if (request.method !== "GET" || origin !== location.origin) return;
  if (FILES.includes(pathname)) event.respondWith(answer(request, pathname));
  else if (request.mode === "navigate" && /^\/($|events\/)/.test(pathname)) {
    event.respondWith(answer(request, PAGE));
  }
});

export {};
