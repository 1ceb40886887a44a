import assert from "node:assert/strict";
import { test } from "node:test";
import { assertClose, lens } from "../support.js";
import { autoregression } from "./histories.js";

const geometric = (ratio) => Array.from({ length: 200 }, (_, i) => ratio ** (i + 1));

test("Sepp and Lucic's published Sharpe ratios", () => {
  const sharpe = (rule, options) => lens.expected(rule, { bet: "proportional", periodsPerYear: 260, ...options }).sharpe.toFixed(3);
  const weights = Array.from({ length: 5000 }, (_, i) => (249 / 251) ** i - (19 / 21) ** i);
  assert.equal(sharpe("price - ema(21)", { autocorrelations: geometric(0.05) }), "0.336");
  assert.deepEqual([0.25, 0.5].map((marketSharpe) => sharpe(weights, { marketSharpe })), ["0.062", "0.227"]);
});

test("both formulas agree with a long simulation", () => {
  const [length, ratio, drift] = [2_000_000, 0.2, 0.15];
  const deviation = 0.01 / Math.sqrt(1 - ratio ** 2);
  const returns = autoregression(1, length, ratio, 0).map((change) => change / deviation + drift);
  let sum = 0;
  const prices = returns.map((change) => (sum += change));
  for (const rule of ["trend(1,10)", "trend(5,45)", "macd(12,26,9)", "returns(-1,0.3)"]) {
    const signal = lens.signal(rule, prices, { scale: "level" }).subarray(200, -1);
    for (const [bet, position] of [["proportional", (value) => value], ["directional", Math.sign]]) {
      const gains = signal.map((value, t) => position(value) * returns[201 + t]);
      const mean = gains.reduce((total, gain) => total + gain) / gains.length;
      const variance = gains.reduce((total, gain) => total + (gain - mean) ** 2, 0) / gains.length;
      const found = lens.expected(rule, { autocorrelations: geometric(ratio), marketSharpe: drift, periodsPerYear: 1, bet });
      // Four standard errors.
      assertClose(found.sharpe, mean / Math.sqrt(variance), 0.004, `${rule} ${bet}`);
      assertClose(found.fromAutocorrelation + found.fromDrift, found.sharpe, 1e-15);
    }
  }
});

test("MACD earns nothing from drift, and nothing earns on a random walk", () => {
  assert.equal(lens.expected("macd(12,26,9)", { marketSharpe: 1 }).sharpe, 0);
  assert.deepEqual(lens.expected("trend(5,45)"), { sharpe: 0, fromAutocorrelation: 0, fromDrift: 0 });
});

test("what has no expected return is refused", () => {
  assert.throws(() => lens.expected("sma(20)"), /price level/);
  assert.throws(() => lens.expected("price - price"), /Every weight is zero/);
  assert.throws(() => lens.expected("trend(5,45)", { autocorrelations: [0.1, 2] }), /lag 2 is 2/);
  assert.throws(() => lens.expected("trend(5,45)", { autocorrelations: [-0.9, -0.9] }), /No series has these/);
});
