//! The bridge from prices to weights: one day's signal, worked out once from the rule's averages and
//! once from its weights.
//!
//! It takes prices as they are, not their logarithms, so that its averages are those of any price chart.

pub mod overlay;

use std::ops::RangeInclusive;

use super::telling::line_name;
use super::visible_lags;
use super::window::Window;
use crate::Rule;
use crate::chart::{Chart, Ink, Line, Look, Panel, YAxis};
use crate::error::{Result, refuse};
use crate::series::Series;
use crate::summary::Voice;
use crate::words::{count, counted, round_to, significant};

/// The lengths of chart to choose from. With few of them, a slider seldom moves the prices.
const SPANS: [usize; 8] = [30, 60, 120, 250, 500, 1000, 2500, 5000];
/// The bridge is worked out at every step of a drag, which bounds how far back a rule may look.
const LONGEST: usize = 20_000;

/// Its positions are the chart's: 0 is the first price shown.
#[derive(Clone, Debug, PartialEq)]
pub struct Bridge {
    /// The prices with the rule's averages, above each move times its weight.
    pub chart: Chart,
    pub today: usize,
    /// Where today can go with its weights still in view.
    pub days: RangeInclusive<usize>,
    /// Today's values of the two lines that the rule compares, if it is their gap.
    pub gap: Option<[f64; 2]>,
    pub from_prices: Total,
    pub from_weights: Total,
    /// What the rule does today.
    pub stance: String,
    rule: Rule,
    unit: &'static str,
    /// The change in price that ends at each position.
    moves: Vec<f64>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Total {
    pub name: String,
    pub value: String,
}

impl Bridge {
    /// Today is `back` periods before the series' end, or as near to that as fits. `unit` names a period.
    pub fn new(rule: &Rule, series: &Series, unit: &'static str, back: usize) -> Result<Self> {
        let weights = rule.weights();
        let last = series.len() - 1;
        if weights.warm_up() > last.min(LONGEST) {
            refuse!(
                TooShort: "This rule looks back {}, and only {} can be drawn here.",
                counted(weights.warm_up(), unit),
                count(last.min(LONGEST))
            );
        }
        let reach = visible_lags(weights);
        let roomy = SPANS.into_iter().find(|&span| span >= 2 * reach);
        let span = roomy.unwrap_or(SPANS[SPANS.len() - 1]).min(last);
        let window = Window::last(series, span);
        let warmed_up = weights.warm_up().saturating_sub(window.rows.start);
        let days = reach.min(span / 2).max(warmed_up)..=span;
        let today = span.saturating_sub(back).max(*days.start());

        let row = window.rows.start + today;
        let weighed = |lag: usize| weights.at(lag) * window.move_into(row + 1 - lag);
        let sum: f64 = (1..=weights.values().len().min(row)).map(weighed).sum();
        let price = series.prices[row];
        let noise = 1e-11 * price.abs() * weights.peak();
        let signal = tidy(window.run(rule)?[today], noise);

        let sides = rule.sides();
        let mut lines = vec![window.price_line()];
        let mut levels = Vec::new();
        let averages = sides.clone().map_or_else(|| rule.averages(3), Vec::from);
        for (index, average) in averages.iter().enumerate() {
            let values = window.run(average)?;
            levels.push(values[today]);
            if !average.is_price() {
                let name = line_name(average, unit);
                lines.push(Line::new(name, values, Ink::Series(index + 1), Look::Bold));
            }
        }
        let moves: Vec<f64> = window
            .rows
            .clone()
            .map(|row| window.move_into(row))
            .collect();
        let products = (0..=today).map(|at| moves[at] * weights.at(today + 1 - at));
        let panels = vec![
            Panel {
                share: 2.0,
                ..Panel::new("Price", YAxis::Free, lines)
            },
            products_panel(products.collect(), &moves, weights.peak(), unit),
        ];
        let mut bridge = Self {
            chart: window.chart(&format!("Prices: {}", series.name), panels),
            today,
            days,
            gap: sides.as_ref().map(|_| [levels[0], levels[1]]),
            from_prices: Total {
                name: formula_name(rule, sides.as_ref(), unit),
                value: signed(signal),
            },
            from_weights: Total {
                name: sum_name(weights.level()),
                value: signed(tidy(weights.level() * price + sum, noise)),
            },
            stance: stance(rule, signal).into(),
            rule: rule.clone(),
            unit,
            moves,
        };
        bridge.chart.description = bridge.account();
        Ok(bridge)
    }

    /// "3 Jan 2019".
    pub fn date(&self) -> String {
        self.chart.read(self.today, 0).0
    }

    pub fn price(&self, position: usize) -> f64 {
        self.chart.panels[0].lines[0].at(position)
    }

    /// The lag of the move that ends at a position; `None` after today.
    pub fn lag_at(&self, position: usize) -> Option<usize> {
        (1..=self.today)
            .contains(&position)
            .then(|| self.today + 1 - position)
    }

    /// Where the move of this lag ends; `None` if that is off the chart.
    pub fn position_of(&self, lag: usize) -> Option<usize> {
        self.lag_at(lag)
    }

    /// The weight on each move up to today's, as a share of the largest.
    pub fn outline(&self) -> impl Iterator<Item = (usize, f64)> {
        let weights = self.rule.weights();
        let peak = weights.peak().max(f64::MIN_POSITIVE);
        (0..=self.today).map(move |at| (at, weights.at(self.today + 1 - at) / peak))
    }

    /// One term of the sum, written out.
    pub fn term(&self, lag: usize) -> Option<String> {
        let change = self.moves[self.position_of(lag)?];
        let weight = self.rule.weights().at(lag);
        Some(format!(
            "The move of {}: {} × weight {} = {}",
            Voice::Plain(self.unit).ago(lag),
            signed(change),
            significant(weight, 3),
            signed(change * weight)
        ))
    }

    fn account(&self) -> String {
        let said = |total: &Total| format!("{}: {}.", total.name, total.value);
        let totals = [&self.from_prices, &self.from_weights].map(said).join(" ");
        format!("{}. {totals} {}", self.date(), self.stance)
    }
}

/// Its axis has room for the largest move at the largest weight, so it holds still while today moves.
fn products_panel(products: Vec<f64>, moves: &[f64], peak: f64, unit: &str) -> Panel {
    let title = format!("Each {unit}'s move × its weight");
    let (fall, rise) = crate::simd::bounds(moves);
    let largest = Some(rise.max(-fall) * peak).filter(|&largest| largest > 0.0);
    let room = largest.unwrap_or(1.0);
    let bars = Line::new(&title, products, Ink::Positive, Look::Bars);
    Panel::new(title, YAxis::Fixed(-room, room), vec![bars])
}

fn formula_name(rule: &Rule, sides: Option<&[Rule; 2]>, unit: &str) -> String {
    let is_macd = rule.as_call().is_some_and(|call| call.name == "macd");
    let is_average =
        |side: &Rule| side.as_call().is_some_and(|call| call.name != "lag") && !side.is_price();
    match sides {
        Some(sides) if sides.iter().all(is_average) => "Gap between the averages".into(),
        Some([above, below]) => {
            format!(
                "Gap: {} − {}",
                line_name(above, unit),
                line_name(below, unit)
            )
        }
        None if is_macd => "The averages' gap − its own average".into(),
        None => "The formula, worked out on the prices".into(),
    }
}

fn sum_name(level: f64) -> String {
    match level {
        0.0 => "Each move × its weight, added up".into(),
        1.0 => "The price, plus each move × its weight".into(),
        _ => format!(
            "{} × the price, plus each move × its weight",
            significant(level, 4)
        ),
    }
}

fn stance(rule: &Rule, signal: f64) -> &'static str {
    match signal {
        _ if rule.weights().level() != 0.0 => "This is a price level, and takes no side.",
        0.0 => "Exactly zero, so the rule stays out.",
        ..0.0 => "Below zero, so the rule sells.",
        _ => "Above zero, so the rule buys.",
    }
}

fn tidy(value: f64, noise: f64) -> f64 {
    if value.abs() <= noise { 0.0 } else { value }
}

/// Three digits and a sign. Prices in cents make exact ties, which rounding error must not break.
pub fn signed(value: f64) -> String {
    let plus = if value > 0.0 { "+" } else { "" };
    format!("{plus}{}", significant(round_to(value, 8), 3))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::link::built_in;
    use crate::rule::catalogue::CATALOGUE;
    use crate::rule::gallery::GALLERY;
    use crate::series::samples;

    fn short(prices: &[f64]) -> Series {
        Series {
            name: "Test".into(),
            credit: String::new(),
            times: None,
            prices: prices.into(),
        }
    }

    #[test]
    fn a_small_case_comes_out_as_by_hand() {
        let series = short(&[9.0, 10.0, 12.0, 11.0, 15.0]);
        let bridge = Bridge::new(&built_in("trend(2,4)"), &series, "period", 0).unwrap();
        // 13 − 12, and ¼ × 4 − ½ × 1 + ¼ × 2.
        assert_eq!(bridge.gap, Some([13.0, 12.0]));
        assert_eq!(
            [&bridge.from_prices.value, &bridge.from_weights.value],
            ["+1", "+1"]
        );
        assert_eq!(
            bridge.term(2).unwrap(),
            "The move of 2 periods ago: −1 × weight 0.5 = −0.5"
        );
        assert_eq!((bridge.lag_at(3), bridge.lag_at(5)), (Some(2), None));
        assert!(Bridge::new(&built_in("trend(2,6)"), &series, "period", 0).is_err());
    }

    #[test]
    fn the_totals_agree_for_every_rule_on_every_day() {
        let gallery = GALLERY.iter().map(|entry| entry.1);
        let examples = CATALOGUE.iter().map(|function| function.example);
        let edges = [
            "price",
            "sma(20)",
            "price - price",
            "3*price",
            "trend(1,2)",
            "trend(5,8000)",
        ];
        let oil = samples::load("wti");
        for formula in gallery.chain(examples).chain(edges) {
            let rule = built_in(formula);
            for back in (0..60).chain([5000]) {
                let bridge = Bridge::new(&rule, &oil, "day", back).unwrap();
                assert_eq!(
                    bridge.from_prices.value, bridge.from_weights.value,
                    "{formula}"
                );
                assert!(bridge.days.contains(&bridge.today) && bridge.from_prices.value != "–");
            }
        }
    }

    #[test]
    fn the_opening_figure_does_not_change_when_the_whole_sample_arrives() {
        let rule = built_in("trend(5,45)");
        let [early, late] = [samples::recent_oil(), samples::load("wti")]
            .map(|oil| Bridge::new(&rule, &oil, "day", 0).unwrap());
        assert_eq!(early.chart.x, late.chart.x);
        assert_eq!(early.moves, late.moves);
        assert_eq!(early.chart.description, late.chart.description);
    }
}
