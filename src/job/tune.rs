//! Weights fitted to the market, and their walk-forward record against luck.

use serde::{Deserialize, Serialize};

use super::{Job, Pace, Venue, Workbench};
use crate::Rule;
use crate::error::Result;
use crate::figure::backtest::tuning::{Tuning, tuning, tuning_against_luck};
use crate::study::luck::{Draws, Luck};
use crate::study::trading::Trading;
use crate::study::tune::WalkForward;

/// A walk through a history takes about as long as this many backtests of it.
const BACKTESTS_A_WALK: usize = 100;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Walk {
    pub lags: usize,
    pub trading: Trading,
    pub venue: Venue,
}

#[derive(Serialize, Deserialize)]
pub struct Tune {
    pub walk: Walk,
    /// The rule that the tuned weights are compared with.
    pub start: Rule,
}

impl Job for Tune {
    type Reply = Tuning;

    const PACE: Pace = Pace::Slow;

    fn run(self, bench: &Workbench) -> Result<Tuning> {
        let Walk {
            lags,
            trading,
            ref venue,
        } = self.walk;
        let history = venue.range_alone()?;
        let tuned = bench.remember(self.walk.clone(), || {
            WalkForward { lags }.tune(&history.markets, &trading, &mut |share| {
                bench.progress(share)
            })
        })?;
        tuning(&tuned, &self.start, &trading, &history)
    }
}

/// The whole walk, again on each copy of the history.
#[derive(Serialize, Deserialize)]
pub struct TestWalk(pub Walk);

impl Job for TestWalk {
    type Reply = String;

    const PACE: Pace = Pace::Slow;

    fn run(self, bench: &Workbench) -> Result<String> {
        let Walk {
            lags,
            trading,
            venue,
        } = self.0;
        let history = venue.range_alone()?;
        let markets = &history.markets;
        let method = WalkForward { lags };
        let record = method.tune(markets, &trading, &mut |_| {})?.record;
        let draws = Draws::affordable(markets.size().saturating_mul(BACKTESTS_A_WALK));
        let progress = &mut |share| bench.progress(share);
        let luck = Luck::test(&method, &record, markets, &trading, draws, progress);
        Ok(tuning_against_luck(&luck, &history))
    }
}
