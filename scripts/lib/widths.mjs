// Fails if a line of code is too wide. The formatters leave long strings, comments and macros as they are.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";

const LIMIT = 120;
const FOLDERS = [".cargo", ".ci", ".github", "benches", "public", "scripts", "src", "style", "tests"];
const CODE = /\.(rs|js|mjs|ts|css|html|sh|py|toml|yml)$|^[\w-]+$/;

/** @param {string} folder @returns {string[]} */
function sources(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return ["node_modules", "samples"].includes(entry.name) ? [] : sources(path);
    return CODE.test(entry.name) ? [path] : [];
  });
}

for (const path of ["build.rs", "Cargo.toml", "Trunk.toml", "index.html", ...FOLDERS.flatMap(sources)]) {
  for (const [index, line] of readFileSync(path, "utf8").split("\n").entries()) {
    if ([...line].length > LIMIT) {
      console.error(`${path}:${index + 1}: ${[...line].length} columns, over the limit of ${LIMIT}`);
      process.exitCode = 1;
    }
  }
}
