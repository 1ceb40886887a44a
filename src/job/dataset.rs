//! The prices that a request names.

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::figure::prices::Prices;
use crate::series::basis::Basis;
use crate::series::basket::Basket;
use crate::series::resample::Period;
use crate::series::{Series, periods_per_year};

/// Whole series, and what the user chose of them. Cheap to clone, to compare and to send.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Dataset {
    /// One market or several, at the frequency that is traded.
    pub basket: Basket,
    /// The same markets before any resampling.
    pub finest: Basket,
    /// The basket's first market, for the views that show only one.
    pub series: Series,
    /// How many prices a year there were before any resampling, if they have dates.
    pub own_per_year: Option<f64>,
    pub from: Option<f64>,
    pub to: Option<f64>,
    pub scale: Basis,
}

impl Dataset {
    /// All the dates, on the log scale. Prices without dates have no weeks or months to keep.
    pub fn new(basket: Basket, every: Option<Period>) -> Result<Self> {
        let own_per_year = basket
            .times
            .as_deref()
            .map(|times| periods_per_year(Some(times)));
        let finest = basket;
        let basket = match every {
            Some(period) => finest.resampled(period)?,
            None => finest.clone(),
        };
        Ok(Self {
            series: basket.series(0),
            basket,
            finest,
            own_per_year,
            from: None,
            to: None,
            scale: Basis::Log,
        })
    }

    /// Refuses an empty date range, and a lone market's bad price. A basket goes on without that.
    pub fn checked(self) -> Result<Self> {
        self.basket.rows_between(self.from, self.to)?;
        if self.basket.columns.len() == 1 {
            self.series.between(self.from, self.to)?.check(self.scale)?;
        }
        Ok(self)
    }

    pub fn prices(&self) -> Result<Prices> {
        Prices::new(self.series.between(self.from, self.to)?, self.scale.scale())
    }
}
