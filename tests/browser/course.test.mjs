// The queues and networks of a course, as people use them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { addressHolds, assertClose, field, open, press, result, settled } from "./support.mjs";

test("a planner types the question as it is said", async (t) => {
  const page = await open(t, "call-centre?calls=900/h&hold=60&t=5");
  await press(page, "How many agents?");
  await field(page, "calls").fill("100 calls in half an hour");
  await field(page, "hold").fill("3 minutes each");
  await field(page, "target-service_level").fill("80 %");
  await field(page, "t").fill("within 20 s");
  await field(page, "shrinkage").fill("30 % shrinkage");
  assert.deepEqual([await result(page, "n"), await result(page, "staff")], [14, 20]);
  assert.match(await page.locator(".listing").innerText(), /13\s+19[^]*14\s+20[^]*15\s+22/);
});

test("a network goes from visits to a routing and back, and its picture marks the bottleneck", async (t) => {
  const page = await open(t, "open-network?arrivals1=2&service1=0.1&name2=Disk&service2=0.2");
  await press(page, "Give a routing matrix");
  await addressHolds(page, "routing=0,1;0,0");
  assert.equal(await field(page, "visits1").count(), 0);
  await field(page, "routing2_1").fill("0.5");
  assertClose(await result(page, "utilisation2"), 0.8);
  assert.match((await page.locator(".graph .marked").textContent()) ?? "", /Disk.*bottleneck/);
  await field(page, "routing2_1").fill("1");
  assert.match(await page.getByRole("alert").innerText(), /no way out/);
  await press(page, "Remove the routing matrix");
  await field(page, "visits2").fill("3");
  await page.getByText(/overload “Disk”/).waitFor();
});

test("an answer that has no formula is simulated unasked", async (t) => {
  const page = await open(t, "ggc?lambda=1&service=1&n=2&scv_service=0");
  // Crommelin's value for M/D/2 at half load.
  assertClose(await result(page, "wait_mean"), 0.1767, 0.01);
  assert.match(await page.locator(".answer").innerText(), /simulated/i);
  assert.doesNotMatch(page.url(), /sim=/);
});

test("a search becomes a printed table, which ends with the search", async (t) => {
  const page = await open(t, "erlang-b?sweep=n:1:20&solve=a:blocking:0.01");
  await page.getByRole("button", { name: /^Sweep/ }).click();
  await page.getByLabel("One curve for each").selectOption("goal");
  await settled(page);
  assert.match(await page.locator(".listing tbody tr").nth(9).innerText(), /^10\s+3.96\d*\s+4.46\d*\s+5.08\d*$/);
  await field(page, "a").fill("3");
  await page.locator(".listing").waitFor({ state: "detached" });
  assert.equal(await page.getByRole("alert").count(), 0);
});

test("a scheduler opens on its simulated tail, however rare", async (t) => {
  const page = await open(t, "pq-gps?x=500");
  // A separate sampler gave 2.7e-9 ± 11 %.
  assert.match(await page.locator(".answer").innerText(), /[23]\.\d+\s×\s10⁻⁹[^]*importance sampling/);
  assert.ok((await result(page, "tail2_plan")) > 3e-9);
});
