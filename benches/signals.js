// Signals on a million prices, beside TA-Lib.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import * as lens from "../pkg/trendlens.js";
import { ms, prices, report, takeTurns, time } from "./measure.js";

const RULES = ["trend(5,45)", "macd(12,26,9)"];
// Each call makes an 8 MB result. glibc's allocator may reuse memory for it or ask the system for new pages,
// which can cost more than the computing. So both sides are also timed with that choice fixed each way.
const MEMORY = {
  "default allocator": {},
  "memory reused": { MALLOC_MMAP_MAX_: "0", MALLOC_TRIM_THRESHOLD_: "1000000000" },
  "new memory": { MALLOC_MMAP_THRESHOLD_: "1000000" },
};

lens.initSync({ module: readFileSync("pkg/trendlens_bg.wasm") });
const million = prices(1_000_000);
const timeOf = (/** @type {string} */ rule) => time(() => lens.signal(rule, million, { scale: "level" }));

if (process.argv[2] === "once") {
  console.log(JSON.stringify(RULES.map(timeOf)));
} else {
  for (const [memory, settings] of Object.entries(MEMORY)) {
    /** @type {(command: string, ...args: string[]) => number[]} */
    const run = (command, ...args) => JSON.parse(execFileSync(command, args, { env: { ...process.env, ...settings }, encoding: "utf8", input: command === "python3" ? million : "" }));
    const sides = takeTurns(() => run(process.execPath, "benches/signals.js", "once"), () => run("python3", "benches/indicators.py"));
    RULES.forEach((rule, i) => {
      const [ours = NaN, theirs = NaN] = sides.map((side) => side[i]);
      report(`\`${rule}\` on a million prices, ${memory}`, `${ms(ours)}, ${(ours / theirs).toFixed(1)} times as long`, `TA-Lib ${ms(theirs)}`, "within 3 times", ours <= 3 * theirs);
    });
  }
  const [short = NaN, long = NaN] = [10, 10_000].map((n) => timeOf(`sma(${n}) + wma(${n}) - 2*ema(${n})`));
  report("SMA, WMA and EMA of 10,000, on a million prices", ms(long), `of 10: ${ms(short)}`, "the same", long < 1.5 * short);
}
