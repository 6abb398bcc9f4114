// Timings in Chromium, in milliseconds.
import { readFileSync } from "node:fs";

/** @typedef {import("playwright-core").Page} Page */

/** @type {{ name: string, link: string, runs: number, isShared?: boolean }[]} */
export const WORKLOADS = JSON.parse(readFileSync(new URL("workloads.json", import.meta.url), "utf8"));

/** @param {number[]} values */
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Gives the page `untilDrawn`, and a record of its long tasks. @param {Page} page */
export async function instrument(page) {
  await page.evaluate(() => {
    /** @type {number[]} */
    const longTasks = [];
    new PerformanceObserver((list) => longTasks.push(...list.getEntries().map((entry) => entry.duration))).observe({
      type: "longtask",
    });
    /** The time from an action until the formulas and their charts have been drawn. @param {() => unknown} action */
    const untilDrawn = async (action) => {
      const start = performance.now();
      await action();
      do await self.headroomHost.nextTask();
      while (await idleSoon());
      return performance.now() - start;
    };
    /** Whether the page was still busy; if so, only after its next change. */
    const idleSoon = () =>
      document.querySelector('[aria-busy="true"]:not(.refining)') &&
      new Promise((resolve) => {
        const observer = new MutationObserver(() => {
          observer.disconnect();
          resolve(true);
        });
        observer.observe(document.body, { subtree: true, attributeFilter: ["aria-busy", "class"] });
      });
    Object.assign(window, { longTasks, untilDrawn });
  });
}

/**
 * Each workload through `evaluate`, so with the trip to the worker and back, on a page that is told of so many cores.
 * @param {import("playwright-core").Browser} browser @param {string} site @param {number} cores
 * @param {typeof WORKLOADS} chosen
 */
export async function workloads(browser, site, cores, chosen) {
  const page = await browser.newPage();
  await page.addInitScript((value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }), cores);
  await page.goto(site);
  await page.locator("h1").waitFor();
  /** @type {Record<string, number>} */
  const times = {};
  for (const { name, link, runs } of chosen) {
    const each = await page.evaluate(
      async ({ link, runs }) => {
        const times = [];
        for (let run = 0; run <= runs; run++) {
          const start = performance.now();
          await window.headroom.evaluate(link.replace("{run}", String(run)));
          times.push(performance.now() - start);
        }
        return times.slice(1);
      },
      { link, runs },
    );
    times[name] = Math.min(...each);
  }
  await page.close();
  return times;
}

/** The time to open a link in the running page. @param {Page} page @param {string} link */
export const opening = (page, link) =>
  page.evaluate(
    (link) =>
      Reflect.get(
        window,
        "untilDrawn",
      )(
        () =>
          new Promise((resolve) => {
            addEventListener("hashchange", resolve, { once: true });
            location.hash = `#/${link}`;
          }),
      ),
    link,
  );

/** The time from a change of one input to redrawn results and charts. @param {Page} page @param {string} input */
export async function response(page, input) {
  const times = await page.evaluate(async (input) => {
    const field = /** @type {HTMLInputElement} */ (document.querySelector(`input[name="${input}"]`));
    const value = Number((await window.headroom.evaluate(location.href)).inputs[input]);
    const times = [];
    for (let step = 1; step <= 11; step++) {
      await new Promise((resolve) => setTimeout(resolve, 50));
      field.value = String(value * (1 + step / 1000));
      times.push(
        await Reflect.get(window, "untilDrawn")(() => field.dispatchEvent(new Event("input", { bubbles: true }))),
      );
    }
    return /** @type {number[]} */ (times);
  }, input);
  return median(times);
}

/** The durations of the main-thread tasks over 50 ms since the last call. @param {Page} page */
export const takeLongTasks = (page) =>
  page.evaluate(() => /** @type {number[]} */ (Reflect.get(window, "longTasks").splice(0)));

/**
 * Frames a second while a system is watched at its top speed, and how much the page's memory grows meanwhile, in MB.
 * @param {Page} page @param {string} link
 */
export async function watching(page, link) {
  await opening(page, link);
  await page.getByRole("slider", { name: "Speed" }).press("End");
  await page.waitForTimeout(5000);
  return page.evaluate(async () => {
    const { memory } = await wasm_bindgen();
    const [start, held] = [performance.now(), memory.buffer.byteLength];
    let frames = 0;
    for (; performance.now() < start + 15_000; frames++) await new Promise(requestAnimationFrame);
    return { rate: frames / 15, growth: (memory.buffer.byteLength - held) / 1e6 };
  });
}
