// Starts the WebAssembly module, as the page or as its worker, in whatever way the host allows.
// This is a classic script: a sandboxed frame refuses module scripts from a host without CORS headers.
"use strict";

(() => {
  /** Milliseconds to wait for a worker to come up before trying another way. */
  const WORKER_PATIENCE = 5000;

  /** @type {(() => void)[]} */
  const sleepers = [];
  const channel = new MessageChannel();
  channel.port1.onmessage = () => sleepers.shift()?.();

  /**
   * Resolves after waiting events have run. Unlike a timer, it is not slowed down.
   * @returns {Promise<void>}
   */
  const nextTask = () =>
    new Promise((resolve) => {
      sleepers.push(resolve);
      channel.port2.postMessage(null);
    });

  /** @type {Promise<WebAssembly.Module> | undefined} */
  let compiledReaders;

  if (typeof document === "undefined") {
    runWorker();
  } else {
    runPage(/** @type {HTMLScriptElement} */ (document.currentScript));
  }

  function runWorker() {
    // A trap inside a promise would otherwise go unheard by the page.
    self.onunhandledrejection = (event) => self.reportError(event.reason);
    self.onmessageerror = () => self.postMessage(false);
    self.onmessage = async ({ data }) => {
      self.headroomHost = { nextTask, startReading: (settings) => startReading(data.readers, settings) };
      if (typeof wasm_bindgen === "undefined") importScripts(data.glue);
      await wasm_bindgen({ module_or_path: data.module });
      wasm_bindgen.start_worker();
      self.postMessage(true);
    };
  }

  /** @param {HTMLScriptElement} boot */
  function runPage(boot) {
    const glue = /** @type {HTMLScriptElement} */ (document.getElementById("glue"));
    // A sandboxed frame and a page from a file have no origin, and may not fetch their own files.
    const hasOrigin = self.origin !== "null" && location.protocol !== "file:";
    /** @type {Evaluate} */
    let serve;

    const started = (async () => {
      if (typeof WebAssembly !== "object") {
        throw new Error("This browser has no WebAssembly, or it is switched off. Headroom needs it to calculate.");
      }
      const module = await compile(glue.dataset.wasm, hasOrigin);
      self.headroomHost = {
        nextTask,
        startReading: (settings) => startReading(readersAddress(glue), settings),
        serve: (evaluate) => (serve = evaluate),
        zip: async (files) => (await loadReaders(readersAddress(glue))).zip(files),
        singleFile: () => (boot.src ? fetchSingleFile(boot) : Promise.resolve(ownSource())),
        spawnWorker: () => spawnWorker(boot, glue, module, hasOrigin),
      };
      await wasm_bindgen({ module_or_path: module });
      wasm_bindgen.start_page();
    })();
    // Only a finished build has a service worker; `trunk serve` does not.
    started.then(boot.src && hasOrigin && "offline" in glue.dataset ? keepForOffline : undefined, showFailure);

    /** @type {Promise<unknown>} */
    let queue = Promise.resolve();
    window.headroom = {
      evaluate(link, trace) {
        const file = trace == null ? undefined : new Blob([trace]);
        const turn = queue.then(() => started);
        /** @type {Promise<Report>} */
        const report = turn.then(() => new Promise((resolve, reject) => serve(String(link), file, resolve, reject)));
        queue = report.catch(() => {});
        return report;
      },
    };
  }

  /**
   * @param {string | undefined} url absent in the single file
   * @param {boolean} hasOrigin
   */
  async function compile(url, hasOrigin) {
    const fetched = url && hasOrigin ? await fetch(url).catch(() => undefined) : undefined;
    const response = fetched?.ok ? fetched : await packedCopy(url);
    // Streaming needs the right media type, which many hosts do not send.
    const streams = response.headers.get("content-type") === "application/wasm";
    return (streams ? WebAssembly.compileStreaming(response) : WebAssembly.compile(await response.arrayBuffer())).catch(
      (cause) => {
        throw new Error(`WebAssembly is blocked here, or this browser is too old for Headroom. (${cause})`);
      },
    );
  }

  /**
   * The module from its copy in a script, which any page may load.
   * @param {string | undefined} url
   */
  async function packedCopy(url) {
    if (url) await loadScript(`${url}.js`);
    return unpack(self.headroomPacked);
  }

  /** @param {string} packed gzipped, and in base 64 */
  function unpack(packed) {
    const text = atob(packed);
    const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
  }

  /** @param {string} src */
  async function loadScript(src) {
    if (typeof document === "undefined") return importScripts(src);
    await new Promise((onload, reject) => {
      const onerror = () =>
        reject(new Error("Part of Headroom could not be loaded. Check the connection, and reload."));
      document.head.append(Object.assign(document.createElement("script"), { src, onload, onerror }));
    });
  }

  /**
   * Where the file readers are: in one script of a finished build, or else as Trunk leaves them.
   * @param {HTMLScriptElement} glue
   */
  function readersAddress(glue) {
    return glue.src && new URL(glue.dataset.readers ?? "readers.js", glue.src).href;
  }

  /**
   * @param {string} url
   * @param {Uint8Array} settings
   */
  async function startReading(url, settings) {
    return new (await loadReaders(url)).Reading(settings);
  }

  /**
   * The readers' own module. It loads on first use.
   * @param {string} url
   */
  async function loadReaders(url) {
    /** @type {Readers} */
    let readers;
    if (url.endsWith("/readers.js")) {
      readers = await import(url);
      await readers.default();
    } else {
      if (!self.headroomReaders) await loadScript(url);
      const { packed, fresh } = /** @type {PackedReaders} */ (self.headroomReaders);
      compiledReaders ??= unpack(packed).arrayBuffer().then(WebAssembly.compile);
      // A module never gives its memory back, so each file gets an instance of its own.
      readers = fresh();
      await readers.default({ module_or_path: await compiledReaders });
    }
    return readers;
  }

  /** @param {HTMLScriptElement} boot */
  async function fetchSingleFile(boot) {
    const response = await fetch(new URL("headroom.html", boot.src));
    const text = await response.text();
    if (!response.ok || !text.includes("headroomPacked")) throw new Error("The host did not send the single file.");
    return text;
  }

  /** The single file, as it was before it started. */
  function ownSource() {
    const parts = [...document.querySelectorAll("body > :is(noscript, template, script)")].map(
      (part) => part.outerHTML,
    );
    const loading = '<p id="loading" role="status">Loading Headroom…</p>';
    return `<!doctype html><html lang="en">${document.head.outerHTML}<body>${loading}${parts.join("")}</body></html>`;
  }

  /**
   * A running worker: from this script's address, or else from a blob, or else none.
   * @param {HTMLScriptElement} boot
   * @param {HTMLScriptElement} glue
   * @param {WebAssembly.Module} module
   * @param {boolean} hasOrigin
   */
  async function spawnWorker(boot, glue, module, hasOrigin) {
    const message = { glue: glue.src, readers: readersAddress(glue), module };
    const direct = boot.src && hasOrigin ? await startWorker(boot.src, message) : null;
    if (direct) return direct;
    const inline = () => [document.getElementById("readers")?.textContent, glue.text, boot.text].join("\n");
    const source = boot.src ? `importScripts(${JSON.stringify(boot.src)})` : inline();
    const url = URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    return startWorker(url, message).finally(() => URL.revokeObjectURL(url));
  }

  /**
   * @param {string} url
   * @param {object} message
   * @returns {Promise<Worker | null>}
   */
  async function startWorker(url, message) {
    /** @type {Worker | undefined} */
    let worker;
    const running = await new Promise((resolve) => {
      worker = new Worker(url);
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = (event) => {
        event.preventDefault();
        resolve(false);
      };
      worker.postMessage(message);
      setTimeout(resolve, WORKER_PATIENCE, false);
    }).catch(() => false);
    if (!running) worker?.terminate();
    return running && worker ? worker : null;
  }

  async function keepForOffline() {
    try {
      await navigator.serviceWorker.register("sw.js");
    } catch {
      // Plain HTTP, or storage denied: the page works, but only online.
    }
  }

  /** @param {Error} error */
  function showFailure(error) {
    const notice = document.getElementById("loading") ?? document.body.appendChild(document.createElement("p"));
    notice.setAttribute("role", "alert");
    notice.textContent = error.message;
  }
})();
