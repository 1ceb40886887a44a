//! Seeded markets whose memory is known.

use super::Series;
use crate::random::Random;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Character {
    RandomWalk,
    Trending,
    Reverting,
}

/// Each return is noise, plus or minus `strength` times an exponential average of past returns.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Simulation {
    /// The sum of the autoregressive coefficients, below 1.
    pub strength: f64,
    pub half_life: f64,
    /// Of the noise, in percent a period.
    pub volatility: f64,
    pub periods: usize,
    pub seed: u32,
}

impl Default for Simulation {
    fn default() -> Self {
        Self {
            strength: 0.4,
            half_life: 10.0,
            volatility: 1.0,
            periods: 8000,
            seed: 1,
        }
    }
}

impl Simulation {
    pub fn series(&self, character: Character) -> Series {
        let (name, pull) = match character {
            Character::RandomWalk => ("Simulated random walk", 0.0),
            Character::Trending => ("Simulated trending market", self.strength),
            Character::Reverting => ("Simulated mean-reverting market", -self.strength),
        };
        let persistence = 0.5f64.powf(1.0 / self.half_life);
        let (mut random, mut memory, mut log_price) = (Random::new(self.seed), 0.0, 0.0_f64);
        let prices = (0..self.periods).map(|_| {
            let price = 100.0 * log_price.exp();
            let change = pull * memory + self.volatility / 100.0 * random.normal();
            memory += (1.0 - persistence) * (change - memory);
            log_price += change;
            price
        });
        let credit = format!("These are not real prices; their seed is {}.", self.seed);
        Series {
            name: name.into(),
            credit,
            times: None,
            prices: prices.collect(),
        }
    }
}
