//! The one error type: a sentence for the user, and where it applies.

use std::fmt;
use std::ops::Range;

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// Why something was refused. Its text names the bad value and the way out, and is fit to show.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    message: String,
    span: Option<Range<usize>>,
}

impl Error {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self {
            message: message.into(),
            span: None,
        }
    }

    /// Points at bytes of a formula, unless a narrower place is already known.
    pub(crate) fn at(mut self, span: &Range<usize>) -> Self {
        self.span.get_or_insert_with(|| span.clone());
        self
    }

    /// Spells out the place, for readers who see the message without the formula.
    pub(crate) fn placed_in(mut self, formula: &str) -> Self {
        if let Some(span) = &self.span {
            let place = formula[..span.start].chars().count() + 1;
            self.message = format!("{} (At character {place}.)", self.message);
        }
        self
    }

    /// The bytes of the formula that are at fault, if a formula is.
    pub fn span(&self) -> Option<Range<usize>> {
        self.span.clone()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// An [`Error`] from a format string.
macro_rules! error {
    ($($arg:tt)*) => { $crate::error::Error::new(format!($($arg)*)) };
}

/// Returns an [`Error`] from a format string.
macro_rules! refuse {
    ($($arg:tt)*) => { return Err($crate::error::error!($($arg)*)) };
}

pub(crate) use {error, refuse};
