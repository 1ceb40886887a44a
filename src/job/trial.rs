//! What the jobs of Backtest and Design have in common: a rule, a way to trade it, and where.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{Dataset, Workbench};
use crate::Rule;
use crate::error::{Result, refuse};
use crate::figure::backtest::history::History;
use crate::series::basket::Basket;
use crate::series::interest::Interest;
use crate::series::periods_per_year;
use crate::study::record::TrackRecord;
use crate::study::timeline::{Cash, Terms};
use crate::study::trading::Trading;

/// The markets to trade, and what cash earns meanwhile.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Venue {
    pub data: Dataset,
    pub cash: CashSource,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum CashSource {
    /// 0.02 is 2% a year.
    Rate(f64),
    /// A column of the user's, once they have opened it.
    Column(Option<Interest>),
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Trial {
    pub rule: Rule,
    pub trading: Trading,
    pub venue: Venue,
    /// A rule that is known to have been tuned or picked on these prices.
    pub chosen: Option<Rule>,
}

impl Venue {
    /// The date range is judged, and earlier prices warm rules up.
    pub(super) fn history(&self, bench: &Workbench) -> Result<Rc<History>> {
        bench.remember(self.clone(), || {
            let basket = self.data.basket.between(None, self.data.to)?;
            History::new(&basket, &self.terms(&basket)?)
        })
    }

    /// The date range, and nothing before it.
    pub(super) fn range_alone(&self) -> Result<History> {
        let basket = self.data.basket.between(self.data.from, self.data.to)?;
        History::new(&basket, &self.terms(&basket)?)
    }

    fn terms(&self, basket: &Basket) -> Result<Terms> {
        let times = basket.times.as_deref();
        let cash = match (&self.cash, times) {
            (CashSource::Rate(rate), _) => Cash::Rate(*rate),
            (CashSource::Column(Some(column)), Some(times)) => {
                Cash::Returns(column.earned(times, self.data.from)?)
            }
            (CashSource::Column(None), _) => {
                refuse!("Open the file with the interest on cash, or choose a fixed rate.")
            }
            (CashSource::Column(_), None) => refuse!(
                Mismatched: "These prices have no dates to match the interest on cash to. Choose a \
                 fixed rate."
            ),
        };
        // A market's calendar changes over the decades, so the judged dates set the length of a year.
        let judged = basket.rows_between(self.data.from, None)?;
        Ok(Terms {
            basis: self.data.scale,
            periods_per_year: periods_per_year(times.map(|times| &times[judged])),
            from: self.data.from,
            cash,
        })
    }
}

impl Trial {
    pub(super) fn record(&self, history: &History) -> Result<TrackRecord> {
        history
            .markets
            .try_out(&self.rule, &self.trading, self.chosen.as_ref())
    }
}
