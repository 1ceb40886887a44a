//! Which of a rule's weights earned its profit.
//!
//! Parts share the whole rule's divisor, so they add up to the return under [`Trading::linear`]:
//! a proportional bet, long and short, with no costs, dead zone or leverage cap.

use super::backtest::{Backtest, earnings};
use super::market::Market;
use super::score::Scorer;
use super::trading::Trading;
use crate::error::Result;
use crate::rule::Rule;
use crate::rule::family::Family;

pub struct Part {
    pub name: String,
    pub returns: Vec<f64>,
}

/// A rule's scores in one market, ready to be split.
pub struct Scores<'a> {
    pub whole: Vec<f64>,
    scorer: Scorer,
    rule: &'a Rule,
    market: &'a Market,
    linear: Trading,
}

impl<'a> Scores<'a> {
    pub fn new(rule: &'a Rule, market: &'a Market, trading: &Trading) -> Result<Self> {
        let (whole, scorer) = Backtest::score(rule, market, trading)?;
        Ok(Self {
            whole,
            scorer,
            rule,
            market,
            linear: trading.linear(),
        })
    }

    /// The returns of the positive weights, and of the negative ones.
    pub fn trend_and_reversion(&self) -> Result<[Vec<f64>; 2]> {
        let reversion = self
            .scorer
            .part(&self.rule.run_negative_part(&self.market.scaled)?);
        let mut trend = self.whole.clone();
        crate::simd::add_scaled(&mut trend, -1.0, &reversion);
        Ok([trend, reversion].map(|scores| self.earnings(scores)))
    }

    /// The returns of each of the rule's members.
    pub fn by_member(&self, members: &[(f64, Rule)]) -> Result<Vec<Part>> {
        let part = |(factor, member): &(f64, Rule)| {
            let mut signal = member.run_from_flat(self.market.scaled.clone())?;
            signal.iter_mut().for_each(|value| *value *= factor);
            Ok(Part {
                name: format!("{}{member}", if *factor < 0.0 { "−" } else { "" }),
                returns: self.earnings(self.scorer.part(&signal)),
            })
        };
        members.iter().map(part).collect()
    }

    fn earnings(&self, mut scores: Vec<f64>) -> Vec<f64> {
        self.linear.size(&mut scores, self.market);
        self.linear.postpone(&mut scores);
        earnings(&scores, self.market, 0.0)
    }
}

/// Rules that add up to this one: a blend's members, or a crossover's two bets. Empty if there are none.
pub fn members(rule: &Rule) -> Vec<(f64, Rule)> {
    let members = match rule.family() {
        Family::Blend(blend) => blend.multiplied(),
        family => family
            .hidden_bet()
            .map_or(Vec::new(), |[slow, fast]| vec![(1.0, slow), (1.0, fast)]),
    };
    if members
        .iter()
        .all(|(_, member)| member.weights().level() == 0.0)
    {
        members
    } else {
        Vec::new()
    }
}

/// Each lag's weight times the mean product of returns that far apart, in the units of the score.
pub fn by_lag(rule: &Rule, market: &Market, lags: usize) -> Vec<f64> {
    let (weights, changes) = (rule.weights(), market.changes());
    let volatility = (crate::simd::dot(&changes, &changes) / changes.len() as f64).sqrt();
    let divisor = if weights.is_zero() {
        1.0
    } else {
        weights.norm() * volatility
    };
    let products = market.memory().products.iter().take(lags);
    products
        .zip(1..)
        .map(|(product, lag)| weights.at(lag) * product / divisor)
        .collect()
}
