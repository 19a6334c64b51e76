// Drives `metaowl report` pages in headless Chromium, and leaves screenshots in target/screenshots.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const root = resolve(import.meta.dirname, "../..");
const binary = process.env.METAOWL ?? join(root, "target/release/metaowl");
const screenshots = join(root, "target/screenshots");
const scratch = mkdtempSync(join(tmpdir(), "metaowl-"));
mkdirSync(screenshots, { recursive: true });

const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
assert(executablePath, "install chromium, or set CHROMIUM to a browser's path");
const browser = await chromium.launch({ executablePath });

/** @type {string[]} */
const problems = [];

after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
  assert.deepEqual(problems, []);
});

/**
 * Writes a report and opens it. Any error, dialog or further request is a problem.
 * @param {string[]} inputs
 * @param {"light" | "dark"} colorScheme
 */
async function open(inputs, colorScheme = "light") {
  const path = join(scratch, "report.html");
  rmSync(path, { force: true });
  const ran = spawnSync(binary, ["report", ...inputs, "-o", path], { cwd: join(root, "test-ontologies") });
  assert(existsSync(path), String(ran.error ?? ran.stderr));
  const page = await browser.newPage({ colorScheme, offline: true, viewport: { width: 1140, height: 800 } });
  page.on("pageerror", (error) => problems.push(error.message));
  page.on("console", (message) => problems.push(message.text()));
  page.on("dialog", (dialog) => problems.push(dialog.message()));
  page.on("request", (request) => request.isNavigationRequest() || problems.push(request.url()));
  await page.goto(pathToFileURL(path).href);
  return page;
}

/** @param {string} triples */
function turtle(triples) {
  const path = join(scratch, "input.ttl");
  writeFileSync(path, `@prefix : <http://example.org/> . @prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> .\n${triples}`);
  return path;
}

/** @param {import("playwright-core").Page} page */
const selected = (page) => page.locator('[aria-selected="true"]').textContent();

test("an inconsistency is explained, and its cycle is highlighted", async () => {
  const page = await open(["birds.ttl", "mistake.ttl"]);
  assert.equal(await page.locator("h1").textContent(), "inconsistent under set");
  assert.match(await page.locator("article").innerText(), /mistake\.ttl:6\s+Taxon SubClassOf Animal/);
  assert.deepEqual((await page.locator("svg a.cycle text").allTextContents()).sort(), ["Animal", "Taxon"]);
  await page.screenshot({ path: join(screenshots, "cycle.png"), clip: { x: 0, y: 0, width: 1140, height: 710 } });
});

test("the layers link into the tree, where inferred edges are marked", async () => {
  const page = await open(["birds.ttl", "sightings.ttl"]);
  assert.deepEqual(await page.locator("svg .level").allTextContents(), ["Level 1", "Level 0"]);
  await page.locator("svg a", { hasText: "Kea" }).click();
  assert.equal(await selected(page), "Kea");
  await page.screenshot({ path: join(screenshots, "layers.png"), fullPage: true });

  const zoo = await open(["zoo/zoo.ttl", "zoo/update.ttl"], "dark");
  assert.equal(await zoo.evaluate(() => getComputedStyle(document.body).backgroundColor), "rgb(19, 23, 30)");
  await zoo.getByRole("treeitem", { name: "Predator" }).click();
  assert.equal(await zoo.getByRole("treeitem", { name: "Lion" }).locator(".tag").textContent(), "inferred");
  await zoo.screenshot({ path: join(screenshots, "dark.png"), fullPage: true });
});

test("the keyboard is enough", async () => {
  const page = await open(["birds.ttl"]);
  /** @param {string[]} keys */
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
    return selected(page);
  };
  assert.equal(await press("/", "Tab", "ArrowDown", "ArrowRight", "ArrowRight"), "Bird");
  assert.equal(await press("ArrowLeft"), "Animal");
  assert.equal(await press("End"), "Taxon");
  assert.equal(await press("/", "k", "e", "a", "Enter", "Enter", "ArrowUp"), "Kakapo");
});

test("a label is text", async () => {
  const label = "</script><b>bold</b><img src=x onerror=alert(1)><!--";
  const page = await open([turtle(`:A a :A ; rdfs:label "${label}" .`)]);
  assert.equal(await page.locator("b, img").count(), 0);
  assert.equal(await page.getByRole("treeitem").last().textContent(), `'${label}'`);
  assert((await page.locator("article").innerText()).includes(label));
});

test("100,000 siblings make a page of few elements", async () => {
  const classes = Array.from({ length: 100_000 }, (_, i) => `:C${i} rdfs:subClassOf :Root ; a :Kind .`);
  const page = await open([turtle(classes.join("\n"))]);
  await page.getByRole("searchbox").fill("c9999");
  assert.match(await page.getByRole("status").innerText(), /^11 found/);
  for (const key of ["Enter", "End", "Enter"]) await page.keyboard.press(key);
  assert.equal(await selected(page), "C99999");
  assert((await page.locator("*").count()) < 300);
});
