// Runs the JavaScript package off the page's thread, for what would weigh on the app's first load.
// See src/app/work/package.rs.
import init, { exportCode, readSeries } from "./trendlens.js";

/** @param {number} progress */
const onProgress = (progress) => postMessage({ progress });

const calls = {
  exportCode,

  /** @param {Blob} file @param {import("./trendlens.js").ReadOptions} options */
  async read(file, options) {
    if (file.size > 200e6) throw new Error("The file is over the limit of 200 MB. Keep fewer rows or columns.");
    const { dates, ...table } = readSeries(await file.arrayBuffer(), { ...options, onProgress });
    const seconds = (/** @type {string} */ date) => Date.parse(date.length > 10 ? `${date}Z` : date) / 1000;
    return { ...table, times: dates && Float64Array.from(dates, seconds) };
  },
};

const ready = init();

addEventListener("message", async (/** @type {MessageEvent<{name: keyof typeof calls, args: never[]}>} */ { data }) => {
  try {
    await ready.catch((/** @type {Error} */ error) => {
      throw new Error(`The background worker could not load (${error.message}). Check the connection, then try again.`);
    });
    postMessage({ result: await Reflect.apply(calls[data.name], null, data.args) });
  } catch (error) {
    const { message, columns, sheets } = /** @type {import("./trendlens.js").ReadError} */ (error);
    postMessage({ error: { message, columns, sheets } });
  }
});
