//! Fitting weights to a market's autocorrelations, judged walk-forward.

use super::backtest::{Trading, earnings};
use super::check_lags;
use super::forecast::{Forecaster, after_costs};
use super::market::Market;
use crate::error::{Result, error, refuse};
use crate::simd::dot;
use crate::words::{count, counted, exact, round_to};

/// The fewest periods on which a walk-forward result is reported.
const LEAST_TEST: usize = 100;

pub struct Tuned {
    /// Fitted to the whole series; index 0 is lag 1.
    pub weights: Vec<f64>,
    /// Walk-forward: each comes from weights fitted to earlier prices only.
    pub positions: Vec<f64>,
    pub returns: Vec<f64>,
}

impl Tuned {
    /// `progress` hears the share of the work that is done.
    pub fn new(
        market: &Market,
        lags: usize,
        cost_bps: f64,
        mut progress: impl FnMut(f64),
    ) -> Result<Self> {
        check_lags(lags)?;
        Trading {
            cost_bps,
            ..Trading::default()
        }
        .check()?;
        let first_fit = (4 * lags).max(250);
        if market.len() <= first_fit + LEAST_TEST {
            refuse!(
                "Tuning {} needs {} prices: {} to learn from and {LEAST_TEST} more to test on. The series has {}.",
                counted(lags, "lag"),
                count(first_fit + LEAST_TEST + 1),
                count(first_fit + 1),
                count(market.len())
            );
        }
        let (changes, forecaster) = (market.changes(), Forecaster::new(lags));
        let mut history = History {
            products: vec![0.0; lags + 1],
            sum: 0.0,
            seen: 0,
        };
        let mut fit = |t: usize| {
            history.extend(&changes[..t]);
            let (correlations, deviation) = history.correlations(&changes[..t])?;
            let cost = cost_bps / 1e4 * market.unit_value(t) / deviation;
            Some((
                after_costs(forecaster.weights(&correlations, t)?, cost),
                deviation,
                history.sum / t as f64,
            ))
        };

        let (mut positions, mut t) = (vec![f64::NAN; market.len()], first_fit);
        while t < market.len() {
            // The schedule must not depend on the series' length, or later data would change earlier results.
            let until = (t + (t / 20).max(60)).min(market.len());
            positions[t..until].fill(0.0);
            if let Some((mut weights, deviation, mean)) =
                fit(t).filter(|(weights, ..)| dot(weights, weights) > 0.0)
            {
                let divisor = deviation * dot(&weights, &weights).sqrt();
                // Left in, the drift would be a standing bet whose side is an accident of the fit.
                let drift = mean * weights.iter().sum::<f64>();
                weights.reverse();
                (t..until).for_each(|now| {
                    positions[now] = (dot(&weights, &changes[now - lags..]) - drift) / divisor
                });
            }
            t = until;
            progress(t as f64 / market.len() as f64);
        }
        let (weights, ..) = fit(changes.len()).ok_or_else(|| {
            error!("The market's returns never vary, so there is nothing to tune to.")
        })?;
        // Twelve digits keep the formula's rounding below what the shape analysis can see.
        let weights = weights
            .iter()
            .map(|&w| {
                if w.abs() < 1e-100 {
                    0.0
                } else {
                    round_to(w, 12)
                }
            })
            .collect();
        Ok(Self {
            weights,
            returns: earnings(&positions, market, cost_bps),
            positions,
        })
    }

    pub fn formula(&self) -> String {
        format!(
            "returns({})",
            self.weights
                .iter()
                .map(|&w| exact(w))
                .collect::<Vec<_>>()
                .join(",")
        )
    }
}

/// Sums of products of the returns seen so far, by how far apart they are.
struct History {
    products: Vec<f64>,
    sum: f64,
    seen: usize,
}

impl History {
    fn extend(&mut self, changes: &[f64]) {
        for (lag, product) in self.products.iter_mut().enumerate() {
            let from = self.seen.max(lag);
            *product += dot(&changes[from..], &changes[from - lag..]);
        }
        self.sum += changes[self.seen..].iter().sum::<f64>();
        self.seen = changes.len();
    }

    /// The autocorrelations from lag 0 and the standard deviation. The mean is taken out: drift is not memory.
    fn correlations(&self, changes: &[f64]) -> Option<(Vec<f64>, f64)> {
        let n = self.seen as f64;
        let (mean, mut ends, mut covariances) = (self.sum / n, 0.0, Vec::new());
        for (lag, product) in self.products.iter().enumerate() {
            // A product at this lag leaves out as many returns at each end.
            covariances.push(
                (product - mean * (2.0 * self.sum - ends) + (n - lag as f64) * mean * mean) / n,
            );
            ends += changes[lag] + changes[changes.len() - 1 - lag];
        }
        let variance =
            Some(covariances[0]).filter(|&variance| variance > 1e-10 * self.products[0] / n)?;
        Some((
            covariances
                .iter()
                .map(|covariance| covariance / variance)
                .collect(),
            variance.sqrt(),
        ))
    }
}
