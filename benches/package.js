// The JavaScript package in Node, beside NumPy, statsmodels and Papa Parse.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as lens from "../pkg/trendlens.js";
import { csv, ms, prices, report, time } from "./measure.js";

lens.initSync({ module: readFileSync("pkg/trendlens_bg.wasm") });

const market = prices(15_261);
const strategy = lens.backtest("trend(5,45)", market).returns;
// NumPy gets one thread, and the kernels that it would choose for this processor.
const env = { ...process.env, OPENBLAS_NUM_THREADS: "1", OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
const input = JSON.stringify([market, strategy].map((series) => [...series]));
/** @type {Record<"paper" | "robust" | "statsmodels", number>} */
const peers = JSON.parse(execFileSync("python3", ["benches/regression.py"], { input, env, encoding: "utf8" }));

for (const method of /** @type {const} */ (["paper", "robust"])) {
  const ours = time(() => lens.uncover(market, strategy, { method }), 101);
  const beside = `NumPy ${ms(peers[method])}${method === "paper" ? `; statsmodels ${ms(peers.statsmodels)}` : ""}`;
  report(`Regression, 15,000 by 260, \`${method}\``, `${ms(ours)}, ${(peers[method] / ours).toFixed(1)} times as fast`, beside, "5 times; aim 10", peers[method] >= 5 * ours);
}

const folder = mkdtempSync(join(tmpdir(), "trendlens-"));
/** Each reading has a process to itself, so that its peak memory is its own. @param {string} reader @param {number} rows */
function read(reader, rows) {
  const [path, bytes] = [join(folder, "prices.csv"), csv(rows)];
  writeFileSync(path, bytes);
  /** @type {{time: number, memory: number}} */
  const result = JSON.parse(execFileSync(process.execPath, ["benches/read-once.js", reader, path], { encoding: "utf8" }));
  return { ...result, times: (result.memory / bytes.length).toFixed(1), megabytes: Math.round(bytes.length / 1e6) };
}
const [ours, papa, tenth] = [read("trendlens", 1e6), read("papaparse", 1e6), read("trendlens", 1e5)];
rmSync(folder, { recursive: true });
report(`Reading a CSV of a million rows (${ours.megabytes} MB)`, ms(ours.time), `Papa Parse ${ms(papa.time)}`, "faster", ours.time < papa.time);
report("Peak memory added by that", `${ours.times} times the file`, `Papa Parse ${papa.times} times`, "under 4 times", Number(ours.times) < 4);

/** @type {Record<string, (series: Float64Array, returns: Float64Array) => unknown>} */
const studies = {
  backtest: (series) => lens.backtest("macd(12,26,9)", series),
  uncover: (series, returns) => lens.uncover(series, returns),
  tune: (series) => lens.tune(series),
};
const growth = Object.entries(studies).map(([name, study]) => {
  const [usual = NaN, tenfold = NaN] = [16_000, 160_000].map(prices).map((series) => {
    const { returns } = lens.backtest("trend(5,45)", series);
    return time(() => study(series, returns), 9);
  });
  return { name, factor: tenfold / usual };
});
growth.push({ name: "reading", factor: ours.time / tenth.time }, { name: "its memory", factor: ours.memory / tenth.memory });
const factors = growth.map(({ name, factor }) => `${name} ${factor.toFixed(1)}`).join(", ");
report("Cost of ten times the data, as a factor", factors, "", "about 10 or less", growth.every(({ factor }) => factor < 13));
