//! Summaries of a series of returns.

use std::borrow::Cow;
use std::ops::Range;

use crate::series::basis::Unit;
use crate::simd::{any, dot, power_sums, sum};

/// Annualised, and NaN where undefined. Nothing after a ruin counts.
#[derive(Clone, Copy, Debug)]
pub struct Stats {
    pub periods: usize,
    /// The mean return.
    pub annual_return: f64,
    /// The steady rate that ends with the same equity. Price points have none.
    pub compound_return: f64,
    pub volatility: f64,
    /// Of the returns less the interest on cash.
    pub sharpe: f64,
    /// 95%, allowing for skew and fat tails (Mertens, 2002).
    pub sharpe_interval: [f64; 2],
    /// Zero or negative.
    pub max_drawdown: f64,
    /// Units bought and sold in a year.
    pub turnover: f64,
    /// The index at which everything was lost.
    pub ruin: Option<usize>,
}

/// A sample's size, mean and central moments.
pub struct Moments {
    count: f64,
    pub mean: f64,
    squares: f64,
    cubes: f64,
    fourths: f64,
}

impl Moments {
    pub fn of(values: &[f64]) -> Self {
        let count = values.len() as f64;
        let mean = sum(values) / count;
        let [squares, cubes, fourths] = power_sums(values, mean);
        Self {
            count,
            mean,
            squares,
            cubes,
            fourths,
        }
    }

    pub fn deviation(&self) -> f64 {
        if self.count > 1.0 {
            (self.squares / (self.count - 1.0)).sqrt()
        } else {
            f64::NAN
        }
    }

    /// The mean over the deviation, unless the deviation is only rounding.
    pub fn sharpe(&self) -> f64 {
        if self.deviation() > 1e-10 * self.mean.abs() {
            self.mean / self.deviation()
        } else {
            f64::NAN
        }
    }

    pub fn sharpe_interval(&self) -> [f64; 2] {
        let sharpe = self.sharpe();
        let variance = self.squares / self.count;
        let skew = self.cubes / self.count / variance.powf(1.5);
        let kurtosis = self.fourths / self.count / (variance * variance);
        let spread = 1.0 - skew * sharpe + (kurtosis - 1.0) / 4.0 * sharpe * sharpe;
        let error = (spread.abs() / self.count).sqrt();
        [sharpe - 1.96 * error, sharpe + 1.96 * error]
    }
}

pub fn first_defined(values: &[f64]) -> usize {
    let first = values.iter().position(|value| !value.is_nan());
    first.unwrap_or(values.len())
}

/// The values in these rows, with NaN in the others.
pub fn only(values: &[f64], rows: &Range<usize>) -> Vec<f64> {
    let mut kept = vec![f64::NAN; values.len()];
    kept[rows.clone()].copy_from_slice(&values[rows.clone()]);
    kept
}

/// The values that are not NaN.
pub fn defined(values: &[f64]) -> Cow<'_, [f64]> {
    let rest = &values[first_defined(values)..];
    // Most series lack only their start, and a sum is the quickest way to tell.
    if sum(rest).is_nan() {
        rest.iter()
            .copied()
            .filter(|value| !value.is_nan())
            .collect()
    } else {
        rest.into()
    }
}

/// The mean over the standard deviation, for one period. It is quicker than [`Moments`].
pub fn sharpe(returns: &[f64]) -> f64 {
    let count = returns.len() as f64;
    let total = sum(returns);
    let variance = (dot(returns, returns) - total * total / count) / (count - 1.0);
    if variance > 0.0 {
        total / count / variance.sqrt()
    } else {
        f64::NAN
    }
}

/// The first period that loses 100% or more. Price points have no such limit.
pub fn ruin(returns: &[f64], unit: Unit) -> Option<usize> {
    let is_fatal = |gain: f64| gain <= -1.0;
    let has_ruin = unit == Unit::Percent && any(returns, is_fatal);
    has_ruin.then(|| returns.iter().copied().position(is_fatal))?
}

/// Capital as it grows: from 1 if returns compound, and from 0 if they add up.
pub struct Equity {
    unit: Unit,
    pub value: f64,
    peak: f64,
}

impl Equity {
    pub fn new(unit: Unit) -> Self {
        let value = if unit == Unit::Percent { 1.0 } else { 0.0 };
        Self {
            unit,
            value,
            peak: value,
        }
    }

    pub fn earn(&mut self, gain: f64) {
        self.value = match self.unit {
            Unit::Percent if gain <= -1.0 => 0.0,
            Unit::Percent => self.value * (1.0 + gain),
            Unit::Points => self.value + gain,
        };
        if self.value > self.peak {
            self.peak = self.value;
        }
    }

    /// How far it lies below its peak: zero or negative.
    pub fn drawdown(&self) -> f64 {
        match self.unit {
            Unit::Percent => self.value / self.peak - 1.0,
            Unit::Points => self.value - self.peak,
        }
    }
}

/// One value for each return, from the period before the first and up to any ruin.
pub struct Curves {
    pub equity: Vec<f64>,
    pub drawdown: Vec<f64>,
}

impl Curves {
    pub fn new(returns: &[f64], unit: Unit) -> Self {
        let mut curves = Self {
            equity: vec![f64::NAN; returns.len()],
            drawdown: vec![f64::NAN; returns.len()],
        };
        let Some(last) = returns.iter().rposition(|gain| !gain.is_nan()) else {
            return curves;
        };
        let first = first_defined(returns).saturating_sub(1);
        let last = ruin(returns, unit).unwrap_or(last);
        let mut equity = Equity::new(unit);
        for (t, &gain) in (first..=last).zip(&returns[first..]) {
            if !gain.is_nan() {
                equity.earn(gain);
            }
            curves.equity[t] = equity.value;
            curves.drawdown[t] = equity.drawdown();
        }
        curves
    }
}
