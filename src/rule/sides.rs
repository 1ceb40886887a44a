//! A formula as a trader reads it: one line on a price chart against another.

use super::Rule;
use super::catalogue::Body;
use super::compile::parameters;
use super::syntax::{Kind, split_input};

/// A formula that is one call of an average or a trend measure.
pub struct Call {
    pub name: &'static str,
    /// With the defaults filled in.
    pub numbers: Vec<f64>,
    /// `None` for the price.
    pub input: Option<Rule>,
}

impl Rule {
    pub(crate) fn is_price(&self) -> bool {
        self.weights().level() == 1.0 && self.weights().is_zero()
    }

    pub(crate) fn as_call(&self) -> Option<Call> {
        let Kind::Call(function, args) = &self.expr().kind else {
            return None;
        };
        if !matches!(function.body, Body::Average(_) | Body::Trend(_)) {
            return None;
        }
        let (input, numbers) = split_input(args);
        let input = input.filter(|input| !matches!(input.kind, Kind::Price));
        Some(Call {
            name: function.name,
            numbers: parameters(function, numbers).ok()?,
            input: input
                .map(|input| input.to_string().parse())
                .transpose()
                .ok()?,
        })
    }

    /// The two price levels of which the rule is the first less the second, if it is written so.
    pub(crate) fn sides(&self) -> Option<[Rule; 2]> {
        let [above, below] = match &self.expr().kind {
            Kind::Sum(terms) => match &terms[..] {
                [(1.0, above), (-1.0, below)] => [above.to_string(), below.to_string()],
                _ => return None,
            },
            _ => {
                let call = self.as_call().filter(|call| call.input.is_none())?;
                match (call.name, &call.numbers[..]) {
                    ("trend", [m, n]) => [format!("sma({m})"), format!("sma({n})")],
                    ("skip", [m, n, k]) => [format!("sma({m})"), format!("sma({n})[{k}]")],
                    ("macd_line", [fast, slow]) => [format!("ema({fast})"), format!("ema({slow})")],
                    ("momentum", [n, k]) => [format!("price[{k}]"), format!("price[{n}]")],
                    _ => return None,
                }
            }
        };
        let level = |formula: String| {
            let side = formula.parse::<Rule>().ok()?;
            (side.weights().level() == 1.0).then_some(side)
        };
        Some([level(above)?, level(below)?])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rule_is_its_first_side_less_its_second() {
        let sided = [
            "trend(5,45)",
            "skip(5,40,7)",
            "macd_line(0.5,26)",
            "momentum(30,4)",
            "price - hma(20)",
        ];
        for formula in sided {
            let rule: Rule = formula.parse().unwrap();
            let [above, below] = rule.sides().unwrap();
            let gap = |lag| above.weights().at(lag) - below.weights().at(lag);
            assert!((1..99).all(|lag| (gap(lag) - rule.weights().at(lag)).abs() < 1e-12));
        }
        for formula in ["macd(12,26,9)", "trend(ema(9),5,45)", "decay(5) - decay(9)"] {
            assert_eq!(formula.parse::<Rule>().unwrap().sides(), None);
        }
    }
}
