//! What the values themselves say: prices or returns, codes for missing ones, and suspicious jumps.

use super::columns::{is_price_name, is_return_name};
use crate::series::Kind;
use crate::series::calendar::{DAY, spoken, typical_gap};
use crate::words::{counted, exact};

/// The Fama-French library writes these in place of a missing return.
const MISSING_CODES: [f64; 2] = [-99.99, -999.0];

pub fn kind(
    name: &str,
    times: Option<&[f64]>,
    values: &[f64],
    has_percent_signs: bool,
    notes: &mut Vec<String>,
) -> Kind {
    let values = || {
        values
            .iter()
            .copied()
            .filter(|value| !MISSING_CODES.contains(value))
    };
    let n = values().count();
    let (below, above) = (
        values().filter(|&x| x < 0.0).count(),
        values().filter(|&x| x > 0.0).count(),
    );
    let squares: f64 = values().map(|x| x * x).sum();
    let (size, products) = ((squares / n as f64).sqrt(), || {
        values().zip(values().skip(1)).map(|(a, b)| a * b / squares)
    });
    // A spread crosses zero too, but stays near its last value. CRSP's prices change sign, but not size.
    let (persistence, steadiness) = (
        products().sum::<f64>(),
        products().map(f64::abs).sum::<f64>(),
    );
    let is_doubtful = is_price_name(name) && (steadiness > 0.95 || (n < 20 && size > 0.2));
    let looks_like_returns = below.min(above) * 10 > n && persistence < 0.5 && !is_doubtful;
    let is_named =
        is_return_name(name) && (below > 0 || size < 0.2 || (persistence < 0.5 && n > 3));
    if !(looks_like_returns || is_named || (has_percent_signs && below > 0 && persistence < 0.8)) {
        return Kind::Price;
    }
    let says_percent =
        has_percent_signs || name.contains('%') || name.to_lowercase().contains("percent");
    let wildest = if times.is_some_and(|times| typical_gap(times) < 2.0 * DAY) {
        0.12
    } else {
        0.3
    };
    let in_percent = says_percent || size > wildest || values().any(|x| x < -1.0);
    notes.push(format!(
        "The values look like returns {}, not prices. That can be changed (kind).",
        if in_percent {
            "in percent"
        } else {
            "as fractions"
        }
    ));
    if in_percent {
        Kind::PercentReturn
    } else {
        Kind::Return
    }
}

pub fn drop_missing_codes(
    times: &mut Option<Vec<f64>>,
    values: &mut Vec<f64>,
    notes: &mut Vec<String>,
) {
    let (before, mut kept) = (
        values.len(),
        values.iter().map(|value| !MISSING_CODES.contains(value)),
    );
    times
        .iter_mut()
        .for_each(|times| times.retain(|_| kept.next() == Some(true)));
    values.retain(|value| !MISSING_CODES.contains(value));
    if values.len() < before {
        notes.push(format!(
            "Skipped {} with -99.99 or -999, the codes for a missing return.",
            counted(before - values.len(), "row")
        ));
    }
}

pub fn point_out_jumps(times: Option<&[f64]>, prices: &[f64], notes: &mut Vec<String>) {
    let place = |t: usize| crate::series::place(times, t);
    if let Some(t) = prices.iter().position(|&price| price <= 0.0) {
        notes.push(format!(
            "The price {} is {}. Prices at or below zero need the level scale.",
            place(t),
            exact(prices[t])
        ));
        return;
    }
    let ratio = |t: usize| (prices[t] / prices[t - 1]).max(prices[t - 1] / prices[t]);
    let is_split = |&t: &usize| {
        let size = ratio(t);
        let is_round = (size / size.round() - 1.0).abs() < 0.06 || (size / 1.5 - 1.0).abs() < 0.02;
        let nearby =
            (t.saturating_sub(10).max(1)..(t + 11).min(prices.len())).filter(|&other| other != t);
        // Among moves of like size it is only a wild market.
        size > 1.4
            && is_round
            && nearby
                .filter(|&other| ratio(other) > size.powf(0.3))
                .count()
                <= 1
    };
    let splits: Vec<usize> = (1..prices.len()).filter(is_split).collect();
    if let Some(&t) = splits.first() {
        let more = if splits.len() > 1 {
            format!(" ({} in all)", counted(splits.len(), "such jump"))
        } else {
            String::new()
        };
        let (from, to) = (exact(prices[t - 1]), exact(prices[t]));
        notes.push(format!(
            "The jump from {from} to {to} {} looks like a split{more}. Adjusted prices would be safer.",
            place(t)
        ));
    }
    if let Some(times) = times {
        let long = (20.0 * typical_gap(times)).max(14.0 * DAY);
        if let Some(pair) = times.windows(2).find(|pair| pair[1] - pair[0] > long) {
            notes.push(format!(
                "There is a gap from {} to {}. It counts as one period.",
                spoken(pair[0]),
                spoken(pair[1])
            ));
        }
    }
}
