// Finds and starts the browsers. As a command, it prints where the named one is, or fails.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { fileURLToPath } from "node:url";

const CANDIDATES = {
  chromium: [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  ],
  firefox: ["firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox"],
  webkit: ["WebKitWebDriver"],
};

/**
 * The environment variables CHROMIUM, FIREFOX and WEBKIT come first.
 * @param {keyof typeof CANDIDATES} browser
 */
export function locate(browser) {
  const folders = ["", ...(process.env.PATH ?? "").split(delimiter)];
  const paths = CANDIDATES[browser].flatMap((name) => folders.map((folder) => join(folder, name)));
  return process.env[browser.toUpperCase()] ?? paths.find((path) => existsSync(path));
}

export async function launchChromium() {
  const { chromium } = await import("playwright-core");
  return chromium.launch({ executablePath: locate("chromium"), args: ["--disable-gpu", "--disable-quic"] });
}

/** Playwright drives only its own build of Firefox, so the stock one goes through Puppeteer. */
export async function launchFirefox() {
  const { launch } = await import("puppeteer-core");
  return launch({ browser: "firefox", executablePath: locate("firefox"), headless: true });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const found = locate(/** @type {keyof typeof CANDIDATES} */ (process.argv[2]));
  console.log(found ?? "");
  process.exitCode = found ? 0 : 1;
}
