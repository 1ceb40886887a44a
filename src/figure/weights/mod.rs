//! The Weights view's main chart, through each of its lenses.

mod lenses;

use super::telling::instruction;
use super::{Fact, Figure, fact, label, lag_line, over_lags, visible_lags, weights_line};
use crate::chart::{Chart, Ink, Line, Look, Mark, Panel, XAxis, XKind, YAxis};
use crate::link::{Display, Lens, Norm};
use crate::rule::family::Family;
use crate::summary::Voice;
use crate::weights::Weights;
use crate::words::{count, fixed, percent, significant};
use crate::{Rule, Shape};

/// More labels of one kind than this would bury the curve.
const MOST_MARKS: usize = 4;

pub struct Lineup<'a> {
    pub rules: &'a [Rule],
    pub active: usize,
    pub ghost: Option<&'a Rule>,
    pub display: Display,
    /// What one period is called: "day".
    pub unit: &'static str,
}

/// What a rule's weights are multiplied by. Weights that cancel cannot sum to one, so their positive part does.
pub fn factor(weights: &Weights, norm: Norm) -> f64 {
    match norm {
        _ if weights.is_zero() => 1.0,
        Norm::Raw => 1.0,
        Norm::SumToOne if weights.sum() == 0.0 => 1.0 / weights.positive_sum(),
        // A negative sum keeps its sign, or mean reversion would be drawn as trend.
        Norm::SumToOne => 1.0 / weights.sum().abs(),
        Norm::UnitRisk => 1.0 / weights.norm(),
    }
}

/// A rule as it is drawn.
struct Entry<'a> {
    name: String,
    weights: &'a Weights,
    /// What normalises its weights.
    scale: f64,
    ink: Ink,
    look: Look,
}

impl Entry<'_> {
    fn line(&self) -> Line {
        let look = self.look.clone();
        weights_line(&self.name, self.weights, self.scale, self.ink, look)
    }
}

impl Lineup<'_> {
    pub fn figure(&self) -> Figure {
        let voice = self.voice();
        let mut chart = match self.display.lens {
            Lens::Cumulative => self.cumulative(),
            Lens::Cycles => self.cycles(voice),
            Lens::Reversal => self.reversal(voice),
            Lens::Difference if self.rules.len() > 1 => self.difference(),
            Lens::Weights | Lens::Difference => self.weights(),
        };
        let is_over_lags = !matches!(self.display.lens, Lens::Cycles | Lens::Reversal);
        if self.display.log_lags && is_over_lags {
            chart.x.kind = XKind::LogCount;
        }
        if is_over_lags {
            chart.x.title = lag_title(self.unit);
        }
        let weights = self.rule().weights();
        Figure {
            chart,
            facts: facts(weights, factor(weights, self.display.norm)),
        }
    }

    fn voice(&self) -> Voice {
        Voice::Plain(self.unit)
    }

    fn rule(&self) -> &Rule {
        &self.rules[self.active]
    }

    fn weights(&self) -> Chart {
        let weights = self.rule().weights();
        let shape = weights.visible_shape();
        let scale = factor(weights, self.display.norm);
        let is_alone = self.rules.len() == 1;
        let companions = companions(self.rule(), scale, self.display.split, is_alone);
        let mut last = self.last_lag();
        if !weights.is_endless() {
            let reach = |line: &Line| line.values.len().min(4 * last);
            last = companions.iter().map(reach).fold(last, usize::max);
        }
        // A dashed line that matches the curve would be hidden beneath it.
        let is_dashed = |line: &Line| matches!(line.look, Look::Dashed);
        let (over, mut lines): (Vec<_>, Vec<_>) = companions.into_iter().partition(is_dashed);
        lines.extend(self.entries().iter().map(Entry::line));
        lines.extend(over);
        let panel = Panel {
            marks: marks_in(self.voice(), weights, &shape, scale, self.active),
            ..Panel::new(
                format!("Weight{}: how much a move counts", self.scaling()),
                YAxis::FromZero,
                lines,
            )
        };
        let sentence = self.sentence(&shape);
        over_lags("Weights on past moves", sentence, last, vec![panel])
    }

    fn sentence(&self, shape: &Shape) -> String {
        let weights = self.rule().weights();
        let is_summed = self.display.norm == Norm::SumToOne && !weights.is_zero();
        let caveat = if is_summed && weights.sum() == 0.0 {
            " These weights cannot sum to one, so the positive ones are scaled to."
        } else if is_summed && weights.sum() < 0.0 {
            " The sum is negative, so it is scaled to minus one."
        } else {
            ""
        };
        let belief = self.voice().say(&weights.belief(shape)) + caveat;
        match (
            instruction(self.rule(), self.unit),
            belief.strip_prefix("A "),
        ) {
            (Some(rule), Some(shape)) => format!("{rule} Hidden in that rule is a {shape}"),
            (Some(rule), None) => format!("{rule} {belief}"),
            (None, _) => belief,
        }
    }

    /// How the weights are normalised, to end an axis title.
    fn scaling(&self) -> &'static str {
        let can_sum_to_one = |entry: &Entry| entry.weights.sum() > 0.0;
        match self.display.norm {
            Norm::Raw => "",
            Norm::SumToOne if self.entries().iter().all(can_sum_to_one) => ", summing to one",
            Norm::SumToOne => ", rescaled",
            Norm::UnitRisk => ", at unit risk",
        }
    }

    fn last_lag(&self) -> usize {
        let entries = self.entries();
        let lags = entries.iter().map(|entry| visible_lags(entry.weights));
        lags.max().unwrap_or(1)
    }

    /// Each rule to draw, the active one last so that it lies on top.
    fn entries(&self) -> Vec<Entry<'_>> {
        let entry = |name, weights, ink, look| Entry {
            name,
            weights,
            scale: factor(weights, self.display.norm),
            ink,
            look,
        };
        let pinned = self.ghost.map(|rule| {
            let name = format!("pinned: {}", label(rule));
            entry(name, rule.weights(), Ink::Muted, Look::Dashed)
        });
        let numbered = |i: usize, look| {
            let rule = &self.rules[i];
            entry(label(rule), rule.weights(), Ink::Series(i), look)
        };
        let others = (0..self.rules.len()).filter(|&i| i != self.active);
        pinned
            .into_iter()
            .chain(others.map(|i| numbered(i, Look::Plain)))
            .chain([numbered(self.active, Look::Area)])
            .collect()
    }
}

/// "Days ago".
pub fn lag_title(unit: &str) -> String {
    format!("{}{}s ago", unit[..1].to_ascii_uppercase(), &unit[1..])
}

/// The lines that explain a rule of the paper's. A blend's parts would be confused with other rules, so it must be alone.
fn companions(rule: &Rule, scale: f64, split: bool, is_alone: bool) -> Vec<Line> {
    let family = rule.family();
    if let Some((times, crossover)) = family.longer_crossover() {
        let name = format!("{} × {crossover}", significant(times, 4));
        return vec![weights_line(
            name,
            crossover.weights(),
            times * scale,
            Ink::Text,
            Look::Dashed,
        )];
    }
    if split && let Some([slow, fast]) = family.hidden_bet() {
        // It stops where it reaches zero, so as not to paint over the axis.
        let weights = [fast.weights().values(), &[0.0]].concat();
        let reversal = Line {
            factor: scale,
            ..lag_line(
                format!("{fast}, a bet on reversal"),
                weights,
                Ink::Negative,
                Look::Area,
            )
        };
        return vec![
            weights_line(label(&slow), slow.weights(), scale, Ink::Text, Look::Dashed),
            reversal,
        ];
    }
    let (Family::Blend(blend), true) = (family, is_alone) else {
        return Vec::new();
    };
    let part = |(i, (times, member)): (usize, &(f64, Rule))| {
        weights_line(
            format!("part: {}", label(member)),
            member.weights(),
            times * scale,
            Ink::Series(i + 1),
            Look::Faint,
        )
    };
    blend.multiplied().iter().enumerate().map(part).collect()
}

pub fn marks(weights: &Weights, shape: &Shape, scale: f64, series: usize) -> Vec<Mark> {
    marks_in(Voice::Technical, weights, shape, scale, series)
}

pub fn marks_in(
    voice: Voice,
    weights: &Weights,
    shape: &Shape,
    scale: f64,
    series: usize,
) -> Vec<Mark> {
    let mut marks = Vec::new();
    for (name, lags) in [
        ("hump", &shape.humps),
        ("trough", &shape.troughs),
        ("inflection", &shape.inflections),
    ] {
        marks.extend(lags.iter().take(MOST_MARKS).map(|&lag| Mark {
            at: (lag as f64, weights.at(lag) * scale),
            label: format!("{name}, {}", voice.lag(lag)),
            ink: if weights.at(lag) < 0.0 {
                Ink::Negative
            } else {
                Ink::Series(series)
            },
            dot: true,
        }));
    }
    if let Some(region) = shape
        .negative_regions
        .first()
        .filter(|_| weights.level() == 0.0)
    {
        let middle =
            (region.from + region.to.unwrap_or(visible_lags(weights)).max(region.from)) / 2;
        marks.push(Mark {
            at: (middle as f64, weights.at(middle) * scale),
            label: "mean reversion".into(),
            ink: Ink::Negative,
            dot: false,
        });
    }
    marks
}

pub fn facts(weights: &Weights, scale: f64) -> Vec<Fact> {
    let sum = if weights.negative_sum() < 0.0 && weights.positive_sum() > 0.0 {
        let [gain, loss, net] = [
            weights.positive_sum(),
            -weights.negative_sum(),
            weights.sum(),
        ]
        .map(|sum| significant(sum * scale, 4));
        format!("+{gain} − {loss} = {net}")
    } else {
        significant(weights.sum() * scale, 4)
    };
    let flips = weights
        .flip_rate()
        .filter(|rate| rate.is_finite())
        .map_or("–".into(), |rate| {
            format!("{} flips", significant(252.0 * rate, 3))
        });
    // A price level's negative weights are how it trails the price, and no bet.
    let reversion = (weights.level() == 0.0).then(|| weights.negative_share());
    vec![
        fact(
            "Sum",
            sum,
            "All the weights added up: the signal in a steady rise of 1 a period.",
        ),
        fact(
            "Mean lag",
            fixed(weights.mean_lag().unwrap_or(f64::NAN), 1),
            "This is the average lag, each counted by the size of its weight: how far back the rule looks.",
        ),
        fact(
            "Negative share",
            percent(reversion.unwrap_or(f64::NAN), 0),
            "The share of all the weight that is below zero, and so bets that a move will be undone.",
        ),
        fact(
            "Warm-up",
            count(weights.warm_up()),
            "How many moves the rule must see before it can give its first signal.",
        ),
        fact(
            "Turnover per 252 periods",
            flips,
            "Expected changes between long and short, if returns are normal and uncorrelated, \
             with no drift.",
        ),
    ]
}

/// The same rule as weights on past prices.
pub fn on_prices(rule: &Rule, ink: Ink) -> Chart {
    let line = Line {
        after: 0.0,
        ..Line::new("Weight", rule.weights().on_prices(), ink, Look::Bars)
    };
    let x = XAxis {
        title: "Periods ago".into(),
        name: "Periods ago",
        kind: XKind::Count,
        extent: (0, visible_lags(rule.weights())),
        opening: None,
    };
    let description = format!(
        "{} as weights on past prices, which is how it is usually defined.",
        label(rule)
    );
    Chart {
        x,
        ..over_lags(
            "Weights on prices",
            description,
            1,
            vec![Panel::new("Weight", YAxis::FromZero, vec![line])],
        )
    }
}
