// Serves dist/ below a folder, as GitHub Pages does, and drives it in headless Chromium.

import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join, sep } from "node:path";

import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

export const DIST = join(import.meta.dirname, "..", "dist");
export const FORMULAS = join(import.meta.dirname, "..", "..", "formulas");

/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm" };

export const examples = readdirSync(FORMULAS, { recursive: true, encoding: "utf8" })
  .filter((name) => /\.(emso|wda)$/.test(name))
  .sort()
  .map((name) => ({ name: name.replaceAll(sep, "/"), text: readFileSync(join(FORMULAS, name), "utf8") }));

export async function start() {
  const files = new Map(readdirSync(DIST).map((name) => [`/emso/${name}`, readFileSync(join(DIST, name))]));
  const server = createServer(({ url = "" }, response) => {
    const path = url.replace(/\/$/, "/index.html");
    response.writeHead(files.has(path) ? 200 : 404, { "content-type": TYPES[extname(path)] ?? "text/plain" });
    response.end(files.get(path));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  const stop = async () => {
    await browser.close();
    server.close();
  };
  return { browser, address: `http://127.0.0.1:${port}/emso/`, stop };
}

/**
 * Waits until the page has answered the latest text.
 * @param {Page} page
 */
export async function settled(page) {
  await page.locator(".cm-content").waitFor();
  await page.waitForFunction(() => !document.querySelector('[aria-busy="true"]'));
}

/**
 * Follows a link to the file, without loading the page again.
 * @param {Page} page
 * @param {{name: string, text: string}} file
 */
export async function follow(page, file) {
  await page.evaluate((fragment) => {
    history.pushState(null, "", fragment);
    dispatchEvent(new HashChangeEvent("hashchange"));
  }, `#${new URLSearchParams(file)}`);
}

/**
 * Waits for the verdict, and not for the lint that follows it.
 * @param {Page} page
 */
export function verdict(page) {
  return page.locator("#summary:not(.pending)").innerText({ timeout: 90_000 });
}
