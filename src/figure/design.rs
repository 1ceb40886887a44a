//! A designed rule beside the one that it started from, and tuned weights over the market's memory.

use super::backtest::{Performance, Race, Runner, sharpe_phrase};
use super::parts::autocorrelations;
use super::prices::Prices;
use super::weights::{facts, marks};
use super::{Figure, label, lag_line, over_lags, visible_lags, weights_line};
use crate::Rule;
use crate::chart::{Chart, Ink, Look, Panel, YAxis};
use crate::error::Result;
use crate::study::backtest::{Backtest, Bet, Trading};
use crate::study::tune::Tuned;
use crate::words::{fixed, significant};

pub fn drawing(rule: &Rule, start: Option<&Rule>) -> Figure {
    let (weights, mut shape) = (rule.weights(), rule.weights().visible_shape());
    // A curve through points bends slightly between them, which nobody drew.
    if rule.points().is_some() {
        shape.inflections.clear();
    }
    let (mut lines, mut last) = (Vec::new(), visible_lags(weights));
    if let Some(start) = start.filter(|start| !start.weights().is_zero() && !weights.is_zero()) {
        // A repair keeps its rule's scale, and is best seen on it.
        let ratio = weights.norm() / start.weights().norm();
        let is_repair = (0.6..1.6).contains(&ratio) && rule.points().is_none();
        let name = format!(
            "Start{}: {}",
            if is_repair { "" } else { ", at equal risk" },
            label(start)
        );
        lines.push(weights_line(
            name,
            start.weights(),
            if is_repair { 1.0 } else { ratio },
            Ink::Muted,
            Look::Dashed,
        ));
        last = last.max(visible_lags(start.weights()));
    }
    lines.push(weights_line(
        label(rule),
        weights,
        1.0,
        Ink::Series(0),
        Look::Area,
    ));
    let panel = match rule.points() {
        // Handles stand in for labels, on an axis that holds still and leaves room to drag into.
        Some(points) => {
            last = last.max(
                points
                    .last()
                    .map_or(1, |point| point.0 as usize * 11 / 10 + 1),
            );
            let size = if (0.2..=1.3).contains(&weights.peak()) || weights.is_zero() {
                1.3
            } else {
                1.3 * weights.peak()
            };
            Panel::new(
                "Weight",
                YAxis::Fixed(
                    if weights.values().iter().any(|&w| w < -size * 0.5) {
                        -size
                    } else {
                        -size * 0.5
                    },
                    size,
                ),
                lines,
            )
        }
        None => Panel {
            marks: marks(weights, &shape, 1.0, 0),
            ..Panel::new("Weight", YAxis::FromZero, lines)
        },
    };
    Figure {
        chart: over_lags(
            "Weights on past returns",
            weights.summary_of(&shape),
            last,
            vec![panel],
        ),
        facts: facts(weights, 1.0),
    }
}

fn against(
    title: &str,
    own: Runner,
    other: Option<Runner>,
    prices: &Prices,
    sentence: impl Fn(&Race) -> String,
) -> Performance {
    let race = Race::new(&[own].into_iter().chain(other).collect::<Vec<_>>(), prices);
    Performance {
        chart: prices.chart(
            title,
            sentence(&race),
            prices.series.len(),
            vec![race.equity],
        ),
        table: race.table,
    }
}

fn runner<'a>(name: String, result: &'a Backtest) -> Runner<'a> {
    Runner {
        name,
        positions: &result.positions,
        returns: &result.returns,
    }
}

pub fn against_start(
    rule: &Rule,
    start: Option<&Rule>,
    prices: &Prices,
    trading: &Trading,
) -> Result<Performance> {
    let own = Backtest::new(rule, &prices.market, trading)?;
    let before = start.and_then(|start| {
        Some((
            format!("Start: {}", label(start)),
            Backtest::new(start, &prices.market, trading).ok()?,
        ))
    });
    let sentence = |race: &Race| {
        let other = race.stats.get(1).map_or(String::new(), |stats| {
            format!(", against {} for the start", fixed(stats.sharpe, 2))
        });
        format!(
            "In sample, this design had {}{other}.",
            sharpe_phrase(&race.stats[0])
        )
    };
    Ok(against(
        "Backtest, in sample",
        runner("This design".into(), &own),
        before
            .as_ref()
            .map(|(name, result)| runner(name.clone(), result)),
        prices,
        sentence,
    ))
}

pub fn walk_forward(tuned: &Tuned, start: &Rule, prices: &Prices, cost_bps: f64) -> Performance {
    let before = Backtest::new(
        start,
        &prices.market,
        &Trading {
            bet: Bet::Proportional,
            cost_bps,
            ..Trading::default()
        },
    )
    .ok();
    let sentence = |race: &Race| {
        let verdict = if race.stats[0].shows_an_edge() {
            "That is evidence of an edge in this history"
        } else {
            "There is no evidence of an edge"
        };
        format!(
            "Fitted only to earlier prices at each step, tuned weights had {}. {verdict}.",
            sharpe_phrase(&race.stats[0])
        )
    };
    let own = Runner {
        name: "Tuned, walk-forward".into(),
        positions: &tuned.positions,
        returns: &tuned.returns,
    };
    against(
        "Walk-forward performance",
        own,
        before.as_ref().map(|result| runner(label(start), result)),
        prices,
        sentence,
    )
}

pub fn tuned_weights(tuned: &Tuned, prices: &Prices, cost_bps: f64) -> Result<Chart> {
    let weights = crate::Weights::new(&tuned.weights)?;
    let mut lines = autocorrelations(prices, tuned.weights.len());
    lines.push(lag_line(
        "Tuned weights",
        &tuned.weights[..],
        Ink::Series(0),
        Look::Bold,
    ));
    let mut shape = weights.visible_shape();
    let largest = weights.peak();
    shape.humps.retain(|&lag| weights.at(lag) > 0.5 * largest);
    let shape = crate::Shape {
        troughs: Vec::new(),
        inflections: Vec::new(),
        negative_regions: Vec::new(),
        ..shape
    };
    let peak = (1..=tuned.weights.len())
        .find(|&lag| weights.at(lag).abs() == largest)
        .unwrap_or(1);
    let meaning = if weights.at(peak) < 0.0 {
        ", as a bet on reversal"
    } else if peak > 1 {
        ": a hump"
    } else {
        ""
    };
    let sentence = format!(
        "At a cost of {} basis points, the weights fitted to the whole series lean most on lag {peak}{meaning}.",
        significant(cost_bps, 3)
    );
    let panel = Panel {
        marks: marks(&weights, &shape, 1.0, 0),
        ..Panel::new("Weight or autocorrelation", YAxis::FromZero, lines)
    };
    Ok(Chart {
        source: prices.source(),
        ..over_lags("Tuned weights", sentence, tuned.weights.len(), vec![panel])
    })
}
