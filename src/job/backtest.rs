//! What a rule earned, whether that was luck, where it came from and why.

use serde::{Deserialize, Serialize};

use super::{Job, Pace, Trial, Workbench};
use crate::Rule;
use crate::chart::Chart;
use crate::error::Result;
use crate::figure::backtest::luck::{Judgement, judgement};
use crate::figure::backtest::performance::{Performance, against_start, performance};
use crate::figure::backtest::{lags, outlook, parts, smile};
use crate::series::simulate::{Character, Simulation};
use crate::study::attribution::Attribution;
use crate::study::luck::{Draws, Luck};
use crate::study::outlook::Outlook;
use crate::study::smile::Smile;

/// A rule's track record, beside that of holding the market.
#[derive(Serialize, Deserialize)]
pub struct Trade(pub Trial);

impl Job for Trade {
    type Reply = Performance;

    const PACE: Pace = Pace::Quick;

    fn run(self, bench: &Workbench) -> Result<Performance> {
        let history = self.0.venue.history(bench)?;
        performance(&self.0.rule, &self.0.record(&history)?, &history)
    }
}

/// A design's track record, beside that of the rule that it started from.
#[derive(Serialize, Deserialize)]
pub struct AgainstStart {
    pub trial: Trial,
    pub start: Option<Rule>,
}

impl Job for AgainstStart {
    /// `None` for tuned weights.
    type Reply = Option<Performance>;

    const PACE: Pace = Pace::Quick;

    fn run(self, bench: &Workbench) -> Result<Self::Reply> {
        let history = self.trial.venue.history(bench)?;
        let record = self.trial.record(&history)?;
        Ok(against_start(
            &record,
            self.start.as_ref(),
            &self.trial.trading,
            &history,
        ))
    }
}

/// The same rule on copies of the history.
#[derive(Serialize, Deserialize)]
pub struct TestLuck(pub Trial);

impl Job for TestLuck {
    type Reply = Judgement;

    const PACE: Pace = Pace::Slow;

    fn run(self, bench: &Workbench) -> Result<Judgement> {
        let Trial {
            rule,
            trading,
            venue,
            ..
        } = &self.0;
        let history = venue.history(bench)?;
        let markets = &history.markets;
        let record = self.0.record(&history)?;
        let draws = Draws::affordable(markets.size());
        let progress = &mut |share| bench.progress(share);
        let luck = Luck::test(rule, &record, markets, trading, draws, progress);
        Ok(judgement(&luck, &history))
    }
}

/// The profit by market, by sign and by member, as far as there are any, and by lag.
#[derive(Serialize, Deserialize)]
pub struct Split(pub Trial);

#[derive(Serialize, Deserialize)]
pub struct Splits {
    pub parts: Vec<Chart>,
    pub by_lag: Chart,
}

impl Job for Split {
    type Reply = Splits;

    const PACE: Pace = Pace::Quick;

    fn run(self, bench: &Workbench) -> Result<Splits> {
        let Trial {
            rule,
            trading,
            venue,
            ..
        } = &self.0;
        let history = venue.history(bench)?;
        let attribution = Attribution::new(rule, &history.markets, trading)?;
        Ok(Splits {
            parts: parts::splits(&attribution, rule, &history)?,
            by_lag: lags::by_lag(rule, &history),
        })
    }
}

/// When a rule earns: in closed form on a simulated market, and as its smile on real prices.
#[derive(Serialize, Deserialize)]
pub struct Explain {
    pub trial: Trial,
    pub simulated: Option<(Simulation, Character)>,
}

impl Job for Explain {
    type Reply = Chart;

    const PACE: Pace = Pace::Quick;

    fn run(self, bench: &Workbench) -> Result<Chart> {
        let Trial {
            rule,
            trading,
            venue,
            ..
        } = &self.trial;
        let history = venue.history(bench)?;
        Ok(match self.simulated {
            Some((simulation, character)) => {
                let found = Outlook::new(rule, &simulation, character, trading.bet)?;
                outlook::outlook(&found, rule, history.source())
            }
            None => smile::smile(&Smile::new(rule, &history.markets, trading)?, &history),
        })
    }
}
