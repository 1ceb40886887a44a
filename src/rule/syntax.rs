//! A formula's syntax tree, and its canonical text.

use std::fmt::{self, Write};
use std::ops::Range;

use super::catalogue::Function;
use crate::words::exact;

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: Kind,
    /// Its bytes in the formula.
    pub span: Range<usize>,
}

/// Sums and products are flat lists, so that only brackets deepen the tree.
#[derive(Clone, Debug)]
pub enum Kind {
    Number(f64),
    Price,
    Call(&'static Function, Vec<Expr>),
    /// Terms, each with a sign of 1 or −1. A lone negated term is a sum too.
    Sum(Vec<(f64, Expr)>),
    Product(Vec<(Factor, Expr)>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Factor {
    Times,
    Over,
}

impl Expr {
    pub fn number(&self) -> Option<f64> {
        match self.kind {
            Kind::Number(value) => Some(value),
            _ => None,
        }
    }

    /// Whether this is arithmetic on numbers alone.
    pub fn is_constant(&self) -> bool {
        match &self.kind {
            Kind::Number(_) => true,
            Kind::Price | Kind::Call(..) => false,
            Kind::Sum(terms) => terms.iter().all(|(_, term)| term.is_constant()),
            Kind::Product(factors) => factors.iter().all(|(_, factor)| factor.is_constant()),
        }
    }

    /// The arguments, if this is a call of the named function.
    pub fn call_of(&self, name: &str) -> Option<&[Expr]> {
        match &self.kind {
            Kind::Call(function, args) if function.name == name => Some(args),
            _ => None,
        }
    }

    /// The text of this expression where it must bind as one factor.
    pub fn as_factor(&self) -> String {
        match self.kind {
            Kind::Sum(_) | Kind::Product(_) => format!("({self})"),
            _ => self.to_string(),
        }
    }
}

/// Splits a call's arguments into its input series, if it is given one, and the rest.
pub fn split_input(args: &[Expr]) -> (Option<&Expr>, &[Expr]) {
    match args.split_first() {
        Some((first, rest)) if !first.is_constant() => (Some(first), rest),
        _ => (None, args),
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.kind {
            Kind::Number(value) => f.write_str(&exact(*value)),
            Kind::Price => f.write_str("price"),
            Kind::Call(function, args) => {
                let comma = if args.iter().all(Expr::is_constant) {
                    ","
                } else {
                    ", "
                };
                let args: Vec<String> = args.iter().map(Expr::to_string).collect();
                write!(f, "{}({})", function.name, args.join(comma))
            }
            Kind::Sum(terms) => write_sum(f, terms),
            Kind::Product(factors) => write_product(f, factors),
        }
    }
}

/// What stands before a term of a sum.
pub fn sign_before(is_first: bool, is_negative: bool) -> &'static str {
    match (is_first, is_negative) {
        (true, false) => "",
        (true, true) => "-",
        (false, false) => " + ",
        (false, true) => " - ",
    }
}

fn write_sum(f: &mut fmt::Formatter<'_>, terms: &[(f64, Expr)]) -> fmt::Result {
    for (i, (sign, term)) in terms.iter().enumerate() {
        f.write_str(sign_before(i == 0, *sign < 0.0))?;
        match term.kind {
            Kind::Sum(_) => write!(f, "({term})")?,
            Kind::Product(_) if i == 0 && *sign < 0.0 => write!(f, "({term})")?,
            _ => write!(f, "{term}")?,
        }
    }
    Ok(())
}

fn write_product(f: &mut fmt::Formatter<'_>, factors: &[(Factor, Expr)]) -> fmt::Result {
    for (i, (how, factor)) in factors.iter().enumerate() {
        if i > 0 {
            f.write_char(if *how == Factor::Over { '/' } else { '*' })?;
        }
        f.write_str(&factor.as_factor())?;
    }
    Ok(())
}
