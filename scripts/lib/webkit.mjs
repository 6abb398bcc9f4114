// Drives WebKitGTK through WebDriver, which neither Playwright nor Puppeteer speaks. It has no headless mode, so it
// gets a virtual screen.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout as pause } from "node:timers/promises";
import { locate } from "./browsers.mjs";

/** How WebDriver marks an element's id. */
const ELEMENT = "element-6066-11e4-a52e-4f735466cecf";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  await once(server.close(), "close");
  return port;
}

/** Waits up to a minute for `attempt` to give something. @template T @param {() => Promise<T>} attempt */
async function until(attempt, what = String(attempt)) {
  for (const end = Date.now() + 60_000; Date.now() < end; await pause(50)) {
    const found = await attempt();
    if (found) return found;
  }
  throw new Error(`WebKit never came to ${what}`);
}

export async function launchWebKit() {
  const port = await freePort();
  const driver = spawn("xvfb-run", ["--auto-servernum", locate("webkit") ?? "", `--port=${port}`], {
    detached: true,
    stdio: "ignore",
  });
  await once(driver, "spawn");
  // The screen, the driver and the browser are one group of processes.
  const close = () => void process.kill(-Number(driver.pid));

  /** @param {string} path @param {object} body */
  async function post(path, body) {
    const response = await fetch(`http://127.0.0.1:${port}/${path}`, { method: "POST", body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${value.error}: ${value.message}`);
    return value;
  }

  let session = "";
  try {
    await until(() => fetch(`http://127.0.0.1:${port}/status`).catch(() => null), "listen");
    const { sessionId } = await post("session", { capabilities: { alwaysMatch: { timeouts: { implicit: 60_000 } } } });
    session = `session/${sessionId}`;
  } catch (error) {
    close();
    throw error;
  }
  /** @template T @param {() => T | Promise<T>} work @returns {Promise<T>} */
  const evaluate = (work) => post(`${session}/execute/sync`, { script: `return (${work})()`, args: [] });
  return {
    close,
    evaluate,
    /** @param {string} url */
    goto: (url) => post(`${session}/url`, { url }),
    /** @param {() => unknown} holds */
    waitFor: (holds) => until(() => evaluate(holds), String(holds)),
    /** Types at the end of a field. @param {string} selector @param {string} text */
    async type(selector, text) {
      const element = await post(`${session}/element`, { using: "css selector", value: selector });
      await post(`${session}/element/${element[ELEMENT]}/value`, { text });
    },
  };
}
