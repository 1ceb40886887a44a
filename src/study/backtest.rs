//! What a rule would have held and earned.

use super::market::Market;
use super::score::Scorer;
use crate::error::{Result, refuse};
use crate::rule::Rule;
use crate::rule::param::MAX_WINDOW;
use crate::words::{count, counted, exact};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Bet {
    /// One unit long or short.
    #[default]
    Directional,
    /// As many units as the score.
    Proportional,
}

impl Bet {
    pub const NAMES: [(&str, Self); 2] = [
        ("directional", Self::Directional),
        ("proportional", Self::Proportional),
    ];
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Trading {
    pub bet: Bet,
    pub z_window: Option<usize>,
    pub dead_zone: f64,
    pub cost_bps: f64,
}

impl Trading {
    pub fn check(&self) -> Result<()> {
        if let Some(window) = self.z_window.filter(|&w| w < 2 || w as f64 > MAX_WINDOW) {
            refuse!(
                "The z-score window must be from 2 to 100,000 periods, not {}.",
                count(window)
            );
        }
        if !(self.dead_zone >= 0.0 && self.dead_zone.is_finite()) {
            refuse!(
                "The dead zone must be zero or more, not {}.",
                exact(self.dead_zone)
            );
        }
        if !(0.0..=10_000.0).contains(&self.cost_bps) {
            refuse!(
                "The cost must be from 0 to 10,000 basis points, not {}.",
                exact(self.cost_bps)
            );
        }
        Ok(())
    }

    /// How many returns pass before the rule's first position.
    pub fn warm_up(&self, rule: &Rule) -> usize {
        rule.weights().warm_up() + self.z_window.map_or(0, |window| window - 1)
    }

    pub fn positions(&self, scores: &[f64]) -> Vec<f64> {
        let position = |&score: &f64| match self.bet {
            _ if score.abs() < self.dead_zone || score == 0.0 => 0.0,
            Bet::Directional => score.signum(),
            Bet::Proportional => score,
        };
        scores.iter().map(position).collect()
    }
}

/// Every series is as long as the prices, and NaN where it is undefined.
pub struct Backtest {
    pub scores: Vec<f64>,
    /// Each uses prices up to its own, and is held until the next.
    pub positions: Vec<f64>,
    pub returns: Vec<f64>,
    pub(super) scorer: Scorer,
}

impl Backtest {
    pub fn new(rule: &Rule, market: &Market, trading: &Trading) -> Result<Self> {
        let (scores, scorer) = Self::score(rule, market, trading)?;
        let positions = trading.positions(&scores);
        let returns = earnings(&positions, market, trading.cost_bps);
        Ok(Self {
            scores,
            positions,
            returns,
            scorer,
        })
    }

    /// The first step alone: the rule's scores.
    pub fn score(rule: &Rule, market: &Market, trading: &Trading) -> Result<(Vec<f64>, Scorer)> {
        trading.check()?;
        if rule.weights().level() != 0.0 {
            refuse!(
                "This rule is a price level, so its sign is no bet. Subtract it from the price, as in price - sma(20)."
            );
        }
        let warm_up = trading.warm_up(rule);
        if market.len() <= warm_up + 1 {
            refuse!(
                "This rule{} needs {} to warm up and one to trade ({}), and the series has {}. Use shorter windows or a longer series.",
                if trading.z_window.is_some() {
                    ", with its z-score window,"
                } else {
                    ""
                },
                counted(warm_up, "return"),
                counted(warm_up + 2, "price"),
                count(market.len())
            );
        }
        let signal = rule.run(market.scaled.clone())?;
        Ok(Scorer::new(
            signal,
            rule.weights().warm_up(),
            trading.z_window,
        ))
    }
}

/// What positions earn, less the cost of trading into them. Entering the first is a trade too.
pub fn earnings(positions: &[f64], market: &Market, cost_bps: f64) -> Vec<f64> {
    let mut returns = vec![f64::NAN; positions.len()];
    let (rate, mut before, moves, slots) =
        (cost_bps / 1e4, 0.0, &market.moves[..], &mut returns[..]);
    for t in 1..positions.len() {
        let held = positions[t - 1];
        if !held.is_nan() {
            let unit_cost = rate * market.unit_value(t - 1);
            // Adding zero turns the negative zero of an idle period into a plain one.
            slots[t] = held * moves[t] - unit_cost * (held - before).abs() + 0.0;
            before = held;
        }
    }
    returns
}
