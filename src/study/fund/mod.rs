//! Uncovering a fund that trades many markets, and may report only monthly.

mod calendar;
mod paired;
mod replica;
mod sampled;
pub mod simulate;
mod stretch;
#[cfg(test)]
mod tests;

#[cfg(any(feature = "app", test))]
pub use self::calendar::Dating;
pub use self::paired::{Fund, Paired};
pub use self::replica::Carrier;
#[cfg(any(feature = "app", test))]
pub use self::replica::Halves;
use self::stretch::Stretch;
use super::identify::{Estimate, Identified, Search, Subject, examine};
use crate::error::{Result, refuse};
use crate::simd::bounds;

impl Paired {
    fn whole(&self) -> Stretch<'_> {
        Stretch::new(self, &self.matched().collect::<Vec<_>>())
    }

    /// The rule behind the fund. `progress` hears the share of the chance test that is done.
    pub fn identify(&self, search: Search, progress: impl FnMut(f64)) -> Result<Identified> {
        let (low, high) = bounds(&self.matched().map(|t| self.fund[t]).collect::<Vec<_>>());
        if high - low < 1e-12 {
            refuse!(Degenerate: "The fund earns the same in every period, so there is nothing for \
                the markets to explain.");
        }
        examine(&self.whole(), search, progress)
    }

    /// The weights alone, which is quick enough to follow a slider.
    pub fn estimate(&self, lags: usize) -> Result<Estimate> {
        self.whole().estimate(lags)
    }

    /// The markets in which these weights explain the fund, largest part first.
    pub fn carriers(&self, weights: &[f64]) -> Vec<Carrier> {
        replica::carriers(self, &self.whole().model(0), weights)
    }
}
