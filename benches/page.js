// The optimised site in Chromium, beside uPlot.
import { launchChromium } from "../scripts/browsers.js";
import { serve } from "../scripts/static-server.js";
import { firstLoad } from "./first-load.js";
import { ms, quantile, report } from "./measure.js";

const FRAME = 1000 / 60;
const DAYS = "data=trending&periods=16000";
const [browser, server] = await Promise.all([launchChromium(), serve(".")]);
const site = `${server.url}dist/`;

/** @param {string | null} link */
async function open(link) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, serviceWorkers: "block", bypassCSP: true });
  // The app's paints are queued here, so that a step can be timed without the wait for a frame.
  await page.addInitScript(() => {
    /** @type {FrameRequestCallback[]} */
    const queue = [];
    const nextFrame = requestAnimationFrame.bind(window);
    const paint = () => queue.splice(0).forEach((callback) => callback(0));
    Object.assign(window, { paint, nextFrame, requestAnimationFrame: (/** @type {FrameRequestCallback} */ callback) => (queue.push(callback), nextFrame(paint)) });
  });
  if (link === null) return page;
  await page.goto(site + link);
  await page.locator(".plot.main:not(.empty)").first().waitFor();
  await page.waitForTimeout(2500);
  return page;
}

/**
 * Runs in the page. A step lasts until layout is done and the visible canvases' pixels can be read.
 * With no slider's name, it times the page's `redraw`.
 * @param {{slider?: string, steps: number, paced?: boolean}} options
 */
async function drag({ slider, steps, paced = true }) {
  const hooks = /** @type {{paint(): void, nextFrame(done: (time: number) => void): void, redraw(step: number): void}} */ (/** @type {unknown} */ (window));
  const range = /** @type {HTMLInputElement | undefined} */ ([...document.querySelectorAll("label")].find((label) => label.textContent === slider)?.control);
  const canvases = [...document.querySelectorAll("canvas")].filter((canvas) => canvas.getBoundingClientRect().top < innerHeight);
  const [home, size, times] = [Number(range?.value), Number(range?.step), /** @type {number[]} */ ([])];
  range?.dispatchEvent(new PointerEvent("pointerdown", { bubbles: true }));
  for (let step = 0; step < steps; step++) {
    if (paced || step % 50 === 0) await new Promise((done) => hooks.nextFrame(() => setTimeout(done)));
    const start = performance.now();
    if (range) {
      range.value = String(home + size * Math.abs((step % 30) - 15));
      range.dispatchEvent(new Event("input", { bubbles: true }));
    } else hooks.redraw(step);
    // Both libraries finish their updates in microtasks.
    for (let turn = 0; turn < 20; turn++) await Promise.resolve();
    hooks.paint();
    await Promise.resolve();
    for (const canvas of canvases) canvas.getContext("2d")?.getImageData(0, 0, 1, 1);
    document.body.getBoundingClientRect();
    times.push(performance.now() - start);
  }
  dispatchEvent(new PointerEvent("pointerup"));
  return times.slice(Math.min(30, steps / 2));
}

/** Runs in the page: uPlot, given the series ready made. @param {{series: number[][][], width: number, height: number}} options */
function showPeer({ series, width, height }) {
  const UPlot = /** @type {typeof import("uplot")} */ (Reflect.get(window, "uPlot"));
  const data = series.map((lines) => /** @type {import("uplot").AlignedData} */ ([Array.from(lines[0] ?? [], (_, i) => i), ...lines]));
  const looks = (series[0] ?? []).map((_, i, all) => ({ stroke: "#1668a8", width: all.length === 1 ? 2.5 : 1, scale: `y${i}`, fill: i >= all.length - 2 ? "#1668a833" : undefined }));
  const plot = new UPlot({ width, height, legend: { show: false }, scales: { x: { time: false } }, axes: [{}, { scale: "y0" }], series: [{}, ...looks] }, data[0], document.body);
  Object.assign(window, { redraw: (/** @type {number} */ step) => plot.setData(data[step % data.length] ?? [[]]) });
}

/** The main chart's numbers, a list for each line. @param {import("playwright-core").Page} page */
async function numbers(page) {
  await page.locator(".plot.main").getByRole("button", { name: "Data" }).click();
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: "Download CSV" }).click()]);
  await page.keyboard.press("Escape");
  const rows = (await (await download.createReadStream()).toArray()).join("").trim().split("\r\n").slice(1).map((row) => row.split(",").slice(1));
  return (rows[0] ?? []).map((_, line) => rows.map((row) => Number(row[line])));
}

for (const [name, link] of /** @type {const} */ ([["the weights chart", "#weights?embed=1"], ["the 16,000-day backtest chart", `#backtest?embed=1&${DAYS}`]])) {
  const page = await open(link);
  const before = await numbers(page);
  await page.evaluate(drag, { slider: "M", steps: 90 });
  const [series, box] = [[before, await numbers(page)], await page.locator("canvas").first().boundingBox()];
  const peer = await open(null);
  await peer.goto("data:text/html,");
  await peer.addStyleTag({ path: "node_modules/uplot/dist/uPlot.min.css" });
  await peer.addScriptTag({ path: "node_modules/uplot/dist/uPlot.iife.min.js" });
  await peer.evaluate(showPeer, { series, width: box?.width ?? 0, height: box?.height ?? 0 });
  await peer.evaluate(drag, { steps: 90 });
  // They take turns, so that a busy spell on the machine falls on both.
  const [ourTimes, theirTimes] = /** @type {[number[], number[]]} */ ([[], []]);
  for (let turn = 0; turn < 6; turn++) {
    // The same page, with its slider put back.
    await page.goto(site + link);
    ourTimes.push(...(await page.evaluate(drag, { slider: "M", steps: 90 })));
    theirTimes.push(...(await peer.evaluate(drag, { steps: 90 })));
  }
  await Promise.all([page.close(), peer.close()]);
  const [ours, theirs] = [quantile(ourTimes, 0.5), quantile(theirTimes, 0.5)];
  report(`A slider step to pixels: ${name}`, ms(ours), `uPlot ${ms(theirs)}`, "no slower", ours <= theirs);
}

for (const [name, link, slider] of /** @type {const} */ ([
  ["Weights", `#weights?${DAYS}`, "M"],
  ["Backtest", `#backtest?${DAYS}`, "M"],
  ["Backtest, MACD", `#backtest?rule=macd(12,40,9)&${DAYS}`, "λ fast"],
  ["Uncover, 260 lags", `#uncover?lags=260&fit-z=1300&${DAYS}`, "N"],
  ["Design", `#design?rule=decay(20)&start=trend(5,45)&${DAYS}`, "Half-life"],
  ["Learn", "#learn", "N"],
])) {
  const page = await open(link);
  const times = await page.evaluate(drag, { slider, steps: 330 });
  const [usual, slow, worst] = [quantile(times, 0.5), quantile(times, 0.95), quantile(times, 1)];
  report(`A slider step in ${name}`, `median ${ms(usual)}, 95% ${ms(slow)}, worst ${ms(worst)}`, "a frame, 16.7 ms", "95% in a frame; none over 50 ms", slow <= FRAME && worst <= 50);
  await page.close();
}

const page = await open("#weights");
const opening = quantile(await page.evaluate(drag, { slider: "M", steps: 330 }), 0.5);
report("A slider step in the opening view", ms(opening), "", "under 8 ms", opening < 8);
const memory = async (/** @type {number} */ steps) => {
  await page.evaluate(drag, { slider: "M", steps, paced: false });
  await page.requestGC();
  const { usedSize } = await (await page.context().newCDPSession(page)).send("Runtime.getHeapUsage");
  const wasm = await page.evaluate(async () => (await (await import(document.querySelector("link[rel=modulepreload]")?.getAttribute("href")?.replace(/^/, "./") ?? "")).default()).memory.buffer.byteLength);
  return (usedSize + wasm) / 1e6;
};
const [early, late] = [await memory(1000), await memory(10_000)];
report("Wasm and JavaScript memory after 10,000 more steps", `${late.toFixed(1)} MB`, `before: ${early.toFixed(1)} MB`, "flat", late < early + 0.5);

const size = await firstLoad(await open(null), site);
report("First load of the opening view, gzipped", `${Math.round(size / 1000)} KB`, "", "400 KB; aim 250", size <= 400_000);
await browser.close();
server.stop();
