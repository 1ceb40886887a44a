// A link made with the release 548ce3e still shows what it showed. tests/released/record.js made
// links.json by opening the links of links.js in that release's own site, and saving its charts as CSV.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { departure, digest } from "../released/calls.js";
import { LESSON_LINKS, LINKS, appearance, charts, isTuned } from "../released/links.js";
import { browserTest, eventually, open, shows } from "./session.js";

const released = JSON.parse(readFileSync(new URL("../released/links.json", import.meta.url)));
const startsAs = (values, kept) => !departure(digest(values.slice(0, kept.length)), kept);

/**
 * A chart's fit stops at four digits, then as now. After a z-score's warm-up the release began its
 * matrix on an earlier row, so it stopped elsewhere, and its later digits were never a result.
 */
function fitsAs(values, kept) {
  const found = digest(values);
  return found.length === kept.length && ["size", "mixed"].every((sum) => Math.abs(found[sum] - kept[sum]) <= 1e-5 * kept.size);
}

/** A column may be renamed, lengthened or moved to another chart, but its numbers must be there. */
async function assertCharted(page, columns, isSame = startsAs) {
  const missing = async () => {
    let left = columns;
    for await (const found of charts(page)) {
      left = left.filter((column) => !found.some(({ values }) => isSame(values, column.values)));
      if (left.length === 0) break;
    }
    return left.map(({ name }) => name).join(", ");
  };
  await eventually(missing, "");
}

for (const link of LINKS) {
  browserTest(`the released link ${link} shows the same`, link, async (page) => {
    const { columns, ...before } = released[link];
    if (link === "#uncover?strategy=file") {
      // The release asked for the file in an alert. Now steps stand in the chart's place.
      await shows(page, ".invitation", /Drop a fund's or a strategy's file/);
      before.alerts -= 1;
    }
    await eventually(async () => departure(await appearance(page), before), null);
    if (link.includes("fit-z=")) return assertCharted(page, columns, fitsAs);
    if (!isTuned(link)) return assertCharted(page, columns);
    // The release's walk-forward chart, its last, always bet in proportion. Now it follows the setting.
    await assertCharted(page, columns.slice(0, -2));
    await open(page, `${link}&bet=proportional`);
    await assertCharted(page, columns.slice(-2));
  });
}

browserTest("a released link still chooses the heat map's axes", "#backtest?data=random&periods=300&rule=macd(12,26,9)&across=1&up=2", async (page) => {
  const axes = page.getByRole("group", { name: "Axes" }).getByRole("combobox");
  await page.getByText(/other numbers/).click();
  await eventually(() => axes.evaluateAll((menus) => menus.map((menu) => menu.selectedIndex).join()), "1,2");
});

browserTest("each released link to a lesson opens a lesson of its own", null, async (page) => {
  const titles = new Set();
  for (const link of LESSON_LINKS) {
    await open(page, link);
    assert.equal(await page.getByRole("alert").count(), 0, link);
    titles.add((await page.locator("main h2:visible").allInnerTexts()).join());
  }
  assert.equal(titles.size, LESSON_LINKS.length);
});
