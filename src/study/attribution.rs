//! Which of a rule's weights earned its profit.
//!
//! Parts share the whole rule's divisor, so they add up to the proportional bet's return before
//! costs and with no dead zone.

use super::backtest::{Backtest, earnings};
use super::market::Market;
use crate::error::Result;
use crate::rule::Rule;
use crate::rule::family::Family;

pub struct Part {
    pub name: String,
    pub returns: Vec<f64>,
}

impl Backtest {
    /// The returns of the positive weights, and of the negative ones.
    pub fn trend_and_reversion(&self, rule: &Rule, market: &Market) -> Result<[Vec<f64>; 2]> {
        let reversion = self.scorer.part(&rule.run_negative_part(&market.scaled)?);
        let trend: Vec<f64> = self
            .scores
            .iter()
            .zip(&reversion)
            .map(|(whole, part)| whole - part)
            .collect();
        Ok([
            earnings(&trend, market, 0.0),
            earnings(&reversion, market, 0.0),
        ])
    }

    /// The returns of each of the rule's members.
    pub fn by_member(&self, members: &[(f64, Rule)], market: &Market) -> Result<Vec<Part>> {
        let part = |(factor, member): &(f64, Rule)| {
            let mut signal = member.run_from_flat(market.scaled.clone())?;
            signal.iter_mut().for_each(|value| *value *= factor);
            let name = format!("{}{member}", if *factor < 0.0 { "−" } else { "" });
            Ok(Part {
                name,
                returns: earnings(&self.scorer.part(&signal), market, 0.0),
            })
        };
        members.iter().map(part).collect()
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
