// The main flow in a second engine.
import assert from "node:assert/strict";
import { test } from "node:test";
import { launchFirefox } from "../../scripts/lib/browsers.mjs";
import { assertClose, erlangB, site } from "./support.mjs";

test("the main flow works in Firefox, from the site and from the single file", async (t) => {
  const firefox = await launchFirefox();
  t.after(() => firefox.close());
  for (const file of ["", "headroom.html"]) {
    const page = await firefox.newPage();
    /** @type {unknown[]} */
    const errors = [];
    page.on("pageerror", (error) => errors.push(error));
    await page.goto(`${site}${file}#/erlang-b?n=1&a=10&sim=0.1`);
    await (await page.waitForSelector('input[name="n"]'))?.focus();
    await page.keyboard.press("End");
    await page.keyboard.type("4");
    await page.waitForFunction(() => location.hash.includes("n=14&") && !document.querySelector('[aria-busy="true"]'));
    assertClose(
      await page.$eval('output[name="blocking"]', (output) => Number(output.getAttribute("data-value"))),
      erlangB(14, 10),
    );
    assert.match(await page.$eval(".finding", (note) => note.textContent ?? ""), /simulation agree/);
    assert.ok(await page.$eval("canvas", (canvas) => canvas.width > 200));
    assert.deepEqual(
      await page.evaluate(async () => (await window.headroom.evaluate("erlang-b?a=10&solve=n:blocking:0.02")).solved),
      { n: 17 },
    );
    assert.deepEqual(errors, []);
  }
});
