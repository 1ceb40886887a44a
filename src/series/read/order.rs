//! Rows to a series in order of time: day or month first, centuries, sorting and duplicates.

use super::DateOrder;
use super::date::Fields;
use super::rows::Row;
use crate::error::{Result, refuse};
use crate::series::calendar::{DAY, Date, spoken, typical_gap};
use crate::words::{count, counted, exact};

/// A series with two-digit years is taken to end by this year.
const LATEST_YEAR: i32 = 2049;

/// The times and the values, oldest first.
pub fn by_date(
    mut rows: Vec<Row>,
    order: Option<DateOrder>,
    notes: &mut Vec<String>,
) -> Result<(Vec<f64>, Vec<f64>)> {
    mend_half_converted(&mut rows, notes);
    let mut times = settle(&rows, order, notes)?;
    add_times_of_day(&mut times, &rows, notes);
    if rows.iter().any(|row| year_of(row) < 100)
        && let (Some(first), Some(last)) = (times.first(), times.last())
    {
        let [from, to] = [first.min(*last), first.max(*last)].map(|time| Date::of(time).year);
        notes.push(format!("Two-digit years were read as {from} to {to}."));
    }
    if times.is_sorted_by(|a, b| a < b) && rows.iter().all(|row| row.value().is_some()) {
        return Ok((times, rows.iter().map(|row| row.value).collect()));
    }
    let mut points: Vec<(f64, f64)> = times
        .into_iter()
        .zip(rows)
        .filter_map(|(time, row)| Some((time, row.value()?)))
        .collect();
    if !points.is_sorted_by(|a, b| a.0 <= b.0) {
        let reversed = points.is_sorted_by(|a, b| a.0 >= b.0);
        notes.push(
            if reversed {
                "The newest row came first, so the order was reversed."
            } else {
                "The rows were out of order, and were sorted by date."
            }
            .into(),
        );
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
    }
    drop_duplicates(&mut points, notes)?;
    Ok(points.into_iter().unzip())
}

fn year_of(row: &Row) -> i16 {
    row.stamp.numbers[if row.stamp.fields == Fields::Known {
        0
    } else {
        2
    }]
}

/// A spreadsheet that expects the other order converts the dates up to the 12th, wrongly, and leaves the rest as text.
fn mend_half_converted(rows: &mut [Row], notes: &mut Vec<String>) {
    let is_converted = |row: &Row| row.stamp.fields == Fields::Known;
    let fits = |row: &Row| match row.stamp.numbers {
        [_, _, day] if is_converted(row) => day <= 12,
        [first, second, _] => first.max(second) > 12,
    };
    if !rows.iter().all(fits) || rows.iter().all(is_converted) || !rows.iter().any(is_converted) {
        return;
    }
    let swap = |rows: &mut [Row]| {
        rows.iter_mut()
            .filter(|row| is_converted(row))
            .for_each(|row| row.stamp.numbers.swap(1, 2))
    };
    // Whether the dates run one way, and how far they travel.
    let course = |rows: &[Row]| {
        let days = days(rows, DateOrder::Dmy)
            .or_else(|_| days(rows, DateOrder::Mdy))
            .ok()?;
        let distance: f64 = days.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum();
        Some((days.is_sorted() || days.iter().rev().is_sorted(), distance))
    };
    let Some((false, as_written)) = course(rows) else {
        return;
    };
    swap(rows);
    match course(rows) {
        Some((true, mended)) if mended < as_written => notes.push(
            "A spreadsheet had swapped day and month in the dates up to the 12th. They were swapped back."
                .into(),
        ),
        _ => swap(rows),
    }
}

/// Each row's day, in the one order of day and month that makes sense.
fn settle(rows: &[Row], order: Option<DateOrder>, notes: &mut Vec<String>) -> Result<Vec<f64>> {
    let unsettled = rows
        .iter()
        .find(|row| row.stamp.fields == Fields::Unsettled);
    let orders = match (order, unsettled) {
        (Some(order), _) => vec![order],
        (None, None) => vec![DateOrder::Dmy],
        (None, Some(_)) => vec![DateOrder::Dmy, DateOrder::Mdy, DateOrder::Ymd],
    };
    let (mut readings, mut failures) = (Vec::new(), Vec::new());
    for &order in &orders {
        match days(rows, order) {
            Ok(days) if orders.len() == 1 => return Ok(days),
            // A short year first is rare, so it has to be clearly the better reading.
            Ok(days) => readings.push((
                roughness(&days) * if order == DateOrder::Ymd { 8.0 } else { 1.0 },
                order,
                days,
            )),
            Err(index) => failures.push(index),
        }
    }
    readings.sort_by(|a, b| a.0.total_cmp(&b.0));
    let written = |row: &Row| {
        row.stamp
            .numbers
            .map(|n| format!("{n:02}"))
            .join(if row.stamp.fields == Fields::Known {
                "-"
            } else {
                "/"
            })
    };
    match (&readings[..], unsettled) {
        ([], _) => {
            let row = &rows[failures.into_iter().max().unwrap_or(0)];
            let way_out = if order.is_some() {
                ", or choose the other order of day and month (dateOrder)"
            } else {
                ""
            };
            refuse!(
                "Line {}: {} is not a date in the order of the others. Correct it{way_out}.",
                count(row.line as usize),
                written(row)
            )
        }
        ([best, next, ..], Some(row)) if next.0 < 4.0 * best.0 && next.2 != best.2 => refuse!(
            "Dates such as {} on line {} could have the day or the month first, and their spacing does not settle it. Choose one (dateOrder: \"dmy\" or \"mdy\").",
            written(row),
            count(row.line as usize)
        ),
        ([(_, chosen, _), ..], Some(_)) if order.is_none() => {
            let first = ["day", "month", "year"][*chosen as usize];
            notes.push(format!("Dates were read with the {first} first."));
        }
        _ => {}
    }
    Ok(readings.swap_remove(0).2)
}

/// Each row's midnight, or the index of the first row that is no date in this order.
fn days(rows: &[Row], order: DateOrder) -> std::result::Result<Vec<f64>, usize> {
    let fields = |row: &Row| {
        let [a, b, c] = row.stamp.numbers.map(i32::from);
        match (row.stamp.fields, order) {
            (Fields::Known, _) | (_, DateOrder::Ymd) => [a, b, c],
            (_, DateOrder::Dmy) => [c, b, a],
            (_, DateOrder::Mdy) => [c, a, b],
        }
    };
    // A short year takes the century that keeps it nearest to the row before, so a series may span a century.
    let follow = |before: &mut i32, year: i32| {
        *before = if year < 100 {
            *before + (year - *before + 50).rem_euclid(100) - 50
        } else {
            year
        };
        *before
    };
    let years = || {
        rows.iter()
            .scan(2000, |before, row| Some(follow(before, fields(row)[0])))
    };
    let latest = years()
        .zip(rows)
        .filter(|(_, row)| fields(row)[0] < 100)
        .map(|(year, _)| year)
        .max();
    let shift = latest.map_or(0, |latest| (LATEST_YEAR - latest).div_euclid(100) * 100);
    let day = |(index, (year, row)): (usize, (i32, &Row))| {
        let [written, month, day] = fields(row);
        Date::new(if written < 100 { year + shift } else { year }, month, day)
            .map(Date::time)
            .ok_or(index)
    };
    let mut days = Vec::with_capacity(rows.len());
    years()
        .zip(rows)
        .enumerate()
        .try_for_each(|entry| day(entry).map(|day| days.push(day)))?;
    Ok(days)
}

/// How unlike a regular series these days are: 1 if evenly spaced, far more if they turn back.
fn roughness(days: &[f64]) -> f64 {
    let mut distinct = days.to_vec();
    distinct.dedup();
    let steps = || distinct.windows(2).map(|pair| pair[1] - pair[0]);
    let turns = steps()
        .filter(|&step| step > 0.0)
        .count()
        .min(steps().filter(|&step| step < 0.0).count());
    distinct.sort_unstable_by(f64::total_cmp);
    let longest = distinct
        .windows(2)
        .map(|pair| pair[1] - pair[0])
        .fold(DAY, f64::max);
    (longest / typical_gap(&distinct)).max(1.0) * (1.0 + 10.0 * turns as f64)
}

/// Daily rows keep only their own date. Finer rows keep their time, in UTC where they give an offset.
fn add_times_of_day(days: &mut [f64], rows: &[Row], notes: &mut Vec<String>) {
    let seconds =
        |row: &Row| f64::from(row.stamp.milliseconds) / 1000.0 - 60.0 * f64::from(row.stamp.offset);
    let shared = (1..days.len())
        .filter(|&i| days[i] == days[i - 1] && seconds(&rows[i]) != seconds(&rows[i - 1]));
    if shared.count() * 20 > days.len() {
        days.iter_mut()
            .zip(rows)
            .for_each(|(day, row)| *day += seconds(row));
        if rows.iter().any(|row| row.stamp.offset != 0) {
            notes.push("Times were converted to UTC.".into());
        }
    } else if rows.iter().any(|row| row.stamp.milliseconds != 0) {
        notes.push("There is one row a day at most, so times of day were left out.".into());
    }
}

fn drop_duplicates(points: &mut Vec<(f64, f64)>, notes: &mut Vec<String>) -> Result<()> {
    let (before, mut conflicts, mut first) = (points.len(), 0, None);
    points.dedup_by(|later, kept| {
        if later.0 == kept.0 && later.1 != kept.1 {
            conflicts += 1;
            first.get_or_insert_with(|| {
                format!(
                    "{} has both {} and {}",
                    spoken(kept.0),
                    exact(kept.1),
                    exact(later.1)
                )
            });
            kept.1 = later.1;
        }
        later.0 == kept.0
    });
    let repeats = before - points.len() - conflicts;
    if repeats > 0 {
        notes.push(format!(
            "Skipped {} with the same date and value as another.",
            counted(repeats, "duplicate row")
        ));
    }
    match first {
        Some(first) if conflicts > 5 && conflicts * 3 > before => {
            refuse!(
                "Most dates are duplicated with conflicting values: {first}. If the file holds several instruments, keep only one."
            )
        }
        Some(first) => notes.push(format!(
            "Found {} with a conflicting value: {first}. The row further down the file was kept.",
            counted(conflicts, "duplicate date")
        )),
        None => {}
    }
    Ok(())
}
