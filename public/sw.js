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

/**
 * Whether a page is this release's own. A host may answer with its login page instead.
 * @param {Response} response
 */
async function isOurs(response) {
  const text = await response.text();
  return FILES.some((file) => file.endsWith(".wasm") && text.includes(file));
}

async function keepRelease() {
  const cache = await caches.open(CACHE);
  // Other files have their hash in their name, so the browser's own copy of them is always right.
  await cache.addAll(FILES.map((file) => new Request(file, { cache: isPage(file) ? "no-cache" : "force-cache" })));
  for (const file of FILES) {
    const kept = await cache.match(file, { ignoreVary: true });
    const isSound = kept && (isPage(file) ? await isOurs(kept) : !(kept.redirected && isHtml(kept)));
    if (!isSound) {
      await caches.delete(CACHE);
      throw new Error(`The host did not send ${file}.`);
    }
  }
  await scope.skipWaiting();
}

/** @param {Response} response */
const isHtml = (response) => response.headers.get("content-type")?.startsWith("text/html");

scope.addEventListener("install", (event) => event.waitUntil(keepRelease()));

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
 * A page is whatever the host answers, so that a new release, a login or a removal shows at once. The kept
 * one stands in only when the host cannot be reached, or is out of order.
 * @param {Request} request
 * @param {string} file
 */
async function answer(request, file) {
  const kept = await caches.match(file, { cacheName: CACHE, ignoreVary: true });
  if (!kept) return fetch(request);
  if (!isPage(file)) return kept;
  // A navigation's redirects are not followed here: the browser gets them, and shows their address.
  const asked = fetch(request.url, { cache: "no-cache", redirect: request.redirect }).catch(() => undefined);
  /** @type {Response | undefined} */
  const fresh = await Promise.race([asked, new Promise((resolve) => setTimeout(resolve, PATIENCE))]);
  if (fresh?.status === 404 || fresh?.status === 410) {
    await Promise.all([caches.delete(CACHE), scope.registration.unregister()]);
  }
  if (fresh && fresh.status < 500) return fresh;
  // A host may redirect index.html to its folder, and a navigation refuses a redirected response.
  return kept.redirected ? new Response(kept.body, kept) : kept;
}
