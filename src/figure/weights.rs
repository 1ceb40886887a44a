//! The Weights view's main chart, through each of its lenses.

use super::{Fact, Figure, fact, label, lag_line, over_lags, visible_lags, weights_line};
use crate::chart::{Chart, Ink, Line, Look, Mark, Panel, XAxis, XKind, YAxis};
use crate::link::{Display, Lens, Norm};
use crate::rule::family::Family;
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

impl Lineup<'_> {
    pub fn figure(&self) -> Figure {
        let (rule, display) = (&self.rules[self.active], self.display);
        let (weights, shape) = (rule.weights(), rule.weights().visible_shape());
        let scale = factor(weights, display.norm);
        let mut last = self
            .shown()
            .map(|(_, rule, ..)| visible_lags(rule.weights()))
            .max()
            .unwrap_or(1);
        let mut sentence = weights.summary_of(&shape);
        if display.norm == Norm::SumToOne && !weights.is_zero() && weights.sum() <= 0.0 {
            sentence += match weights.sum() {
                0.0 => " These weights cannot sum to one, so the positive ones are scaled to.",
                _ => " The sum is negative, so it is scaled to minus one.",
            };
        }
        let unit = ["", ", summing to one", ", at unit risk"][display.norm as usize];
        let mut chart = match display.lens {
            Lens::Cycles => self.cycles(last),
            Lens::Cumulative => {
                let line = |weights: &Weights, line: Line| Line {
                    after: weights.sum() * line.factor,
                    values: weights.cumulative().into(),
                    ..line
                };
                let panel = Panel::new(
                    format!("Weight up to each lag{unit}"),
                    YAxis::FromZero,
                    self.lines(line),
                );
                over_lags("Cumulative weight", sentence.clone(), last, vec![panel])
            }
            Lens::Reversal => self.reversal(last),
            Lens::Difference if self.rules.len() > 1 => self.difference(last),
            Lens::Weights | Lens::Difference => {
                let mut lines = companions(rule, scale, display.split, self.rules.len() == 1);
                last = lines
                    .iter()
                    .map(|line| line.values.len().min(4 * last))
                    .filter(|_| !weights.is_endless())
                    .fold(last, usize::max);
                lines.extend(self.lines(|_, line| line));
                let panel = Panel {
                    marks: marks(weights, &shape, scale, self.active),
                    ..Panel::new(format!("Weight{unit}"), YAxis::FromZero, lines)
                };
                over_lags(
                    "Weights on past returns",
                    sentence.clone(),
                    last,
                    vec![panel],
                )
            }
        };
        if display.log_lags
            && matches!(
                display.lens,
                Lens::Weights | Lens::Cumulative | Lens::Difference
            )
        {
            chart.x.kind = XKind::LogCount;
        }
        Figure {
            chart,
            facts: facts(weights, scale),
        }
    }

    /// Each rule to draw, the active one last so that it lies on top.
    fn shown(&self) -> impl Iterator<Item = (String, &Rule, Ink, Look)> {
        let ghost = self.ghost.map(|rule| {
            (
                format!("pinned: {}", label(rule)),
                rule,
                Ink::Muted,
                Look::Dashed,
            )
        });
        let entry = |i: usize, look| (label(&self.rules[i]), &self.rules[i], Ink::Series(i), look);
        let others = (0..self.rules.len())
            .filter(|&i| i != self.active)
            .map(move |i| entry(i, Look::Plain));
        ghost
            .into_iter()
            .chain(others)
            .chain([entry(self.active, Look::Area)])
    }

    /// A line for each rule, which `adapt` may change from its weights to something else.
    fn lines(&self, adapt: impl Fn(&Weights, Line) -> Line) -> Vec<Line> {
        let line = |(name, rule, ink, look): (String, &Rule, Ink, Look)| {
            adapt(
                rule.weights(),
                weights_line(
                    name,
                    rule.weights(),
                    factor(rule.weights(), self.display.norm),
                    ink,
                    look,
                ),
            )
        };
        self.shown().map(line).collect()
    }

    fn cycles(&self, last: usize) -> Chart {
        // Each point costs a pass over the weights, so very long rules get fewer.
        let longest = self
            .shown()
            .map(|(_, rule, ..)| rule.weights().values().len())
            .max()
            .unwrap_or(0);
        let points = (4_000_000 / longest.max(1)).clamp(40, 400);
        let top = 10f64.powf((8.0 * last as f64).log10().ceil());
        let lengths: Vec<f64> = (0..=points)
            .map(|i| 2.0 * (top / 2.0).powf(i as f64 / points as f64))
            .collect();
        let (mut gains, mut delays) = (Vec::new(), Vec::new());
        for (name, rule, ink, look) in self.shown() {
            let look = if matches!(look, Look::Area) {
                Look::Bold
            } else {
                look
            };
            let cycles: Vec<_> = lengths
                .iter()
                .map(|&length| rule.weights().cycle(length))
                .collect();
            let scale = factor(rule.weights(), self.display.norm);
            gains.push(Line::new(
                name.clone(),
                cycles.iter().map(|c| c.gain * scale).collect::<Vec<_>>(),
                ink,
                look.clone(),
            ));
            // Where a cycle is blocked, its delay is rounding noise.
            let noise = 1e-9 * rule.weights().peak();
            let delay = cycles
                .iter()
                .map(|c| if c.gain > noise { c.delay } else { f64::NAN });
            delays.push(Line::new(
                format!("{name}, delay"),
                delay.collect::<Vec<_>>(),
                ink,
                look,
            ));
        }
        let gain = &gains[gains.len() - 1].values;
        let peak = (0..gain.len())
            .max_by_key(|&i| gain[i].to_bits())
            .unwrap_or(0);
        let description = match peak {
            _ if gain[peak] == 0.0 => "This rule answers no cycle.".into(),
            _ if peak == points => "This rule passes slow cycles best.".into(),
            _ => format!(
                "This rule answers most to prices that swing in cycles of about {} periods.",
                significant(lengths[peak], 2)
            ),
        };
        let x = XAxis {
            title: "Cycle length, in periods".into(),
            name: "Cycle length",
            kind: XKind::LogValues(lengths.into()),
            extent: (0, points),
            opening: None,
        };
        let panels = vec![
            Panel::new("Gain: signal over price swing", YAxis::FromZero, gains),
            Panel::new("Delay, in periods", YAxis::FromZero, delays),
        ];
        Chart {
            title: "Gain and delay by cycle length".into(),
            description,
            source: String::new(),
            x,
            panels,
        }
    }

    fn reversal(&self, last: usize) -> Chart {
        let line = |weights: &Weights, line: Line| Line {
            first: 0,
            after: -weights.sum() * line.factor,
            values: weights.reversal().into(),
            ..line
        };
        let mut panel = Panel::new("Signal", YAxis::FromZero, self.lines(line));
        let weights = self.rules[self.active].weights();
        let noise = 1e-9 * weights.peak();
        let turn = weights
            .reversal()
            .iter()
            .position(|&signal| signal < -noise);
        let description = match turn {
            Some(0) | None => {
                "Prices rise steadily, then fall steadily. This rule does not turn from long to short.".into()
            }
            Some(periods) => format!(
                "Prices rise steadily, then fall steadily. This rule turns short after {}.",
                crate::words::counted(periods, "period")
            ),
        };
        let mark = |at: usize| Mark {
            at: (at as f64, panel.lines[panel.lines.len() - 1].at(at)),
            label: format!("short after {at}"),
            ink: Ink::Text,
            dot: true,
        };
        panel.marks = turn.filter(|&at| at > 0).map(mark).into_iter().collect();
        let x = XAxis {
            title: "Periods since the trend reversed".into(),
            name: "Period",
            kind: XKind::Count,
            extent: (0, last),
            opening: None,
        };
        Chart {
            x,
            ..over_lags(
                "Response to a trend that reverses",
                description,
                last,
                vec![panel],
            )
        }
    }

    fn difference(&self, last: usize) -> Chart {
        let scaled = |rule: &Rule| {
            weights_line(
                "",
                rule.weights(),
                factor(rule.weights(), self.display.norm),
                Ink::Text,
                Look::Plain,
            )
        };
        let (own, look) = (
            &self.rules[self.active],
            if self.rules.len() == 2 {
                Look::Area
            } else {
                Look::Plain
            },
        );
        let line = |(i, other): (usize, &Rule)| {
            let (a, b) = (scaled(own), scaled(other));
            let noise = 1e-11 * own.weights().peak() * a.factor;
            let gaps = (1..=a.values.len().max(b.values.len())).map(|lag| a.at(lag) - b.at(lag));
            let gaps: Vec<f64> = gaps
                .map(|gap| if gap.abs() > noise { gap } else { 0.0 })
                .collect();
            Line {
                after: 0.0,
                ..lag_line(
                    format!("{} less {}", label(own), label(other)),
                    gaps,
                    Ink::Series(i),
                    look.clone(),
                )
            }
        };
        let lines = self
            .rules
            .iter()
            .enumerate()
            .filter(|(i, _)| *i != self.active)
            .map(line)
            .collect();
        let description = format!(
            "Above zero, {} puts more weight on a return than the other rule does.",
            label(own)
        );
        over_lags(
            "Difference in weights",
            description,
            last,
            vec![Panel::new("Difference", YAxis::FromZero, lines)],
        )
    }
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
    let mut marks = Vec::new();
    for (name, lags) in [
        ("hump", &shape.humps),
        ("trough", &shape.troughs),
        ("inflection", &shape.inflections),
    ] {
        marks.extend(lags.iter().take(MOST_MARKS).map(|&lag| Mark {
            at: (lag as f64, weights.at(lag) * scale),
            label: format!("{name}, lag {}", count(lag)),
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
    let sum = match weights.negative_sum() < 0.0 && weights.positive_sum() > 0.0 {
        true => {
            let [gain, loss, net] = [
                weights.positive_sum(),
                -weights.negative_sum(),
                weights.sum(),
            ]
            .map(|sum| significant(sum * scale, 4));
            format!("+{gain} − {loss} = {net}")
        }
        false => significant(weights.sum() * scale, 4),
    };
    let flips = weights
        .flip_rate()
        .filter(|rate| rate.is_finite())
        .map_or("–".into(), |rate| {
            format!("{} flips", significant(252.0 * rate, 3))
        });
    vec![
        fact("Sum", sum, "Of all the weights, the whole tail included."),
        fact(
            "Mean lag",
            fixed(weights.mean_lag().unwrap_or(f64::NAN), 1),
            "The average lag, weighted by absolute weight.",
        ),
        fact(
            "Negative share",
            percent(weights.negative_share(), 0),
            "The share of absolute weight that bets on reversal.",
        ),
        fact(
            "Warm-up",
            count(weights.warm_up()),
            "The returns needed before the first signal.",
        ),
        fact(
            "Turnover per 252 periods",
            flips,
            "Expected changes between long and short, if returns are uncorrelated.",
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
