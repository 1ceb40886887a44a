//! Which columns hold a table's dates, and each row's date from them.

use super::columns::{is_date_name, is_known_name, is_side_date};
use super::date::{Format, Stamp, clock};
use super::number::{either_way, is_number, mostly};

const UNITS: [u32; 4] = [1, 1000, 1_000_000, 1_000_000_000];

#[derive(Clone, Copy, Debug)]
pub struct Dates {
    pub column: usize,
    format: Format,
    /// How many columns the date is spread over, as year, month and day.
    width: usize,
    time_column: Option<usize>,
    /// The last Unix time that was read, as it was written.
    previous: f64,
}

impl Dates {
    pub fn find(columns: &[Vec<&str>], names: &[String]) -> Option<Self> {
        let varies = |i: &usize| columns[*i].iter().any(|cell| *cell != columns[*i][0]);
        let is_written = |i: &usize| {
            mostly(&columns[*i], |cell| {
                !is_number(cell) && Format::Text.parse(cell).is_some()
            })
        };
        let (side, own): (Vec<usize>, Vec<usize>) =
            (0..columns.len()).partition(|&i| is_side_date(&names[i]));
        let preferred = || own.iter().chain(&side).copied();
        let mut written = preferred().filter(is_written);
        let is = |i: usize, word: &str| {
            names
                .get(i)
                .is_some_and(|name| name.trim_matches(['<', '>']).eq_ignore_ascii_case(word))
        };
        let spread = (0..names.len()).find(|&i| is(i, "year") && is(i + 1, "month"));
        let numeric = |named: bool| {
            let mut candidates =
                preferred().filter(|&i| columns.len() > 1 && is_date_name(&names[i]) == named);
            candidates.find_map(|i| Some((i, numeric_format(&columns[i], &names[i], i)?, 1)))
        };
        let (column, format, width) =
            match (written.clone().find(varies).or(written.next()), spread) {
                (Some(column), _) => (column, Format::Text, 1),
                (_, Some(year)) => (year, Format::Text, 2 + usize::from(is(year + 2, "day"))),
                _ => numeric(true).or_else(|| numeric(false))?,
            };
        let holds_times = |&i: &usize| {
            let is_time = |cell: &str| {
                (is(i, "time") || cell.contains(':'))
                    && cell.len() <= 18
                    && !cell.contains('-')
                    && clock(cell).is_some()
            };
            columns.get(i).is_some_and(|cells| mostly(cells, is_time))
        };
        let time_column = [column + width, column.wrapping_sub(1)]
            .into_iter()
            .find(holds_times);
        Some(Self {
            column,
            format,
            width,
            time_column,
            previous: 0.0,
        })
    }

    pub fn uses(self, column: usize) -> bool {
        (self.column..self.column + self.width).contains(&column)
            || self.time_column == Some(column)
    }

    pub fn read(&mut self, cells: &[&str]) -> Option<Stamp> {
        let mut stamp = match cells.get(self.column..self.column + self.width)? {
            [cell] => self.follow_unit(cell).parse(cell)?,
            parts => self.format.parse(&parts.join("-"))?,
        };
        if let Some(time) = self
            .time_column
            .and_then(|i| cells.get(i))
            .filter(|time| !time.is_empty())
        {
            (stamp.milliseconds, stamp.offset) = clock(time)?;
        }
        Some(stamp)
    }

    /// Some files change the unit of their Unix times part of the way through.
    fn follow_unit(&mut self, cell: &str) -> Format {
        if let (Format::Unix(unit), Ok(now)) = (self.format, cell.parse::<f64>()) {
            let before = std::mem::replace(&mut self.previous, now) / f64::from(unit);
            let continues =
                |&other: &u32| before > 1e8 && (now / f64::from(other) / before - 1.0).abs() < 0.1;
            self.format = Format::Unix(UNITS.into_iter().find(continues).unwrap_or(unit));
        }
        self.format
    }
}

/// Numbers are dates where the header says so, or where they run in order and could hardly be anything else.
fn numeric_format(cells: &[&str], name: &str, column: usize) -> Option<Format> {
    let mut values: Vec<f64> = cells.iter().filter_map(|cell| either_way(cell)).collect();
    let (is_named, is_first) = (is_date_name(name), column == 0);
    let rises = values.windows(2).filter(|pair| pair[1] > pair[0]).count();
    let falls = values.windows(2).filter(|pair| pair[1] < pair[0]).count();
    let is_ordered = rises.min(falls) * 10 <= values.len()
        && rises + falls > 0
        && (is_first || rises.min(falls) == 0);
    if !is_named
        && (is_known_name(name)
            || !is_ordered
            || values.iter().any(|value| value.fract() != 0.0 && !is_first))
    {
        return None;
    }
    let enough = values.len().max(1) * 8;
    // The unit is that of the first rows.
    let changes_unit =
        |pair: &[f64]| pair[0].min(pair[1]) > 1e8 && !(0.01..100.0).contains(&(pair[1] / pair[0]));
    values.truncate(
        values
            .windows(2)
            .position(changes_unit)
            .map_or(values.len(), |last| last + 1),
    );
    let largest = values
        .iter()
        .fold(0.0, |largest, value| value.abs().max(largest));
    let mut steps: Vec<f64> = values
        .windows(2)
        .map(|pair| (pair[1] - pair[0]).abs())
        .collect();
    steps.sort_unstable_by(f64::total_cmp);
    let step = steps.get(steps.len() / 2).copied().unwrap_or(0.0);
    // Close to 1970 the size of a time says little, but a step of over a year betrays a finer unit.
    let unit = UNITS
        .into_iter()
        .find(|&unit| largest / f64::from(unit) < 6e9 && step / f64::from(unit) < 4e7)?;
    let (is_likely, is_whole) = (
        is_named || is_first,
        values.iter().all(|value| value.fract() == 0.0),
    );
    let is_recent =
        ((if is_first { 1e8 } else { 9e8 })..2.5e9).contains(&(largest / f64::from(unit)));
    let formats = [
        (Format::Compact, true),
        (
            Format::CompactMonth,
            is_likely && !name.to_lowercase().contains("yymmdd"),
        ),
        (Format::ShortCompact, is_named),
        (
            Format::Year,
            is_likely
                && step == 1.0
                && (is_named || values.iter().all(|year| (1800.0..2050.0).contains(year))),
        ),
        (Format::YearPointMonth, is_named && !is_whole && step < 0.02),
        (
            Format::Serial,
            step < 400.0
                && if is_named {
                    largest > 10_000.0
                } else {
                    is_first && is_whole && step <= 31.0 && (30_000.0..55_000.0).contains(&largest)
                },
        ),
        (
            Format::Unix(unit),
            is_recent || (is_named && (step >= 3600.0 || largest > 1e8)),
        ),
    ];
    let fits = |format: Format| {
        cells
            .iter()
            .filter(|cell| format.parse(cell).is_some())
            .count()
            * 10
            >= enough
    };
    formats
        .into_iter()
        .find(|&(format, allowed)| allowed && fits(format))
        .map(|(format, _)| format)
}
