//! Rules meet markets: backtests, uncovering a rule from its returns, and tuning one.
//! This layer knows nothing of the browser.

pub(crate) mod align;
pub(crate) mod attribution;
pub(crate) mod backtest;
mod cholesky;
mod fft;
mod forecast;
pub(crate) mod grid;
mod lagged;
pub(crate) mod market;
mod regression;
mod score;
pub(crate) mod stats;
pub(crate) mod strategy;
#[cfg(test)]
mod tests;
pub(crate) mod tune;
pub(crate) mod uncover;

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
