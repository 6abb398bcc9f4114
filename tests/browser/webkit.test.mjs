// The main flow in Safari's engine.
import assert from "node:assert/strict";
import { test } from "node:test";
import { launchWebKit } from "../../scripts/lib/webkit.mjs";
import { assertClose, erlangB, site } from "./support.mjs";

const ENTER = "\uE007";
const skip = process.platform !== "linux" && "WebKitGTK is for Linux";

test("the main flow works in WebKit, from the site and from the single file", { skip }, async (t) => {
  const page = await launchWebKit();
  t.after(page.close);
  for (const file of ["", "headroom.html"]) {
    await page.goto(`${site}${file}#/erlang-b?n=1&a=10&sim=0.1`);
    await page.type('input[name="n"]', "4");
    await page.waitFor(() => location.hash.includes("n=14&") && !document.querySelector('[aria-busy="true"]'));
    const shown = await page.evaluate(() => ({
      blocking: document.querySelector('output[name="blocking"]')?.getAttribute("data-value"),
      finding: document.querySelector(".finding")?.textContent,
      width: document.querySelector("canvas")?.width,
    }));
    assertClose(Number(shown.blocking), erlangB(14, 10));
    assert.match(shown.finding ?? "", /simulation agree/);
    assert.ok(Number(shown.width) > 200);

    const [solved, read] = await page.evaluate(() =>
      Promise.all([
        window.headroom.evaluate("erlang-b?a=10&solve=n:blocking:0.02"),
        window.headroom.evaluate("hurst", Array.from({ length: 999 }, (_, line) => (line * line) % 101).join("\n")),
      ]),
    );
    assert.deepEqual(solved.solved, { n: 17 });
    assert.equal(read.trace?.records, 999);

    await page.goto(`${site}${file}#/erlang-b?a=10&solve=n:blocking:0.02&ask=n`);
    await page.type('input[name="answer"]', `17${ENTER}`);
    await page.waitFor(() => document.querySelector('[data-correct="true"]'));
  }
});
