//! Summaries of a series of returns.

use crate::series::Scale;

/// Annualised. On the level scale, returns and drawdowns are in price points. NaN where undefined.
#[derive(Clone, Copy, Debug)]
pub struct Stats {
    pub periods: usize,
    /// The mean return.
    pub annual_return: f64,
    pub volatility: f64,
    pub sharpe: f64,
    /// 95%, allowing for skew and fat tails (Mertens, 2002).
    pub sharpe_interval: [f64; 2],
    /// Zero or negative.
    pub max_drawdown: f64,
    /// Units bought and sold in a year.
    pub turnover: f64,
    /// The index at which everything was lost.
    pub ruin: Option<usize>,
}

impl Stats {
    /// `returns` and `positions` are NaN up to some point and defined from there on.
    pub fn new(returns: &[f64], positions: &[f64], scale: Scale, periods_per_year: f64) -> Self {
        let start = first_defined(returns);
        let known = &returns[start..];
        let n = known.len() as f64;
        let mean = known.iter().sum::<f64>() / n;
        let (mut m2, mut m3, mut m4) = (0.0, 0.0, 0.0);
        for x in known {
            let (d, square) = (x - mean, (x - mean) * (x - mean));
            (m2, m3, m4) = (m2 + square, m3 + square * d, m4 + square * square);
        }
        let deviation = if n > 1.0 {
            (m2 / (n - 1.0)).sqrt()
        } else {
            f64::NAN
        };
        let sharpe = if deviation > 1e-10 * mean.abs() {
            mean / deviation
        } else {
            f64::NAN
        };
        let (skew, kurtosis) = (m3 / n / (m2 / n).powf(1.5), m4 * n / (m2 * m2));
        let error =
            ((1.0 - skew * sharpe + (kurtosis - 1.0) / 4.0 * sharpe * sharpe).abs() / n).sqrt();
        let held = &positions[start.saturating_sub(1)..positions.len().saturating_sub(1)];
        let traded = held
            .iter()
            .fold((0.0, 0.0), |(sum, before), &now: &f64| {
                (sum + (now - before).abs(), now)
            })
            .0;
        let (mut worst, root) = (0.0, periods_per_year.sqrt());
        let ruin = follow(returns, scale, |_, _, drawdown| {
            worst = if drawdown < worst { drawdown } else { worst }
        });
        Self {
            periods: known.len(),
            annual_return: mean * periods_per_year,
            volatility: deviation * root,
            sharpe: sharpe * root,
            sharpe_interval: [
                (sharpe - 1.96 * error) * root,
                (sharpe + 1.96 * error) * root,
            ],
            max_drawdown: worst,
            turnover: traded / n * periods_per_year,
            ruin,
        }
    }

    /// Whether the whole confidence interval lies above zero.
    pub fn shows_an_edge(&self) -> bool {
        self.sharpe_interval[0] > 0.0
    }
}

pub fn first_defined(values: &[f64]) -> usize {
    values
        .iter()
        .position(|value| !value.is_nan())
        .unwrap_or(values.len())
}

/// The mean over the standard deviation, for one period.
pub fn sharpe(returns: &[f64]) -> f64 {
    let (n, sum) = (returns.len() as f64, crate::simd::sum(returns));
    let variance = (crate::simd::dot(returns, returns) - sum * sum / n) / (n - 1.0);
    if variance > 0.0 {
        sum / n / variance.sqrt()
    } else {
        f64::NAN
    }
}

/// The equity and its drawdown. Equity compounds from 1 on the log scale and adds up from 0 on the
/// level scale; a loss of 100% ends both.
pub fn curves(returns: &[f64], scale: Scale) -> (Vec<f64>, Vec<f64>) {
    let (mut equity, mut drawdowns) =
        (vec![f64::NAN; returns.len()], vec![f64::NAN; returns.len()]);
    let (values, falls) = (&mut equity[..], &mut drawdowns[..]);
    follow(
        returns,
        scale,
        #[inline(always)]
        |t, value, drawdown| (values[t], falls[t]) = (value, drawdown),
    );
    (equity, drawdowns)
}

/// Reports each period's equity and drawdown, and returns the period of ruin.
fn follow(returns: &[f64], scale: Scale, mut report: impl FnMut(usize, f64, f64)) -> Option<usize> {
    let (start, compounds) = (first_defined(returns), scale == Scale::Log);
    let (mut equity, mut peak) = (f64::from(compounds), f64::from(compounds));
    if (1..returns.len()).contains(&start) {
        report(start - 1, equity, 0.0);
    }
    for (t, &gain) in (start..returns.len()).zip(&returns[start..]) {
        if compounds && gain <= -1.0 {
            report(t, 0.0, -1.0);
            return Some(t);
        }
        equity = if compounds {
            equity * (1.0 + gain)
        } else {
            equity + gain
        };
        peak = if equity > peak { equity } else { peak };
        report(
            t,
            equity,
            if compounds {
                equity / peak - 1.0
            } else {
                equity - peak
            },
        );
    }
    None
}
