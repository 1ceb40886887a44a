// What the page shows before the app runs, or if it cannot.
import assert from "node:assert/strict";
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { transformSync } from "esbuild";
import { locatePicture } from "../../scripts/finish-site.js";
import { ROOT } from "../support.js";
import { browserTest, eventually, frames, session, shows } from "./session.js";

const still = (page) => page.locator("#opening .still").first();

/** Opens a link with the wasm held back. The function that it returns lets the app start. */
async function openWithoutWasm(page, link) {
  let release;
  const released = new Promise((resolve) => (release = resolve));
  await page.route("**/explorer_bg.wasm", (route) => released.then(() => route.continue()));
  await page.goto(session.site + link, { waitUntil: "commit" });
  await page.locator("#boot").waitFor();
  await frames(page);
  return async () => {
    release();
    await page.locator("#opening").waitFor({ state: "detached" });
  };
}

/** Runs in the page: the text and the place of what is on the screen, and the edges of each chart's panels. */
function survey() {
  const app = document.querySelector(".app");
  const edges = (element) => ["left", "top", "right", "bottom"].map((edge) => element.getBoundingClientRect()[edge]);
  const seen = (selector) => [...app.querySelectorAll(`:is(${selector}):not(.rest *, .area *)`)].filter((element) => element.checkVisibility());
  const panelsIn = (area) => {
    const [left, top] = edges(area);
    const painted = area.querySelector("canvas")?.dataset.panels.split(/[ ,]/).map((edge, i) => Number(edge) + (i % 2 ? top : left));
    return painted ?? [...area.querySelectorAll(".still > * > svg")].filter((svg) => svg.checkVisibility()).flatMap(edges);
  };
  const parts = seen("nav a, h2, p, li, dd, label, input, textarea, button, .area");
  return {
    words: parts.filter((part) => !part.matches(".area")).map((part) => part.value || part.textContent),
    places: parts.map((part) => `${part.tagName} ${edges(part).map(Math.round)}`),
    panels: seen(".area").flatMap(panelsIn),
  };
}

/** Runs in the page: the colour of the main chart's boldest line, or what that colour should be. */
function inks() {
  const paths = [...document.querySelector(".main .still").querySelectorAll("path")].map((path) => getComputedStyle(path));
  const boldest = paths.toSorted((a, b) => parseFloat(b.strokeWidth) - parseFloat(a.strokeWidth))[0];
  const hex = getComputedStyle(document.documentElement).getPropertyValue("--series-0").trim();
  return [boldest.stroke, `rgb(${hex.match(/\w\w/g).map((byte) => parseInt(byte, 16)).join(", ")})`];
}

for (const [width, height, colorScheme] of [[1280, 720, "light"], [360, 740, "dark"], [900, 600, "light"], [1920, 1080, "dark"]]) {
  browserTest(`the opening screen comes before the wasm, and nothing moves when it does: ${width} wide, ${colorScheme}`, null, async (page) => {
    // The whole sample comes later still, and changes the dates in its credit.
    await page.route("**/samples/*", () => {});
    const start = await openWithoutWasm(page, "");
    await shows(page, "#opening .sentence", /hump.* 5 \w+ ago/s);
    assert.match(await still(page).getAttribute("aria-label"), /hump/);
    assert.equal(...(await page.evaluate(inks)));
    const before = await page.evaluate(survey);
    await page.evaluate(() => {
      const note = () => (window.blank = document.querySelectorAll("canvas:not([data-panels], .rest *)").length);
      new MutationObserver((_, observer) => document.getElementById("opening") || (note(), observer.disconnect())).observe(document.body, { childList: true });
    });
    await start();
    const after = await page.evaluate(survey);
    assert.equal(await page.evaluate(() => window.blank), 0, "a live chart was shown before it was painted");
    assert.deepEqual(before.words, after.words);
    assert.deepEqual(before.places, after.places);
    assert.ok(before.panels.length >= 4 && before.panels.length === after.panels.length);
    assert.ok(before.panels.every((edge, i) => Math.abs(edge - after.panels[i]) <= 1), `${before.panels} became ${after.panels}`);
  }, { viewport: { width, height }, colorScheme });
}

browserTest("a still that was scrolled stays where it is", null, async (page) => {
  const start = await openWithoutWasm(page, "");
  await page.evaluate(() => scrollTo(0, 100));
  await start();
  await frames(page);
  assert.equal(await page.evaluate(() => scrollY), 100);
}, { viewport: { width: 360, height: 740 } });

browserTest("the opening chart is never shown under a link to something else", null, async (page) => {
  await page.route("**/explorer_bg.wasm", () => {});
  for (const link of ["#backtest", "#weights?rule=decay(9)", "#weights?embed=1", "#nonsense"]) {
    await page.goto("about:blank");
    await page.goto(session.site + link, { waitUntil: "commit" });
    await page.locator("#boot").waitFor();
    assert.equal(await still(page).isVisible(), false, link);
  }
  await page.evaluate(() => (location.hash = "#weights"));
  await still(page).waitFor();
  await page.getByRole("link", { name: "Backtest" }).click();
  await still(page).waitFor({ state: "hidden" });
}, { noisy: true });

browserTest("the wasm is asked for once, with the page, before any script has come", null, async (page) => {
  const [asked, held] = [[], []];
  page.on("request", (request) => request.url().endsWith("explorer_bg.wasm") && asked.push(request));
  await page.route("**/boot.js", (route) => held.push(route));
  await page.goto(session.site, { waitUntil: "commit" });
  await eventually(() => asked.length + held.length, 2);
  await held[0].continue();
  await page.locator("#opening").waitFor({ state: "detached" });
  assert.equal(asked.length, 1);
});

const UNFIT = {
  "has WebAssembly switched off": () => delete window.WebAssembly,
  "lacks WebAssembly's vectors": () => (WebAssembly.validate = () => false),
  "lacks MathML": () => delete window.MathMLElement,
  "lacks :has()": () => (CSS.supports = () => false),
};
for (const [lack, cripple] of Object.entries(UNFIT)) {
  browserTest(`a browser that ${lack} is told which ones work, and sees the opening chart`, null, async (page) => {
    await page.addInitScript(cripple);
    await page.goto(session.site);
    await shows(page, "body", /Safari 16\.4.*Firefox 121.*Lockdown Mode/s);
    assert.ok(await still(page).isVisible());
    assert.doesNotMatch(await page.innerText("body"), /Loading|could not load/);
  });
}

browserTest("a browser without JavaScript is told so", null, async (page) => {
  await page.goto(session.site);
  assert.match(await page.innerText("body"), /^This browser cannot run trendlens\. It needs JavaScript[^]*exempt this site\.$/);
}, { javaScriptEnabled: false });

test("the script that speaks to old browsers is ES5", () => {
  const page = readFileSync(join(ROOT, "dist/index.html"), "utf8");
  const script = readFileSync(join(ROOT, "dist", /[\w-]+\/early\.js/.exec(page)[0]), "utf8");
  assert.equal(transformSync(script, { target: "es5" }).code, transformSync(script, { target: "esnext" }).code);
});

test("a shared link has a title, and a picture at the site's own address", (t) => {
  const site = mkdtempSync(join(tmpdir(), "trendlens-"));
  t.after(() => rmSync(site, { recursive: true }));
  cpSync(join(ROOT, "index.html"), join(site, "index.html"));
  assert.throws(() => locatePicture(site, "example.org"), /TRENDLENS_URL must begin/);
  locatePicture(site, "https://example.org/course");
  assert.match(readFileSync(join(site, "index.html"), "utf8"), /"og:image" content="https:\/\/example\.org\/course\/screenshot\.png"/);
  assert.match(readFileSync(join(ROOT, "dist/index.html"), "utf8"), /"og:title" content="trendlens/);
  assert.equal(readFileSync(join(ROOT, "dist/screenshot.png"), "latin1").slice(1, 4), "PNG");
});
