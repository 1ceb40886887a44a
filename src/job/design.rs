//! A designed rule's track record, beside that of the rule that it started from.

use serde::{Deserialize, Serialize};

use super::backtest::Report;
use super::{Dataset, Job, Pace, Workbench};
use crate::Rule;
use crate::error::Result;
use crate::figure::design::against_start;
use crate::study::trading::Trading;

#[derive(Serialize, Deserialize)]
pub struct AgainstStart {
    pub rule: Rule,
    pub start: Option<Rule>,
    pub trading: Trading,
    pub data: Dataset,
}

impl Job for AgainstStart {
    type Reply = Report;

    const PACE: Pace = Pace::Quick;

    fn run(self, bench: &Workbench) -> Result<Report> {
        let prices = bench.prices(&self.data)?;
        against_start(&self.rule, self.start.as_ref(), &prices, &self.trading).map(Report::from)
    }
}
