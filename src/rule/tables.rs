//! Functions that are defined weight by weight.

use crate::error::{Result, refuse};

/// The weights on past changes that turn a series into its Arnaud Legoux average.
pub fn alma(window: usize, offset: f64, sigma: f64) -> Vec<f64> {
    let (peak, width) = (offset * (window - 1) as f64, window as f64 / sigma);
    let exponent = |i: f64| ((i - peak) / width).powi(2) / 2.0;
    // Measured from the largest weight, so that a narrow bell cannot underflow to nothing.
    let bell: Vec<f64> = (0..window)
        .map(|i| (exponent(peak.round()) - exponent(i as f64)).exp())
        .collect();
    let total: f64 = bell.iter().sum();
    // A change is missing from every value older than it. The bell runs oldest first.
    let mut older = 0.0;
    let mut weights: Vec<f64> = (bell[..window - 1].iter())
        .map(|w| {
            older += w;
            -older / total
        })
        .collect();
    weights.reverse();
    weights
}

pub fn power(length: usize, exponent: f64) -> Vec<f64> {
    let weights: Vec<f64> = (1..=length)
        .map(|lag| (lag as f64).powf(-exponent))
        .collect();
    let total: f64 = weights.iter().sum();
    weights.iter().map(|weight| weight / total).collect()
}

/// A monotone cubic (Fritsch and Butland's) through lags and weights, so it has no hump that the
/// points lack. It is level before the first point and ends at the last.
pub fn curve(numbers: &[f64]) -> Result<Vec<f64>> {
    let (points, []) = numbers.as_chunks::<2>() else {
        refuse!("curve takes a weight after each lag, as in curve(1,1,20,0.5,60,0).");
    };
    if let Some(pair) = points.windows(2).find(|pair| pair[1][0] <= pair[0][0]) {
        refuse!(
            "The lags in curve must rise, and {} follows {}.",
            pair[1][0],
            pair[0][0]
        );
    }
    let width = |k: usize| points[k + 1][0] - points[k][0];
    let chord = |k: usize| (points[k + 1][1] - points[k][1]) / width(k);
    let inner = |k: usize| {
        let (before, after) = (width(k - 1) + 2.0 * width(k), 2.0 * width(k - 1) + width(k));
        if chord(k - 1) * chord(k) > 0.0 {
            (before + after) / (before / chord(k - 1) + after / chord(k))
        } else {
            0.0
        }
    };
    let last = points.len() - 1;
    // The end pieces are parabolas, which add no inflection of their own.
    let end = |piece: usize, neighbour: usize| {
        let slope = if last == 1 {
            chord(0)
        } else {
            2.0 * chord(piece) - inner(neighbour)
        };
        if slope * chord(piece) > 0.0 {
            slope
        } else {
            0.0
        }
    };
    let slope = |k: usize| {
        if k == 0 {
            end(0, 1)
        } else if k == last {
            end(last - 1, last - 1)
        } else {
            inner(k)
        }
    };
    let mut weights = vec![points[0][1]; points[0][0] as usize];
    for k in 0..last {
        let (from, to) = (slope(k) - chord(k), slope(k + 1) - chord(k));
        weights.extend((1..width(k) as usize).map(|step| {
            let (run, t) = (step as f64, step as f64 / width(k));
            points[k][1] + run * (chord(k) + (1.0 - t) * (from * (1.0 - t) - to * t))
        }));
        weights.push(points[k + 1][1]);
    }
    Ok(weights)
}
