//! A made-up fund to practise on, since no real one may be shipped.

use serde::{Deserialize, Serialize};

use super::Fund;
use crate::Rule;
use crate::error::{Result, refuse};
use crate::random::Random;
use crate::series::basket::Basket;
use crate::series::calendar::period_name;
use crate::series::resample::Period;
use crate::series::{Kind, periods_per_year};
use crate::study::backtest::Backtest;
use crate::study::listing::Listing;
use crate::study::markets::Markets;
use crate::study::stats::Moments;
use crate::study::timeline::Terms;
use crate::study::trading::{Bet, Trading};

/// Of the position in each market, a year.
const VOLATILITY_TARGET: f64 = 0.15;
/// Keeps the fund's draws apart from those of a simulated market with the same seed.
const SALT: u32 = 0x00f0_0d00;

/// How the fund departs from a plain, equal bet on its rule in every market.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Habits {
    /// The standard deviation of the logarithms of the markets' weights.
    pub unevenness: f64,
    /// In percent a year.
    pub fee: f64,
    /// How many periods late it trades.
    pub delay: usize,
    /// The volatility of all else that it does, as a multiple of the rule's.
    pub noise: f64,
    /// `None` if it reports every period.
    pub reports: Option<Period>,
}

impl Default for Habits {
    fn default() -> Self {
        Self {
            unevenness: 0.5,
            fee: 2.0,
            delay: 1,
            noise: 0.3,
            reports: None,
        }
    }
}

impl Habits {
    /// A year and a half of its reports, which is beyond the reach of any hidden rule.
    pub fn lags(&self) -> usize {
        match self.reports {
            None => 360,
            Some(Period::Week) => 78,
            Some(Period::Month) => 18,
        }
    }
}

/// The rule, in days, that a seed hides. Links hold the seed, so this choice must never change.
pub fn hidden_formula(seed: u32) -> &'static str {
    const RULES: [&str; 7] = [
        "momentum(252)",
        "trend(50,200)",
        "decay(50)",
        "momentum(126)",
        "trend(1,250)",
        "macd_line(32,128)",
        "momentum(252,42)",
    ];
    RULES[seed as usize % RULES.len()]
}

/// A fund whose rule is chosen by a seed.
pub struct Hidden {
    pub rule: Rule,
    pub returns: Simulated,
    delay: usize,
    /// The days from one report to the next.
    span: f64,
}

impl Hidden {
    pub fn new(basket: &Basket, habits: Habits, seed: u32) -> Result<Self> {
        let rule: Rule = hidden_formula(seed).parse()?;
        let days = periods_per_year(basket.times.as_deref());
        Ok(Self {
            returns: Simulated::new(basket, &rule, habits, seed)?,
            rule,
            delay: habits.delay,
            span: (habits.reports).map_or(1.0, |period| days / period.per_year()),
        })
    }

    /// The weights that this fund's reports would show if it traded a rule in days.
    pub fn reported(&self, rule: &Rule) -> Vec<f64> {
        as_reported(rule.weights().values(), self.delay, self.span)
    }
}

/// The returns that the fund publishes.
pub struct Simulated {
    times: Vec<f64>,
    returns: Vec<f64>,
}

impl Simulated {
    pub fn new(basket: &Basket, rule: &Rule, habits: Habits, seed: u32) -> Result<Self> {
        let is_daily = |times: &&[f64]| period_name(Some(times)) == "day";
        let Some(times) = basket.times.as_deref().filter(is_daily) else {
            refuse!(Mismatched: "The simulated fund trades daily prices with dates. Choose such \
                prices, as the nine currencies are.");
        };
        let terms = Terms {
            periods_per_year: periods_per_year(Some(times)),
            ..Terms::default()
        };
        let markets = Markets::new(basket, &terms)?;
        let trading = Trading {
            bet: Bet::Proportional,
            volatility_target: Some(VOLATILITY_TARGET),
            delay: habits.delay,
            ..Trading::default()
        };
        let mut random = Random::new(seed ^ SALT);
        let weighted = |listing: &Listing| {
            let weight = (habits.unevenness * (random.normal() - habits.unevenness / 2.0)).exp();
            let mut backtest = Backtest::new(rule, &listing.market, &trading)?;
            backtest.returns.iter_mut().for_each(|gain| *gain *= weight);
            Ok(backtest)
        };
        let gross = markets
            .record(&markets.timeline, markets.listings.iter().map(weighted))?
            .returns;

        let known = times.iter().zip(gross).filter(|(_, gain)| !gain.is_nan());
        let (times, mut returns): (Vec<f64>, Vec<f64>) = known.unzip();
        let noise = habits.noise * Moments::of(&returns).deviation();
        let fee = habits.fee / 100.0 / terms.periods_per_year;
        for gain in &mut returns {
            *gain += noise * random.normal() - fee;
        }
        Ok(match habits.reports.map(|period| period.group(&times)) {
            Some(groups) => Self {
                times: groups.last(&times),
                returns: groups.values(&returns, Kind::Return),
            },
            None => Self { times, returns },
        })
    }

    pub fn fund(&self) -> Fund<'_> {
        Fund {
            times: Some(&self.times),
            values: &self.returns,
            kind: Kind::Return,
        }
    }
}

/// How a rule's weights look in a fund that reports once in `span` of the rule's periods, and trades
/// `delay` of them late. Two returns `k` reports apart are `k` spans apart, give or take one.
pub fn as_reported(weights: &[f64], delay: usize, span: f64) -> Vec<f64> {
    let mut reported = vec![0.0; ((weights.len() + delay) as f64 / span) as usize + 2];
    for (weight, lag) in weights.iter().zip(delay + 1..) {
        let apart = lag as f64 / span;
        reported[apart as usize] += weight * (1.0 - apart.fract());
        reported[apart as usize + 1] += weight * apart.fract();
    }
    // What falls within one report is hidden.
    reported.split_off(1)
}
