export interface Identified {
  /**
   * - `"rule"`: past returns beat chance, and a named rule is close.
   * - `"unnamed"`: they beat chance, and none is close.
   * - `"more_lags"`: the weights have not died out by the last lag.
   * - `"passive"`: the position is mostly a constant exposure.
   * - `"too_little"`: the history cannot tell a rule from chance, or one rule from another.
   * - `"none"`: there is enough history, and past returns do no better than chance.
   */
  verdict: "rule" | "unnamed" | "more_lags" | "passive" | "too_little" | "none";
  /** A formula in the record's own periods; null unless the verdict is `"rule"`. */
  rule: string | null;
  /** Of the weights to the nearest named rule, whatever the verdict; NaN if all are zero. */
  similarity: number;
  lags: number;
  /** As fitted; index 0 is lag 1. A smooth curve where the record is too noisy for more. */
  weights: Float64Array;
  /** The 95% band at each lag. */
  band: { low: Float64Array; high: Float64Array };
  /** The mean position. For a fund, its beta to equal sums in the markets. */
  exposure: number;
  /** The fitted position's standard deviation over the position's root mean square. */
  timing: number;
  r2: number;
  observations: number;
  periodsPerYear: number;
}
export interface SearchOptions {
  /** By default, as many as it takes for the weights to die out. */
  lags?: number;
  /** Of the test against chance; 1 by default. */
  seed?: number;
}
export interface IdentifyOptions extends SearchOptions {
  scale?: Scale | "price";
  /** 252 by default. It guides the choice of lags. */
  periodsPerYear?: number | null;
}
/** The rule behind a strategy on one market. `strategyReturns[t]` is its return from price `t - 1` to price `t`. */
export function identify(prices: NumbersWithGaps, strategyReturns: NumbersWithGaps, options?: IdentifyOptions): Identified;

export interface FundOptions extends SearchOptions {
  onProgress?: (share: number) => void;
}
/** The rule behind a fund's returns or net asset values, given the markets that it may trade. */
export function uncoverFund(markets: Table, fund: Dated, options?: FundOptions): Identified;
