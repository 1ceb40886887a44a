//! Prices in the forms that every study needs, worked out once.

use std::sync::{Arc, OnceLock};

use super::lagged::Lagged;
use crate::error::Result;
use crate::series::Scale;
use crate::simd::dot;

/// How far back autocorrelations are measured.
const MEMORY_LAGS: usize = 1000;

#[derive(Debug)]
pub struct Market {
    pub scale: Scale,
    pub prices: Arc<[f64]>,
    /// The prices that rules see.
    pub scaled: Vec<f64>,
    /// What holding one unit earned up to each price: a simple return, or points. The first is NaN.
    pub moves: Vec<f64>,
    memory: OnceLock<Memory>,
}

/// How returns relate to earlier ones. Index 0 is lag 1.
#[derive(Debug, Default)]
pub struct Memory {
    /// The mean of a return times the one that many periods before.
    pub products: Vec<f64>,
    pub autocorrelations: Vec<f64>,
    /// Chance alone stays within plus or minus this 95% of the time, volatility clusters included.
    pub band: Vec<f64>,
}

impl Market {
    pub fn new(prices: Arc<[f64]>, scale: Scale) -> Result<Self> {
        Ok(Self::from_parts(
            scale.apply(prices.to_vec())?,
            prices,
            scale,
        ))
    }

    /// A market in which NaN is a missing price. Only a regression can use it.
    pub fn with_gaps(prices: Arc<[f64]>, scale: Scale) -> Result<Self> {
        let mut scaled = scale.apply(
            prices
                .iter()
                .map(|&price| if price.is_nan() { 1.0 } else { price })
                .collect(),
        )?;
        scaled
            .iter_mut()
            .zip(&*prices)
            .filter(|(_, price)| price.is_nan())
            .for_each(|(value, _)| *value = f64::NAN);
        Ok(Self::from_parts(scaled, prices, scale))
    }

    fn from_parts(scaled: Vec<f64>, prices: Arc<[f64]>, scale: Scale) -> Self {
        let moves = (0..prices.len()).map(|t| match (t, scale) {
            (0, _) => f64::NAN,
            (_, Scale::Log) => prices[t] / prices[t - 1] - 1.0,
            (_, Scale::Level) => prices[t] - prices[t - 1],
        });
        Self {
            scale,
            moves: moves.collect(),
            scaled,
            prices,
            memory: OnceLock::new(),
        }
    }

    pub fn len(&self) -> usize {
        self.prices.len()
    }

    /// What one unit is worth at price `t`, in the terms of `moves`. Basis points are shares of this.
    pub fn unit_value(&self, t: usize) -> f64 {
        if self.scale == Scale::Log {
            1.0
        } else {
            self.prices[t].abs()
        }
    }

    /// The returns that rules weigh. Index 0 leads up to the second price.
    pub fn changes(&self) -> Vec<f64> {
        self.scaled
            .windows(2)
            .map(|pair| pair[1] - pair[0])
            .collect()
    }

    pub fn memory(&self) -> &Memory {
        self.memory.get_or_init(|| {
            let changes = self.changes();
            let (n, lags) = (changes.len(), MEMORY_LAGS.min(changes.len() / 4));
            let mean = changes.iter().sum::<f64>() / n as f64;
            let centred: Vec<f64> = changes.iter().map(|r| r - mean).collect();
            let squares: Vec<f64> = centred.iter().map(|r| r * r).collect();
            let total = dot(&centred, &centred);
            if lags == 0 || total == 0.0 {
                return Memory::default();
            }
            let sums = |x: &[f64]| {
                Lagged::new(&[&vec![0.0; lags], &x[..n - 1]].concat(), lags).correlate(x)
            };
            Memory {
                products: sums(&changes)
                    .iter()
                    .zip(1..)
                    .map(|(sum, lag)| sum / (n - lag) as f64)
                    .collect(),
                autocorrelations: sums(&centred).iter().map(|sum| sum / total).collect(),
                band: sums(&squares)
                    .iter()
                    .map(|sum| 1.96 * sum.max(0.0).sqrt() / total)
                    .collect(),
            }
        })
    }
}

/// Markets are equal when they share their prices, which is quick to tell.
impl PartialEq for Market {
    fn eq(&self, other: &Self) -> bool {
        self.scale == other.scale && Arc::ptr_eq(&self.prices, &other.prices)
    }
}
