//! Rules that start from the shape of their weights. Each is an ordinary formula.

use super::Rule;
use super::param::MAX_WINDOW;
use super::smooth::two_decays;
use crate::error::Result;
use crate::words::{exact, round_to};

/// Each shape's name, how its formula starts, and an example. The weights of each sum to one.
pub const SHAPES: [(&str, &str, &str); 5] = [
    ("Exponential", "decay(", "decay(20)"),
    ("Linear", "unit(trend(", "unit(trend(1,80))"),
    ("Flat", "unit(momentum(", "unit(momentum(60))"),
    ("Power law", "power(", "power(120,0.5)"),
    ("Humped", "unit(macd_line(", "unit(macd_line(10,40))"),
];

/// The most points on a drawn curve.
pub const MAX_POINTS: usize = 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Repair {
    DropNegative,
    FillHump,
    Smooth,
}

impl Rule {
    /// The formula without its short-term reversal, and whether it had one.
    pub(crate) fn split_reversal(&self) -> (String, bool) {
        let text = self.to_string();
        // The form that `with_reversal` gives it.
        let is_reversal = |tail: &str| {
            let numbers = tail
                .strip_suffix(')')
                .and_then(|tail| tail.split_once("*decay("));
            numbers.is_some_and(|(size, life)| {
                size.parse::<f64>().is_ok() && life.parse::<f64>().is_ok()
            })
        };
        match text.rsplit_once(" - ") {
            Some((shape, tail)) if is_reversal(tail) => (shape.into(), true),
            _ => (text, false),
        }
    }

    /// The rule with a bet against the last few returns added, or taken away.
    pub(crate) fn with_reversal(&self, wanted: bool) -> Result<Rule> {
        let shape: Rule = self.split_reversal().0.parse()?;
        if !wanted {
            return Ok(shape);
        }
        // decay(1) puts a half on lag 1, so this makes that weight about the opposite of the peak.
        let size = round_to(
            2.0 * (shape.weights().peak() + shape.weights().at(1).max(0.0)),
            2,
        );
        format!("{shape} - {}*decay(1)", exact(size)).parse()
    }

    /// The formula that turns a price level into a trend rule.
    pub(crate) fn below_price(&self) -> String {
        let level = self.weights().level();
        let price = if level == 1.0 {
            "price".into()
        } else {
            format!("{}*price", exact(level))
        };
        format!("{price} - {}", self.expr().as_factor())
    }

    /// Whether the rule has what this repair mends.
    pub(crate) fn needs(&self, repair: Repair) -> bool {
        let weights = self.weights();
        let shape = weights.visible_shape();
        weights.positive_sum() > 0.0
            && match repair {
                Repair::DropNegative => weights.negative_sum() < 0.0,
                Repair::FillHump => !shape.humps.is_empty(),
                Repair::Smooth => !shape.inflections.is_empty(),
            }
    }

    pub(crate) fn repaired(&self, repair: Repair) -> Result<Rule> {
        match repair {
            Repair::DropNegative => format!("positive({self})").parse(),
            Repair::FillHump => format!("fill({self})").parse(),
            Repair::Smooth => two_decays(self.weights())?.parse(),
        }
    }

    /// The lags and weights of a drawn curve, if the rule is one.
    pub(crate) fn points(&self) -> Option<Vec<(f64, f64)>> {
        let (pairs, _) = self.expr().call_of("curve")?.as_chunks();
        pairs
            .iter()
            .map(|[lag, weight]| Some((lag.number()?, weight.number()?)))
            .collect()
    }

    /// A curve through a few of the rule's weights, scaled to a peak of one, ready to be dragged.
    pub(crate) fn traced(&self) -> Result<Rule> {
        let weights = self.weights();
        let shape = weights.visible_shape();
        let end = (weights.reach(0.995) + 1).clamp(12, MAX_WINDOW as usize);
        let mut lags = vec![1, end];
        let features = shape.humps.iter().chain(&shape.troughs).take(3).copied();
        for lag in features.chain([end / 6, end * 2 / 5, end * 2 / 3]) {
            let elbow_room = (end / 25).min(lag / 2);
            if lag < end && lags.iter().all(|other| other.abs_diff(lag) > elbow_room) {
                lags.push(lag);
            }
        }
        lags.sort_unstable();
        let height = |lag: usize| {
            if lag == end || weights.is_zero() {
                0.0
            } else {
                weights.at(lag) / weights.peak()
            }
        };
        let points: Vec<_> = lags.iter().map(|&lag| (lag as f64, height(lag))).collect();
        curve(&points)
    }

    /// The curve with one point moved, as far as its neighbours allow.
    pub(crate) fn with_point(&self, index: usize, (lag, weight): (f64, f64)) -> Result<Rule> {
        let mut points = self.points().unwrap_or_default();
        if index < points.len() {
            let least = index
                .checked_sub(1)
                .map_or(1.0, |before| points[before].0 + 1.0);
            let most = points
                .get(index + 1)
                .map_or(MAX_WINDOW, |after| after.0 - 1.0);
            points[index] = (lag.round().clamp(least, most), weight);
        }
        curve(&points)
    }

    /// The curve with a point in its widest gap, or without the point that has the closest neighbours.
    pub(crate) fn with_more_points(&self, more: bool) -> Result<Rule> {
        let mut points = self.points().unwrap_or_default();
        let width = |from: usize, to: usize| (points[to].0 - points[from].0) as usize;
        if more
            && let Some(i) = (1..points.len())
                .max_by_key(|&i| width(i - 1, i))
                .filter(|&i| width(i - 1, i) > 1)
        {
            let lag = ((points[i - 1].0 + points[i].0) / 2.0).round();
            points.insert(i, (lag, self.weights().at(lag as usize)));
        } else if !more && let Some(i) = (2..points.len()).min_by_key(|&i| width(i - 2, i)) {
            points.remove(i - 1);
        }
        curve(&points)
    }
}

/// The rule through these points, with weights rounded to about a hundredth of the largest.
fn curve(points: &[(f64, f64)]) -> Result<Rule> {
    let peak = points
        .iter()
        .fold(1e-6, |peak, point| point.1.abs().max(peak));
    let grain = 10f64.powf(peak.log10().round() - 2.0);
    let point = |&(lag, weight): &(f64, f64)| {
        let rounded = round_to((weight / grain).round() * grain, 6);
        format!("{lag},{}", exact(rounded))
    };
    let points: Vec<String> = points.iter().map(point).collect();
    format!("curve({})", points.join(",")).parse()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rule(formula: &str) -> Rule {
        formula.parse().unwrap()
    }

    #[test]
    fn shapes_sum_to_one_and_take_a_reversal() {
        for (_, start, example) in SHAPES {
            let (plain, reversed) = (rule(example), rule(example).with_reversal(true).unwrap());
            assert!(example.starts_with(start) && (plain.weights().sum() - 1.0).abs() < 1e-9);
            assert!(
                reversed.weights().at(1) < 0.0 && reversed.weights().at(15) > 0.0,
                "{reversed}"
            );
            assert_eq!(reversed.split_reversal(), (example.into(), true));
        }
    }

    #[test]
    fn each_repair_removes_its_feature() {
        for (formula, repair) in [
            ("macd(12,26,9)", Repair::DropNegative),
            ("mean(trend(5,40),trend(50,250))", Repair::FillHump),
            ("macd_line(12,26)", Repair::FillHump),
            ("mean(trend(1,40),trend(1,250))", Repair::Smooth),
        ] {
            let repaired = rule(formula).repaired(repair).unwrap();
            assert!(
                rule(formula).needs(repair) && !repaired.needs(repair),
                "{repaired}"
            );
            assert!(
                repaired
                    .weights()
                    .similarity(rule(formula).weights())
                    .unwrap()
                    > 0.85,
                "{repaired}"
            );
        }
    }

    #[test]
    fn a_curve_passes_through_its_points_and_never_overshoots() {
        let curve = rule("curve(2,1,10,3,11,-1,40,-1,50,0.5)");
        assert_eq!(
            [1, 2, 10, 11, 25, 50, 51].map(|lag| curve.weights().at(lag)),
            [1.0, 1.0, 3.0, -1.0, -1.0, 0.5, 0.0]
        );
        assert_eq!(crate::simd::bounds(curve.weights().values()), (-1.0, 3.0));
        assert_eq!(
            curve.with_point(1, (99.0, 2.0)).unwrap().points().unwrap()[1],
            (10.0, 2.0)
        );
    }

    #[test]
    fn a_tracing_resembles_its_rule() {
        for formula in [
            "trend(5,45)",
            "macd(12,26,9)",
            "decay(20)",
            "mean(trend(5,40),trend(50,250))",
        ] {
            let traced = rule(formula).traced().unwrap();
            assert!(
                traced
                    .weights()
                    .similarity(rule(formula).weights())
                    .unwrap()
                    > 0.95,
                "{traced}"
            );
        }
    }
}
