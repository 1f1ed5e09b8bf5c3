// Opens the pages of `emso explain --html` in headless Chromium. Start it with ./run.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach, test } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

const WIDE = { width: 1400, height: 900 };
const NARROW = { width: 340, height: 700 };
/** The width of A4 within usual margins. */
const PAPER = { width: 710, height: 1000 };

// Its shortest model is a:0 b:1 a:0.
const RETURNING = `
alphabet a, b;
sets Unused;
forall x. first(x) -> a(x);
forall x. a(x) -> exists y. x != y & x ~ y & a(y);
forall x, y. y = x+1 -> x !~ y & (a(x) <-> b(y));
`;
const RATIO = `
alphabet a, b, c;
forall x. first(x) -> a(x);
forall x. (a(x) -> b(x+1)) & (b(x) -> c(x+1)) & (c(x) -> last(x) | a(x+1));
forall x, y. !a(x) & !a(y) & x ~ y -> x = y;
forall x. !a(x) -> exists y. x ~ y & a(y);
`;
const LONG_NAME = "long".repeat(30);
const CROWDED = `
alphabet ${LONG_NAME}, b;
sets P, Q, R, S;
forall x. first(x) -> !P(x) & !Q(x) & !R(x) & !S(x) & ${LONG_NAME}(x);
forall x. last(x) <-> P(x) & Q(x) & R(x) & S(x);
forall x, y. y = x+1 -> (P(y) <-> !P(x)) & (Q(y) <-> !(Q(x) <-> P(x)))
  & (R(y) <-> !(R(x) <-> P(x) & Q(x))) & (S(y) <-> !(S(x) <-> P(x) & Q(x) & R(x)));
forall x. exists y. x != y & x ~ y;
`;

const folder = mkdtempSync(join(tmpdir(), "emso-page-"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
const page = await browser.newPage();
/** @type {string[]} */
const faults = [];
page.on("pageerror", (error) => faults.push(error.message));
page.on("console", (message) => faults.push(message.text()));
page.on("request", (request) => {
  if (!request.url().endsWith("/page.html")) faults.push(`it asked for ${request.url()}`);
});

afterEach(() => assert.deepEqual(faults.splice(0), []));
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/**
 * Explains the text as a file of this name, and opens the page on a wide screen.
 * @param {string} text
 * @param {string} name
 */
async function open(text, name = "input.emso") {
  writeFileSync(join(folder, name), text);
  execFileSync(process.env.EMSO ?? "emso", ["explain", name, "--html", "page.html"], { cwd: folder });
  await page.emulateMedia({ media: "screen" });
  await page.setViewportSize(WIDE);
  await page.mouse.move(0, 0);
  await page.goto(pathToFileURL(join(folder, "page.html")).href);
}

/**
 * The text of the matches that are painted, whatever class paints them.
 * @param {string} selector
 * @returns {Promise<string[]>}
 */
function painted(selector) {
  return page.$$eval(selector, (cells) => {
    const blank = ["rgba(0, 0, 0, 0)", "rgb(255, 255, 255)"];
    const shown = cells.filter((cell) => !blank.includes(getComputedStyle(cell).backgroundColor));
    return shown.map((cell) => cell.textContent ?? "");
  });
}

/** @param {string} label */
function statement(label) {
  return page.locator("#formula tr", { hasText: label });
}

/** @param {string} name */
function press(name) {
  return page.getByRole("button", { name }).click();
}

/** The position that the run has just read. */
async function position() {
  return (await painted("[data-says]")).join();
}

test("pointing at a statement lights up its bits and constraints, and no others", async () => {
  await open(RETURNING);
  const kinds = () => painted("#rules td:nth-child(3)");
  const bits = () => painted("#transducer td:first-child");
  assert.deepEqual(await kinds(), []);

  await statement("S2").hover();
  assert.deepEqual(await kinds(), ["always", "inclusion", "inclusion"]);
  assert.deepEqual(await bits(), ["a", "Mark1"]);
  assert.deepEqual(await painted(".word th"), ["Mark1"]);

  await statement("S1").hover();
  assert.deepEqual(await kinds(), ["always"]);
  assert.deepEqual(await bits(), ["first", "a"]);

  await page.locator("h1").hover();
  assert.deepEqual(await bits(), []);
});

test("a click or Enter keeps a statement lit, and Escape lets it go", async () => {
  await open(RETURNING);
  const conjuncts = () => painted("#normal-form td:first-child");
  await statement("S2").click();
  await page.locator("h1").hover();
  assert.deepEqual(await conjuncts(), ["C2"]);
  await page.keyboard.press("Escape");
  assert.deepEqual(await conjuncts(), []);

  await statement("S1").focus();
  await page.keyboard.press("Enter");
  await page.locator("footer").hover();
  assert.deepEqual(await conjuncts(), ["C1"]);
});

test("buttons and keys step the run along the model and through the automaton", async () => {
  await open(RETURNING);
  const state = () => page.locator(".run .state.current").textContent();
  const states = await page.locator(".word tr:has(th:text-is('new state')) td").allTextContents();
  assert.equal(await position(), "");
  assert.equal(await state(), "q0");

  for (const [index, expected] of states.entries()) {
    await press("Next");
    assert.equal(await position(), String(index + 1));
    assert.equal(await state(), expected);
    assert.equal(await page.locator(".run .edge.current").count(), 1);
  }
  assert.equal(states.length, 3);
  assert.match((await page.getByRole("status").textContent()) ?? "", /^Position 3: a .* ends/);
  assert.equal(await page.locator(".arcs circle.in-class").count(), 2);

  for (const [key, expected] of [
    ["ArrowRight", "3"],
    ["ArrowLeft", "2"],
    ["Home", ""],
    ["ArrowLeft", ""],
    ["End", "3"],
  ]) {
    await page.keyboard.press(key ?? "");
    assert.equal(await position(), expected, key);
  }
  await press("Back");
  assert.equal(await position(), "2");
  await page.locator("[data-says][data-position='0']").click();
  assert.equal(await position(), "1");
});

test("an arc stands on the two positions of its class", async () => {
  await open(RETURNING);
  /** @param {string} selector */
  const boxes = (selector) =>
    page.$$eval(selector, (all) => all.map((one) => one.getBoundingClientRect().toJSON()));
  const [arc, ...others] = await boxes(".arcs path");
  const centres = (await boxes("[data-says]")).map((box) => (box.left + box.right) / 2);
  assert.equal(others.length, 0);
  assert.ok(Math.abs(arc.left - (centres[0] ?? NaN)) < 3, `${arc.left} is not ${centres[0]}`);
  assert.ok(Math.abs(arc.right - (centres[2] ?? NaN)) < 3, `${arc.right} is not ${centres[2]}`);
});

test("a lasso can be stepped, and its classes lead out of the picture", async () => {
  await open(`words infinite; ${RATIO} forall x, y. a(x) & a(y) & x ~ y -> x = y;`);
  assert.ok((await page.locator(".arcs path.open").count()) > 0);
  await press("End");
  assert.ok(Number(await position()) >= 9);
  assert.equal(await page.locator(".run .state.current").count(), 1);
});

test("nothing overflows a narrow screen or a sheet of paper", async () => {
  const overflow = () => page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
  for (const text of [RETURNING, RATIO, CROWDED]) {
    await open(text, `${LONG_NAME}.emso`);
    assert.ok((await overflow()) <= 0);
    await page.setViewportSize(NARROW);
    await page.$$eval("details", (all) => all.forEach((one) => one.setAttribute("open", "")));
    assert.ok((await overflow()) <= 0, `${await overflow()} pixels on a narrow screen`);
    await page.setViewportSize(PAPER);
    await page.emulateMedia({ media: "print" });
    assert.ok((await overflow()) <= 0, `${await overflow()} pixels on paper`);
    assert.equal(await page.getByRole("button").count(), 0);
  }
});

test("stepping keeps the position in view on a narrow screen", async () => {
  await open(CROWDED);
  await page.setViewportSize(NARROW);
  await press("End");
  const box = await page.locator("[data-says].current").boundingBox();
  assert.ok(box && box.x >= 0 && box.x + box.width <= NARROW.width, JSON.stringify(box));
});

test("a file's name and text stay text", async () => {
  const name = `<img src=x> & "<b>".emso`;
  await open("alphabet img; forall x,img2. x<img2 -> img(x) &img(img2);", name);
  assert.equal(await page.locator("h1 code").textContent(), name);
  assert.match((await statement("S1").textContent()) ?? "", /x<img2 -> img\(x\) &img/);
  assert.equal(await page.locator("img, b").count(), 0);
});
