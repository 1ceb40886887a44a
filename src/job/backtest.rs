//! What a rule earned, and where that came from.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{Dataset, Job, Pace, Workbench};
use crate::Rule;
use crate::chart::Chart;
use crate::error::Result;
use crate::figure::{self, Table, parts};
use crate::study::backtest::Backtest;
use crate::study::trading::Trading;

/// A track record's chart, with its statistics.
#[derive(Serialize, Deserialize)]
pub struct Report {
    pub chart: Chart,
    pub table: Table,
}

impl From<figure::backtest::Performance> for Report {
    fn from(performance: figure::backtest::Performance) -> Self {
        Self {
            chart: performance.chart,
            table: performance.table,
        }
    }
}

/// A rule's track record, beside that of holding the market.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Performance {
    pub rule: Rule,
    pub trading: Trading,
    pub data: Dataset,
}

impl Performance {
    /// The breakdowns that follow this job share its backtest.
    fn backtest(&self, bench: &Workbench) -> Result<Rc<Backtest>> {
        let prices = bench.prices(&self.data)?;
        bench.remember(self.clone(), || {
            Backtest::new(&self.rule, &prices.market, &self.trading)
        })
    }
}

impl Job for Performance {
    type Reply = Report;

    const PACE: Pace = Pace::Quick;

    fn run(self, bench: &Workbench) -> Result<Report> {
        let prices = bench.prices(&self.data)?;
        let backtest = self.backtest(bench)?;
        Ok(figure::backtest::performance(&self.rule, &backtest, &prices).into())
    }
}

/// A track record in parts. A rule that has no such parts gets no chart.
#[derive(Serialize, Deserialize)]
pub struct Breakdown {
    pub of: Performance,
    pub by: By,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum By {
    Sign,
    Member,
    Lag,
}

impl Job for Breakdown {
    type Reply = Option<Chart>;

    const PACE: Pace = Pace::Quick;

    fn run(self, bench: &Workbench) -> Result<Option<Chart>> {
        let prices = bench.prices(&self.of.data)?;
        // The whole's error is shown once, above its own chart.
        let Ok(backtest) = self.of.backtest(bench) else {
            return Ok(None);
        };
        match self.by {
            By::Sign => parts::by_sign(&self.of.rule, &backtest, &prices),
            By::Member => parts::by_member(&self.of.rule, &backtest, &prices),
            By::Lag => Ok(Some(parts::by_lags(&self.of.rule, &prices))),
        }
    }
}
