//! What a caller may decide in the reader's place.

use crate::series::Kind;

#[derive(Clone, Debug, Default)]
pub struct Choices {
    pub column: Option<Column>,
    pub instrument: Option<String>,
    pub kind: Option<Kind>,
    /// Whether returns are logarithmic, whatever their heading says.
    pub are_logs: bool,
    pub date_order: Option<DateOrder>,
    pub decimal_mark: Option<char>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Column {
    Named(String),
    /// Counted from 0, among all of the table's columns.
    At(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    Dmy,
    Mdy,
    /// Only in doubt where the year has two digits.
    Ymd,
}
