import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { DATA, NEEDS_DATA, csv, lens, randomWalk } from "../support.js";
import { alerts, browserTest, choose, click, dropFile, formula, named, openFile, says, shows } from "./session.js";

const prices = randomWalk(5, 2500);

browserTest("the experiment refits under its sliders, then gets bands and a verdict", "#uncover", async (page) => {
  await shows(page, ".verdict", /very much like trend\(5,45\)/);
  await shows(page, ".main .legend", /95% band/);
  for (const [name, value] of [["Lags, T", "70"], ["Z-score window (0 is none)", "100"], ["Dead zone", "1"], ["Noise, basis points", "30"], ["M", "9"]]) {
    const before = await page.locator(".facts").innerText();
    await named(page, "slider", name).fill(value);
    await shows(page, ".facts", (now) => now !== before);
  }
  await named(page, "checkbox", "Show both estimators").check();
  await shows(page, ".facts", /R² scores, robust[^]*R² signals, paper/);
  await choose(page, "Strategy", "Coin flips");
  await shows(page, ".verdict", /No linear rule explains/);
  assert.equal(await page.locator(".candidates li").count(), 0);
  for (const indicator of ["RSI", "Donchian breakout", "Bollinger %b"]) {
    await choose(page, "Strategy", indicator);
    await says(page, /not linear, yet .* explain \d\d%/);
  }
});

browserTest("dropping the S&P 500 gives the paper's R²", "#uncover", async (page) => {
  await dropFile(page, "sp500.csv", readFileSync(join(DATA, "sp500-1950-2014.csv"), "utf8"));
  await shows(page, ".preview", /sp500/);
  await click(page, "Exhibit 6: the paper's settings");
  await shows(page, ".facts", /0\.9439[^]*0\.6625[^]*14,739/);
}, NEEDS_DATA);

browserTest("a mystery stays hidden until it is revealed", "#uncover?strategy=mystery&draw=3&rule=decay(7)", async (page) => {
  await says(page, /A hidden rule/);
  const before = await page.locator("main").innerText();
  await click(page, "Reveal");
  const [, hidden] = (await says(page, /The mystery rule was/)).match(/was (\S+)\./);
  assert.ok(!before.includes(hidden) && !before.includes("Verdict"));
  await formula(page).fill(hidden);
  await says(page, /similarity of 1.000/);
});

browserTest("a strategy from another column or another file", "#uncover?strategy=file&lags=60", async (page) => {
  const { positions, returns } = lens.backtest("-trend(3,30)", prices, { bet: "proportional" });
  await openFile(page, "both.csv", csv({ Close: prices, Position: positions }), 1);
  await click(page, "Use another column of the prices' file");
  await shows(page, ".verdict", /like -\(trend\(3,30\)\)/);
  let value = 100;
  await openFile(page, "fund.csv", csv({ NAV: returns.slice(0, 2000).map((gain) => (value *= 1 - (gain || 0))) }));
  await shows(page, ".strategy-file", /2,000 of the strategy's 2,000 rows match/);
  await shows(page, ".verdict", /like trend\(3,30\)/);
  await openFile(page, "monthly.csv", "Date,NAV\n2001-01-31,1\n2001-02-28,2\n2001-03-31,3\n");
  await alerts(page, /daily and the strategy's rows are monthly/);
});
