//! The one pass over a table's rows.

use super::MAX_ROWS;
use super::columns::is_return_name;
use super::date::Stamp;
use super::layout::{Layout, opens_a_table, score};
use super::number::{evidence, is_missing, is_number, parse};
use super::split::{Separator, Splitter};
use crate::error::{Error, Result, error, refuse};
use crate::words::{count, counted, excerpt};

pub struct Row {
    pub stamp: Stamp,
    pub line: u32,
    /// NaN where it is missing. Such rows stay, since their dates help to settle the order of day and month.
    pub value: f64,
}

impl Row {
    pub fn value(&self) -> Option<f64> {
        Some(self.value).filter(|value| !value.is_nan())
    }
}

pub struct Table {
    pub rows: Vec<Row>,
    pub has_percent_signs: bool,
}

pub fn collect(
    text: &str,
    layout: &Layout,
    column: usize,
    mut mark: Option<char>,
    notes: &mut Vec<String>,
    progress: &mut dyn FnMut(f64),
) -> Result<Table> {
    let from_the_top = Splitter::new(text, layout.separator, layout.start.0, layout.start.1);
    let (mut splitter, mut cells) = (from_the_top.clone(), Vec::new());
    let mut dates = layout.dates;
    let can_split_numbers = matches!(
        layout.separator,
        Separator::Byte(b',') | Separator::Spaces(1)
    );
    let named_width = layout
        .header_rows
        .iter()
        .map(Vec::len)
        .fold(layout.names.len(), usize::max);
    // Sized once, since wasm keeps every buffer that a growing list leaves behind.
    let lines = text.bytes().filter(|&byte| byte == b'\n').count();
    let mut table = Table {
        rows: Vec::with_capacity(lines.min(MAX_ROWS) + 1),
        has_percent_signs: false,
    };
    // Lines since the last good row: the first of them, and what is wrong if more rows follow.
    let (mut stray, mut fault): (Option<(u32, String)>, Option<Error>) = (None, None);
    let (mut remarks, mut width, mut after_header) = (Vec::new(), 0, false);
    // CRSP gives the reason for a missing return as a letter.
    let is_letter_code = |cell: &str| {
        matches!(cell, "A" | "B" | "C" | "D" | "E") && is_return_name(&layout.names[column])
    };
    while splitter.next_row(&mut cells) {
        let line = splitter.line;
        if line.is_multiple_of(1 << 16) {
            progress(splitter.offset as f64 / text.len() as f64);
        }
        let cell = cells.get(column).copied().unwrap_or("");
        let stamp = match &mut dates {
            Some(dates) => dates.read(&cells),
            None => ((is_missing(cell) && cells.iter().any(|cell| !cell.is_empty()))
                || is_number(cell))
            .then(Stamp::default),
        };
        let Some(stamp) = stamp else {
            let filled = cells.iter().filter(|cell| !cell.is_empty()).count();
            if filled == 0 {
                continue;
            }
            if stray.is_none() && layout.header_rows.iter().any(|header| *header == cells) {
                after_header = true;
                continue;
            }
            stray.get_or_insert_with(|| (line, excerpt(cells.join(" ").trim())));
            let is_set_apart = table
                .rows
                .last()
                .is_some_and(|row| row.line + 1 < line || dates.is_none() || opens_a_table(&cells));
            if after_header
                || (filled > 1 && is_set_apart && score(&cells) == 0 && !cells[0].starts_with('#'))
            {
                break;
            }
            match layout.dates {
                Some(dates) if is_number(cell) => {
                    let found = excerpt(cells.get(dates.column).unwrap_or(&""));
                    fault.get_or_insert(error!(
                        "Line {}: “{found}” is not a date like the others. Correct or remove that line.",
                        count(line as usize)
                    ));
                }
                None if !cells[0].starts_with('#') => {
                    _ = fault.get_or_insert(not_a_number(line, cell))
                }
                _ => {}
            }
            continue;
        };
        if let Some(fault) = fault {
            return Err(fault);
        }
        remarks.extend(stray.take());
        after_header = false;
        if can_split_numbers
            && cells.iter().skip(named_width).any(|cell| is_number(cell))
            && (layout.has_header || column + 1 == layout.names.len())
        {
            refuse!(
                "Line {}: “{}” has more cells than the table has columns. Put quotes round numbers that contain the separator.",
                count(line as usize),
                excerpt(&cells.join(" | "))
            );
        }
        if cells.len() < width
            && column + 1 >= cells.len()
            && splitter.offset == text.len()
            && !text.ends_with(['\n', '\r'])
        {
            notes.push(format!(
                "The last line, {}, is cut short and was left out.",
                count(line as usize)
            ));
            break;
        }
        width = cells.len();
        if mark.is_none() && cell.contains(['.', ',']) && !is_missing(cell) {
            mark = Some(decimal_mark(
                from_the_top.clone(),
                layout,
                column,
                cell,
                notes,
            ));
        }
        let value = match parse(cell, mark.unwrap_or('.')) {
            Some(value) => value,
            None if is_missing(cell) || is_letter_code(cell) => f64::NAN,
            None => return Err(not_a_number(line, cell)),
        };
        if table.rows.len() == MAX_ROWS {
            refuse!("The file has more than 5,000,000 rows, which is the limit. Keep fewer rows.");
        }
        table.has_percent_signs |= cell.ends_with('%');
        table.rows.push(Row { stamp, line, value });
    }

    let preamble = (layout.start.1 as usize).saturating_sub(layout.header_rows.len());
    if preamble > 0 {
        notes.push(format!(
            "Skipped {} above the table.",
            counted(preamble, "line")
        ));
    }
    if let Some((line, text)) = remarks.first() {
        notes.push(format!(
            "Skipped text in {} among the rows, first on line {}: “{text}”.",
            counted(remarks.len(), "place"),
            count(*line as usize)
        ));
    }
    if let Some((line, text)) = stray {
        notes.push(format!(
            "The table ends before line {}, “{text}”. Nothing from there on was read.",
            count(line as usize)
        ));
    }
    let missing = || table.rows.iter().filter(|row| row.value.is_nan());
    if let Some(first) = missing().next() {
        notes.push(format!(
            "Skipped {} with a missing value, the first on line {}.",
            counted(missing().count(), "row"),
            count(first.line as usize)
        ));
    }
    Ok(table)
}

fn not_a_number(line: u32, cell: &str) -> Error {
    let way_out = if is_number(cell) {
        "Correct it, or choose the other decimal mark (decimalMark)"
    } else {
        "Correct it, leave it empty, or choose another column"
    };
    error!(
        "Line {}: “{}” is not a number like the others. {way_out}.",
        count(line as usize),
        excerpt(cell)
    )
}

/// The column's own cells decide; failing that, the rest of the file; failing that, the separator and the dates.
fn decimal_mark(
    mut splitter: Splitter,
    layout: &Layout,
    column: usize,
    example: &str,
    notes: &mut Vec<String>,
) -> char {
    const ENOUGH: u32 = 200;
    // Votes for a point and for a comma.
    let (mut own, mut others, mut cells) = ([0, 0], [0, 0], Vec::new());
    let mut has_dotted_dates = false;
    while own[0] + own[1] < ENOUGH && splitter.next_row(&mut cells) {
        let date = layout.dates.and_then(|dates| cells.get(dates.column));
        has_dotted_dates |=
            date.is_some_and(|date| matches!(date.as_bytes(), [_, _, b'.', _, _, b'.', ..]));
        for &i in &layout.numeric {
            let votes = if i == column { &mut own } else { &mut others };
            if votes[0] + votes[1] < ENOUGH
                && let Some(mark) = cells.get(i).and_then(|cell| evidence(cell))
            {
                votes[usize::from(mark == ',')] += 1;
            }
        }
    }
    let is_continental = layout.separator == Separator::Byte(b';') || has_dotted_dates;
    let mark = match if own[0] == own[1] { others } else { own } {
        [point, comma] if point != comma => return if point > comma { '.' } else { ',' },
        _ if example.contains(',') && is_continental => ',',
        _ => '.',
    };
    let value = crate::words::exact(parse(example, mark).unwrap_or(f64::NAN));
    notes.push(format!("No number shows which decimal mark the file uses. “{}” was read as {value}; the other mark can be chosen (decimalMark).", excerpt(example)));
    mark
}
