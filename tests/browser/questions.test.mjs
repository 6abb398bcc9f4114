// From a question to its answer, and the page around them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { addressHolds, calculatorLinks, erlangB, field, go, newPage, open, press } from "./support.mjs";
import { result, settled, site } from "./support.mjs";

test("one click and two fields lead from the home page to a number of channels", async (t) => {
  const page = await open(t, "");
  await page.getByRole("link", { name: /How many channels keep blocked calls rare/ }).click();
  await field(page, "a").fill("10");
  await field(page, "target-blocking").fill("1 %");
  await settled(page);
  assert.match(await page.locator(".answer output").innerText(), /^18\schannels$/);

  await field(page, "a").fill("37");
  await field(page, "target-blocking").fill("0,5%");
  const channels = await result(page, "n");
  assert.ok(erlangB(channels, 37) <= 0.005 && erlangB(channels - 1, 37) > 0.005);

  await press(page, "How much traffic?");
  await addressHolds(page, `n=${channels}&`);
  const shared = await open(t, page.url().split("#/")[1]);
  assert.equal(await shared.getByRole("button", { pressed: true }).first().innerText(), "How much traffic?");
  assert.ok(Math.abs(erlangB(channels, await result(shared, "a")) - 0.005) < 1e-7);

  await field(page, "target-blocking").fill("lots");
  assert.match(await page.getByRole("alert").innerText(), /lots/);
  assert.equal(await field(page, "n").inputValue(), String(channels));
});

for (const viewport of [
  { width: 1366, height: 720 },
  { width: 375, height: 667 },
]) {
  test(`at ${viewport.width} pixels, the answer and the chart are in view beside every slider`, async (t) => {
    const page = await open(t, "", { viewport });
    for (const link of await calculatorLinks(page)) {
      await go(page, link);
      const hidden = await page.evaluate(() => {
        const isSeen = (/** @type {Element | null} */ element) => {
          const box = element?.getBoundingClientRect();
          if (!box || Math.round(box.top) < 0 || Math.floor(box.bottom) > innerHeight) return false;
          return element?.contains(document.elementFromPoint(box.x + box.width / 2, box.y + box.height / 2));
        };
        const sliders = [...document.querySelectorAll('.inputs input[type="range"]')];
        return sliders
          .filter((slider) => slider.checkVisibility())
          .flatMap((slider) => {
            slider.scrollIntoView({ block: "nearest" });
            const parts = [slider, document.querySelector(".answer"), document.querySelector(".large .plot")];
            return parts.filter((part) => !isSeen(part)).map((part) => `${slider.ariaLabel}: ${part?.className}`);
          });
      });
      assert.deepEqual(hidden, [], link);
    }
  });
}

test("a term explains itself on hover, focus and tap", async (t) => {
  const page = await open(t, "lsa-queue", { hasTouch: true });
  const term = page.locator(".answer .term");
  for (const ask of [() => term.hover(), () => term.focus(), () => term.tap()]) {
    await ask();
    assert.match(await page.getByRole("tooltip").innerText(), /wait/);
    await page.keyboard.press("Escape");
    await page.getByRole("tooltip").waitFor({ state: "detached" });
  }
});

test("the search knows the names that people use", async (t) => {
  const page = await open(t, "");
  for (const [words, id] of [
    ["trunks", "erlang-b"],
    ["M/M/c", "erlang-c"],
    ["wfq", "pq-gps"],
  ]) {
    await page.getByRole("searchbox").fill(words);
    assert.ok(
      (await calculatorLinks(page)).some((link) => link.startsWith(`${id}?`)),
      words,
    );
  }
  await page.getByRole("button", { name: /Size something/ }).click();
  await page.getByRole("link", { name: "How many servers?" }).first().click();
  assert.equal(await result(page, "n"), 14);
});

for (const file of ["", "headroom.html"]) {
  test(`formulas have their font, and the manual leads back to the calculators, in /${file}`, async (t) => {
    const page = await newPage(t);
    await page.goto(`${site}${file}#/`);
    await page.waitForFunction(() => [...document.fonts].some((font) => font.status === "loaded"));
    await page.getByRole("link", { name: /^Learn/ }).click();
    await page.locator('.prose a[href*="#/erlang-b"]').first().click();
    await page.locator(".answer output").waitFor();
    assert.ok(page.url().startsWith(`${site}${file}`));
  });
}

test("every link of the manual leads to a page of the site, or out of it by name", async (t) => {
  const page = await newPage(t);
  const pages = new Set(["manual.html"]);
  for (const name of pages) {
    const response = await page.request.get(site + name);
    assert.ok(response.ok(), name);
    for (const [, href] of name.startsWith("manual") ? (await response.text()).matchAll(/href="([^"#]+)/g) : []) {
      assert.doesNotMatch(href, /127\.0\.0\.1|^\//, name);
      if (!/^(https|data):/.test(href)) pages.add(href);
    }
  }
  assert.ok(pages.has("manual-lecturers.html") && pages.has("manual-drr.html"));
});
