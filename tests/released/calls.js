// Calls as a program written against the release 548ce3e makes them: every function, and every option.
// None of them is ruined, since statistics that stop at ruin are a correction.
import { csv, normals, randomWalk } from "../support.js";

const prices = randomWalk(1, 1500);
const noise = normals(2, 1500);
// A strategy that bets on the last ten days, with some noise.
const strategy = prices.map((price, t) => (t < 11 ? NaN : Math.sign(prices[t - 1] - prices[t - 11]) * (price / prices[t - 1] - 1) + 1e-3 * noise[t]));
const table = csv({ Open: prices.slice(0, 30), Close: prices.slice(1, 31) });

const FORMULAS = `price - sma(200); ema(16) - ema(0.95); price - lag(price, 20); trend(5,45); skip(5,40); skip(5,40,9); macd_line(12,26);
  macd(12,26,9); mean(trend(1,40), trend(1,250)); unit(trend(5,45)); risk(macd(12,26,9)); positive(macd(12,26,9)); negative(macd(12,26,9));
  price - wma(30); price - rma(14); price - dema(30); price - tema(30); price - trima(30); price - hma(55); price - zlema(30);
  price - linreg(25, 2); price - t3(10, 0.5); price - alma(21); alma(9, 0.5, 3); momentum(252,21); slope(60); trix(15); decay(20);
  returns(3,-2,1); power(120,0.5); curve(1,1,20,0.5,60,0); fill(trend(5,45)); 2 * (TA.EMA(Close, 12) − close[3]) / 4`.split(/;\s+/);

/** A workbook with two sheets, made by tests/reference.py. */
const sheet = (close) => ({ A1: "Date", B1: "Close", A2: "2020-01-02", B2: close, A3: "2020-01-03", B3: close + 1, A4: "2020-01-06", B4: close + 3 });
export const SHEETS = { First: sheet(10), Second: sheet(20) };

/** Each call's name, and how to make it with a build of the package. */
export function calls(lens, workbook) {
  const made = new Map();
  const add = (name, given, ...options) => {
    const shown = options.map((option) => JSON.stringify(option, (_, value) => (typeof value === "function" ? "a function" : value)));
    made.set(`${name}(${[...given.map((value) => (typeof value === "string" ? value.slice(0, 60) : "…")), ...shown].join(", ")})`, () => lens[name](...given, ...options));
  };
  for (const formula of FORMULAS) {
    add("weights", [formula], 300);
    add("describe", [formula]);
  }
  add("weights", ["trend(5,45)"]);
  add("signal", ["macd(12,26,9)", prices]);
  add("signal", ["trend(5,45)", [...prices]], { scale: "log" });
  add("signal", ["price - hma(9)", Float32Array.from(prices)], { scale: "level" });
  add("similarity", ["trend(5,45)", "macd(12,26,9)"]);
  add("similarity", [[3, 2, 1], "decay(2)"]);
  add("nearest", ["price - wma(30)"]);
  add("nearest", [[1, 2, 3, 3, 2, 1]]);

  add("backtest", ["trend(5,45)", prices]);
  for (const options of [
    { bet: "directional", costBps: 10 },
    { bet: "proportional" },
    { bet: "proportional", zWindow: 250, deadZone: 0.3 },
    { periodsPerYear: 12 },
    { scale: "level" },
  ]) {
    add("backtest", ["macd(12,26,9)", prices], options);
  }
  add("uncover", [prices, strategy]);
  for (const options of [{ lags: 20, method: "paper" }, { lags: 20, method: "robust", errors: true }, { lags: 20, scale: "level" }]) {
    add("uncover", [prices, Array.from(strategy, (value) => (Number.isNaN(value) ? null : value))], options);
  }
  add("tune", [prices]);
  add("tune", [prices], { lags: 20, costBps: 5, periodsPerYear: 52, scale: "level", onProgress() {} });

  add("readSeries", [table]);
  add("readSeries", [new TextEncoder().encode(table)], { column: "Open", onProgress() {} });
  add("readSeries", [new TextEncoder().encode(table).buffer], { column: 1, kind: "price" });
  for (const kind of ["return", "percent_return"]) add("readSeries", ["0.01\n-0.02\n0.005\n"], { kind });
  for (const dateOrder of ["dmy", "mdy", "ymd"]) add("readSeries", ["Date,Close\n01/02/03,5\n02/03/04,6\n03/04/05,7\n"], { dateOrder });
  for (const decimalMark of [".", ","]) add("readSeries", ["Date;Close\n2020-01-02;1,234\n2020-01-03;1,236\n2020-01-06;1,235\n"], { decimalMark });
  add("readSeries", [workbook], { sheet: "Second" });

  for (const language of ["python", "pine", "spreadsheet"]) add("exportCode", ["macd(12,26,9) + returns(2,1) - wma(5) + sma(9)[2]"], language);

  // Refusals.
  for (const formula of ["trend(45,5)", "rsi(14)", "sma(5) * sma(9)", "sma(100001)"]) add("weights", [formula]);
  add("signal", ["trend(5,45)", prices], { unknown: 1 });
  add("readSeries", [table], { column: "Missing" });
  return made;
}

/** Sentences may be reworded; some were false. */
const WORDING = ["summary", "notes"];

/** A result, small enough to keep: a long series becomes its length, its gaps and two sums. */
export function digest(value) {
  if (typeof value === "number") return Number.isFinite(value) ? Number(value.toPrecision(10)) : String(value);
  if (value === null || typeof value !== "object") return value;
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) {
    return Object.fromEntries(Object.entries(value).filter(([key]) => !WORDING.includes(key)).map(([key, field]) => [key, digest(field)]));
  }
  const items = [...value];
  if (items.length <= 12) return items.map(digest);
  if (typeof items[0] !== "number") return { length: items.length, first: items[0], last: items.at(-1) };
  const sum = (term) => digest(items.reduce((total, item, i) => total + (Number.isNaN(item) ? 0 : term(item, i)), 0));
  return { length: items.length, gaps: items.filter(Number.isNaN).length, size: sum(Math.abs), mixed: sum((item, i) => item * Math.cos(i)) };
}

/** What a call gives, or that it throws. */
export function outcome(call) {
  try {
    return digest(call());
  } catch (error) {
    return { throws: error.name, ...(error.columns && { columns: error.columns }) };
  }
}

const isTable = (value) => typeof value === "string" && /^returns\([-\d.,e]+\)$/.test(value);
const tableOf = (formula) => formula.slice("returns(".length, -1).split(",").map(Number);

/** The first place at which a result departs from the released one. New fields are no departure. */
export function departure(found, released, path = "") {
  if (typeof released === "number" && Math.abs(found - released) <= 1e-9 + 1e-6 * Math.abs(released)) return null;
  // A tuned formula's last digits depend on the order of its sums.
  if ([found, released].every(isTable)) return departure(tableOf(found), tableOf(released), path);
  if (typeof released !== "object" || released === null || typeof found !== "object" || found === null) {
    return found === released ? null : `${path}: ${JSON.stringify(found)} was ${JSON.stringify(released)}`;
  }
  const keys = [...(Array.isArray(released) ? ["length"] : []), ...Object.keys(released)];
  return keys.map((key) => departure(found[key], released[key], `${path}.${key}`)).find(Boolean) ?? null;
}
