//! Running the Uncover view's experiment: a strategy's returns are made, then fitted.

use std::sync::Arc;

use super::prices::Prices;
use crate::Rule;
use crate::error::Result;
use crate::link::{Experiment, Strategy, built_in};
use crate::study::backtest::{Backtest, earnings};
use crate::study::strategy::{coin_flips, mystery};
use crate::study::trading::Trading;
use crate::study::uncover::{Fit, Method, Recent, Study};

pub struct Trial {
    pub name: String,
    pub method: Method,
    pub fit: Fit,
}

pub struct Recovery {
    pub settings: Experiment,
    pub prices: Prices,
    /// The first is the one that gets bands and a verdict.
    pub trials: Vec<Trial>,
    /// The first trial's strategy returns.
    pub returns: Arc<[f64]>,
    /// The rule behind the strategy, where there is one.
    pub truth: Option<Rule>,
}

impl Recovery {
    /// Makes the strategy that the settings name. `noise` holds a standard normal draw for each price.
    pub fn simulate(
        settings: Experiment,
        rule: &Rule,
        prices: &Prices,
        noise: &[f64],
        recent: &Recent,
    ) -> Result<Self> {
        let market = &prices.market;
        let (mut truth, mut positions) = (None, Vec::new());
        match settings.strategy {
            Strategy::Indicator(indicator) => positions.push((
                "Implied weights",
                indicator.positions(&market.prices, settings.window),
            )),
            Strategy::Coin | Strategy::File => {
                positions.push(("Recovered", coin_flips(market.len(), settings.seed)))
            }
            Strategy::Mystery => {
                let hidden = truth.insert(built_in(&mystery(settings.seed)));
                positions.push((
                    "Recovered",
                    Backtest::new(hidden, market, &Trading::default())?.positions,
                ));
            }
            Strategy::Rule => {
                let scored = Trading {
                    z_window: settings.z_window,
                    ..Trading::default()
                };
                let (scores, _) = Backtest::score(truth.insert(rule.clone()), market, &scored)?;
                let signals = Trading {
                    dead_zone: settings.dead_zone,
                    ..Trading::default()
                }
                .positions(&scores);
                positions.extend([("From scores", scores), ("From signals", signals)]);
            }
        }
        let returns = |(name, positions): (&'static str, Vec<f64>)| {
            let mut returns = earnings(&positions, market, 0.0);
            if settings.noise_bps > 0.0 {
                for t in 1..returns.len() {
                    returns[t] += settings.noise_bps / 1e4 * market.unit_value(t - 1) * noise[t];
                }
            }
            (name, returns)
        };
        Ok(Self {
            truth,
            ..Self::fit(
                settings,
                prices,
                positions.into_iter().map(returns).collect(),
                recent,
            )?
        })
    }

    /// Fits strategies, each a name and returns, that are known on the same periods.
    pub fn fit(
        settings: Experiment,
        prices: &Prices,
        strategies: Vec<(&str, Vec<f64>)>,
        recent: &Recent,
    ) -> Result<Self> {
        let study = Study::for_chart(&prices.market, &strategies[0].1, settings.lags, recent)?;
        let other = if settings.method == Method::Paper {
            Method::Robust
        } else {
            Method::Paper
        };
        let mut trials = Vec::new();
        for method in [settings.method, other]
            .into_iter()
            .take(1 + usize::from(settings.both))
        {
            for (name, returns) in &strategies {
                let suffix = if settings.both {
                    format!(", {}", crate::words::name_of(&Method::NAMES, method))
                } else {
                    String::new()
                };
                trials.push(Trial {
                    name: format!("{name}{suffix}"),
                    method,
                    fit: study.fit(returns, method)?,
                });
            }
        }
        Ok(Self {
            settings,
            prices: prices.clone(),
            trials,
            returns: strategies[0].1[..].into(),
            truth: None,
        })
    }

    pub fn is_secret(&self) -> bool {
        self.settings.strategy == Strategy::Mystery && !self.settings.revealed
    }
}
