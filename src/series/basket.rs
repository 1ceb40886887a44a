//! Several markets' prices on one list of dates.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::resample::Period;
use super::{Kind, Series, rows_between, subject};
use crate::error::{Result, refuse};
use crate::simd::sum;
use crate::words::{count, counted, excerpt};

const MAX_MARKETS: usize = 500;
const MAX_PRICES: usize = 10_000_000;

/// Cheap to clone. There is at least one column, and all have a cell for every row.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Basket {
    pub name: String,
    /// Where the numbers come from, for captions.
    pub credit: String,
    /// Seconds since 1970, ascending.
    #[serde(with = "crate::wire::optional_array")]
    pub times: Option<Arc<[f64]>>,
    pub columns: Vec<Column>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Column {
    pub name: String,
    /// NaN where the market has no price: before it starts, on its holidays, and after it ends.
    #[serde(with = "crate::wire::array")]
    pub prices: Arc<[f64]>,
}

impl Column {
    /// Returns are compounded from 100. One that loses everything leaves a price that studies name.
    pub fn new(name: String, values: Arc<[f64]>, kind: Kind) -> Self {
        let compounded = |unit: f64| {
            let mut price = 100.0;
            let next = |gain: &f64| {
                if gain.is_nan() {
                    return f64::NAN;
                }
                price *= 1.0 + gain / unit;
                price
            };
            values.iter().map(next).collect()
        };
        let prices = match kind {
            Kind::Price => values,
            Kind::Return => compounded(1.0),
            Kind::PercentReturn => compounded(100.0),
        };
        Self { name, prices }
    }
}

impl Basket {
    /// A basket with no name or credit yet.
    pub fn new(times: Option<Arc<[f64]>>, columns: Vec<Column>) -> Result<Self> {
        let Some(first) = columns.first() else {
            refuse!("A basket needs at least one market.");
        };
        let rows = times.as_ref().unwrap_or(&first.prices).len();
        Self::check_size(columns.len(), rows)?;
        if let Some(column) = columns.iter().find(|column| column.prices.len() != rows) {
            refuse!(
                Mismatched: "“{}” has {}, and the table has {}. Use NaN where a market has no price.",
                excerpt(&column.name),
                counted(column.prices.len(), "value"),
                counted(rows, "row")
            );
        }
        Ok(Self {
            name: String::new(),
            credit: String::new(),
            times,
            columns,
        })
    }

    /// Refuses a basket beyond the limits, so that callers can ask before they fill one.
    pub fn check_size(markets: usize, rows: usize) -> Result<()> {
        if markets > MAX_MARKETS {
            refuse!(
                OverLimit: "The basket has {} markets, and the limit is {MAX_MARKETS}.",
                count(markets)
            );
        }
        if markets.saturating_mul(rows) > MAX_PRICES {
            refuse!(
                OverLimit: "The basket has {} of {}, and the limit is {} prices in all.",
                counted(markets, "market"),
                counted(rows, "row"),
                count(MAX_PRICES)
            );
        }
        Ok(())
    }

    pub fn rows(&self) -> usize {
        self.columns[0].prices.len()
    }

    /// One market on its own dates.
    pub fn series(&self, column: usize) -> Series {
        let Column { name, prices } = &self.columns[column];
        // A sum is the quickest way to tell that no price is missing.
        let is_whole = !sum(prices).is_nan();
        let known = |values: &Arc<[f64]>| {
            if is_whole {
                return values.clone();
            }
            let pairs = values.iter().zip(prices.iter());
            pairs
                .filter(|(_, price)| !price.is_nan())
                .map(|(&value, _)| value)
                .collect()
        };
        Series {
            name: match self.columns.len() {
                1 => self.name.clone(),
                _ => format!("{name}, from {}", subject(&self.name)),
            },
            credit: self.credit.clone(),
            times: self.times.as_ref().map(known),
            prices: known(prices),
        }
    }

    /// The rows from the start of one day to the end of another.
    pub fn rows_between(&self, from: Option<f64>, to: Option<f64>) -> Result<Range<usize>> {
        rows_between(self.times.as_deref(), self.rows(), from, to)
    }

    pub fn between(&self, from: Option<f64>, to: Option<f64>) -> Result<Self> {
        let rows = self.rows_between(from, to)?;
        if rows.len() == self.rows() {
            return Ok(self.clone());
        }
        Ok(self.with_rows(|values| values[rows.clone()].into()))
    }

    /// Each market's last price in every week or month. Without dates, nothing changes.
    pub fn resampled(&self, period: Period) -> Result<Self> {
        let Some(times) = &self.times else {
            return Ok(self.clone());
        };
        period.check(times)?;
        let groups = period.group(times);
        Ok(self.with_rows(|values| groups.last(values).into()))
    }

    fn with_rows(&self, pick: impl Fn(&[f64]) -> Arc<[f64]>) -> Self {
        let column = |column: &Column| Column {
            name: column.name.clone(),
            prices: pick(&column.prices),
        };
        Self {
            times: self.times.as_deref().map(&pick),
            columns: self.columns.iter().map(column).collect(),
            ..self.clone()
        }
    }
}

/// Baskets are equal when they share their prices, which is quick to tell.
impl PartialEq for Basket {
    fn eq(&self, other: &Self) -> bool {
        let mut pairs = self.columns.iter().zip(&other.columns);
        self.columns.len() == other.columns.len()
            && pairs.all(|(own, other)| Arc::ptr_eq(&own.prices, &other.prices))
    }
}

impl From<Series> for Basket {
    fn from(series: Series) -> Self {
        let column = Column {
            name: series.name.clone(),
            prices: series.prices,
        };
        Self {
            name: series.name,
            credit: series.credit,
            times: series.times,
            columns: vec![column],
        }
    }
}
