import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { DATA, NEEDS_DATA, assertClose, exchangeRates, lens, normals, python, sample } from "../support.js";

const oil = sample("wti");
const shared = (path) => readFileSync(join(DATA, path));

test("identify names a rule, with uncover's weights inside a band", () => {
  const { returns } = lens.backtest("momentum(252)", oil);
  const found = lens.identify(oil, returns);
  assert.deepEqual([found.verdict, found.rule, found.weights.length], ["rule", "momentum(252)", found.lags]);
  assertClose(found.weights, lens.uncover(oil, returns, { lags: found.lags }).weights, 1e-8);
  assertClose(found.similarity, lens.similarity(found.weights, found.rule), 1e-9);
  assert.ok(found.weights.every((weight, i) => found.band.low[i] < weight && weight < found.band.high[i]));
  const short = lens.identify(oil, returns, { lags: 120 });
  assert.deepEqual([short.verdict, short.rule, short.lags], ["more_lags", null, 120]);
});

test("identify repeats itself, and refuses bad input with its cause", () => {
  const noise = normals(3, oil.length).map((draw) => 0.01 * draw);
  assert.deepEqual(lens.identify(oil, noise, { seed: 5 }), lens.identify(oil, noise, { seed: 5 }));
  assert.equal(lens.identify(oil, noise).verdict, "none");
  assert.throws(() => lens.identify(oil, noise, { method: "paper" }), /Unknown option “method”/);
  assert.throws(() => lens.identify(oil, noise, { lags: 2001 }), /from 1 to 2,000/);
  assert.throws(() => lens.identify(oil, [NaN, 0.1]), /one return for each price/);
  assert.throws(() => lens.identify([], []), /needs 12 usable periods/);
});

test("exposure and timing on the S&P 500", NEEDS_DATA, () => {
  const { values } = lens.readSeries(shared("sp500-1950-2014.csv"));
  const stocks = (t) => (0.6 * values[t]) / values[t - (t % 63)];
  const mix = values.map((price, t) => (stocks(t - 1) / (stocks(t - 1) + 0.4)) * (price / values[t - 1] - 1));
  const passive = lens.identify(values, mix);
  assert.deepEqual([passive.verdict, passive.rule], ["passive", null]);
  assertClose([passive.exposure, passive.timing], [0.6, 0.02], 0.01);
  const timed = lens.identify(values, lens.backtest("trend(1,200)", values, { side: "long" }).returns);
  assert.equal(timed.verdict, "rule");
  assertClose(timed.timing, 0.42, 0.04);
});

test("a fund's weights agree with pandas", () => {
  const { table, fund, weights, r2, months } = python("fund", 18);
  const shares = [];
  const found = lens.uncoverFund(table, fund, { lags: 18, onProgress: (share) => shares.push(share) });
  assert.deepEqual([found.verdict, found.rule, found.observations, found.periodsPerYear], ["rule", "momentum(9)", months, 12]);
  // Volatility is scaled by each market's own days in a month, which pandas leaves out.
  assertClose(lens.similarity(found.weights, weights), 1, 1e-8);
  assertClose(found.r2, r2, 1e-5);
  assert.deepEqual([shares[0], shares.at(-1)], [0, 1]);
  assert.throws(() => lens.uncoverFund({ ...table, dates: null }, fund), /both need dates/);
  assert.throws(() => lens.uncoverFund(table, { ...fund, kind: "price" }), /no net asset value/);
});

test("AQR's currency factor is 12-month momentum", NEEDS_DATA, () => {
  const fund = lens.readSeries(shared("funds/aqr_time_series_momentum.xlsx"), { column: "TSMOM^FX" });
  for (const reference of Object.values(JSON.parse(shared("../reference/fund.json")))) {
    const table = exchangeRates(reference.pairs);
    const found = lens.uncoverFund(table, fund);
    assert.equal(found.rule, "momentum(12)");
    assert.ok(found.similarity >= 0.95, `${found.similarity}`);
    const alike = lens.uncoverFund(table, fund, { lags: 24 });
    assert.deepEqual([alike.rule, alike.observations], ["momentum(12)", reference.months]);
    assertClose(alike.r2, reference.r2, 0.002);
    assert.ok(lens.similarity(alike.weights, reference["weights, summing to one"]) > 0.9995);
  }
});
