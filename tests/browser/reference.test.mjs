// The wasm build against the reference values, through window.headroom.evaluate.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { assertClose, erlangB, open } from "./support.mjs";

/** @param {string} name */
const rows = (name) => JSON.parse(readFileSync(new URL(`../${name}`, import.meta.url), "utf8"));

/** @type {[RegExp, number][]} The first match for "calculator output" applies, as in tests/suite/reference.rs. */
const TOLERANCES = [
  [/^cognitive-capacity/, 1e-6],
  [/^lsa-.*_tail$/, 1e-7],
  [/^fading-link rate_/, 1e-4],
  [/^(fading-link|fluid-queue)/, 1e-8],
  [/^(fbm-queue|drr|pq-gps|arq|cognitive-residual|cognitive-dcf)/, 1e-6],
];

test("every reference value holds in the browser", async (t) => {
  const page = await open(t, "");
  for (const { link, outputs } of rows("values.json")) {
    const report = await page.evaluate((text) => window.headroom.evaluate(text), link);
    for (const [name, expected] of Object.entries(outputs)) {
      const tolerance = TOLERANCES.find(([pattern]) => pattern.test(`${report.calculator} ${name}`))?.[1] ?? 1e-9;
      assertClose(report.outputs[name] ?? NaN, expected, tolerance);
    }
  }
});

test("a simulation gives the same numbers as it does natively", async (t) => {
  const page = await open(t, "");
  const simulated = rows("links-v1.json").filter((/** @type {{ report: Report }} */ row) => row.report.simulation);
  assert.ok(simulated.length >= 3);
  for (const { link, report } of simulated) {
    const found = await page.evaluate((text) => window.headroom.evaluate(text), link);
    for (const [name, { mean }] of Object.entries(report.simulation))
      assertClose(found.simulation?.[name].mean ?? NaN, mean, 1e-6);
  }
});

test("evaluate answers calls made at once, takes a trace, and rejects bad input", async (t) => {
  const page = await open(t, "erlang-b");
  const [solved, failed, whole, traced] = await page.evaluate(() =>
    Promise.all([
      window.headroom.evaluate("erlang-b?a=10&solve=n:blocking:0.02").then((report) => report.solved),
      window.headroom.evaluate("erlang-b?n=-3").catch((error) => error.message),
      window.headroom.evaluate(location.href).then((report) => report.outputs.blocking),
      window.headroom.evaluate("hurst", "1\n2\n4\n").then((report) => [report.outputs.total, report.outputs.h_whittle]),
    ]),
  );
  assert.deepEqual(solved, { n: 17 });
  assert.match(failed, /^n=-3: Channels must be a whole number/);
  assertClose(whole ?? NaN, erlangB(17, 10));
  assert.deepEqual(traced, [7, null]);
});
