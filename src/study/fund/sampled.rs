//! One market, seen only at the ends of a fund's periods.

use std::ops::Range;

use crate::error::Result;
use crate::series::basket::Column;
use crate::series::calendar::{DAY, typical_gap};
use crate::series::{Scale, periods_per_year};
use crate::study::market::Market;

/// A price stands for this long, over a weekend and holidays. After that, the market is out.
const STALE: f64 = 6.0 * DAY;
/// A pegged price seems riskless until it moves, so volatility is kept above this share of its mean.
const VOLATILITY_FLOOR: f64 = 0.1;

/// Each list has one entry for each period. NaN is unknown.
pub struct Sampled {
    pub name: String,
    /// Log returns.
    pub returns: Vec<f64>,
    /// Of one period's return, as it was known before that period.
    pub volatility: Vec<f64>,
    /// How many prices were zero or less. They give no return, so they count as missing.
    pub unusable: usize,
}

impl Sampled {
    /// Whether it has a return in this period, and a volatility to measure it by.
    pub fn is_trading(&self, t: usize) -> bool {
        self.volatility[t] > 0.0 && !self.returns[t].is_nan()
    }

    /// The same for each of some periods.
    pub fn trading(&self, periods: Range<usize>) -> impl Iterator<Item = bool> {
        let pairs = self.volatility[periods.clone()]
            .iter()
            .zip(&self.returns[periods]);
        pairs.map(|(&volatility, gain)| volatility > 0.0 && !gain.is_nan())
    }
}

/// `last_rows` says how many of the rows have passed by each end. Volatility comes from all the prices.
pub fn sample(
    column: &Column,
    times: &[f64],
    ends: &[f64],
    last_rows: &[usize],
) -> Result<Sampled> {
    let mut rows: Vec<usize> = (0..times.len()).collect();
    rows.retain(|&row| column.prices[row] > 0.0);
    let own_times: Vec<f64> = rows.iter().map(|&row| times[row]).collect();
    let prices = rows.iter().map(|&row| column.prices[row]).collect();
    let mut market = Market::new(prices, Scale::Log)?;
    market.periods_per_year = periods_per_year(Some(&own_times));
    let to_period = (market.periods_per_year / periods_per_year(Some(ends))).sqrt();
    // A monthly price may be dated at the start of its month.
    let patience = STALE.max(1.1 * typical_gap(&own_times));

    let mut sampled = Sampled {
        name: column.name.clone(),
        returns: vec![f64::NAN; ends.len()],
        volatility: vec![f64::NAN; ends.len()],
        unusable: column.prices.iter().filter(|&&price| price <= 0.0).count(),
    };
    let known_volatility = market.volatility();
    let mut passed = 0;
    let mut before: Option<usize> = None;
    let mut usual = RunningMean::default();
    for (t, (end, last_row)) in ends.iter().zip(last_rows).enumerate() {
        while rows.get(passed).is_some_and(|row| row < last_row) {
            passed += 1;
        }
        let now = passed
            .checked_sub(1)
            .filter(|&i| end - own_times[i] <= patience);
        if let (Some(before), Some(now)) = (before, now) {
            sampled.returns[t] = market.scaled[now] - market.scaled[before];
            let volatility = to_period * known_volatility[before];
            if !volatility.is_nan() {
                let floor = VOLATILITY_FLOOR * usual.with(volatility);
                sampled.volatility[t] = if volatility < floor {
                    floor
                } else {
                    volatility
                };
            }
        }
        before = now;
    }
    Ok(sampled)
}

#[derive(Default)]
struct RunningMean {
    total: f64,
    count: f64,
}

impl RunningMean {
    fn with(&mut self, value: f64) -> f64 {
        self.total += value;
        self.count += 1.0;
        self.total / self.count
    }
}
