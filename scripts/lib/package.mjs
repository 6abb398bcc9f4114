// Finishes what Trunk has built in dist/: minified scripts and styles, the module and the file readers as scripts,
// the service worker, the manual, the single-file page and the zip.
import { createHash } from "node:crypto";
import { readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { transformSync } from "esbuild";
import { zipSync } from "fflate";
import { essentials, firstLoad, read } from "./dist.mjs";
import { manualPages, wholePage } from "./manual.mjs";

/** The most that a first visit may load, in gzipped bytes. */
const DOWNLOAD_LIMIT = 1_000_000;
const FONT_LICENCE = `Formulas are set in a subset of STIX Two Math.\n\n${readFileSync("style/math-licence.txt")}`;

const manual = manualPages();

/** @param {string} name @param {string | Uint8Array} content */
const write = (name, content) => writeFileSync(`dist/${name}`, content);

/** @param {Buffer} bytes */
const pack = (bytes) => gzipSync(bytes, { level: 9 }).toString("base64");

/** @param {string | Buffer} content */
const hash = (content) => createHash("sha256").update(content).digest("hex").slice(0, 16);

/** Puts the readers' module and its glue into one classic script, which any page or worker may load. */
function packReaders() {
  const { code } = transformSync(read("readers.js"), {
    format: "iife",
    globalName: "readers",
    define: { "import.meta.url": "undefined" },
    minify: true,
  });
  const packed = pack(read("readers_bg.wasm"));
  const script = `self.headroomReaders = { packed: "${packed}", fresh() { ${code} return readers; } };\n`;
  const name = `readers.${hash(script)}.js`;
  write(name, script);
  rmSync("dist/readers.js");
  rmSync("dist/readers_bg.wasm");
  return name;
}

/** Makes one file of the style sheets, which is smaller and takes one request. */
function joinStyles() {
  const page = read("index.html").toString();
  const tags = [...page.matchAll(/<link rel="stylesheet" href="([^"]+)"[^>]*>\s*/g)];
  const styles = tags.map(([, name]) => read(name)).join("\n");
  const name = `style-${hash(styles)}.css`;
  tags.forEach(([, part]) => rmSync(`dist/${part}`));
  write(name, styles);
  const replacement = (/** @type {number} */ index) => (index ? "" : `<link rel="stylesheet" href="./${name}">`);
  write(
    "index.html",
    tags.reduce((text, [tag], index) => text.replace(tag, replacement(index)), page),
  );
}

/**
 * The page with everything that it loads written into it.
 * @param {string} packed the script that holds the module
 * @param {string} readers the name of the readers' script
 */
function singleFile(packed, readers) {
  /** @param {string} name */
  const script = (name) => read(name).toString().replaceAll("</script", "<\\/script");
  /** @type {string[]} */
  const scripts = [`<script id="readers">${script(readers)}</script>`];
  const page = read("index.html")
    .toString()
    .replace(/<link rel="stylesheet" href="([^"]+)"[^>]*>/g, (_, name) => `<style>${read(name)}</style>`)
    .replace(
      /<link rel="icon" href="([^"]+)"[^>]*>/,
      (_, name) => `<link rel="icon" href="data:image/svg+xml;base64,${read(name).toString("base64")}">`,
    )
    .replace(/<script[^>]* src="([^"]+)"[^>]*><\/script>/g, (tag, name) => {
      scripts.push(`<script${tag.includes('id="glue"') ? ' id="glue"' : ""}>${script(name)}</script>`);
      return "";
    });
  // The example course page is a file of its own, so the single file cannot link to it.
  const inside = (/** @type {string} */ body) => body.replace(/<a href="course.html">(.*?)<\/a>/g, "$1");
  const templates = manual.map(({ name, body }) => `<template id="${name}">${inside(body)}</template>`);
  scripts.push(`<script>${readFileSync("public/manual-dialog.js")}</script>`);
  const licence = `<template id="font-licence">${FONT_LICENCE}</template>`;
  // Inline scripts cannot be deferred, so they go last.
  return page.replace(
    "</body>",
    () => `${licence}${templates.join("")}<script>${packed}</script>${scripts.join("")}</body>`,
  );
}

joinStyles();
const readers = packReaders();
write(
  "index.html",
  read("index.html").toString().replace('id="glue"', `id="glue" data-offline data-readers="${readers}"`),
);

const kept = essentials();
const wasm = kept.find((name) => name.endsWith(".wasm"));
if (!wasm) throw new Error("dist/ has no WebAssembly module");

for (const name of kept.filter((name) => /\.(js|css)$/.test(name))) {
  write(
    name,
    transformSync(read(name), { loader: name.endsWith(".js") ? "js" : "css", minify: true, charset: "utf8" }).code,
  );
}

const packed = `self.headroomPacked = "${pack(read(wasm))}";\n`;
write(`${wasm}.js`, packed);

const files = [...kept, readers];
const release = hash(Buffer.concat(files.map(read)));
write(
  "sw.js",
  `const RELEASE = "${release}";\nconst FILES = ${JSON.stringify(files)};\n${readFileSync("public/sw.js")}`,
);

const head = (
  read("index.html")
    .toString()
    .match(/<link rel="(stylesheet|icon)"[^>]*>/g) ?? []
).join("\n");
for (const page of manual) write(page.name, wholePage(page, head));
write("math.woff2", readFileSync("style/math.woff2"));
write("manual-font.css", '@font-face { font-family: "Headroom Math"; src: url(math.woff2); }\n');
write("LICENSE-font.txt", FONT_LICENCE);
write("LICENSE.txt", readFileSync("LICENSE"));
write("headroom.html", singleFile(packed, readers));
write("headroom.zip", zipSync(Object.fromEntries(readdirSync("dist").map((name) => [name, read(name)])), { level: 9 }));

const size = `${Math.round(firstLoad() / 1000)} kB, gzipped`;
if (firstLoad() > DOWNLOAD_LIMIT) {
  throw new Error(`A first visit loads ${size}, over the limit of ${DOWNLOAD_LIMIT / 1000} kB.`);
}
console.log(`dist/ is ready. A first visit loads ${size}.`);
