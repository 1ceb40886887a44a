//! A rule drawn on the whole of a series.

use serde::{Deserialize, Serialize};

use super::{Dataset, Job, Pace, Workbench};
use crate::Rule;
use crate::chart::Chart;
use crate::error::Result;
use crate::figure::prices::rule_on_prices;

#[derive(Serialize, Deserialize)]
pub struct RuleOnPrices {
    pub rule: Rule,
    pub data: Dataset,
}

impl Job for RuleOnPrices {
    type Reply = Chart;

    const PACE: Pace = Pace::Quick;

    fn run(self, bench: &Workbench) -> Result<Chart> {
        let prices = bench.prices(&self.data)?;
        rule_on_prices(&self.rule, &prices)
    }
}
