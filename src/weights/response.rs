//! How a rule answers idealised prices: cycles, and a trend that reverses.

use std::f64::consts::TAU;

use super::Weights;

/// The response to prices that swing in a sine wave.
#[derive(Clone, Copy, Debug)]
pub struct Cycle {
    /// The signal's amplitude over the price's.
    pub gain: f64,
    /// The periods by which the signal's peak follows the returns' peak (the price's, for a price level),
    /// within half a cycle either way.
    pub delay: f64,
}

/// The cycles that a rule answers most, as indices into gains that run from short cycles to long.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Favourite {
    Nothing,
    All,
    Slowest,
    One(usize),
    /// The longest of several separate peaks that are as good as equal.
    UpTo(usize),
}

impl Favourite {
    pub fn among(gains: &[f64]) -> Self {
        let greatest = gains.iter().copied().fold(0.0, f64::max);
        let is_top = |gain: &f64| *gain >= 0.99 * greatest;
        if greatest == 0.0 {
            return Self::Nothing;
        }
        if gains.iter().all(is_top) {
            return Self::All;
        }
        let end = gains.iter().rposition(is_top).unwrap_or(0);
        if end == gains.len() - 1 {
            return Self::Slowest;
        }
        let dip = gains[..end].iter().rposition(|gain| !is_top(gain));
        let start = dip.map_or(0, |dip| dip + 1);
        let peak = (start..=end).max_by(|&a, &b| gains[a].total_cmp(&gains[b]));
        let peak = peak.unwrap_or(end);
        if gains[..start].iter().any(is_top) {
            Self::UpTo(peak)
        } else {
            Self::One(peak)
        }
    }
}

/// When a rule first goes short, once a steady rise has become a steady fall.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Turn {
    /// A price level is neither long nor short.
    NoSide,
    Never,
    AlreadyShort,
    FromLong(usize),
    /// Weights that cancel give no signal in a steady trend.
    FromNothing(usize),
}

impl Weights {
    pub(crate) fn turn(&self) -> Turn {
        if self.level != 0.0 {
            return Turn::NoSide;
        }
        let noise = 1e-9 * self.peak();
        match self.reversal().iter().position(|&signal| signal < -noise) {
            None => Turn::Never,
            Some(0) => Turn::AlreadyShort,
            Some(periods) if self.sum() == 0.0 => Turn::FromNothing(periods),
            Some(periods) => Turn::FromLong(periods),
        }
    }

    pub(crate) fn cycle(&self, length: f64) -> Cycle {
        let omega = TAU / length;
        let (sin, cos) = (-omega).sin_cos();
        let turn = |(re, im): (f64, f64)| (re * cos - im * sin, re * sin + im * cos);
        let on_returns = self.values.iter().rev().fold((0.0, 0.0), |sum, w| {
            let (re, im) = turn(sum);
            (re + w, im)
        });
        let earlier = turn(on_returns);
        let on_prices = (
            self.level + on_returns.0 - earlier.0,
            on_returns.1 - earlier.1,
        );
        let (re, im) = if self.level == 0.0 {
            on_returns
        } else {
            on_prices
        };
        Cycle {
            gain: on_prices.0.hypot(on_prices.1),
            delay: -im.atan2(re) / omega,
        }
    }

    /// The sum of the weights up to each lag.
    pub(crate) fn cumulative(&self) -> Vec<f64> {
        let add = |sum: &mut f64, w: &f64| {
            *sum += w;
            Some(*sum)
        };
        self.values.iter().scan(0.0, add).collect()
    }

    /// The signal as returns that were always +1 turn to −1; index 0 is the last period of the rise.
    pub(crate) fn reversal(&self) -> Vec<f64> {
        let sum = self.sum();
        std::iter::once(0.0)
            .chain(self.cumulative())
            .map(|turned| sum - 2.0 * turned)
            .collect()
    }
}
