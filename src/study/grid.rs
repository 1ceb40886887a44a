//! Sharpe ratios over two of a rule's numbers, in each half of the sample.

use super::backtest::{Backtest, Trading};
use super::market::Market;
use super::stats::sharpe;
use crate::rule::Rule;
use crate::rule::knobs::Knob;
use crate::rule::param::Domain;
use crate::weights::memory::persistence;
use crate::words::round_to;

const WINDOWS: [f64; 13] = [
    1.0, 2.0, 3.0, 5.0, 8.0, 12.0, 20.0, 30.0, 45.0, 65.0, 100.0, 150.0, 250.0,
];

/// The rules to try. It stays equal while either of its two numbers moves, so a drag redoes nothing.
#[derive(Clone, Debug, PartialEq)]
pub struct Grid {
    /// Which of the rule's numbers runs across, and which up.
    pub knobs: [usize; 2],
    pub labels: [String; 2],
    pub values: [Vec<f64>; 2],
    /// Row by row from the bottom.
    formulas: Vec<String>,
}

impl Grid {
    /// `None` unless these are two different numbers of the rule.
    pub fn new(rule: &Rule, knobs: [usize; 2]) -> Option<Self> {
        let all = rule.knobs();
        let [across, up] = [
            all.get(knobs[0])?,
            all.get(knobs[1]).filter(|_| knobs[0] != knobs[1])?,
        ];
        let values = [ladder(across), ladder(up)];
        let cells = values[1].iter().flat_map(|&y| {
            values[0]
                .iter()
                .map(move |&x| [(knobs[0], x), (knobs[1], y)])
        });
        let formulas = cells.map(|cell| rule.text_with(&all, &cell)).collect();
        Some(Self {
            knobs,
            labels: [across, up].map(label),
            values,
            formulas,
        })
    }

    pub fn len(&self) -> usize {
        self.formulas.len()
    }

    /// `None` where the numbers make no rule, as with M above N.
    pub fn rule(&self, cell: usize) -> Option<Rule> {
        self.formulas.get(cell)?.parse().ok()
    }

    /// The cell nearest to the rule's own numbers.
    pub fn place_of(&self, rule: &Rule) -> Option<[usize; 2]> {
        let knobs = rule.knobs();
        let nearest = |axis: usize| {
            let value = knobs.get(self.knobs[axis])?.value;
            let distance = |&i: &usize| (self.values[axis][i] - value).abs().to_bits();
            (0..self.values[axis].len()).min_by_key(distance)
        };
        Some([nearest(0)?, nearest(1)?])
    }

    /// One cell's annual Sharpe ratio in each half. Every cell is judged on the same periods.
    pub fn sharpes(
        &self,
        cell: usize,
        market: &Market,
        trading: &Trading,
        periods_per_year: f64,
    ) -> [f64; 2] {
        let [start, middle] = self.halves(market, trading);
        let rule = self
            .rule(cell)
            .filter(|rule| trading.warm_up(rule, market) < start);
        match rule.and_then(|rule| Backtest::new(&rule, market, trading).ok()) {
            Some(Backtest { returns, .. }) => [&returns[start..middle], &returns[middle..]]
                .map(|half| sharpe(half) * periods_per_year.sqrt()),
            None => [f64::NAN; 2],
        }
    }

    /// Where each half starts. Slow rules get time to warm up, but no more than a third of the series.
    pub fn halves(&self, market: &Market, trading: &Trading) -> [usize; 2] {
        let longest = self
            .values
            .iter()
            .flatten()
            .fold(WINDOWS[12], |most, value| value.max(most));
        let window = trading.z_window.unwrap_or(0);
        let start = (window + (3 * longest as usize).min(market.len() / 3)).min(market.len());
        [start, (start + market.len()) / 2]
    }
}

fn label(knob: &Knob) -> String {
    let is_period = knob.domain == Domain::Memory && knob.value >= 1.0;
    format!(
        "{}{}",
        knob.label,
        if is_period { ", as a period" } else { "" }
    )
}

fn ladder(knob: &Knob) -> Vec<f64> {
    let evenly = |low: f64, high: f64| {
        (0..=10)
            .map(|i| round_to(low + (high - low) * f64::from(i) / 10.0, 3))
            .collect()
    };
    let magnitude = |value: f64| 10f64.powf(value.log10().ceil());
    match knob.domain {
        Domain::Between(low, high) => evenly(low, high.min(low + 20.0)),
        Domain::Any => {
            let size = if knob.value == 0.0 {
                1.0
            } else {
                magnitude(knob.value.abs()).max(1.0)
            };
            evenly(-size, size)
        }
        Domain::Memory if knob.value < 1.0 => WINDOWS
            .iter()
            .map(|&n| round_to(persistence(n), 3))
            .collect(),
        domain => {
            let stretch = magnitude(knob.value / 300.0).max(1.0);
            WINDOWS
                .iter()
                .map(|n| n * stretch)
                .filter(|&n| domain.check("", n).is_ok())
                .collect()
        }
    }
}
