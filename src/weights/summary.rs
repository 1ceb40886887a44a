//! What a shape means, in plain words.

use super::{Shape, Weights};
use crate::words::{count, counted, list, percent, significant};

/// Features smaller than this share of the peak weight cannot be seen, and go unmentioned.
const VISIBLE: f64 = 0.005;

impl Weights {
    /// A plain sentence or two on what the rule believes.
    pub fn summary(&self) -> String {
        self.summary_of(&self.visible_shape())
    }

    /// The shape, less what lies too far down a tail to be seen.
    pub(crate) fn visible_shape(&self) -> Shape {
        let least = VISIBLE * self.peak();
        let end = self
            .values
            .iter()
            .rposition(|w| w.abs() >= least)
            .map_or(0, |i| i + 1);
        let mut shape = self.shape();
        for lags in [&mut shape.humps, &mut shape.troughs, &mut shape.inflections] {
            lags.retain(|&lag| lag <= end);
        }
        shape.negative_regions.retain(|region| region.from <= end);
        shape
    }

    pub(crate) fn summary_of(&self, shape: &Shape) -> String {
        if self.level != 0.0 {
            let rest = match self.is_zero() {
                true => "it puts no weight on past returns",
                false => "its weights say how far it trails or leads today's price",
            };
            return format!(
                "A price level, not a trend rule: {rest}. Subtract it from the price to get a rule."
            );
        }
        if self.is_zero() {
            return "Every weight is zero: this rule never takes a position.".into();
        }
        if self.positive_sum() == 0.0 {
            return "Pure mean reversion: every weight is negative, so the rule bets against past returns."
                .into();
        }
        let mut sentences = vec![self.head(shape)];
        // Beside humps and negative regions, the bends between them go without saying.
        if !shape.inflections.is_empty() && shape.negative_regions.is_empty() {
            let many = shape.inflections.len() > 1;
            let subject = if many { "Inflections" } else { "An inflection" };
            let verb = if many { "change" } else { "changes" };
            sentences.push(format!(
                "{subject} at {} {verb} the pace of the decay.",
                lags(&shape.inflections)
            ));
        }
        sentences.extend(self.reversion(shape));
        sentences.join(" ")
    }

    fn head(&self, shape: &Shape) -> String {
        let latest = self.at(1);
        match shape.humps[..] {
            [] => self.decay(shape),
            [hump] if latest == 0.0 => format!(
                "A hump: the rule ignores the latest return, and its weight peaks {} ago.",
                counted(hump, "period")
            ),
            [hump] if latest < 0.0 => {
                format!("A hump: weight peaks {} ago.", counted(hump, "period"))
            }
            [hump] if self.at(hump) <= latest + 2.0 * self.noise => {
                format!(
                    "No return counts more than the latest, but weight rises again to a hump at lag {}.",
                    count(hump)
                )
            }
            [hump] => {
                let ratio = self.at(hump) / latest;
                let digits = if (ratio - 1.0).abs() < 0.05 { 4 } else { 2 };
                format!(
                    "A hump: the return of {} ago counts {} times as much as the latest one.",
                    counted(hump, "period"),
                    significant(ratio, digits)
                )
            }
            _ => format!(
                "{} humps, at {}: weight rises and falls, then rises again for older returns.",
                if shape.humps.len() == 2 {
                    "Two".into()
                } else {
                    count(shape.humps.len())
                },
                lags(&shape.humps)
            ),
        }
    }

    fn decay(&self, shape: &Shape) -> String {
        let (latest, length) = (self.at(1), self.values.len());
        if length == 1 {
            "Only the latest return counts.".into()
        } else if self
            .values
            .iter()
            .all(|w| (w - latest).abs() <= 2.0 * self.noise)
        {
            format!(
                "Flat weights: the last {} returns all count the same, and older ones not at all.",
                count(length)
            )
        } else if !shape.negative_regions.is_empty() || !shape.inflections.is_empty() {
            "The latest return counts most, and older ones count less.".into()
        } else if self.endless {
            let half = self
                .values
                .iter()
                .position(|&w| w <= latest / 2.0 + self.noise)
                .unwrap_or(length);
            format!(
                "A smooth decay: the latest return counts most, and weight halves within {}.",
                counted(half, "period")
            )
        } else {
            format!(
                "A steady decay: the latest return counts most, and weight falls to zero by lag {}.",
                count(length + 1)
            )
        }
    }

    fn reversion(&self, shape: &Shape) -> Option<String> {
        let place = match shape.negative_regions[..] {
            [] => return None,
            [region] => match region.to {
                None => format!("From lag {} on", count(region.from)),
                Some(to) if to == region.from => format!("At lag {}", count(to)),
                Some(to) => format!("From lag {} to {}", count(region.from), count(to)),
            },
            [first, ..] => {
                format!(
                    "In {} regions from lag {} on",
                    shape.negative_regions.len(),
                    count(first.from)
                )
            }
        };
        let share = match self.negative_share() {
            _ if self.sum() == 0.0 => "the rule is as much mean reversion as trend".into(),
            share if share < 0.005 => "a trace of mean reversion".into(),
            share => format!("{} of the rule is mean reversion", percent(share, 0)),
        };
        Some(format!("{place}, weights are negative: {share}."))
    }
}

/// "lag 5", "lags 5 and 50", "lags 2, 4, 6 and 9 more".
fn lags(lags: &[usize]) -> String {
    let shown = if lags.len() > 4 { 3 } else { lags.len() };
    let mut items: Vec<String> = lags[..shown].iter().map(|&lag| count(lag)).collect();
    if shown < lags.len() {
        items.push(format!("{} more", count(lags.len() - shown)));
    }
    format!(
        "lag{} {}",
        if lags.len() > 1 { "s" } else { "" },
        list(&items, "and")
    )
}
