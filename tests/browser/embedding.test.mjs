// Sharing, and life inside a course page.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import {
  assertClose,
  coursePage,
  erlangB,
  field,
  lastMessage,
  mainFlow,
  newPage,
  open,
  press,
  result,
  settled,
  site,
} from "./support.mjs";

const readQr = createRequire(new URL("../../scripts/", import.meta.url))("jsqr");
const HOSTILE = '"><img src=x onerror=alert(1)></iframe>&=';

test("the share dialog gives the link, a QR code of it, and a snippet that works", async (t) => {
  const page = await open(t, "erlang-b?n=9&a=4", { permissions: ["clipboard-read", "clipboard-write"] });
  const clipboard = () => page.evaluate(() => navigator.clipboard.readText());
  await press(page, "Share");
  await press(page, "Copy link");
  assert.equal(await clipboard(), page.url());

  const pixels = await page.locator(".qr svg").evaluate(async (svg) => {
    const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg.outerHTML)}` });
    await image.decode();
    const context = /** @type {OffscreenCanvasRenderingContext2D} */ (new OffscreenCanvas(250, 250).getContext("2d"));
    context.drawImage(image, 0, 0, 250, 250);
    return [...context.getImageData(0, 0, 250, 250).data];
  });
  assert.equal(readQr(Uint8ClampedArray.from(pixels), 250, 250).data, page.url());

  const entries = await page.evaluate(() => history.length);
  await page.getByLabel("Title", { exact: true }).fill(HOSTILE);
  await page.getByRole("checkbox", { name: "Channels" }).uncheck();
  await page.frameLocator("dialog iframe").getByRole("heading", { name: HOSTILE }).waitFor();
  assert.equal(await page.evaluate(() => history.length), entries);
  await press(page, "Copy embed code");
  const snippet = await clipboard();
  assert.match(snippet, /^<iframe [^<>]* allow="clipboard-write"><\/iframe>$/);

  const { page: course, frame } = await coursePage(t, snippet);
  assert.equal(await course.locator("iframe").getAttribute("title"), HOSTILE);
  assert.equal(await frame.locator("h1").innerText(), HOSTILE);
  assert.deepEqual(
    [await course.locator("img").count(), await frame.locator("img, header").count(), await field(frame, "n").count()],
    [0, 0, 0],
  );
  await field(frame, "a").fill("5");
  assertClose(await result(frame, "blocking"), erlangB(9, 5));
  assert.match(
    (await frame.getByRole("link", { name: "Open in full" }).getAttribute("href")) ?? "",
    /#\/erlang-b\?v=1&n=9&a=5&holding=exponential$/,
  );
});

test("an embed fits 320 pixels, reports its height, and leaves the host's history and scrolling alone", async (t) => {
  const { page, frame } = await coursePage(
    t,
    `<iframe src="${site}#/erlang-b?embed=1&theme=dark" width="320" height="600"></iframe>`,
  );
  const entries = await page.evaluate(() => history.length);
  await mainFlow(frame);
  await frame.waitForFunction(() => location.hash.includes("a=7.5"));
  assert.equal(await page.evaluate(() => history.length), entries);
  assert.equal(
    await frame.evaluate(
      () => document.documentElement.scrollWidth <= innerWidth && document.documentElement.dataset.theme,
    ),
    "dark",
  );

  const height = await frame.evaluate(() => Math.ceil(document.body.getBoundingClientRect().height));
  await page.waitForFunction(
    (wanted) => Reflect.get(window, "messages").includes(wanted),
    `{"subject":"lti.frameResize","height":${height}}`,
  );
  await page.locator("iframe").evaluate((iframe, height) => iframe.setAttribute("height", String(height)), height);
  await frame.locator(".plot").hover();
  const before = await page.evaluate(() => scrollY);
  await page.mouse.wheel(0, 300);
  await page.waitForFunction((before) => scrollY > before, before);
});

test("the parent, and only the parent, can set the link and receive reports", async (t) => {
  const { page, frame } = await coursePage(
    t,
    `<iframe src="${site}#/erlang-b?embed=1" width="800" height="600"></iframe><iframe srcdoc="sibling"></iframe>`,
  );
  await lastMessage(page, "headroom:ready");
  await page.frames()[2].evaluate(() => parent.frames[0].postMessage({ type: "headroom:set", link: "engset" }, "*"));
  await page.evaluate(() => frames[0].postMessage({ type: "headroom:get" }, "*"));
  assert.equal((await lastMessage(page, "headroom:report")).report.calculator, "erlang-b");

  await page.evaluate(() => {
    Reflect.set(window, "messages", []);
    frames[0].postMessage({ type: "headroom:set", link: "erlang-c?n=1&a=0.25" }, "*");
  });
  assertClose((await lastMessage(page, "headroom:report")).report.outputs.wait_prob, 0.25);
  assert.equal(await frame.locator("header").count(), 0, "it stays embedded");
  await field(frame, "a").fill("x");
  assert.match((await lastMessage(page, "headroom:error")).message, /^a=x/);
});

test("the query of a signed address is never shared, and the lasting address can be given", async (t) => {
  const page = await newPage(t);
  await page.goto(`${site}headroom.html?user=ada&token=SECRET#/erlang-b?n=9&a=4`);
  await settled(page);
  await press(page, "Share");
  const shared = () =>
    Promise.all(["Link", "Embed code"].map((name) => page.getByLabel(name, { exact: true }).inputValue()));
  assert.doesNotMatch((await shared()).join(), /SECRET|ada/);
  assert.match(await page.locator("dialog .warning").innerText(), /may name you or expire/);

  await page.getByLabel("Lasting address").fill("javascript:alert(1)");
  assert.match(await page.getByRole("alert").innerText(), /must be a whole web address/);
  await page.getByLabel("Lasting address").fill("https://example.edu/files/7/download?wrap=1#old");
  for (const text of await shared())
    assert.ok(text.includes("https://example.edu/files/7/download?wrap=1#/erlang-b?v=1"), text);
  await page.frameLocator("dialog iframe").locator("canvas").waitFor();
});
