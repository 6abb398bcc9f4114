// What the browser tests share. They run against the release build in dist/, served from a sub-path.
import assert from "node:assert/strict";
import { after, before } from "node:test";
import { launchChromium } from "../../scripts/lib/browsers.mjs";
import { serve } from "../../scripts/lib/server.mjs";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {Page | import("playwright-core").Frame} Scope */

export const BASE = "/course/tools/headroom/";

/** @type {import("playwright-core").Browser} */
let browser;
/** The address of the site, once the tests run. */
export let site = "";
/** @type {() => void} */
let closeSite;

before(async () => {
  browser = await launchChromium();
  ({ url: site, close: closeSite } = await serve({ base: BASE }));
});

after(async () => {
  await browser.close();
  closeSite();
});

/**
 * A page in a browser profile of its own. The test fails if the page logs an error that `expected`
 * does not match, or asks anything of another machine.
 * @param {import("node:test").TestContext} t
 * @param {import("playwright-core").BrowserContextOptions & { expected?: RegExp }} [options]
 */
export async function newPage(t, { expected, ...options } = {}) {
  const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, ...options });
  const page = await context.newPage();
  /** @type {string[]} */
  const complaints = [];
  page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
  page.on("pageerror", (error) => complaints.push(error.message));
  context.on(
    "request",
    (request) => /^(http:\/\/127\.0\.0\.1:|blob:|data:|file:)/.test(request.url()) || complaints.push(request.url()),
  );
  t.after(async () => {
    await context.close();
    assert.deepEqual(
      complaints.filter((complaint) => !expected?.test(complaint)),
      [],
    );
  });
  return page;
}

/**
 * @param {import("node:test").TestContext} t
 * @param {string} link
 * @param {Parameters<typeof newPage>[1]} [options]
 */
export async function open(t, link, options) {
  const page = await newPage(t, options);
  await page.goto(`${site}#/${link}`);
  await settled(page);
  return page;
}

/**
 * A server that lives as long as the test.
 * @param {import("node:test").TestContext} t
 * @param {import("../../scripts/lib/server.mjs").Site} options
 */
export async function host(t, options) {
  const server = await serve(options);
  t.after(server.close);
  return server;
}

/** Waits until the page has started and nothing is being recomputed. @param {Scope} page */
export async function settled(page) {
  await page.locator("h1").waitFor();
  await page.locator('[aria-busy="true"]').first().waitFor({ state: "detached", timeout: 60_000 });
}

/** Opens another link in the same tab. @param {Page} page @param {string} link */
export async function go(page, link) {
  await page.evaluate(
    (hash) =>
      new Promise((resolve) => {
        addEventListener("hashchange", () => setTimeout(resolve), { once: true });
        location.hash = hash;
      }),
    `#/${link}`,
  );
  await settled(page);
}

/** @param {Scope} page @param {string} name */
export const field = (page, name) => page.locator(`input[name="${name}"]`);

/** @param {Scope} page @param {string} name */
export const press = (page, name) => page.getByRole("button", { name, exact: true }).first().click();

/** @param {Scope} page @param {string} name */
export async function result(page, name) {
  await settled(page);
  return Number.parseFloat((await page.locator(`output[name="${name}"]`).getAttribute("data-value")) ?? "");
}

/** Waits until the address holds `text`. @param {Page} page @param {string} text */
export const addressHolds = (page, text) => page.waitForFunction((wanted) => location.hash.includes(wanted), text);

/** @param {number} found @param {number} expected */
export function assertClose(found, expected, relative = 1e-12) {
  assert.ok(
    Math.abs(found - expected) <= relative * Math.abs(expected),
    `${found} is not within ${relative} of ${expected}`,
  );
}

/** Erlang B by the textbook recursion. @param {number} channels @param {number} load */
export function erlangB(channels, load) {
  let blocking = 1;
  for (let k = 1; k <= channels; k++) blocking = (load * blocking) / (k + load * blocking);
  return blocking;
}

/** Changes an input of an open Erlang B page, and checks the result. @param {Scope} page */
export async function mainFlow(page) {
  await field(page, "n").fill("12");
  await field(page, "a").fill("7,5");
  assertClose(await result(page, "blocking"), erlangB(12, 7.5));
  assert.ok(
    await page
      .locator("canvas")
      .first()
      .evaluate((/** @type {HTMLCanvasElement} */ canvas) => canvas.width > 200),
  );
}

/** The first preset of each calculator, read from the home page. @param {Page} home */
export const calculatorLinks = (home) =>
  home.locator("a.entry").evaluateAll((links) => links.map((link) => (link.getAttribute("href") ?? "").slice(2)));

/**
 * A course page on another origin, which records the messages that it gets.
 * @param {import("node:test").TestContext} t
 * @param {string} body
 */
export async function coursePage(t, body) {
  const script = "<script>messages = []; onmessage = (event) => messages.push(event.data)</script>";
  const course = await host(t, {
    pages: { "index.html": `<!doctype html><link rel="icon" href="data:,">${script}${body}<p style="height:3000px">` },
  });
  const page = await newPage(t);
  await page.goto(course.url);
  const frame = page.frames()[1];
  await settled(frame);
  return { page, frame };
}

/** @param {Page} page @param {string} type */
export const lastMessage = async (page, type) =>
  (
    await page.waitForFunction(
      (type) =>
        Reflect.get(window, "messages").findLast((/** @type {{ type: string }} */ message) => message.type === type),
      type,
    )
  ).jsonValue();
