export interface ReadOptions {
  /** A name from `columns`, or an index among all of the file's columns. */
  column?: string | number;
  /** A name from `instruments`. In a wide table, a column's name. */
  instrument?: string;
  /** Log returns are given as simple returns. */
  kind?: Kind | "log_return";
  dateOrder?: "dmy" | "mdy" | "ymd";
  decimalMark?: "." | ",";
  /** A name from `sheets`. */
  sheet?: string;
  onProgress?: (share: number) => void;
}
/** What `readSeries` and `readTable` both say of a file. */
export interface FileRead {
  /** The sheets of a workbook, or the files of an archive that holds several. */
  sheets: string[];
  kind: Kind;
  /** What else the values could well be. Unless this is empty, ask the user and pass `kind`. */
  otherKinds: Kind[];
  /** By the file's own dates; null with fewer than two. */
  periodsPerYear: number | null;
  /** What was guessed, skipped or found suspicious. */
  notes: string[];
}
export interface Series extends FileRead {
  /** Null if the file has no header. */
  column: string | null;
  columnIndex: number;
  /** The columns that hold numbers. */
  columns: string[];
  /** Which of `instruments` was read, if one was. */
  instrument: string | null;
  /** Empty unless the file is a long table, with a row for each date and instrument. */
  instruments: string[];
  /** How many markets the file seems to hold. `readTable` takes them all. */
  markets: number;
  /** ISO dates, with the time where a day has several rows; null if the file has none. */
  dates: string[] | null;
  /** Oldest first, without the missing ones. As in the file, but log, gross, cumulative and basis-point returns are converted, with a note. */
  values: Float64Array;
}
export interface TableRead extends FileRead {
  names: string[];
  /** Every date on which any market has a value, oldest first. */
  dates: string[];
  /** One for each name, with NaN where it has no value. */
  columns: Float64Array[];
}
/** What `readSeries` and `readTable` throw. Once a table has been found, it says what else could be read. */
export interface ReadError extends Error {
  columns?: string[];
  instruments?: string[];
  sheets?: string[];
}
export function readSeries(bytes: Uint8Array | ArrayBuffer | string, options?: ReadOptions): Series;
/** Every market of a wide table, or every instrument of a long one. The file must have dates. */
export function readTable(bytes: Uint8Array | ArrayBuffer | string, options?: ReadOptions): TableRead;
