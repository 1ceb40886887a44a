// uPlot, given our charts' job: the same numbers in panels of the same size, shaded only where we shade.

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {"area" | "bars" | "bold" | "plain" | "thin" | "wash"} Look */
/** @typedef {{width: number, height: number, looks: Look[], states: (number | null)[][][]}} Panel Each state has a list for each line. */

/** A chart's numbers, a list for each line. @param {import("playwright-core").Locator} chart */
async function numbersOf(chart) {
  const page = chart.page();
  await chart.getByRole("button", { name: "Data" }).click();
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: "Download CSV" }).click()]);
  await page.keyboard.press("Escape");
  const text = (await (await download.createReadStream()).toArray()).join("");
  const rows = text.trim().split("\r\n").slice(1).map((row) => row.split(",").slice(1));
  return (rows[0] ?? []).map((_, line) => rows.map((row) => (row[line] ? Number(row[line]) : null)));
}

/**
 * The panels of a view's main charts, before and after a change.
 * @param {Page} page
 * @param {Look[][][]} looks For each chart, for each of its panels, how we draw each line.
 * @param {() => Promise<unknown>} change
 * @returns {Promise<Panel[]>}
 */
export async function panelsOf(page, looks, change) {
  const charts = await page.locator(".plot:not(.rest *)").all();
  const readAll = async () => {
    const all = [];
    for (const chart of charts) all.push(...(await numbersOf(chart)));
    if (all.length !== looks.flat(2).length) throw new Error(`The view has ${all.length} lines, and uPlot is told of ${looks.flat(2).length}.`);
    return all;
  };
  const sizes = [];
  for (const chart of charts) {
    for (const edges of (await chart.locator("canvas").getAttribute("data-panels"))?.split(",") ?? []) {
      const [left = 0, top = 0, right = 0, bottom = 0] = edges.split(" ").map(Number);
      sizes.push({ width: right - left, height: bottom - top });
    }
  }
  const before = await readAll();
  await change();
  const after = await readAll();
  return sizes.map((size, index) => {
    const own = looks.flat()[index] ?? [];
    return { ...size, looks: own, states: [before, after].map((lines) => lines.splice(0, own.length)) };
  });
}

/** Runs in the page. @param {Panel[]} panels */
function showPanels(panels) {
  const UPlot = /** @type {typeof import("uplot")} */ (Reflect.get(window, "uPlot"));
  const [stroke, fill] = ["#1668a8", "#1668a833"];
  /** @type {Record<Look, import("uplot").Series>} */
  const styles = {
    area: { stroke, width: 2.5, fill },
    bars: { width: 0, fill: stroke, paths: UPlot.paths.bars?.() },
    bold: { stroke, width: 2.5 },
    plain: { stroke, width: 1.75 },
    thin: { stroke, width: 1 },
    wash: { stroke, width: 1, fill },
  };
  // Room for the axes is added to the panel's own. As in ours, panels that are stacked share the last one's labels.
  const [left, below] = [45, 25];
  const redraws = panels.map(({ width, height, looks, states }, index) => {
    const data = states.map((lines) => /** @type {import("uplot").AlignedData} */ ([Array.from(lines[0] ?? [], (_, i) => i), ...lines]));
    const hasLabels = panels[index + 1]?.width !== width;
    /** @type {import("uplot").Options} */
    const options = {
      width: width + left,
      height: height + (hasLabels ? below : 0),
      padding: [0, 0, 0, 0],
      legend: { show: false },
      scales: { x: { time: false } },
      axes: [{ show: hasLabels, size: below, grid: { show: false } }, { size: left }],
      series: [{}, ...looks.map((look) => ({ ...styles[look], points: { show: false } }))],
    };
    const plot = new UPlot(options, data[0], document.body);
    return (/** @type {number} */ step) => plot.setData(data[step % data.length] ?? [[]]);
  });
  Object.assign(document.body.style, { display: "flex", flexWrap: "wrap" });
  Object.assign(window, { redraw: (/** @type {number} */ step) => redraws.forEach((redraw) => redraw(step)) });
}

/** Gives an empty page a `redraw` for benches/drag.js to call. @param {Page} page @param {Panel[]} panels */
export async function showInUPlot(page, panels) {
  await page.addStyleTag({ path: "node_modules/uplot/dist/uPlot.min.css" });
  await page.addScriptTag({ path: "node_modules/uplot/dist/uPlot.iife.min.js" });
  await page.evaluate(showPanels, panels);
}
