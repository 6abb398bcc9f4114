// Bringing a file to the page.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { addressHolds, assertClose, field, open, press, result, settled } from "./support.mjs";

// Independent values from a Lehmer generator, so H is 0.5.
let state = 1;
const VALUES = Array.from({ length: 4000 }, () => (state = (state * 48271) % 2147483647) % 1000);
const TOTAL = VALUES.reduce((sum, value) => sum + value);

/** @param {import("./support.mjs").Page} page @param {string} name @param {string | Buffer} content */
async function choose(page, name, content) {
  await page
    .locator('input[type="file"]')
    .setInputFiles({ name, mimeType: "text/plain", buffer: Buffer.from(content) });
  await settled(page);
}

test("a file gives its estimates, survives a failed read, and goes on to a capacity", async (t) => {
  const page = await open(t, "hurst");
  await choose(
    page,
    "link.csv",
    `Time;in;out\n${VALUES.map((value, row) => `${1700000000 + 60 * row};${value};${2 * value}`).join("\n")}`,
  );
  assert.deepEqual([await result(page, "length"), await result(page, "total")], [4000, TOTAL]);
  assertClose(await result(page, "h_whittle"), 0.5, 0.05);
  assert.match(await page.locator(".preview").innerText(), /read as counts/);

  await field(page, "column").fill("out");
  assert.equal(await result(page, "total"), 2 * TOTAL);

  for (const [content, cause] of [
    ["", /empty/],
    [Buffer.from("89504e470d0a1a0a", "hex"), /picture/],
  ]) {
    await choose(page, "wrong", /** @type {Buffer} */ (content));
    assert.match(await page.getByRole("alert").innerText(), /** @type {RegExp} */ (cause));
    assert.equal(await result(page, "total"), 2 * TOTAL);
  }

  await addressHolds(page, "fitted=1");
  const shared = await open(t, page.url().split("#/")[1]);
  await shared.getByText("carries only the values fitted").waitFor();
  assertClose(await result(shared, "fit_m"), (2 * TOTAL) / 4000 / 60, 0.05);

  await page.getByRole("link", { name: /Find the capacity/ }).click();
  assert.ok((await result(page, "capacity_replay")) > (2 * TOTAL) / 4000 / 60);
  await page.getByRole("link", { name: /self-similar queue/ }).click();
  await settled(page);
  assertClose(Number(await field(page, "m").inputValue()), (2 * TOTAL) / 4000 / 60, 1e-5);
});

test("values can be pasted or dropped", async (t) => {
  const page = await open(t, "hurst");
  await page.getByText("Paste values instead").click();
  await page.getByLabel("Values to read").fill("1\n2\n3");
  await press(page, "Read these values");
  assert.equal(await result(page, "total"), 6);
  assert.match(await page.locator(".reading").innerText(), /too short/);

  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(["4\n5\n"], "dropped.txt"));
    return transfer;
  });
  await page.dispatchEvent("h1", "drop", { dataTransfer });
  assert.equal(await result(page, "total"), 9);
  await press(page, "Remove");
  assert.equal(await result(page, "length"), 8192);
});

test("a column name that holds markup or a formula stays text", async (t) => {
  const name = "=1+1<img src=x onerror=alert(1)>";
  const page = await open(t, "hurst");
  await choose(page, "<b>file</b>", `t,plain,${name}\n${VALUES.map((value, row) => `${row},1,${value}`).join("\n")}`);
  await field(page, "column").fill(name);
  assert.equal(await result(page, "total"), TOTAL);
  assert.equal(await page.locator("img, b").count(), 0);

  await press(page, "Export");
  for (const [button, expected] of [
    ["Results as CSV", `,'${name},`],
    ["SVG", "=1+1&lt;img"],
  ]) {
    const [download] = await Promise.all([page.waitForEvent("download"), press(page, button)]);
    assert.ok(readFileSync(await download.path(), "utf8").includes(expected));
  }
});
