//! Rows to a series in order of time: times of day, sorting and duplicates.

use super::days::{self, Days};
use super::values::Row;
use crate::error::{Result, refuse};
use crate::series::calendar::{Date, spoken};
use crate::series::read::choices::DateOrder;
use crate::series::read::source::Source;
use crate::words::{counted, exact};

/// Values, oldest first, with none missing.
#[derive(Debug, Default)]
pub struct Points {
    /// Seconds since 1970; `None` if the file has no dates.
    pub times: Option<Vec<f64>>,
    pub values: Vec<f64>,
}

/// Each row's time, in the order of the file.
pub fn times(
    source: &Source,
    rows: &mut [Row],
    order: Option<DateOrder>,
    notes: &mut Vec<String>,
) -> Result<Days> {
    let mut days = days::settle(source, rows, order, notes)?;
    add_times_of_day(&mut days.times, rows, notes);
    if rows.iter().any(|row| row.stamp.year() < 100)
        && let (Some(first), Some(last)) = (days.times.first(), days.times.last())
    {
        let [from, to] = [first.min(*last), first.max(*last)].map(|time| Date::of(time).year);
        notes.push(format!("Two-digit years were read as {from} to {to}."));
    }
    Ok(days)
}

/// Leaves out the values that are NaN, and sorts the rest.
pub fn by_time(times: Vec<f64>, values: Vec<f64>, notes: &mut Vec<String>) -> Result<Points> {
    if times.is_sorted_by(|a, b| a < b) && !values.iter().any(|value| value.is_nan()) {
        return Ok(Points {
            times: Some(times),
            values,
        });
    }
    let all = times
        .into_iter()
        .zip(values)
        .map(|(time, value)| Point { time, value });
    let mut points: Vec<Point> = all.filter(|point| !point.value.is_nan()).collect();
    if !points.is_sorted_by_key(|point| point.time) {
        notes.push(if points.is_sorted_by_key(|point| -point.time) {
            "The newest row came first, so the order was reversed.".into()
        } else {
            "The rows were out of order, and were sorted by date.".into()
        });
        points.sort_by(|a, b| a.time.total_cmp(&b.time));
    }
    drop_duplicates(&mut points, notes)?;
    Ok(Points {
        times: Some(points.iter().map(|point| point.time).collect()),
        values: points.iter().map(|point| point.value).collect(),
    })
}

struct Point {
    time: f64,
    value: f64,
}

/// Daily rows keep only their own date. Finer rows keep their time, in UTC where they give an offset.
fn add_times_of_day(days: &mut [f64], rows: &[Row], notes: &mut Vec<String>) {
    let seconds = |i: usize| rows[i].stamp.clock.utc_seconds();
    let sharing_a_day =
        (1..days.len()).filter(|&i| days[i] == days[i - 1] && seconds(i) != seconds(i - 1));
    if sharing_a_day.count() * 20 > days.len() {
        for (i, day) in days.iter_mut().enumerate() {
            *day += seconds(i);
        }
        if rows.iter().any(|row| row.stamp.clock.offset != 0) {
            notes.push("Times were converted to UTC.".into());
        }
    } else if rows.iter().any(|row| row.stamp.clock.milliseconds != 0) {
        notes.push("There is one row a day at most, so times of day were left out.".into());
    }
}

fn drop_duplicates(points: &mut Vec<Point>, notes: &mut Vec<String>) -> Result<()> {
    let before = points.len();
    let mut conflicts = 0;
    let mut example = None;
    points.dedup_by(|later, kept| {
        if later.time == kept.time && later.value != kept.value {
            conflicts += 1;
            example.get_or_insert_with(|| {
                format!(
                    "{} has both {} and {}",
                    spoken(kept.time),
                    exact(kept.value),
                    exact(later.value)
                )
            });
            kept.value = later.value;
        }
        later.time == kept.time
    });
    let repeats = before - points.len() - conflicts;
    if repeats > 0 {
        notes.push(format!(
            "Skipped {} with the same date and value as another.",
            counted(repeats, "duplicate row")
        ));
    }
    let Some(example) = example else {
        return Ok(());
    };
    if conflicts > 5 && conflicts * 3 > before {
        refuse!(
            Ambiguous: "Most dates are duplicated with conflicting values: {example}. \
            If the file holds several instruments, give it a column that names them."
        );
    }
    notes.push(format!(
        "Found {} with a conflicting value: {example}. The row further down the file was kept.",
        counted(conflicts, "duplicate date")
    ));
    Ok(())
}
