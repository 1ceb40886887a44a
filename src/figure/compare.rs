//! Several rules side by side, and the gallery's thumbnails.

use super::{Table, label, visible_lags};
use crate::Rule;
use crate::rule::family::Family;
use crate::weights::effective_number;
use crate::words::{fixed, significant};

pub fn similarity_matrix(rules: &[Rule]) -> Table {
    let header = ["Rule".to_string()]
        .into_iter()
        .chain((1..=rules.len()).map(|n| n.to_string()));
    let row = |(i, rule): (usize, &Rule)| {
        let cells = rules.iter().map(|other| {
            fixed(
                rule.weights()
                    .similarity(other.weights())
                    .unwrap_or(f64::NAN),
                3,
            )
        });
        [format!("{}. {}", i + 1, label(rule))]
            .into_iter()
            .chain(cells)
            .collect()
    };
    [header.collect()]
        .into_iter()
        .chain(rules.iter().enumerate().map(row))
        .collect()
}

/// What these rules would be worth at equal risk.
pub fn independence(rules: &[Rule]) -> String {
    let members: Vec<_> = rules
        .iter()
        .filter(|rule| !rule.weights().is_zero())
        .map(|rule| (1.0 / rule.weights().norm(), rule.weights()))
        .collect();
    let worth = |n| {
        format!(
            "Blended at equal risk, these {} rules would be worth {} independent ones.",
            rules.len(),
            fixed(n, 2)
        )
    };
    effective_number(&members).map(worth).unwrap_or_default()
}

/// The point that the paper makes about a rule of this family, with today's numbers.
pub fn family_note(rule: &Rule) -> String {
    let family = rule.family();
    if let Some((times, crossover)) = family.longer_crossover() {
        let similarity = rule
            .weights()
            .similarity(crossover.weights())
            .unwrap_or(f64::NAN);
        return match similarity > 1.0 - 1e-12 {
            true => format!(
                "This is exactly {} × {crossover}: the skip period adds nothing new.",
                significant(times, 4)
            ),
            false => {
                format!(
                    "Its similarity to {crossover}, the dashed crossover, is {}.",
                    fixed(similarity, 4)
                )
            }
        };
    }
    let Family::Blend(blend) = family else {
        return String::new();
    };
    let worth = |n| {
        format!(
            "Effective number of independent rules: {} of {}.",
            fixed(n, 2),
            blend.members.len()
        )
    };
    blend.effective_number().map(worth).unwrap_or_default()
}

/// An SVG path of the weights in a box 100 wide and 40 high, and the height of its zero line.
pub fn thumbnail(rule: &Rule) -> (String, f64) {
    let (weights, last) = (rule.weights(), visible_lags(rule.weights()) * 11 / 10 + 1);
    let (low, high) = crate::simd::bounds(weights.values());
    let y = |weight: f64| 2.0 + 36.0 * (high.max(0.0) - weight) / (high.max(0.0) - low.min(0.0));
    let point = |lag: usize| {
        format!(
            "L{} {}",
            fixed(100.0 * lag as f64 / last as f64, 1),
            fixed(y(weights.at(lag)), 1)
        )
    };
    (
        format!(
            "M0 {}{}",
            fixed(y(0.0), 1),
            (1..=last).map(point).collect::<String>()
        ),
        y(0.0),
    )
}
