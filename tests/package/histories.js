// Seeded markets whose truth is known, made without the package.
import { normals, sample } from "../support.js";

/** Prices from log returns. */
export function compound(returns) {
  let sum = 0;
  return Float64Array.from(returns, (change) => 100 * Math.exp((sum += change)));
}

export const logReturns = (prices) => prices.slice(1).map((price, t) => Math.log(price / prices[t]));

/** ISO dates from 3 January 2000, a Monday, without the weekends. */
export function weekdays(length) {
  const day = (row) => new Date(Date.UTC(2000, 0, 3 + row + 2 * Math.floor(row / 5)));
  return Array.from({ length }, (_, row) => day(row).toISOString().slice(0, 10));
}

/** Each return is noise plus `first`, `first * ratio`, `first * ratio²` … times those before it. */
export function autoregression(seed, length, first, ratio) {
  let memory = 0;
  return normals(seed, length).map((draw) => {
    const change = first * memory + 0.01 * draw;
    memory = ratio * memory + change;
    return change;
  });
}

/** Falls raise the variance more than rises do, and shocks follow Student's t with five degrees of freedom. */
function garch(seed, length) {
  const draws = normals(seed, 6 * length);
  let variance = 1e-4;
  return Float64Array.from({ length }, (_, t) => {
    const [shock, ...others] = draws.subarray(6 * t, 6 * t + 6);
    const change = (Math.sqrt(3 * variance) * shock) / Math.hypot(...others);
    variance = 2e-6 + (change < 0 ? 0.13 : 0.03) * change ** 2 + 0.9 * variance;
    return change + 3e-4;
  });
}

/** Real returns in a random order. */
export function shuffled(returns) {
  return (seed, length) => {
    const keys = normals(seed, returns.length);
    const order = Array.from(returns.keys()).toSorted((a, b) => keys[a] - keys[b]);
    return Float64Array.from(order.slice(0, length), (t) => returns[t]);
  };
}

/** Log returns that no rule can time, by seed and length. */
export const TRENDLESS = {
  "a random walk": (seed, length) => normals(seed, length).map((draw) => 0.01 * draw),
  "a strong drift": (seed, length) => normals(seed, length).map((draw) => 0.01 * draw + 0.0008),
  "shuffled oil returns": shuffled(logReturns(sample("wti"))),
  GARCH: garch,
};
