//! Recovering a strategy's weights from its returns.

#[cfg(test)]
mod tests;

use std::cell::OnceCell;
use std::sync::{Arc, Mutex};

use super::check_lags;
use super::market::Market;
use super::regression::{Regression, few_unused};
use crate::error::{Error, Result, error, refuse};
use crate::simd::{bounds, dot, shift_and_scale, sum};
use crate::words::{count, counted, exact};

/// A market move this small, beside the typical one, says nothing about the position.
const NO_MOVE: f64 = 1e-8;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Method {
    /// Quiet days count less, since dividing by their return blows up noise.
    #[default]
    Robust,
    /// Ordinary least squares.
    Paper,
}

impl Method {
    pub const NAMES: [(&str, Self); 2] = [("robust", Self::Robust), ("paper", Self::Paper)];
}

#[derive(Clone, Debug, PartialEq)]
pub struct Fit {
    /// As fitted; index 0 is lag 1.
    pub weights: Vec<f64>,
    pub intercept: f64,
    pub r2: f64,
    pub adjusted_r2: f64,
    pub observations: usize,
    /// Periods with a full set of lags but no market move or no strategy return.
    pub dropped: usize,
}

/// The last regression that a chart used. Most steps of a drag can use it again.
#[derive(Default)]
pub struct Recent(Mutex<Option<Built>>);

struct Built {
    series: Vec<f64>,
    lags: usize,
    regression: Arc<Regression>,
}

/// The regression for one market and one set of usable periods. Strategies that are known on the
/// same periods can share it.
pub struct Study<'a> {
    regression: Arc<Regression>,
    lags: usize,
    /// The index of the first row's price.
    start: usize,
    moves: &'a [f64],
    used: Vec<f64>,
    robust_weights: OnceCell<Vec<f64>>,
    observations: usize,
    dropped: usize,
    /// The returns' root mean square, by which they are divided.
    unit: f64,
    tolerance: f64,
}

impl<'a> Study<'a> {
    /// `strategy[t]` is the return from price `t - 1` to price `t`, or NaN.
    pub fn new(market: &'a Market, strategy: &[f64], lags: usize) -> Result<Self> {
        Self::build(market, strategy, lags, None)
    }

    /// Fits to four digits and not ten, in half the time: enough for a chart. `recent` changes no result.
    pub fn for_chart(
        market: &'a Market,
        strategy: &[f64],
        lags: usize,
        recent: &Recent,
    ) -> Result<Self> {
        Ok(Self {
            tolerance: 1e-4,
            ..Self::build(market, strategy, lags, Some(recent))?
        })
    }

    fn build(
        market: &'a Market,
        strategy: &[f64],
        lags: usize,
        recent: Option<&Recent>,
    ) -> Result<Self> {
        check_lags(lags)?;
        let n = market.len();
        if strategy.len() != n {
            let (prices, returns) = (
                counted(n, "price"),
                counted(strategy.len(), "strategy return"),
            );
            refuse!(
                "There are {prices} and {returns}. Give one return for each price, starting with NaN."
            );
        }
        if let Some(t) = strategy.iter().position(|value| value.abs() > 1e100) {
            refuse!(
                "The strategy return at index {t} is {}. Use NaN for a missing one.",
                exact(strategy[t])
            );
        }
        let (mut changes, mut usable) = (market.changes(), vec![1.0; n]);
        // A missing price spoils every row that has it among its lags.
        for (i, change) in changes
            .iter_mut()
            .enumerate()
            .filter(|(_, change)| change.is_nan())
        {
            *change = 0.0;
            usable[i + 1..(i + 2 + lags).min(n)].fill(0.0);
        }
        let unit = (dot(&changes, &changes) / changes.len() as f64).sqrt();
        if unit == 0.0 {
            refuse!(
                "The market's price never changes, so no position can be read from the returns."
            );
        }
        let (moves, usable) = (&market.moves[..], &mut usable[..]);
        for t in 0..n {
            if !(t > lags && moves[t].abs() > NO_MOVE * unit) || strategy[t].is_nan() {
                usable[t] = 0.0;
            }
        }
        let (observations, needed) = (sum(usable) as usize, 2 * lags + 10);
        if observations < needed {
            refuse!(
                "Fitting {} needs {} usable periods after the first {}, and there are {}. Use fewer lags or a longer history.",
                counted(lags, "lag"),
                count(needed),
                count(lags),
                count(observations)
            );
        }
        let first = usable.iter().position(|&row| row > 0.0).unwrap_or(n);
        let end = usable
            .iter()
            .rposition(|&row| row > 0.0)
            .map_or(n, |last| last + 1);
        // A rule's warm-up moves with its sliders. Unused rows back to a round number keep the matrix the same.
        let round = (first - first % (n / 40 + 1)).max(lags + 1);
        let recent = recent.filter(|_| few_unused(end - round, observations, lags));
        let start = if recent.is_some() { round } else { first };
        let used = usable[start..end].to_vec();
        changes.iter_mut().for_each(|change| *change /= unit);
        let series = &changes[start - 1 - lags..end - 2];
        let mut kept = recent.and_then(|recent| recent.0.lock().ok());
        let regression = match kept.as_deref() {
            Some(Some(old)) if old.lags == lags && old.series == series => old.regression.clone(),
            _ => Arc::new(Regression::new(series, lags, &used).ok_or_else(singular)?),
        };
        if let Some(kept) = &mut kept {
            **kept = Some(Built {
                series: series.to_vec(),
                lags,
                regression: regression.clone(),
            });
        }
        let dropped = n - 1 - lags - observations;
        Ok(Self {
            regression,
            lags,
            start,
            moves: &moves[start..end],
            used,
            robust_weights: OnceCell::new(),
            observations,
            dropped,
            unit,
            tolerance: 1e-10,
        })
    }

    pub fn fit(&self, strategy: &[f64], method: Method) -> Result<Fit> {
        let weights = self.row_weights(method);
        let (y, mean) = self.centred_positions(strategy, weights)?;
        let (mut coefficients, explained) = self
            .regression
            .solve(&y, weights, self.tolerance)
            .ok_or_else(singular)?;
        let mut weighted = y.clone();
        shift_and_scale(&mut weighted, 0.0, weights);
        let r2 = (explained / dot(&weighted, &y)).clamp(0.0, 1.0);
        let intercept = mean + coefficients.pop().unwrap_or(0.0);
        Ok(Fit {
            weights: coefficients.iter().map(|w| w / self.unit).collect(),
            intercept,
            r2,
            adjusted_r2: 1.0 - (1.0 - r2) * (self.observations - 1) as f64 / self.freedom(),
            observations: self.observations,
            dropped: self.dropped,
        })
    }

    /// Heteroskedasticity-robust (HC1) errors of the weights.
    pub fn standard_errors(&self, strategy: &[f64], method: Method) -> Result<Vec<f64>> {
        let weights = self.row_weights(method);
        let (y, _) = self.centred_positions(strategy, weights)?;
        let (coefficients, _) = self
            .regression
            .solve(&y, weights, self.tolerance)
            .ok_or_else(singular)?;
        let residuals: Vec<f64> = y
            .iter()
            .zip(self.regression.predict(&coefficients))
            .map(|(y, fitted)| y - fitted)
            .collect();
        let errors = self
            .regression
            .standard_errors(&residuals, weights)
            .ok_or_else(singular)?;
        let factor = (self.observations as f64 / self.freedom()).sqrt() / self.unit;
        Ok(errors.iter().map(|error| error * factor).collect())
    }

    /// Whether past returns explain the positions clearly better than they explain the same
    /// positions moved to other dates. Unlike an F-test, this is not fooled by slow positions.
    pub fn beats_chance(&self, strategy: &[f64], method: Method) -> Result<bool> {
        const SHIFTS: usize = 24;
        const MARGIN: f64 = 1.5;
        const DEVIATIONS: f64 = 8.0;
        let weights = self.row_weights(method);
        let (mut y, _) = self.centred_positions(strategy, weights)?;
        shift_and_scale(&mut y, 0.0, weights);
        let actual = self.regression.explained(&y);
        // Shifts shorter than the lags would leave part of a true rule in view.
        let margin = self.lags.min(y.len() / 3);
        let step = ((y.len() - 2 * margin) / (SHIFTS + 1)).max(1);
        y.rotate_left(margin);
        let moved = |_| {
            y.rotate_left(step);
            self.regression.explained(&y)
        };
        let chance: Vec<f64> = (0..SHIFTS).map(moved).collect();
        let mean = chance.iter().sum::<f64>() / SHIFTS as f64;
        // The copies of very slow positions are alike, so their largest understates what chance can do.
        let spread = (dot(&chance, &chance) / SHIFTS as f64 - mean * mean)
            .max(0.0)
            .sqrt();
        Ok(actual > MARGIN * bounds(&chance).1 && actual > mean + DEVIATIONS * spread)
    }

    fn freedom(&self) -> f64 {
        (self.observations - self.lags - 1) as f64
    }

    fn row_weights(&self, method: Method) -> &[f64] {
        match method {
            Method::Paper => &self.used,
            Method::Robust => self.robust_weights.get_or_init(|| self.capped_squares()),
        }
    }

    /// Each move's square as a share of their median, and 1 at most.
    fn capped_squares(&self) -> Vec<f64> {
        let squares = self
            .moves
            .iter()
            .zip(&self.used)
            .map(|(r, &used)| if used > 0.0 { r * r } else { 0.0 });
        // Positive floats order as their bits do.
        let mut ranked: Vec<u64> = squares
            .clone()
            .filter(|&s| s > 0.0)
            .map(f64::to_bits)
            .collect();
        let count = ranked.len();
        let (lower, &mut upper, _) = ranked.select_nth_unstable(count / 2);
        let lower = if count % 2 == 1 {
            upper
        } else {
            lower.iter().copied().max().unwrap_or(upper)
        };
        let median = (f64::from_bits(lower) + f64::from_bits(upper)) / 2.0;
        squares
            .map(|square| {
                if square < median {
                    square / median
                } else {
                    1.0
                }
            })
            .collect()
    }

    /// The observed positions less their weighted mean, and that mean.
    fn centred_positions(&self, strategy: &[f64], weights: &[f64]) -> Result<(Vec<f64>, f64)> {
        let rows = strategy[self.start..]
            .iter()
            .zip(self.moves)
            .zip(&self.used);
        let mut y: Vec<f64> = rows
            .map(|((s, r), &used)| if used > 0.0 { s / r } else { f64::NAN })
            .collect();
        let (low, high) = bounds(&y);
        if high - low <= 1e-8 * high.abs() {
            let position = crate::words::significant(high, 3);
            refuse!(
                "The position is {position} throughout. A strategy that never trades follows no rule on returns."
            );
        }
        y.iter_mut().filter(|y| y.is_nan()).for_each(|y| *y = 0.0);
        let mean = dot(&y, weights) / sum(weights);
        shift_and_scale(&mut y, -mean, &self.used);
        Ok((y, mean))
    }
}

fn singular() -> Error {
    error!(
        "The market's returns repeat a pattern, so their lags cannot be told apart (the system is singular). Use fewer lags or another series."
    )
}
