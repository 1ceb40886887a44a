//! Every trend rule on price averages is a set of weights on past returns. This crate finds them.
//!
//! ```
//! let rule: trendlens::Rule = "macd(12,26,9)".parse()?;
//! assert_eq!(rule.weights().shape().humps, [4]);
//! assert_eq!(rule.weights().sum(), 0.0);
//! # Ok::<(), trendlens::Error>(())
//! ```

#![warn(missing_docs)]
// Parts of the core serve only the app or only the package; the build with both finds what is dead.
#![cfg_attr(not(all(feature = "app", feature = "js")), allow(dead_code))]

#[cfg(feature = "app")]
#[doc(hidden)]
pub mod app;
#[cfg(any(feature = "app", test))]
mod chart;
#[cfg(any(feature = "app", test, fuzzing))]
mod deck;
mod error;
#[cfg(any(feature = "app", test))]
mod figure;
#[cfg(fuzzing)]
#[doc(hidden)]
pub mod fuzzing;
#[cfg(any(feature = "app", test))]
mod job;
#[cfg(feature = "js")]
mod js;
#[cfg(any(feature = "app", test, fuzzing))]
mod link;
mod random;
mod rule;
mod series;
mod simd;
mod study;
mod summary;
mod weights;
mod wire;
mod words;

pub use error::{Error, ErrorKind};
pub use rule::Rule;
pub use series::Scale;
pub use weights::{Match, Region, Shape, Weights};

/// Property tests draw the same cases on every run.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    use proptest::test_runner::{Config, RngSeed};
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    }
}
