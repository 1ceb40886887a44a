// Reads one file with one reader, and prints the time and the peak memory that this added.
import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { initSync, readSeries } from "../pkg/trendlens.js";

const [reader, path = ""] = process.argv.slice(2);
initSync({ module: readFileSync("pkg/trendlens_bg.wasm") });
const bytes = readFileSync(path);

/**
 * The job that `readSeries` does: the dates as text and the closes as numbers. Papa Parse is told which
 * columns those are, converts only the close, and goes a chunk at a time so that it keeps no rows.
 * @param {Buffer} file
 * @param {() => void} [onProgress]
 */
function papaParse(file, onProgress) {
  /** @type {string[]} */
  const dates = [];
  /** @type {number[]} */
  const closes = [];
  Papa.parse(file.toString(), {
    delimiter: ",",
    skipEmptyLines: true,
    chunkSize: 1 << 18,
    /** @param {{data: string[][]}} results */
    chunk({ data }) {
      for (const row of data) {
        dates.push(row[0] ?? "");
        closes.push(Number(row[4]));
      }
      onProgress?.();
    },
    complete() {},
  });
  return { dates: dates.slice(1), values: Float64Array.from(closes).subarray(1) };
}

/** @param {Buffer} file @param {() => void} [onProgress] */
const read = (file, onProgress) => (reader === "trendlens" ? readSeries(file, { onProgress }) : papaParse(file, onProgress));
// A short file first, so that what the engine spends on compiling is not counted.
read(bytes.subarray(0, bytes.indexOf("\n", 500_000)));
await new Promise((done) => setTimeout(done, 1500));
const before = process.memoryUsage.rss();
const start = performance.now();
let peak = before;
const watch = () => (peak = Math.max(peak, process.memoryUsage.rss()));
// The result stays alive until the last look, and wasm never gives memory back.
const { values } = read(bytes, watch);
console.log(JSON.stringify({ time: performance.now() - start, memory: watch() - before, rows: values.length }));
