// Our own Fourier transform beside RustFFT, both as wasm with SIMD, on the regression's inner step.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { ms, report, takeTurns, time } from "./measure.js";

/** @param {string[]} flags */
function build(...flags) {
  const where = ["--manifest-path", "benches/fft/Cargo.toml", "--target", "wasm32-unknown-unknown", "--target-dir", "target/fft"];
  execFileSync("cargo", ["build", "--quiet", "--release", ...where, ...flags], { stdio: "inherit" });
  return readFileSync("target/fft/wasm32-unknown-unknown/release/fft_benchmark.wasm");
}

const alone = build();
const both = build("--features", "peer");
const { instance } = await WebAssembly.instantiate(both);
const { ours, theirs } = /** @type {Record<"ours" | "theirs", (...sizes: number[]) => number>} */ (instance.exports);
const added = `${Math.round((gzipSync(both).length - gzipSync(alone).length) / 1000)} KB more, gzipped`;

const [ROWS, STEPS] = [15_000, 10];
for (const lags of [60, 260, 1000]) {
  // RustFFT is timed at each size of transform, and keeps its best.
  const sizes = [256, 512, 1024, 2048, 4096, 8192].filter((size) => size >= 2 * lags);
  for (const size of sizes) assert.ok(Math.abs(theirs(ROWS, lags, 1, size) / ours(ROWS, lags, 1) - 1) < 1e-9);
  const [[own = NaN], peers] = takeTurns(
    () => [time(() => ours(ROWS, lags, STEPS))],
    () => sizes.map((size) => time(() => theirs(ROWS, lags, STEPS, size))),
  );
  const peer = Math.min(...peers);
  report(`Ten steps of the regression, 15,000 by ${lags}`, `${ms(own)}, ${(peer / own).toFixed(1)} times as fast`, `on RustFFT ${ms(peer)}, and ${added}`, "faster", own < peer);
}
