// Runs the JavaScript package off the page's thread, for what would weigh on the app's first load.
// See src/app/work/package.rs.
import { read } from "./reading.js";
import init, { exportCode, exportWorkbook, translate } from "./trendlens.js";

/** @param {number} progress */
const onProgress = (progress) => postMessage({ progress });

const calls = {
  exportCode,

  /**
   * @param {string} rule
   * @param {Float64Array} prices
   * @param {Float64Array | undefined} times Seconds since 1970.
   * @param {Parameters<typeof exportWorkbook>[2]} options
   */
  workbook(rule, prices, times, options) {
    const dates = times && Array.from(times, (time) => new Date(time * 1000).toISOString().slice(0, -1));
    return exportWorkbook(rule, prices, { ...options, dates: dates ?? null });
  },

  /** A refusal is returned, since throwing ends the worker and most half-typed texts are refused. @param {string} text */
  translate(text) {
    try {
      return translate(text);
    } catch (error) {
      if (error instanceof WebAssembly.RuntimeError) throw error;
      const { message, span } = /** @type {import("./trendlens.js").TranslateError} */ (error);
      return { message, span };
    }
  },

  /** @param {Parameters<typeof read>} args */
  read: (...[content, purpose, choices]) => read(content, purpose, choices, onProgress),
};

/** A file's numbers are handed over, since a copy would hold up the page. @param {Awaited<ReturnType<typeof read>>} found */
const buffersOf = ({ series, times }) => [...series, times].flatMap((numbers) => (numbers ? [numbers.buffer] : []));

const ready = init();

addEventListener("message", async (/** @type {MessageEvent<{name: keyof typeof calls, args: never[]}>} */ { data }) => {
  try {
    await ready;
  } catch (error) {
    const message = `The background worker could not load (${/** @type {Error} */ (error).message}). Check the connection, then try again.`;
    return postMessage({ error: { message, isUnavailable: true } });
  }
  try {
    const result = await Reflect.apply(calls[data.name], null, data.args);
    postMessage({ result }, data.name === "read" ? buffersOf(result) : []);
  } catch (error) {
    const { message, columns, instruments, sheets } = /** @type {import("./trendlens.js").ReadError} */ (error);
    postMessage({ error: { message, columns, instruments, sheets } });
  }
});
