//! Weights fitted to the market, and their walk-forward record.

use serde::{Deserialize, Serialize};

use super::backtest::Report;
use super::{Dataset, Job, Pace, Workbench};
use crate::Rule;
use crate::chart::Chart;
use crate::error::Result;
use crate::figure::design::{tuned_weights, walk_forward};
use crate::study::tune::Tuned;

#[derive(Serialize, Deserialize)]
pub struct Tune {
    pub lags: usize,
    pub cost_bps: f64,
    /// The rule that the tuned weights are compared with.
    pub start: Rule,
    pub data: Dataset,
}

#[derive(Serialize, Deserialize)]
pub struct Tuning {
    pub formula: String,
    pub weights: Option<Chart>,
    pub walk_forward: Report,
}

impl Job for Tune {
    type Reply = Tuning;

    const PACE: Pace = Pace::Slow;

    fn run(self, bench: &Workbench) -> Result<Tuning> {
        let prices = bench.prices(&self.data)?;
        let tuned = bench.remember((self.data, self.lags, self.cost_bps), || {
            Tuned::new(&prices.market, self.lags, self.cost_bps, |share| {
                bench.progress(share)
            })
        })?;
        Ok(Tuning {
            formula: tuned.formula(),
            weights: tuned_weights(&tuned, &prices, self.cost_bps).ok(),
            walk_forward: walk_forward(&tuned, &self.start, &prices, self.cost_bps).into(),
        })
    }
}
