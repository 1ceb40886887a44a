// Reads a file for the app: one series, or all of its markets. See src/app/state/upload/.
import { checkSize, fetchHosted } from "./hosted.js";
import { readSeries, readTable } from "./trendlens.js";

/** @typedef {import("./trendlens.js").ReadOptions} ReadOptions */
/** @typedef {import("./trendlens.js").ReadError} ReadError */
/** @typedef {Partial<Record<"sheet" | "markets" | "instrument" | "column" | "kind" | "dates" | "decimal", string>>} Choices */

/** Headings of interest on cash, the surest first. */
const INTEREST = [/^rf(ree)?$|risk.?free|t.?bill|cash/i, /\brate\b|yield|^interest/i];
/** In percent a year. */
const MOST_INTEREST = 25;

/** @param {Choices} choices @param {(share: number) => void} onProgress */
function optionsOf({ sheet, instrument, column, kind, dates, decimal }, onProgress) {
  // To the reader, positions are prices: numbers to take as they are. It checks every value itself.
  const options = { sheet, instrument, column, kind: kind === "position" ? "price" : kind, dateOrder: dates, decimalMark: decimal };
  return /** @type {ReadOptions} */ ({ ...options, onProgress });
}

/** One series, or the refusal, which also says what the file holds. @param {ArrayBuffer} bytes @param {ReadOptions} options */
function trySeries(bytes, options) {
  try {
    return readSeries(bytes, options);
  } catch (error) {
    return /** @type {ReadError} */ (error);
  }
}

/** @param {import("./trendlens.js").Series | ReadError} found */
function oneSeries(found) {
  if (found instanceof Error) throw found;
  const { column, columnIndex, instrument, markets, values, ...rest } = found;
  const name = [instrument, column ?? `Column ${columnIndex + 1}`].filter(Boolean).join(", ");
  return { ...rest, names: [name], series: [values], hasMore: markets > 1 && found.dates !== null };
}

/** @param {ArrayBuffer} bytes @param {ReadOptions} options @param {{columns?: string[], instruments?: string[], sheets?: string[]}} offers */
function allMarkets(bytes, options, { columns = [], instruments = [] }) {
  // In a wide table, a column is a market.
  const column = instruments.length > 0 ? options.column : undefined;
  const { columns: series, ...table } = readTable(bytes, { ...options, column, instrument: undefined });
  return { ...table, series, columns, instruments, hasMore: false };
}

/** @param {ArrayBuffer} bytes @param {ReadOptions} options */
function interest(bytes, options) {
  const found = trySeries(bytes, options);
  const named = INTEREST.map((pattern) => found.columns?.find((name) => pattern.test(name))).find(Boolean);
  const chosen = named && !options.column ? { ...options, column: named } : options;
  const series = oneSeries(chosen === options ? found : trySeries(bytes, chosen));
  // To the reader, yearly rates are prices.
  return !options.kind && areYearlyRates(series) ? oneSeries(trySeries(bytes, { ...chosen, kind: "price" })) : series;
}

/** Whether what was read as each period's percent would be too much for cash, as 4% a month is. @param {ReturnType<typeof oneSeries>} found */
function areYearlyRates({ kind, otherKinds, series: [values = new Float64Array()], periodsPerYear }) {
  const mean = values.reduce((total, value) => total + value, 0) / values.length;
  return kind === "percent_return" && otherKinds.includes("price") && mean * (periodsPerYear ?? 1) > MOST_INTEREST;
}

/**
 * @param {ArrayBuffer} bytes
 * @param {ReadOptions} options
 * @param {string | undefined} markets "all", "one", or nothing if the user has not said.
 * @param {boolean} isHosted
 */
function prices(bytes, options, markets, isHosted) {
  const found = trySeries(bytes, options);
  // Those who follow a link have nobody to ask which market was meant.
  const isUnsaid = isHosted && !markets && !options.column && !options.instrument;
  const takesAll = markets === "all" || (isUnsaid && !(found instanceof Error) && oneSeries(found).hasMore);
  return takesAll ? allMarkets(bytes, options, found) : oneSeries(found);
}

/** The package's notes name its options, in brackets. The app has menus for them, and says the kind in its own words. @param {string[]} notes */
const forTheApp = (notes) => notes.filter((note) => !note.endsWith("(kind).")).map((note) => note.replace(/ \(instrument\)\.$/, "."));

/** @param {string} date */
const seconds = (date) => Date.parse(date.length > 10 ? `${date}Z` : date) / 1000;

/**
 * @param {Blob | [path: string, page: string]} content The user's file, or where the host's is.
 * @param {"data" | "strategy" | "cash-file"} purpose
 * @param {Choices} choices
 * @param {(share: number) => void} onProgress
 */
export async function read(content, purpose, choices, onProgress) {
  const isHosted = Array.isArray(content);
  const { blob, notes } = isHosted ? await fetchHosted(...content) : { blob: content, notes: [] };
  checkSize(blob.size);
  const bytes = await blob.arrayBuffer().catch(() => {
    throw new Error("The browser can no longer read this file. Open it again.");
  });
  const options = optionsOf(choices, onProgress);
  const ways = {
    data: () => prices(bytes, options, choices.markets, isHosted),
    strategy: () => oneSeries(trySeries(bytes, options)),
    "cash-file": () => interest(bytes, options),
  };
  const { dates, ...found } = ways[purpose]();
  return { ...found, times: dates && Float64Array.from(dates, seconds), notes: [...notes, ...forTheApp(found.notes)] };
}
