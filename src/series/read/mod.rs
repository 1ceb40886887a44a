//! Reading a price file as it was downloaded.
//!
//! Bytes become text (`decode`, `workbook`), text becomes cells (`split`), a sample of the cells
//! shows where the table is (`layout`, `dating`, `columns`), one pass collects it (`rows`), and what needs
//! the whole file is settled last (`order`, `checks`). Every guess leaves a note.

mod checks;
mod columns;
mod date;
mod dating;
mod decode;
mod layout;
mod number;
mod order;
mod rows;
mod split;
#[cfg(test)]
mod tests;
mod workbook;

use std::borrow::Cow;

use self::layout::Layout;
use super::Kind;
use crate::error::{Result, error, refuse};
use crate::words::{count, excerpt};

const MAX_BYTES: usize = 200_000_000;
const MAX_ROWS: usize = 5_000_000;
const MAX_COLUMNS: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    Dmy,
    Mdy,
    /// Only in doubt where the year has two digits.
    Ymd,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Column {
    Named(String),
    /// Counted from 0, among all of the file's columns.
    At(usize),
}

/// Choices that override what the file suggests.
#[derive(Clone, Debug, Default)]
pub struct Choices {
    pub column: Option<Column>,
    pub kind: Option<Kind>,
    pub date_order: Option<DateOrder>,
    pub decimal_mark: Option<char>,
}

#[derive(Debug)]
pub struct Reading {
    /// `None` if the file has no header.
    pub column: Option<String>,
    pub column_index: usize,
    pub kind: Kind,
    /// Seconds since 1970, ascending.
    pub times: Option<Vec<f64>>,
    pub values: Vec<f64>,
    pub notes: Vec<String>,
}

/// A file in which a table has been found.
pub struct File<'a> {
    text: Cow<'a, str>,
    layout: Layout,
    /// The names of a workbook's sheets.
    pub sheets: Vec<String>,
    notes: Vec<String>,
}

pub fn check_size(bytes: usize) -> Result<()> {
    if bytes > MAX_BYTES {
        refuse!(
            "The file has {} bytes, and the limit is 200 MB. Keep fewer rows or columns.",
            count(bytes)
        );
    }
    Ok(())
}

impl<'a> File<'a> {
    pub fn open(bytes: &'a [u8], sheet: Option<&str>) -> Result<Self> {
        check_size(bytes.len())?;
        if workbook::is_workbook(bytes) {
            return Self::open_workbook(bytes, sheet);
        }
        let (text, note) = decode::text(bytes)?;
        let (mut notes, found) = (Vec::from_iter(note), Layout::find(&text));
        if found.is_err()
            && let Some(inner) = split::unquoted_lines(&text)
        {
            notes.push("Each line was in quotes as a whole, and was read without them.".into());
            return Ok(Self {
                layout: Layout::find(&inner)?,
                text: inner.into(),
                sheets: Vec::new(),
                notes,
            });
        }
        Ok(Self {
            layout: found?,
            text,
            sheets: Vec::new(),
            notes,
        })
    }

    fn open_workbook(bytes: &[u8], wanted: Option<&str>) -> Result<Self> {
        let mut book = workbook::Workbook::open(bytes)?;
        let sheets = book.sheets();
        let mut found = Err(error!(
            "The workbook has no sheet named “{}”.",
            excerpt(wanted.unwrap_or(""))
        ));
        for name in sheets
            .iter()
            .filter(|name| wanted.is_none_or(|wanted| wanted == *name))
        {
            let text = book.text(name)?;
            let attempt = Layout::find(&text).map(|layout| (name, text, layout));
            // A cover sheet may hold a few numbers, so look on for one with dates.
            let dated = attempt
                .as_ref()
                .is_ok_and(|(_, _, layout)| layout.dates.is_some());
            if dated || found.is_err() {
                found = attempt;
            }
            if dated {
                break;
            }
        }
        let (name, text, layout) = found?;
        let note = (sheets.len() > 1).then(|| {
            format!(
                "Read the sheet “{}”, one of {}.",
                excerpt(name),
                sheets.len()
            )
        });
        Ok(Self {
            text: text.into(),
            layout,
            notes: note.into_iter().collect(),
            sheets,
        })
    }

    /// The names of the columns that hold numbers.
    pub fn columns(&self) -> Vec<String> {
        self.layout
            .numeric
            .iter()
            .map(|&index| self.layout.name(index))
            .collect()
    }

    /// `progress` hears the share of the file that has been read.
    pub fn read(&self, choices: &Choices, progress: &mut dyn FnMut(f64)) -> Result<Reading> {
        let (layout, mut notes) = (&self.layout, self.notes.clone());
        let index = columns::choose(layout, choices.column.as_ref(), &mut notes)?;
        let table = rows::collect(
            &self.text,
            layout,
            index,
            choices.decimal_mark,
            &mut notes,
            progress,
        )?;
        let (mut times, mut values) = if layout.dates.is_some() {
            let (times, values) = order::by_date(table.rows, choices.date_order, &mut notes)?;
            (Some(times), values)
        } else {
            notes.push("No dates were found, so the first row is taken as the oldest.".into());
            (
                None,
                table.rows.iter().filter_map(rows::Row::value).collect(),
            )
        };
        let guess = || {
            checks::kind(
                &layout.name(index),
                times.as_deref(),
                &values,
                table.has_percent_signs,
                &mut notes,
            )
        };
        let kind = choices.kind.unwrap_or_else(guess);
        if kind != Kind::Price {
            checks::drop_missing_codes(&mut times, &mut values, &mut notes);
        }
        if values.is_empty() {
            refuse!(
                "The column “{}” holds no numbers. Choose another column.",
                excerpt(&layout.name(index))
            );
        }
        if kind == Kind::Price {
            checks::point_out_jumps(times.as_deref(), &values, &mut notes);
        }
        let column = layout.has_header.then(|| layout.name(index));
        Ok(Reading {
            column,
            column_index: index,
            kind,
            times,
            values,
            notes,
        })
    }
}
