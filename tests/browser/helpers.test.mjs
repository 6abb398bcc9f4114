// The workers that share a study.
import assert from "node:assert/strict";
import { test } from "node:test";
import { newPage, result, settled, site } from "./support.mjs";

const LINKS = ["erlang-c?sim=0.5&sweep=a:8:13", "cognitive-voip?n=100&ap=35&r=1&sweep=as:5:60", "drr?x=400&sim=0.25"];

/**
 * A page that is told of so many cores.
 * @param {import("node:test").TestContext} t
 * @param {number} cores
 * @param {string} address
 * @param {Parameters<typeof newPage>[1]} [options]
 */
async function withCores(t, cores, address, options) {
  const page = await newPage(t, options);
  await page.addInitScript((value) => {
    Object.defineProperties(navigator, { hardwareConcurrency: { value }, deviceMemory: { value: 8 } });
  }, cores);
  await page.goto(site + address);
  await settled(page);
  return page;
}

test("a report is the same with any number of helpers, from the site or the single file", async (t) => {
  const reports = [];
  for (const [cores, address] of /** @type {const} */ ([
    [1, ""],
    [4, ""],
    [2, "headroom.html"],
  ])) {
    const page = await withCores(t, cores, address);
    reports.push(
      await page.evaluate((links) => Promise.all(links.map((link) => window.headroom.evaluate(link))), LINKS),
    );
    assert.equal(page.workers().length, cores);
  }
  assert.deepEqual(reports[1], reports[0]);
  assert.deepEqual(reports[2], reports[0]);
});

test("a phone gets two helpers at most, formulas get none, and idle ones are dismissed", async (t) => {
  const page = await withCores(t, 8, "#/erlang-b", { userAgent: "Mozilla/5.0 (Linux; Android 14) Mobile" });
  assert.equal(page.workers().length, 1);
  await page.getByRole("button", { name: "Simulate" }).click();
  await page.getByText(/Formula and simulation agree/).waitFor();
  await settled(page);
  assert.equal(page.workers().length, 3);
  await Promise.all(
    page
      .workers()
      .slice(1)
      .map((helper) => helper.waitForEvent("close")),
  );
  assert.ok((await result(page, "blocking")) > 0);
});
