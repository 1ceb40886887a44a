//! Formula text to a checked rule, and a rule run over a series.
//! This layer knows nothing of data files or the browser.

pub(crate) mod blend;
pub(crate) mod catalogue;
mod compile;
pub(crate) mod complete;
mod decays;
pub(crate) mod design;
mod evaluate;
pub(crate) mod export;
pub(crate) mod family;
mod filter;
pub(crate) mod gallery;
pub(crate) mod knobs;
mod naming;
pub(crate) mod param;
mod parse;
mod program;
mod rescale;
mod reshape;
mod sides;
mod signal;
mod smooth;
mod stage;
mod syntax;
mod tables;
pub(crate) mod translate;
mod unknown;

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use self::evaluate::Budget;
use self::program::Program;
use self::syntax::Expr;
use crate::error::{Error, Result, refuse};
use crate::series::Scale;
use crate::weights::Weights;
use crate::words::{count, counted};

/// A linear trend rule. It is cheap to clone, and prints as its canonical formula.
///
/// ```
/// let rule: trendlens::Rule = "trend(2, 4)".parse()?;
/// assert_eq!(rule.weights().values(), [0.25, 0.5, 0.25]);
/// assert_eq!(rule.to_string(), "trend(2,4)");
/// # Ok::<(), trendlens::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rule(Arc<Checked>);

#[derive(Debug)]
struct Checked {
    text: String,
    expr: Expr,
    program: Program,
    weights: Weights,
}

impl FromStr for Rule {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let check = || {
            let expr = parse::parse(text)?;
            let budget = &mut Budget::default();
            let program = Program::new(&compile::filter(&expr, budget)?);
            let weights = program.weights(budget)?;
            Ok(Self(Arc::new(Checked {
                text: text.into(),
                expr,
                program,
                weights,
            })))
        };
        check().map_err(|error: Error| error.placed_in(text))
    }
}

impl Rule {
    /// The weights that the rule puts on past returns.
    pub fn weights(&self) -> &Weights {
        &self.0.weights
    }

    /// The signal at each price, oldest first; NaN during the warm-up.
    pub fn signal(&self, prices: &[f64], scale: Scale) -> Result<Vec<f64>> {
        self.run(scale.apply(prices.to_vec())?)
    }

    /// The signal on prices that are already on the wanted scale.
    pub(crate) fn run(&self, mut series: Vec<f64>) -> Result<Vec<f64>> {
        let length = series.len();
        let warm_up = self.weights().warm_up();
        if length <= warm_up {
            refuse!(
                TooShort: "This rule needs {} to warm up ({}), and the series has {}. \
                 Use a faster rule or a longer series.",
                counted(warm_up, "return"),
                counted(warm_up + 1, "price"),
                count(length)
            );
        }
        self.0.program.apply(&mut series)?;
        series[..warm_up].fill(f64::NAN);
        Ok(series)
    }

    /// The signal with no warm-up, as if prices had been flat before the first.
    pub(crate) fn run_from_flat(&self, mut series: Vec<f64>) -> Result<Vec<f64>> {
        self.0.program.apply(&mut series)?;
        Ok(series)
    }

    /// The same for the rule's negative weights alone.
    pub(crate) fn run_negative_part(&self, series: &[f64]) -> Result<Vec<f64>> {
        if self.weights().negative_sum() == 0.0 {
            return Ok(vec![0.0; series.len()]);
        }
        let whole = compile::filter(self.expr(), &mut Budget::default())?;
        let negative = reshape::signed_part(whole, -1.0, &mut Budget::default())?;
        let mut series = series.to_vec();
        Program::new(&negative).apply(&mut series)?;
        Ok(series)
    }

    /// The formula as it was written.
    pub(crate) fn text(&self) -> &str {
        &self.0.text
    }

    fn expr(&self) -> &Expr {
        &self.0.expr
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.expr().fmt(f)
    }
}

/// Rules are equal when they were written the same.
impl PartialEq for Rule {
    fn eq(&self, other: &Self) -> bool {
        self.text() == other.text()
    }
}

/// A rule is stored as its formula.
impl serde::Serialize for Rule {
    fn serialize<S: serde::Serializer>(&self, to: S) -> std::result::Result<S::Ok, S::Error> {
        to.serialize_str(self.text())
    }
}

impl<'de> serde::Deserialize<'de> for Rule {
    fn deserialize<D: serde::Deserializer<'de>>(from: D) -> std::result::Result<Self, D::Error> {
        let text = String::deserialize(from)?;
        text.parse().map_err(serde::de::Error::custom)
    }
}
