// What is in dist/.
import { readFileSync, readdirSync } from "node:fs";
import { gzipSync } from "node:zlib";

/** @param {string} name */
export const read = (name) => readFileSync(`dist/${name}`);

/** The page, and the files that it loads to start: those with a dash and a hash in their name. */
export const essentials = () =>
  readdirSync("dist")
    .filter((name) => /^index\.html$|-[0-9a-f]{8,}(_bg)?\.\w+$/.test(name))
    .sort();

/** The bytes that a first visit takes from a host that compresses. */
export const firstLoad = () =>
  [...essentials(), "sw.js"].reduce((sum, name) => sum + gzipSync(read(name), { level: 9 }).length, 0);
