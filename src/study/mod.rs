//! Rules meet markets: backtests, uncovering a rule from its returns, and tuning one.
//! This layer knows nothing of the browser.

pub(crate) mod align;
pub(crate) mod attribution;
pub(crate) mod backtest;
pub(crate) mod basket;
mod cholesky;
pub(crate) mod expected;
pub(crate) mod experiment;
mod fft;
mod forecast;
pub(crate) mod fund;
pub(crate) mod grid;
pub(crate) mod hindsight;
pub(crate) mod identify;
mod jackknife;
mod lagged;
mod learner;
pub(crate) mod ledger;
pub(crate) mod listing;
pub(crate) mod luck;
pub(crate) mod market;
pub(crate) mod markets;
pub(crate) mod memory;
pub(crate) mod outlook;
pub(crate) mod record;
mod regression;
mod retoss;
mod score;
pub(crate) mod smile;
pub(crate) mod stats;
pub(crate) mod strategy;
pub(crate) mod survey;
#[cfg(test)]
mod tests;
pub(crate) mod timeline;
pub(crate) mod trading;
pub(crate) mod tune;
pub(crate) mod uncover;
mod volatility;

use crate::error::{Result, refuse};
use crate::words::count;

pub const MAX_LAGS: usize = 2000;
/// The default numbers of lags.
pub const UNCOVER_LAGS: usize = 260;
pub const TUNE_LAGS: usize = 60;

fn check_lags(lags: usize) -> Result<()> {
    if !(1..=MAX_LAGS).contains(&lags) {
        refuse!(
            "The number of lags must be from 1 to {}, not {}.",
            count(MAX_LAGS),
            count(lags)
        );
    }
    Ok(())
}
