// Runs every benchmark, and writes the figures into docs/performance.md. See scripts/bench.
import { execFileSync } from "node:child_process";
import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { launchChromium } from "../scripts/lib/browsers.mjs";
import { firstLoad } from "../scripts/lib/dist.mjs";
import { serve } from "../scripts/lib/server.mjs";
import { WORKLOADS, instrument, opening, response, takeLongTasks, workloads } from "./browser.mjs";

const PYTHON = process.argv[2];
const COMMAND = "target/release/headroom";

/** @param {string} program @param {string[]} words */
const output = (program, ...words) =>
  execFileSync(program, words, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

/** @param {number} value */
const rounded = (value) => String(Number(value.toPrecision(value < 10 ? 2 : 3)));

/** @param {string[]} header @param {(string | number)[][]} rows */
const table = (header, rows) =>
  [header, header.map(() => "---"), ...rows]
    .map((row) => `| ${row.map((cell) => (typeof cell === "number" ? rounded(cell) : cell)).join(" | ")} |`)
    .join("\n");

/** The command's peak memory in MB, and its time in seconds. @param {string[]} words */
function footprint(...words) {
  const measure =
    "import resource as r, subprocess as s, sys; s.run(sys.argv[1:], stdout=s.DEVNULL, check=True); " +
    "print(r.getrusage(r.RUSAGE_CHILDREN).ru_maxrss)";
  const start = performance.now();
  const peak = Number(output(PYTHON, "-c", measure, COMMAND, ...words));
  return { megabytes: peak / (process.platform === "darwin" ? 1e6 : 1e3), seconds: (performance.now() - start) / 1e3 };
}

/** A capture of 500 MB: a million packets over a thousand seconds. @param {string} path */
function writeCapture(path) {
  writeFileSync(path, Buffer.from(Uint32Array.of(0xa1b2c3d4, 0x40002, 0, 0, 65535, 1).buffer));
  for (let second = 0; second < 1000; second++) {
    const words = new Uint32Array(125 * 1000);
    for (let packet = 0; packet < 1000; packet++)
      words.set([1.7e9 + second, 1000 * packet, 484, 484 + ((packet * packet * (second + 1)) % 1009)], 125 * packet);
    appendFileSync(path, Buffer.from(words.buffer));
  }
}

const native = JSON.parse(output("cargo", "bench", "--quiet", "--bench", "native"));
const peers = JSON.parse(output(PYTHON, "benches/peers.py"));
/**
 * @typedef {{ name: string, type: string, optional: boolean }} Input
 * @type {{ id: string, inputs: Input[], presets: { title: string, link: string }[] }[]}
 */
const calculators = JSON.parse(output(COMMAND, "list", "--format", "json"));
const scratch = mkdtempSync(join(tmpdir(), "headroom-"));
const capture = join(scratch, "large.pcap");
writeCapture(capture);
const [largestChain, reading] = [footprint("run", WORKLOADS[2].link), footprint("run", "hurst", "--trace", capture)];

const [site, browser] = [await serve({}), await launchChromium()];
const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
await page.goto(site.url);
await page.locator("h1").waitFor();
await instrument(page);
const inBrowser = await workloads(page);
await takeLongTasks(page);
const pages = [];
for (const { id, inputs, presets } of calculators) {
  await opening(page, presets[0].link);
  const onOpening = Math.max(0, ...(await takeLongTasks(page)));
  const change = await response(page, inputs.find((input) => input.type === "number" && !input.optional)?.name ?? "");
  const onChange = Math.max(0, ...(await takeLongTasks(page)));
  let slowest = 0;
  for (const { link } of presets.toReversed().filter((preset) => !preset.link.includes("sim=")))
    slowest = Math.max(slowest, await opening(page, link));
  await takeLongTasks(page);
  pages.push([`\`${id}\``, change, slowest, onChange || "none", onOpening || "none"]);
}
const fresh = await browser.newPage();
// The readers have a module of their own, whose memory counts too.
const watchMemory = () => {
  const instantiate = WebAssembly.instantiate;
  /** @type {WebAssembly.Memory[]} */
  const memories = [];
  /** @param {WebAssembly.Module} module @param {WebAssembly.Imports} imports */
  const watched = async (module, imports) => {
    const instance = await instantiate(module, imports);
    memories.push(/** @type {WebAssembly.Memory} */ (instance.exports.memory));
    return instance;
  };
  Object.assign(WebAssembly, { instantiate: watched });
  return memories;
};
await fresh.goto(`${site.url}#/hurst`);
await fresh.locator("canvas").first().waitFor();
const memories = await fresh.workers()[0].evaluateHandle(watchMemory);
const readingStart = performance.now();
await fresh.locator('input[type="file"]').setInputFiles(capture);
await fresh.locator(".preview").waitFor({ timeout: 120_000 });
const readingSeconds = (performance.now() - readingStart) / 1e3;
const readingMemory = await memories.evaluate(async (readers) =>
  [...readers, (await wasm_bindgen()).memory].reduce((sum, memory) => sum + memory.buffer.byteLength / 1e6, 0),
);
const machine = `${cpus().length} cores of ${cpus()[0].model}; Chromium ${browser.version()}; ${peers.versions}`;
await browser.close();
site.close();
rmSync(scratch, { recursive: true });

/** @param {string} work @param {string} key @param {string} peer @param {number} [browserTime] */
const versus = (work, key, peer, browserTime) => [
  work,
  peer,
  peers[key],
  native[key],
  peers[key] / native[key],
  browserTime ? peers[key] / browserTime : "–",
];
const PAGE_HEADINGS = [
  "Calculator",
  "Change to redraw",
  "Slowest formula preset",
  "Task over 50 ms, on a change",
  "Task over 50 ms, on opening",
];
/** @param {number} size */
const lsaTime = (size) => `${rounded(native[`lsa${size}`])} ms at r = ${size}`;
const figures = `Measured on ${machine}. Times are in milliseconds.

### Beside other tools

A speed-up is the other tool's time over Headroom's.

${table(
  ["Work", "Other tool", "Its time", "Native", "Speed-up, native", "Speed-up, browser"],
  [
    versus("Cognitive chain, n = 100", "chain100", "SciPy sparse LU", inBrowser[WORKLOADS[0].name]),
    versus("Cognitive chain, n = 300", "chain300", "SciPy sparse LU", inBrowser[WORKLOADS[1].name]),
    versus("A million calls on 30 channels", "millionCalls", "Ciw", inBrowser["Call simulation, effort 1"] / 16),
    versus("2²⁰ points of exact noise", "noise", "NumPy"),
    versus(
      "All six estimators on 2²⁰ points",
      "estimators",
      "whittlehurst, Whittle alone",
      inBrowser["Hurst page on 2²⁰ generated points"],
    ),
  ],
)}

### Native and in the browser

${table(
  ["Whole report", "Native", "Browser", "Ratio"],
  WORKLOADS.map(({ name }) => [name, native[name], inBrowser[name], inBrowser[name] / native[name]]),
)}

The LSA means alone take ${[500, 1000, 5000].map(lsaTime).join(", ")}.

### The page

${table(PAGE_HEADINGS, pages)}

### Size and memory

${table(
  ["What", "Figure"],
  [
    ["First load, every file, gzipped", `${Math.round(firstLoad() / 1e3)} kB`],
    ["Cognitive chain at n = 500, the command's peak memory", `${rounded(largestChain.megabytes)} MB`],
    ["A 500 MB capture, by the command", `${rounded(reading.seconds)} s, ${rounded(reading.megabytes)} MB`],
    ["A 500 MB capture, by the page's worker", `${rounded(readingSeconds)} s, ${rounded(readingMemory)} MB`],
  ],
)}
`;
console.log(figures);
const manual = readFileSync("docs/performance.md", "utf8");
writeFileSync(
  "docs/performance.md",
  manual.replace(/(<!-- measured -->\n)[^]*?(<!-- end -->)/, (_, start, end) => start + figures + end),
);
