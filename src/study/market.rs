//! Prices in the forms that every study needs, worked out once.

use std::iter::zip;
use std::sync::{Arc, OnceLock};

use super::volatility;
use crate::error::Result;
use crate::series::basis::{Basis, Unit};
use crate::series::{Scale, TRADING_DAYS};
use crate::simd::logarithms;

#[derive(Debug)]
pub struct Market {
    /// What rules see.
    pub scale: Scale,
    /// How gains are counted.
    pub unit: Unit,
    pub periods_per_year: f64,
    pub prices: Arc<[f64]>,
    /// The prices on the scale that rules see.
    pub scaled: Vec<f64>,
    /// What holding one unit earned up to each price: a simple return, or points. The first is NaN.
    pub moves: Vec<f64>,
    /// What cash earned up to each price, if it earns anything.
    pub interest: Option<Arc<[f64]>>,
    volatility: OnceLock<Vec<f64>>,
}

impl Market {
    pub fn new(prices: Arc<[f64]>, basis: impl Into<Basis>) -> Result<Self> {
        let basis = basis.into();
        basis.check(&prices, |index| format!("at index {index}"))?;
        Ok(Self::unchecked(prices, basis))
    }

    /// A market in which NaN is a missing price. Only a regression can use it.
    pub fn with_gaps(prices: Arc<[f64]>, basis: impl Into<Basis>) -> Result<Self> {
        let basis = basis.into();
        let filled = |&price: &f64| if price.is_nan() { 1.0 } else { price };
        let filled: Vec<f64> = prices.iter().map(filled).collect();
        basis.check(&filled, |index| format!("at index {index}"))?;
        Ok(Self::unchecked(prices, basis))
    }

    /// For prices that have passed [`Basis::check`].
    pub(super) fn unchecked(prices: Arc<[f64]>, basis: Basis) -> Self {
        let scaled = match basis.scale() {
            Scale::Log => logarithms(&prices),
            Scale::Level => prices.to_vec(),
        };
        let mut moves = vec![f64::NAN; prices.len()];
        if let ([_, moves @ ..], [_, later @ ..]) = (&mut moves[..], &prices[..]) {
            for (moved, (before, now)) in zip(moves, zip(prices.iter(), later)) {
                *moved = match basis.unit() {
                    Unit::Percent => now / before - 1.0,
                    Unit::Points => now - before,
                };
            }
        }
        Self {
            scale: basis.scale(),
            unit: basis.unit(),
            periods_per_year: TRADING_DAYS,
            moves,
            scaled,
            prices,
            interest: None,
            volatility: OnceLock::new(),
        }
    }

    /// A market on the same terms and dates, with other prices.
    pub(super) fn with_history(&self, prices: Vec<f64>, scaled: Vec<f64>, moves: Vec<f64>) -> Self {
        Self {
            prices: prices.into(),
            scaled,
            moves,
            interest: self.interest.clone(),
            volatility: OnceLock::new(),
            ..*self
        }
    }

    pub fn len(&self) -> usize {
        self.prices.len()
    }

    /// What one unit is worth at price `t`, in the terms of `moves`. Basis points are shares of this.
    pub fn unit_value(&self, t: usize) -> f64 {
        match self.unit {
            Unit::Percent => 1.0,
            Unit::Points => self.prices[t].abs(),
        }
    }

    /// The changes that rules weigh. Index 0 leads up to the second price.
    pub fn changes(&self) -> Vec<f64> {
        self.scaled
            .windows(2)
            .map(|pair| pair[1] - pair[0])
            .collect()
    }

    /// Log returns, or changes in points on the level scale. Index 0 leads up to the second price.
    pub fn returns(&self) -> Vec<f64> {
        if self.sees_points_but_earns_percent() {
            self.moves.iter().skip(1).map(|gain| gain.ln_1p()).collect()
        } else {
            self.changes()
        }
    }

    /// Of one period's return, at each price; NaN until enough have passed.
    pub fn volatility(&self) -> &[f64] {
        let work_out = || volatility::at_each_price(&self.returns(), self.periods_per_year);
        self.volatility.get_or_init(work_out)
    }

    /// The volatility at price `t`, in the terms of the changes that rules weigh.
    pub fn typical_change(&self, t: usize) -> f64 {
        let points = if self.sees_points_but_earns_percent() {
            self.prices[t]
        } else {
            1.0
        };
        self.volatility()[t] * points
    }

    fn sees_points_but_earns_percent(&self) -> bool {
        self.scale == Scale::Level && self.unit == Unit::Percent
    }
}

/// Markets are equal when they share their prices, which is quick to tell.
impl PartialEq for Market {
    fn eq(&self, other: &Self) -> bool {
        (self.scale, self.unit) == (other.scale, other.unit)
            && Arc::ptr_eq(&self.prices, &other.prices)
    }
}
