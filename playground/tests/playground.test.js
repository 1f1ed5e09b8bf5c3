// Uses the built playground as a visitor would. Start it with ./run.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { after, afterEach, beforeEach, test } from "node:test";
import { gzipSync } from "node:zlib";

import { FORMULAS, examples, follow, settled, start, verdict } from "./harness.js";

// It has models, but none is a lasso, so the search goes on and on.
const HARD = `words infinite; alphabet a;
forall x. exists y. x < y & x ~ y;
forall x. exists y. x < y & class_first(y);`;
const HANDLES = `alphabet open, close;
forall x. close(x) -> exists y. y < x & y ~ x & open(y);
key(close);`;
const LOG = "event,id\nopen,f1\nclose,f1\nclose,f2\nclose,f3\n";

const { browser, address, stop } = await start();
const context = await browser.newContext({ permissions: ["clipboard-read", "clipboard-write"] });
const page = await context.newPage();
/** @type {string[]} */
const faults = [];
page.on("pageerror", (error) => faults.push(error.message));
page.on("console", (message) => faults.push(message.text()));
context.on("request", (request) => {
  if (!request.url().startsWith(address)) faults.push(`it asked for ${request.url()}`);
});

beforeEach(async () => {
  await page.goto("about:blank");
  await page.setViewportSize({ width: 1400, height: 900 });
  await page.goto(address);
  await settled(page);
});
afterEach(() => assert.deepEqual(faults.splice(0), []));
after(stop);

const text = (/** @type {string} */ selector) => page.locator(selector).first().innerText();
const joined = async (/** @type {string} */ selector) => (await page.locator(selector).allTextContents()).join("");

/** @param {string} file */
async function paste(file) {
  await page.locator(".cm-content").focus();
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.insertText(file);
}

/** @param {string} file */
async function write(file) {
  await paste(file);
  await settled(page);
}

/** @param {string} name */
async function press(name) {
  await page.locator("button:visible", { hasText: name }).first().click();
  await settled(page);
}

/** @param {string} name @param {Uint8Array} bytes */
async function drop(name, bytes) {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(file.bytes)], file.name));
      return transfer;
    },
    { name, bytes: [...bytes] },
  );
  await page.dispatchEvent(".cm-content", "drop", { dataTransfer });
  await settled(page);
}

test("the verdict follows the typing, and an unsat lights up its core", async () => {
  await write("alphabet a, b;\nexists x. a(x);\nexists x. b(x);\n");
  assert.equal(await text("#summary"), "sat");
  assert.match(await text("#verdict-output"), /word: [ab]:\d [ab]:\d/);
  await page.keyboard.type("never(b);");
  await settled(page);
  assert.equal(await text("#summary"), "unsat");
  assert.equal(await joined(".mark-core"), "exists x. b(x)never(b)");
  assert.match(await text("#verdict-output"), /contradict each other/);
});

test("each question shows whether it holds, and a counterexample has a lane for each id", async () => {
  assert.deepEqual(await page.locator(".inlay").allTextContents(), ["✓ holds", "✗ fails", "✓ holds"]);
  assert.equal(await text("#summary"), "sat, 1 failing");
  assert.match(await text(".answer"), /holds\s*assert closed\s*by protocol/);
  assert.match(await text(".answer[open] summary"), /fails\s*assert one_at_a_time/);
  assert.equal(await page.locator('.answer[open] .lanes th[scope="col"]').count(), 2);
  assert.equal(await joined(".answer[open] .lanes span"), "openopencloseclose");
  await page.locator(".cm-line", { hasText: "# rule exclusive" }).click();
  await page.keyboard.press("ControlOrMeta+/");
  await settled(page);
  assert.deepEqual(await page.locator(".inlay").allTextContents(), ["✓ holds", "✓ holds", "✓ holds"]);
});

test("no assertion holds without a model, and lint marks what is said in vain", async () => {
  await write("false; assert true;");
  assert.equal(await joined(".inlay"), "✗ vacuous");
  await write("alphabet a, b; always a;");
  assert.equal(await joined(".mark-lint"), "b");
  assert.match(await text("#verdict-output"), /Lint[^]*never occurs/);
});

test("an error is marked in place, after any script", async () => {
  await write('alphabet "😀", öffnen;\nexists x. "😀"(x) | öfnen(x);');
  assert.equal(await text("#summary"), "1 error");
  assert.equal(await joined(".mark-error"), "öfnen");
  assert.match(await text(".findings"), /line 2[^]*öffnen/);
});

test("a name is completed, and a macro is described", async () => {
  await write("alphabet request;\n");
  await page.keyboard.type("exactly_o");
  assert.match(await text(".cm-completionInfo"), /def exactly_one/);
  await page.locator(".cm-tooltip-autocomplete li", { hasText: "exactly_one" }).click();
  await page.keyboard.type("(request);");
  await settled(page);
  assert.equal(await text("#summary"), "sat");
  await page.locator(".tok-call").hover();
  assert.match(await text(".cm-tooltip-hover"), /def exactly_one/);
});

test("a keystroke cancels a hard file, and a passed limit is an ordinary unknown", async () => {
  await page.selectOption("#limit", "600");
  await paste(`${HARD} scenario false;`);
  // An easy question does not wait for the hard one.
  await page.locator(".answer", { hasText: "fails" }).waitFor();
  await page.waitForTimeout(300);
  assert.equal(await text("#summary"), "solving…");
  const ended = Promise.any(page.workers().map((worker) => new Promise((resolve) => worker.once("close", resolve))));
  await write("false;");
  assert.equal(await text("#summary"), "unsat");
  await ended;
  await page.selectOption("#limit", "1");
  await write(HARD);
  assert.match(await text("#verdict-output .headline"), /unknown\s+timeout/);
});

test("a file that is too deep for the browser gets no wrong verdict, and harms no later one", async () => {
  await write(`alphabet a, b; exists x. ${"a(x) & (b(x) | ".repeat(3000)}a(x)${")".repeat(3000)};`);
  assert.match(await text("#summary"), /^(sat|unknown)$/);
  await write("true;");
  assert.equal(await text("#summary"), "sat");
});

test("a shared link carries the file, and its text stays text", async () => {
  const markup = "<img src=x onerror=alert(1)>";
  const file = `alphabet "${markup}"; # 100% + ∀ &\nsome("${markup}");`;
  await follow(page, { name: markup, text: file });
  await press("Share");
  await page.getByText("Link copied").waitFor();
  const link = await page.evaluate(() => navigator.clipboard.readText());
  await page.goto("about:blank");
  await page.goto(link);
  await settled(page);
  assert.equal((await page.locator(".cm-line").allTextContents()).join("\n"), file);
  assert.equal(await text("#name"), markup);
  assert.ok((await text("#verdict-output")).includes(markup));
  await press("Correspondence");
  await press("Log");
  await drop(markup, Buffer.from(`letter,data\n${markup}x,${markup}\n`));
  assert.ok((await text("#log-output")).includes(markup));
  assert.equal(await page.locator("img:not(.cm-widgetBuffer)").count(), 0);
});

test("an example opens from the gallery, and Back returns to the visitor's file", async () => {
  await write("exists x. first(x);");
  await press("Examples");
  await press("backlog-finite");
  assert.equal(await text("#summary"), "unsat");
  await page.goBack();
  await page.locator(".cm-line", { hasText: "exists x. first(x);" }).waitFor();
});

test("an exercise is graded with a counterexample", async () => {
  await press("Exercises");
  await press("Exercise 1");
  assert.match(await text("#task"), /Say that neighbours never share a value/);
  assert.match(await text("#grade"), /not yet[^]*allows this word/);
  assert.match(await text("#grade"), /word: _:(\d) _:\1/);
  await write("forall x. exists y. y = x+1 & x !~ y;");
  assert.match(await text("#grade"), /not yet[^]*rejects this word/);
  await write("forall x, y. y = x+1 -> x !~ y;");
  assert.match(await text("#grade"), /^correct/);
});

test("each exercise starts as a file that is wrong, and its solution is right", async () => {
  const solutions = examples.filter(({ name }) => name.startsWith("exercises/"));
  assert.ok(solutions.length > 0);
  for (const [index, solution] of solutions.entries()) {
    await press("Exercises");
    await press(`Exercise ${index + 1}`);
    assert.match(await text("#grade"), /^not yet/, solution.name);
    await write(solution.text);
    assert.match(await text("#grade"), /^correct/, solution.name);
  }
});

test("a statement lights up what it became, and a word is stepped through", async () => {
  await write("alphabet a, b;\nforall x. a(x) -> exists y. x ~ y & b(y);\nforall x. first(x) -> a(x);");
  await press("Correspondence");
  await page.locator(".cm-line").nth(1).hover({ position: { x: 30, y: 8 } });
  assert.match(await text("#forms .pointed"), /S1[^]*exists y/);
  await page.locator('#forms [data-from-statement="1"]').first().hover();
  assert.equal(await joined(".source-pointed"), "forall x. first(x) -> a(x)");

  await page.fill("#word", "a:1 a:2 b:1");
  await settled(page);
  assert.match(await text("#run"), /not a model[^]*breaks a constraint/);
  assert.equal(await page.locator(".blamed").first().getAttribute("data-position"), "1");
  await page.fill("#word", "a:1 b:1");
  await settled(page);
  await press("Next");
  await page.keyboard.press("ArrowRight");
  assert.match(await text("#run .status"), /Position 2: b with value 1.*The run goes from/);
  assert.ok(await page.locator(".run .automaton .current").first().isVisible());
  await page.fill("#word", "c:1");
  await settled(page);
  assert.match(await text("#run .headline"), /^error/);
});

test("a dropped log shows its violations, and follows the rules as they change", async () => {
  await write(HANDLES);
  await drop("handles.csv", Buffer.from(LOG));
  assert.match(await text("#log-output"), /2 violations[^]*close,f2[^]*close,f3/);
  assert.match(await joined(".source-broken"), /^forall x. close\(x\).*open\(y\)$/);
  await drop("handles.csv.gz", gzipSync(`${LOG}close,f1\n`));
  assert.match(await text("#log-output .headline"), /^[34] violations/);
  await write("alphabet open, close; key(open);");
  assert.match(await text("#log-output"), /^no violations/);
  await press("Try a sample");
  assert.match(await text("#log-output"), /sessions\.csv/);
});

test("the keyboard leaves the editor and reaches every tab, and a phone needs no sideways scrolling", async () => {
  await page.setViewportSize({ width: 360, height: 700 });
  await page.locator(".cm-content").focus();
  await page.keyboard.press("Tab");
  for (const name of ["Correspondence", "Log", "Verdict"]) {
    await page.keyboard.press("ArrowRight");
    await settled(page);
    assert.equal(await text('[aria-selected="true"]:focus'), name);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
  }
});

test("files that outlast the first turns are decided without threads", async () => {
  await page.selectOption("#limit", "60");
  for (const name of ["adjacency/alternate-2-6-4.emso", "order/doubling-5-32.emso"]) {
    const file = readFileSync(`${FORMULAS}/../tests/regressions/${name}`, "utf8");
    await paste(file);
    assert.equal(await verdict(page), /^expect (\w+)/m.exec(file)?.[1], name);
  }
});

test("every example gets the verdict that the binary gives", async () => {
  assert.ok(examples.length > 30);
  await page.selectOption("#limit", "60");
  for (const example of examples) {
    const binary = spawnSync(process.env.EMSO ?? "emso", ["check", "--json", example.name], { cwd: FORMULAS });
    const expected = JSON.parse(binary.stdout.toString());
    await follow(page, example);
    await verdict(page);
    const verdicts = [expected, ...(expected.questions ?? [])].map((answer) => answer.verdict);
    assert.deepEqual(await page.locator("#verdict-output .badge").allTextContents(), verdicts, example.name);
  }
});
