// Measures the download, and the time from a keystroke to the answer for each example.

import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";

import { DIST, examples, follow, settled, start } from "./harness.js";

const RUNS = 3;
const TARGET_MS = 300;

const median = (/** @type {number[]} */ times) => [...times].sort((a, b) => a - b)[times.length >> 1] ?? NaN;

const sizes = readdirSync(DIST).map((name) => gzipSync(readFileSync(join(DIST, name))).length);
console.log(`download: ${(sizes.reduce((sum, size) => sum + size) / 1e6).toFixed(2)} MB with gzip`);

const { browser, address, stop } = await start();
const page = await browser.newPage();
await page.goto(address);
await settled(page);

/** Milliseconds from the next key until the verdict is on the page. */
async function timeKeystroke() {
  const timing = await page.evaluateHandle(() => ({
    elapsed: new Promise((resolve) => {
      const summary = document.getElementById("summary") ?? document.body;
      const watch = (/** @type {Event} */ { timeStamp }) => {
        const observer = new MutationObserver(() => {
          if (summary.classList.contains("pending")) return;
          observer.disconnect();
          resolve(performance.now() - timeStamp);
        });
        observer.observe(summary, { childList: true });
      };
      addEventListener("keydown", watch, { once: true, capture: true });
    }),
  }));
  await page.keyboard.press("Space");
  return Number(await timing.evaluate(({ elapsed }) => elapsed));
}

const results = [];
for (const example of examples) {
  await follow(page, example);
  await settled(page);
  await page.locator(".cm-content").focus();
  const times = [];
  for (let run = 0; run < RUNS; run++) {
    times.push(await timeKeystroke());
    await settled(page);
  }
  results.push({ name: example.name, time: Math.round(median(times)) });
}
await stop();

results.sort((a, b) => b.time - a.time);
console.log(`keystroke to verdict, ${results.length} examples: median ${median(results.map(({ time }) => time))} ms`);
console.log(`${results.filter(({ time }) => time <= TARGET_MS).length} within ${TARGET_MS} ms; the slowest:`);
for (const { name, time } of results.slice(0, 8)) console.log(`${String(time).padStart(6)} ms  ${name}`);
