// The JavaScript package in Node, beside Papa Parse, and on growing data.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as lens from "../pkg/trendlens.js";
import { csv, ms, prices, report, takeTurns, time } from "./measure.js";

lens.initSync({ module: readFileSync("pkg/trendlens_bg.wasm") });

const folder = mkdtempSync(join(tmpdir(), "trendlens-"));
/** @param {number} rows */
function write(rows) {
  const [path, bytes] = [join(folder, `${rows}.csv`), csv(rows)];
  writeFileSync(path, bytes);
  return { path, size: bytes.length };
}
/** Gives time and memory. Each reading has a process to itself, so that its peak memory is its own. @param {string} reader @param {string} path */
function read(reader, path) {
  /** @type {{time: number, memory: number}} */
  const result = JSON.parse(execFileSync(process.execPath, ["benches/read-once.js", reader, path], { encoding: "utf8" }));
  return [result.time, result.memory];
}
const [large, small] = [write(1e6), write(1e5)];
const [[readTime = NaN, readMemory = NaN, tenthTime = NaN, tenthMemory = NaN], [papaTime = NaN, papaMemory = NaN]] = takeTurns(
  () => [large, small].flatMap(({ path }) => read("trendlens", path)),
  () => read("papaparse", large.path),
);
rmSync(folder, { recursive: true });
const times = (/** @type {number} */ memory) => `${(memory / large.size).toFixed(1)} times`;
report(`Reading a CSV of a million rows (${Math.round(large.size / 1e6)} MB)`, ms(readTime), `Papa Parse ${ms(papaTime)}`, "faster", readTime < papaTime);
report("Peak memory added by that", `${times(readMemory)} the file`, `Papa Parse ${times(papaMemory)}`, "under 4 times", readMemory < 4 * large.size);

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
growth.push({ name: "reading", factor: readTime / tenthTime }, { name: "its memory", factor: readMemory / tenthMemory });
const factors = growth.map(({ name, factor }) => `${name} ${factor.toFixed(1)}`).join(", ");
report("Cost of ten times the data, as a factor", factors, "", "about 10 or less", growth.every(({ factor }) => factor < 13));
