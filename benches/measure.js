// Timing, test data and the table of results.

/** @param {number[]} values @param {number} share */
export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))] ?? NaN;

/**
 * The median of `runs` timings in milliseconds, after a few that let the engine optimise.
 * @param {() => unknown} work
 */
export function time(work, runs = 21) {
  const once = () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  };
  return quantile(Array.from({ length: Math.ceil(1.4 * runs) }, once).slice(-runs), 0.5);
}

/**
 * Runs two lists of timings by turns, so that a busy spell on the machine falls on both. Gives each timing's median.
 * @param {() => number[]} ours
 * @param {() => number[]} theirs
 * @returns {[number[], number[]]}
 */
export function takeTurns(ours, theirs, count = 5) {
  const turns = Array.from({ length: count }, () => ({ ours: ours(), theirs: theirs() }));
  const medians = (/** @type {number[][]} */ runs) => (runs[0] ?? []).map((_, i) => quantile(runs.map((run) => run[i] ?? NaN), 0.5));
  return [medians(turns.map((turn) => turn.ours)), medians(turns.map((turn) => turn.theirs))];
}

/** Prices in cents that follow a seeded random walk. @param {number} length */
export function prices(length) {
  let [state, log] = [1, 0];
  const uniform = () => ((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) + 0.5) / 2 ** 32;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  // The slight pull to the start keeps a million steps within the range of a price.
  return Float64Array.from({ length }, () => Math.round(1e5 * Math.exp((log = 0.9999 * log + 0.01 * normal()))) / 100);
}

/** A typical download, with a row a minute. @param {number} rows */
export function csv(rows) {
  const row = (/** @type {number} */ price, /** @type {number} */ i) => {
    const date = new Date(Date.UTC(2020, 0, 1, 0, i)).toISOString().slice(0, 19).replace("T", " ");
    return `${date},${price},${(price + 1).toFixed(2)},${(price - 1).toFixed(2)},${price},${1000 + (i % 9000)}\n`;
  };
  return Buffer.from(`Date,Open,High,Low,Close,Volume\n${Array.from(prices(rows), row).join("")}`);
}

/** @param {number} value */
export const ms = (value) => `${Number(value.toPrecision(value < 100 ? 2 : 3))} ms`;

/** Prints a row of a Markdown table. @param {string} work @param {string} ours @param {string} peer @param {string} target @param {boolean} [met] */
export function report(work, ours, peer, target, met) {
  console.log(`| ${work} | ${ours} | ${peer} | ${target} | ${met === undefined ? "" : met ? "met" : "**missed**"} |`);
}
