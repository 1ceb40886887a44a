// Links as the release 548ce3e writes them: every view, every setting, and every named value.
// No date range starts after the first price, since warming up on earlier prices is a correction.
import { readFile } from "node:fs/promises";

const TWO = "rule=trend(5,45)&rule=macd(12,26,9)";
const MARKET = "data=trending&strength=0.3&memory=20&volatility=1.5&periods=1500&seed=7";

export const LINKS = [
  "#weights",
  `#weights?${TWO}&active=1&ghost=trend(10,60)`,
  `#weights?${TWO}&norm=risk&show=cumulative`,
  `#weights?${TWO}&show=difference`,
  "#weights?rule=mean(trend(1,40),%20trend(1,250))+decay(9)&norm=sum&log=1",
  "#weights?rule=macd_line(12,26)&show=cycles",
  "#weights?rule=skip(5,40)&show=reversal",
  "#weights?rule=trend(10,50)&split=1",
  "#weights?rule=trend(8,30)&embed=1",
  "#weights?rule=trend(8,30)&present=1",
  "#backtest?data=eurusd&to=2010-12-31",
  "#backtest?data=eurjpy&from=1990-01-01&bet=proportional&z=250&dead=0.5&cost=5",
  "#backtest?scale=level&rule=macd(12,26,9)&across=1&up=2",
  `#backtest?${MARKET}`,
  "#backtest?data=random&periods=1000",
  "#backtest?data=reverting&periods=1000",
  "#backtest?data=file",
  `#uncover?${MARKET}`,
  `#uncover?${MARKET}&lags=60&method=paper&both=1&fit-z=300&fit-dead=0.1&noise=20`,
  `#uncover?${MARKET}&lags=40&strategy=rsi&window=14`,
  `#uncover?${MARKET}&lags=40&strategy=donchian`,
  `#uncover?${MARKET}&lags=40&strategy=bollinger`,
  `#uncover?${MARKET}&lags=40&strategy=coin&draw=3`,
  `#uncover?${MARKET}&lags=100&strategy=mystery&draw=5&revealed=1`,
  "#uncover?strategy=file",
  "#design?rule=fill(trend(5,45))&start=trend(5,45)&code=pine",
  "#design?rule=curve(1,1,20,0.5,60,0)&code=spreadsheet",
  `#design?${MARKET}&tune=1&tune-lags=20`,
];
/** Lessons are rewritten from time to time, so these must only open, each on its own. */
export const LESSON_LINKS = [0, 1, 2, 3, 4, 5, 6].map((step) => `#learn?step=${step}`);

/** Tuning acts below its view's first chart. */
export const isTuned = (link) => link.includes("tune=");

/** What a link sets, other than numbers. */
export async function appearance(page) {
  const box = page.getByRole("textbox", { name: "Rule formula" });
  const code = page.getByRole("group", { name: "Language" }).getByRole("button", { pressed: true });
  return {
    formula: (await box.count()) ? await box.first().inputValue() : null,
    language: (await code.count()) ? await code.innerText() : null,
    alerts: await page.getByRole("alert").count(),
    hasViews: await page.getByRole("link", { name: "Backtest" }).first().isVisible(),
    isPresenting: (await page.locator(".app.present").count()) > 0,
  };
}

/** For each chart in turn, the columns of numbers that it offers as CSV. */
export async function* charts(page) {
  for (const button of await page.getByRole("button", { name: "Data", exact: true }).all()) {
    await button.click();
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByRole("button", { name: /CSV/ }).click()]);
    await page.keyboard.press("Escape");
    const [header, ...rows] = (await readFile(await download.path(), "utf8")).trim().split("\r\n");
    const names = header.match(/"(?:[^"]|"")*"/g).map((name) => name.slice(1, -1));
    const cells = rows.map((row) => row.split(","));
    const column = (name, i) => ({ name, values: cells.map((row) => Number.parseFloat(row[i])).filter(Number.isFinite) });
    yield names.map(column).slice(1);
  }
}
