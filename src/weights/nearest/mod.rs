//! The best fit to any weights in each family of named rules.

mod exponential;
mod simplex;
mod windowed;

use super::Weights;
use crate::error::{Result, refuse};

/// A named rule, and how close it comes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Match {
    /// The family's name in words, such as "Crossover".
    pub family: &'static str,
    /// The family's best member.
    pub formula: String,
    /// Its similarity to the weights that were fitted.
    pub similarity: f64,
}

impl Weights {
    /// The best crossover, momentum, decay, slope, EMA crossover and MACD, best first.
    pub fn nearest(&self) -> Result<Vec<Match>> {
        if self.is_zero() {
            refuse!("Every weight is zero, so no rule is nearer than another.");
        }
        let norm = self.norm();
        let unit: Vec<f64> = self.values.iter().map(|w| w / norm).collect();
        let sums = windowed::Sums::new(&unit);
        let fits = [
            ("Crossover", sums.crossover()),
            ("Momentum", sums.momentum()),
            ("Decay", exponential::decay(&unit)),
            ("Slope", sums.slope()),
            ("EMA crossover", exponential::crossover(&unit)),
            ("MACD", exponential::macd(&unit, norm)),
        ];
        let mut matches: Vec<Match> = (fits.into_iter())
            .map(|(family, (formula, cosine))| Match {
                family,
                formula,
                similarity: cosine.clamp(-1.0, 1.0),
            })
            .collect();
        // Fits that differ only by rounding are made equal; the sort is stable, so the simpler family leads.
        for later in 1..matches.len() {
            let similarity = matches[later].similarity;
            if let Some(tie) = matches[..later]
                .iter()
                .find(|m| (m.similarity - similarity).abs() < 1e-12)
            {
                matches[later].similarity = tie.similarity;
            }
        }
        matches.sort_by(|a, b| b.similarity.total_cmp(&a.similarity));
        Ok(matches)
    }
}

/// The item with the highest score, and that score. Of equals, the first wins.
fn best<T>(items: impl IntoIterator<Item = T>, score: impl Fn(&T) -> f64) -> (T, f64) {
    let scored = items.into_iter().map(|item| (score(&item), item));
    let (score, item) = scored
        .reduce(|a, b| if b.0 > a.0 { b } else { a })
        .expect("every family has members");
    (item, score)
}
