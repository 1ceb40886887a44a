import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { DATA, NEEDS_DATA, assertClose, lens, normals, randomWalk } from "../support.js";
import { TRENDLESS, autoregression, compound, logReturns, shuffled, weekdays } from "./histories.js";

const HISTORIES = 300;
const DAYS = 2500;
const WAYS = {
  "trend(5,45)": ["trend(5,45)", {}],
  "the golden cross, long or cash": ["trend(50,200)", { side: "long" }],
  "a proportional bet": ["trend(5,45)", { bet: "proportional", maxLeverage: 2 }],
  "rare trades": ["trend(5,45)", { zWindow: 250, deadZone: 2 }],
};
const sp500 = () => lens.readSeries(readFileSync(join(DATA, "sp500-1950-2014.csv"))).values;

/** The share of histories on which timing is claimed. */
function claims(history, [rule, options], histories = HISTORIES) {
  const verdict = (_, seed) => lens.luck(rule, history(seed + 1), { ...options, draws: 39, seed }).verdict;
  return Array.from({ length: histories }, verdict).filter((found) => found === "timing").length / histories;
}

function assertRarelyFooled(context, returns) {
  const shares = Object.entries(WAYS).map(([name, way]) => {
    const share = claims((seed) => compound(returns(seed, DAYS)), way);
    context.diagnostic(`${name}: ${(100 * share).toFixed(1)}%`);
    assert.ok(share <= 0.09, `${name}: ${share}`);
    return share;
  });
  const mean = shares.reduce((sum, share) => sum + share) / shares.length;
  assert.ok(mean >= 0.025 && mean <= 0.07, `on average ${mean}`);
}

for (const [market, returns] of Object.entries(TRENDLESS)) {
  test(`timing is claimed about one time in twenty on ${market}`, (context) => assertRarelyFooled(context, returns));
}

test("and on shuffled S&P 500 returns", NEEDS_DATA, (context) => assertRarelyFooled(context, shuffled(logReturns(sp500()))));

test("and seldom either way on many small gains and a few large losses", (context) => {
  const putWriter = (seed) => compound(normals(seed, 600).map((draw) => Math.min(0.04 * draw + 0.007, 0) + 0.018));
  for (const way of [["momentum(1)", {}], ["momentum(1)", { side: "long" }], ["trend(1,10)", { side: "long" }]]) {
    const share = claims(putWriter, way);
    context.diagnostic(`${way[0]}: ${(100 * share).toFixed(1)}%`);
    assert.ok(share <= 0.09, `${way[0]}: ${share}`);
  }
  for (let seed = 1; seed <= 20; seed++) {
    const { verdict, pValue, sharpes } = lens.luck("momentum(1)", putWriter(seed), { draws: 199 });
    assert.deepEqual([verdict === "timing", sharpes.length], [pValue <= 0.05, 199]);
  }
});

test("markets that all take one side and keep it are too little evidence, however many they are", () => {
  const rising = (market) => compound(normals(market, 300).map((draw) => 0.002 + 0.001 * draw));
  const columns = [1, 2, 3, 4, 5, 6].map(rising);
  const table = { names: [..."abcdef"], dates: weekdays(300), columns };
  assert.equal(lens.luck("trend(5,45)", table, { draws: 19 }).verdict, "too_little");
});

test("and on a basket of markets that move together", (context) => {
  const table = (seed) => {
    const common = TRENDLESS.GARCH(seed, 1000);
    const column = (market) => compound(normals(1000 * market + seed, 1000).map((own, t) => common[t] + 0.004 * own));
    const columns = [1, 2, 3, 4].map(column);
    columns[1].fill(NaN, 0, 300);
    return { names: ["a", "b", "c", "d"], dates: weekdays(1000), columns };
  };
  const share = claims(table, WAYS["trend(5,45)"], 200);
  context.diagnostic(`${100 * share}%`);
  assert.ok(share > 0.01 && share <= 0.09, `${share}`);
});

test("timing is found in most histories of a trending market", (context) => {
  for (const name of ["trend(5,45)", "a proportional bet"]) {
    const share = claims((seed) => compound(autoregression(seed, DAYS, 0.03, 0.9)), WAYS[name]);
    context.diagnostic(`${name}: ${(100 * share).toFixed(1)}%`);
    assert.ok(share >= 0.6, `${name}: ${share}`);
  }
});

test("the p-value counts the copies, and repeats for a seed", () => {
  const prices = randomWalk(1, 2000);
  const found = lens.luck("macd(12,26,9)", prices, { costBps: 3, cash: 0.02 });
  assert.equal(found.sharpes.length, 999);
  assert.equal(found.pValue, (1 + found.sharpes.filter((sharpe) => sharpe >= found.sharpe).length) / 1000);
  assertClose(found.sharpe, lens.backtest("macd(12,26,9)", prices, { costBps: 3, cash: 0.02 }).stats.sharpe, 1e-12);
  const sharpes = (seed) => lens.luck("trend(5,45)", prices, { seed, draws: 19 }).sharpes;
  assert.deepEqual(sharpes(7), sharpes(7));
  assert.notDeepEqual(sharpes(7), sharpes(8));
  assert.throws(() => lens.luck("trend(5,45)", prices, { draws: 5 }), /from 19 to 100,000, not 5/);
});

test("a record with hardly a trade, or with a ruin, gets no verdict on its timing", () => {
  const rising = compound(normals(1, 1000).map((draw) => 0.002 + 0.001 * draw));
  assert.equal(lens.luck("trend(5,45)", rising, { draws: 19 }).verdict, "too_little");
  assert.equal(lens.luck("trend(5,45)", randomWalk(1, 8000), { zWindow: 7, deadZone: 2.2, draws: 19 }).verdict, "too_little");
  const squeezed = [...rising.toReversed(), ...randomWalk(2, 500).map((price) => 3 * price)];
  assert.equal(lens.luck("trend(5,45)", squeezed, { draws: 19 }).verdict, "ruined");
  const [whole, cut] = [squeezed, squeezed.slice(0, 1001)].map((prices) => lens.backtest("trend(5,45)", prices).stats);
  assert.deepEqual(whole, cut);
  assert.deepEqual([whole.ruin, whole.maxDrawdown, whole.compoundReturn], [1000, -1, -1]);
});

test("tuned weights get no verdict on their own prices, and are judged on others", () => {
  for (let seed = 1; seed <= 20; seed++) {
    const [own, other] = [seed, seed + 100].map((start) => randomWalk(start, 3000));
    const { formula } = lens.tune(own, { costBps: seed % 3 });
    const found = lens.luck(formula, own, { draws: 19 });
    assert.deepEqual([found.verdict, found.inSample], ["too_little", true], `seed ${seed}`);
    assert.equal(lens.luck(formula, other, { draws: 19 }).inSample, false, `seed ${seed}`);
  }
});

test("an edge that needs instant trades, or that has gone, is told from one that lasts", () => {
  const count = (rule, returns, caveat) => {
    const found = Array.from({ length: 40 }, (_, seed) => lens.luck(rule, compound(returns(seed + 1)), { draws: 39 }));
    return found.filter(({ caveats }) => caveats.includes(caveat)).length;
  };
  const lasting = (seed) => autoregression(seed, 6000, 0.04, 0.9);
  const gone = (seed) => [...autoregression(seed, 3000, 0.07, 0.9), ...autoregression(seed + 99, 3000, 0, 0)];
  assert.ok(count("momentum(1)", (seed) => autoregression(seed, 6000, 0.15, 0), "one_period_late") >= 36);
  assert.ok(count("trend(1,30)", gone, "later_half") >= 36);
  assert.ok(count("trend(1,30)", lasting, "one_period_late") <= 2);
  assert.ok(count("trend(1,30)", lasting, "later_half") <= 4);
});

test("the S&P 500 rewards the golden cross, and not the fast crossover", NEEDS_DATA, () => {
  assertClose(lens.luck("trend(5,45)", sp500()).pValue, 0.39, 0.05);
  assertClose(lens.luck("trend(50,200)", sp500()).pValue, 0.01, 0.01);
});
