//! The rows on which a study is judged, and what cash earns over them.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::stats::{defined, ruin, sharpe};
use crate::error::{Result, refuse};
use crate::series::basis::{Basis, Unit};
use crate::series::basket::Basket;
use crate::series::{TRADING_DAYS, place};
use crate::words::{counted, exact};

/// What the capital that is not invested earns. Borrowing costs the same.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Cash {
    #[default]
    Nothing,
    /// 0.02 is 2% a year.
    Rate(f64),
    /// For each row, the return since the row before.
    Returns(Arc<[f64]>),
}

/// How prices are to be studied.
#[derive(Clone, Debug, PartialEq)]
pub struct Terms {
    pub basis: Basis,
    pub periods_per_year: f64,
    /// Returns that end before this time only warm rules up.
    pub from: Option<f64>,
    pub cash: Cash,
}

impl Default for Terms {
    fn default() -> Self {
        Self {
            basis: Basis::Log,
            periods_per_year: TRADING_DAYS,
            from: None,
            cash: Cash::Nothing,
        }
    }
}

/// Cheap to clone.
#[derive(Clone, Debug)]
pub struct Timeline {
    pub rows: usize,
    pub times: Option<Arc<[f64]>>,
    pub basis: Basis,
    pub periods_per_year: f64,
    /// The first row whose return counts. Row 0 has none.
    pub first_judged: usize,
    /// For each row, what cash earned since the row before.
    pub interest: Option<Arc<[f64]>>,
}

impl Timeline {
    pub fn new(basket: &Basket, terms: &Terms) -> Result<Self> {
        let before_range = match (&basket.times, terms.from) {
            (Some(times), Some(from)) => times.partition_point(|&time| time < from),
            _ => 0,
        };
        let timeline = Self {
            rows: basket.rows(),
            times: basket.times.clone(),
            basis: terms.basis,
            periods_per_year: terms.periods_per_year,
            first_judged: before_range.max(1),
            interest: None,
        };
        Ok(Self {
            interest: timeline.interest_on(&terms.cash)?,
            ..timeline
        })
    }

    fn interest_on(&self, cash: &Cash) -> Result<Option<Arc<[f64]>>> {
        match cash {
            Cash::Nothing | Cash::Rate(0.0) => Ok(None),
            _ if self.unit() == Unit::Points => refuse!(
                "The level scale counts price points, so there is no capital to earn interest. \
                 Use the log or the price scale, or no interest."
            ),
            Cash::Rate(rate) if !(-1.0..=1.0).contains(rate) => refuse!(
                "The interest on cash must be from -1 to 1, where 0.02 is 2% a year, not {}.",
                exact(*rate)
            ),
            Cash::Rate(rate) => Ok(Some(vec![rate / self.periods_per_year; self.rows].into())),
            Cash::Returns(returns) => self.check_interest(returns).map(|()| Some(returns.clone())),
        }
    }

    fn check_interest(&self, returns: &[f64]) -> Result<()> {
        if returns.len() != self.rows {
            refuse!(
                Mismatched: "There are {} and {}. Give one for each price; the first is not used.",
                counted(self.rows, "price"),
                counted(returns.len(), "cash return")
            );
        }
        let is_bad = |&row: &usize| !(-1.0..=1.0).contains(&returns[row]);
        if let Some(row) = (1..self.rows).find(is_bad) {
            refuse!(
                "The return on cash {} is {}. It must be from -1 to 1, where 0.001 is 0.1% a period.",
                place(self.times.as_deref(), row),
                exact(returns[row])
            );
        }
        Ok(())
    }

    pub fn unit(&self) -> Unit {
        self.basis.unit()
    }

    pub fn judged(&self) -> Range<usize> {
        self.first_judged.min(self.rows)..self.rows
    }

    /// The returns in these rows that are defined, less the interest on cash.
    pub fn excess<'a>(&self, returns: &'a [f64], rows: Range<usize>) -> Cow<'a, [f64]> {
        let Some(interest) = &self.interest else {
            return defined(&returns[rows]);
        };
        let mut excess = returns[rows.clone()].to_vec();
        crate::simd::add_scaled(&mut excess, -1.0, &interest[rows]);
        excess.retain(|gain| !gain.is_nan());
        excess.into()
    }

    /// The annual Sharpe ratio in these rows, up to any ruin among them.
    pub fn sharpe(&self, returns: &[f64], rows: Range<usize>) -> f64 {
        let ruin = ruin(&returns[rows.clone()], self.unit());
        let end = ruin.map_or(rows.end, |offset| rows.start + offset + 1);
        sharpe(&self.excess(returns, rows.start..end)) * self.periods_per_year.sqrt()
    }
}
