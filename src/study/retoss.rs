//! Copies of a history with its trends taken out.

use super::listing::Listing;
use super::market::Market;
use super::markets::Markets;
use crate::Scale;
use crate::random::Random;
use crate::series::basis::Unit;

/// Keeps the signs apart from a simulated market that was given the same seed.
const SALT: u32 = 0x5eed_c015;

/// How the trends are taken out. Both ways keep the market's total return.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mixing {
    /// Each return, less the mean, gets a random sign, and all are shifted back to the real total.
    /// That keeps the calm and wild spells, but evens out many small gains and a few large losses.
    Tossed,
    /// The returns come in a random order. That keeps their skew, and loses the spells.
    Shuffled,
}

/// An endless, seeded supply of copies. Prices before the date range stay as they were.
pub struct Copies<'a> {
    markets: &'a Markets,
    histories: Vec<History>,
    mixing: Mixing,
    random: Random,
}

impl<'a> Copies<'a> {
    pub fn new(markets: &'a Markets, mixing: Mixing, seed: u32) -> Self {
        let history = |listing| History::new(listing, markets.timeline.first_judged);
        Self {
            markets,
            histories: markets.listings.iter().map(history).collect(),
            mixing,
            random: Random::new(seed ^ SALT),
        }
    }
}

impl Iterator for Copies<'_> {
    type Item = Markets;

    fn next(&mut self) -> Option<Markets> {
        // All markets share a date's draw, so they still move together.
        let draw = |_| self.random.uniform() - 0.5;
        let draws: Vec<f64> = (0..self.markets.timeline.rows).map(draw).collect();
        let copy = |(listing, history): (&Listing, &History)| Listing {
            name: String::new(),
            market: history.mixed(listing, self.mixing, &draws),
            rows: listing.rows.clone(),
        };
        Some(Markets {
            timeline: self.markets.timeline.clone(),
            listings: self
                .markets
                .listings
                .iter()
                .zip(&self.histories)
                .map(copy)
                .collect(),
            left_out: Vec::new(),
        })
    }
}

/// The returns of one market that are tossed.
struct History {
    /// The index of the price that the first of them leads up to.
    first: usize,
    mean: f64,
    surprises: Vec<Surprise>,
}

/// A return less the mean. As `exp(±x) = cosh x ± sinh x`, no copy has to call `exp`.
struct Surprise {
    size: f64,
    cosh: f64,
    sinh: f64,
}

impl History {
    fn new(listing: &Listing, first_judged: usize) -> Self {
        let first = listing.prices_before(first_judged).max(1);
        let returns = listing.market.returns();
        let tossed = returns.get(first - 1..).unwrap_or_default();
        let mean = tossed.iter().sum::<f64>() / tossed.len() as f64;
        let surprise = |gain: &f64| Surprise {
            size: gain - mean,
            cosh: (gain - mean).cosh(),
            sinh: (gain - mean).sinh(),
        };
        Self {
            first,
            mean,
            surprises: tossed.iter().map(surprise).collect(),
        }
    }

    /// `draws` has a number for each row of the timeline, as often negative as not.
    fn mixed(&self, listing: &Listing, mixing: Mixing, draws: &[f64]) -> Market {
        let rows = listing.rows.get(self.first..).unwrap_or_default();
        let drawn = rows.iter().map(|&row| draws[row]).zip(&self.surprises);
        match mixing {
            Mixing::Tossed => {
                let tosses = drawn.map(|(draw, surprise)| (1.0_f64.copysign(draw), surprise));
                self.rebuilt(&listing.market, tosses)
            }
            Mixing::Shuffled => {
                let mut order: Vec<(f64, &Surprise)> = drawn.collect();
                order.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
                let unsigned = order.iter().map(|&(_, surprise)| (1.0, surprise));
                self.rebuilt(&listing.market, unsigned)
            }
        }
    }

    /// The market with these surprises in place of its own, each with its sign.
    fn rebuilt<'a>(
        &self,
        real: &Market,
        tosses: impl Iterator<Item = (f64, &'a Surprise)> + Clone,
    ) -> Market {
        let mut prices = real.prices.to_vec();
        let mut scaled = real.scaled.clone();
        let mut moves = real.moves.clone();
        if self.surprises.is_empty() {
            return real.with_history(prices, scaled, moves);
        }

        let total: f64 = tosses
            .clone()
            .map(|(sign, surprise)| sign * surprise.size)
            .sum();
        let shift = self.mean - total / self.surprises.len() as f64;
        let growth = shift.exp();
        let mut price = prices[self.first - 1];
        let mut log_price = scaled[self.first - 1];
        for (t, (sign, surprise)) in (self.first..).zip(tosses) {
            let change = sign * surprise.size + shift;
            match real.unit {
                Unit::Percent => {
                    let ratio = (surprise.cosh + sign * surprise.sinh) * growth;
                    moves[t] = ratio - 1.0;
                    price *= ratio;
                }
                Unit::Points => {
                    moves[t] = change;
                    price += change;
                }
            }
            log_price += change;
            prices[t] = price;
            scaled[t] = if real.scale == Scale::Log {
                log_price
            } else {
                price
            };
        }
        real.with_history(prices, scaled, moves)
    }
}
