//! Dated series: the shipped samples, simulations and users' files.
//! This layer knows nothing of rules or the browser.

pub(crate) mod basis;
pub(crate) mod basket;
pub(crate) mod calendar;
pub(crate) mod interest;
mod join;
#[cfg(feature = "read")]
pub(crate) mod read;
pub(crate) mod resample;
pub(crate) mod samples;
pub(crate) mod simulate;

use std::ops::Range;
use std::sync::Arc;

use self::calendar::DAY;
use crate::error::{Result, refuse};
use crate::simd::{any, dot};
use crate::words::{count, exact};

/// Assumed where a series has no dates.
pub(crate) const TRADING_DAYS: f64 = 252.0;

/// The way out for a price with no logarithm. The app offers it as a button.
pub(crate) const USE_LEVEL_SCALE: &str = "Use the level scale.";

/// What a rule is applied to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Scale {
    /// Log prices, so that changes are returns.
    #[default]
    Log,
    /// Prices as they are, as charting tools use them. This also serves prices at or below zero.
    Level,
}

impl Scale {
    pub(crate) const NAMES: [(&str, Self); 2] = [("log", Self::Log), ("level", Self::Level)];

    /// Prices on this scale.
    pub(crate) fn apply(self, mut prices: Vec<f64>) -> Result<Vec<f64>> {
        self.check(&prices, |i| format!("at index {i}"))?;
        if self == Self::Log {
            prices.iter_mut().for_each(|price| *price = price.ln());
        }
        Ok(prices)
    }

    /// Refuses the first price that this scale cannot take. `place` says where an index is.
    fn check(self, prices: &[f64], place: impl Fn(usize) -> String) -> Result<()> {
        const LARGEST: f64 = 1e150;
        let floor = if self == Self::Log { 0.0 } else { -LARGEST };
        // One NaN or huge price spoils the sum of squares, which is quicker to find than each is to test.
        let are_moderate = dot(prices, prices) < LARGEST;
        if are_moderate && (self == Self::Level || !any(prices, |price| price <= 0.0)) {
            return Ok(());
        }
        let Some(i) = prices
            .iter()
            .position(|&price| !(price > floor && price < LARGEST))
        else {
            return Ok(());
        };
        let (place, price) = (place(i), exact(prices[i]));
        if prices[i].abs() < LARGEST {
            refuse!(NoLogarithm: "The price {place} is {price}, which has no logarithm. {USE_LEVEL_SCALE}");
        }
        refuse!(
            "The price {place} is {price}. Prices must be numbers within ±1e150; leave out missing ones."
        )
    }
}

/// What a file's values are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Kind {
    Price,
    Return,
    PercentReturn,
}

impl Kind {
    pub const NAMES: [(&str, Self); 3] = [
        ("price", Self::Price),
        ("return", Self::Return),
        ("percent_return", Self::PercentReturn),
    ];

    /// The values as prices: returns compound from 100.
    pub fn prices(self, values: Arc<[f64]>) -> Result<Arc<[f64]>> {
        let unit = match self {
            Self::Price => return Ok(values),
            Self::Return => 1.0,
            Self::PercentReturn => 100.0,
        };
        if let Some(loss) = values.iter().find(|&&value| value <= -unit) {
            refuse!(
                "A return of {} loses everything, so no prices follow from it. Are these percent returns, or prices?",
                exact(*loss)
            );
        }
        let compound = |price: &mut f64, value: &f64| {
            *price *= 1.0 + value / unit;
            Some(*price)
        };
        let prices: Arc<[f64]> = values.iter().scan(100.0, compound).collect();
        if prices
            .last()
            .is_some_and(|last| !(1e-150..1e150).contains(last))
        {
            refuse!("These values compound beyond any price. Are they prices already?");
        }
        Ok(prices)
    }
}

/// Prices, oldest first. Cheap to clone.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub(crate) struct Series {
    pub name: String,
    /// Where the numbers come from, for captions.
    pub credit: String,
    /// Seconds since 1970, ascending.
    #[serde(with = "crate::wire::optional_array")]
    pub times: Option<Arc<[f64]>>,
    #[serde(with = "crate::wire::array")]
    pub prices: Arc<[f64]>,
}

impl Series {
    pub fn len(&self) -> usize {
        self.prices.len()
    }

    /// Refuses, by its date, a price that the scale cannot take.
    pub fn check(&self, basis: impl Into<basis::Basis>) -> Result<()> {
        basis
            .into()
            .check(&self.prices, |i| place(self.times.as_deref(), i))
    }

    /// How many periods a year holds, by the series' own dates.
    pub fn periods_per_year(&self) -> f64 {
        periods_per_year(self.times.as_deref())
    }

    /// The part from the start of one day to the end of another.
    pub fn between(&self, from: Option<f64>, to: Option<f64>) -> Result<Self> {
        let rows = rows_between(self.times.as_deref(), self.len(), from, to)?;
        if rows.len() == self.len() {
            return Ok(self.clone());
        }
        Ok(Self {
            times: self.times.as_ref().map(|times| times[rows.clone()].into()),
            prices: self.prices[rows].into(),
            ..self.clone()
        })
    }
}

/// Of so many rows, those from the start of one day to the end of another. Without dates, all.
fn rows_between(
    times: Option<&[f64]>,
    rows: usize,
    from: Option<f64>,
    to: Option<f64>,
) -> Result<Range<usize>> {
    let before = |limit: f64| Some(times?.partition_point(|&time| time < limit));
    let start = from.and_then(before).unwrap_or(0);
    let end = to.and_then(|to| before(to + DAY)).unwrap_or(rows);
    if end < start + 2 {
        refuse!(
            TooShort: "There are fewer than two prices in these dates. Widen the date range, or \
             choose other prices."
        );
    }
    Ok(start..end)
}

/// A series' name within a sentence. Our own names lose their capital; a file's stays as it is.
pub(crate) fn subject(name: &str) -> String {
    match name.strip_prefix("Simulated ") {
        Some(kind) => format!("a simulated {kind}"),
        None if name == samples::CURRENCIES_NAME => name.to_ascii_lowercase(),
        None => name.into(),
    }
}

/// Series are equal when they share their prices, which is quick to tell.
impl PartialEq for Series {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.prices, &other.prices)
    }
}

/// How many periods a year holds, by these dates.
pub(crate) fn periods_per_year(times: Option<&[f64]>) -> f64 {
    match times {
        Some(times @ [first, .., last]) => {
            (times.len() - 1) as f64 / ((last - first) / (365.25 * DAY))
        }
        _ => TRADING_DAYS,
    }
}

/// Where a price is, for a message: "on 20 Apr 2020", or "in row 12".
pub(crate) fn place(times: Option<&[f64]>, index: usize) -> String {
    match times {
        Some(times) => format!("on {}", calendar::spoken(times[index])),
        None => format!("in row {}", count(index + 1)),
    }
}
