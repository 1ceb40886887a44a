//! Recognises the paper's kinds of rule in a formula, and the averages that a rule is made of.

use super::Rule;
use super::blend::Blend;
use super::catalogue::Body;
use super::compile::parameters;
use super::syntax::{Expr, Kind, split_input};
use crate::words::exact;

#[derive(Clone, Debug, PartialEq)]
pub enum Family {
    Crossover {
        m: f64,
        n: f64,
    },
    /// `tied` while the skip period is left to follow M.
    Skip {
        m: f64,
        n: f64,
        k: f64,
        tied: bool,
    },
    Blend(Blend),
    /// Each number is a period or a persistence, as written. The line has no signal.
    Macd {
        fast: f64,
        slow: f64,
        signal: Option<f64>,
    },
    Other,
}

impl Rule {
    pub(crate) fn family(&self) -> Family {
        if let Kind::Call(function, args) = &self.expr().kind
            && let Ok(numbers) = parameters(function, args)
        {
            match (function.name, &numbers[..]) {
                ("trend", &[m, n]) => return Family::Crossover { m, n },
                ("skip", &[m, n, k]) => {
                    return Family::Skip {
                        m,
                        n,
                        k,
                        tied: args.len() == 2,
                    };
                }
                ("macd_line", &[fast, slow]) => {
                    return Family::Macd {
                        fast,
                        slow,
                        signal: None,
                    };
                }
                ("macd", &[fast, slow, signal]) => {
                    return Family::Macd {
                        fast,
                        slow,
                        signal: Some(signal),
                    };
                }
                _ => {}
            }
        }
        Blend::of(self).map_or(Family::Other, Family::Blend)
    }

    /// Up to `most` of the price averages that the rule compares, for drawing over prices.
    pub(crate) fn averages(&self, most: usize) -> Vec<Rule> {
        let mut formulas = Vec::new();
        collect_averages(self.expr(), &mut formulas);
        formulas.truncate(2 * most);
        let rules = formulas
            .iter()
            .filter_map(|formula| formula.parse::<Rule>().ok());
        rules
            .filter(|rule| rule.weights().level() == 1.0 && !rule.weights().is_zero())
            .take(most)
            .collect()
    }
}

impl Family {
    /// For a skip rule: the crossover that reaches as far back, and the factor that gives it the same sum.
    /// The two are equal at a skip period of M, or of 0.
    pub fn longer_crossover(&self) -> Option<(f64, Rule)> {
        let &Self::Skip { m, n, k, .. } = self else {
            return None;
        };
        let crossover = format!("trend({m},{})", n + k).parse().ok()?;
        Some(((n + 2.0 * k - m) / (n + k - m), crossover))
    }

    /// For a crossover with M above 1: `trend(1,N)` and the bet on reversal `-trend(1,M)` that is added to it.
    pub fn hidden_bet(&self) -> Option<[Rule; 2]> {
        let &Self::Crossover { m, n } = self else {
            return None;
        };
        Some([
            format!("trend(1,{n})").parse().ok()?,
            format!("-trend(1,{m})").parse().ok()?,
        ])
    }
}

fn collect_averages(expr: &Expr, found: &mut Vec<String>) {
    let mut add = |formula: String| {
        if !found.contains(&formula) {
            found.push(formula);
        }
    };
    match &expr.kind {
        Kind::Number(_) | Kind::Price => {}
        Kind::Sum(terms) => terms
            .iter()
            .for_each(|(_, term)| collect_averages(term, found)),
        Kind::Product(factors) => factors
            .iter()
            .for_each(|(_, factor)| collect_averages(factor, found)),
        Kind::Call(function, args) => {
            let (input, numbers) = split_input(args);
            match function.body {
                Body::Average(_) if input.is_none_or(is_average) => add(expr.to_string()),
                Body::Trend(_) if input.is_none_or(|input| matches!(input.kind, Kind::Price)) => {
                    let values = parameters(function, numbers).unwrap_or_default();
                    for template in function.compares {
                        let named = function.params.iter().zip(&values);
                        add(named.fold(template.to_string(), |text, (param, &value)| {
                            text.replace(&format!("{{{}}}", param.name), &exact(value))
                        }));
                    }
                }
                _ => args.iter().for_each(|arg| collect_averages(arg, found)),
            }
        }
    }
}

/// Whether this is the price, or averages of it and nothing else.
fn is_average(expr: &Expr) -> bool {
    match &expr.kind {
        Kind::Price => true,
        Kind::Call(function, args) => {
            matches!(function.body, Body::Average(_)) && split_input(args).0.is_none_or(is_average)
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_averages_of_a_rule() {
        let averages = |formula: &str| {
            formula
                .parse::<Rule>()
                .unwrap()
                .averages(4)
                .iter()
                .map(Rule::to_string)
                .collect::<Vec<_>>()
        };
        assert_eq!(averages("skip(5,40)"), ["sma(5)", "lag(sma(40), 5)"]);
        assert_eq!(
            averages("mean(trend(1,40), 2*macd(12,26,9))"),
            ["sma(40)", "ema(12)", "ema(26)"]
        );
        assert_eq!(averages("wma(sma(5) - hma(50), 10)"), ["sma(5)", "hma(50)"]);
    }

    #[test]
    fn the_longer_crossover_has_the_papers_scale() {
        let (factor, crossover) = "skip(5,40)"
            .parse::<Rule>()
            .unwrap()
            .family()
            .longer_crossover()
            .unwrap();
        assert_eq!((factor, crossover.text()), (45.0 / 40.0, "trend(5,45)"));
    }
}
