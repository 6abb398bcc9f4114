// Keeps one release of the site for use offline. The build puts RELEASE and FILES above this line.
"use strict";

const scope = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
// Several copies of the site can share an origin, and each must clear only its own caches.
const PREFIX = `headroom ${scope.registration.scope} `;
const CACHE = PREFIX + RELEASE;
/** Milliseconds to wait for a newer page before showing the kept one. */
const PATIENCE = 3000;

/** @param {string} file */
const isPage = (file) => file.endsWith(".html");

scope.addEventListener("install", (event) => {
  // Other files have their hash in their name, so the browser's own copy of them is always right.
  const requests = FILES.map((file) => new Request(file, { cache: isPage(file) ? "no-cache" : "force-cache" }));
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(requests)).then(() => scope.skipWaiting()));
});

scope.addEventListener("activate", (event) => {
  const isOld = (/** @type {string} */ name) => name.startsWith(PREFIX) && name !== CACHE;
  const cleared = caches.keys().then((names) => Promise.all(names.filter(isOld).map((name) => caches.delete(name))));
  event.waitUntil(cleared.then(() => scope.clients.claim()));
});

scope.addEventListener("fetch", (event) => {
  const { request } = event;
  const file = request.url.split(/[?#]/)[0].replace(scope.registration.scope, "") || "index.html";
  if (request.method === "GET" && FILES.includes(file)) event.respondWith(answer(request, file));
});

/**
 * A page comes from the network if it can, so that a new release shows at once.
 * @param {Request} request
 * @param {string} file
 */
async function answer(request, file) {
  const kept = await caches.match(file, { cacheName: CACHE, ignoreVary: true });
  if (!kept) return fetch(request);
  if (!isPage(file)) return kept;
  const fresh = await fetch(file, { cache: "no-cache", signal: AbortSignal.timeout(PATIENCE) }).catch(() => undefined);
  const chosen = fresh?.ok ? fresh : kept;
  // A host may redirect index.html to its folder, and a navigation refuses a redirected response.
  return chosen.redirected ? new Response(chosen.body, chosen) : chosen;
}
