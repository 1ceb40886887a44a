//! How many lags to fit, where the user has not said.

use crate::study::MAX_LAGS;

/// Round numbers of months, weeks or days.
const LADDER: [usize; 18] = [
    6, 9, 12, 18, 24, 36, 48, 60, 90, 120, 180, 260, 360, 520, 750, 1000, 1500, MAX_LAGS,
];
/// No trend rule in use looks further back.
const HORIZON_YEARS: f64 = 5.0;

/// Whether periods are days or shorter.
pub fn is_frequent(periods_per_year: f64) -> bool {
    periods_per_year >= 120.0
}

/// The fewest that are worth showing: three months of days, half a year of weeks, a year of months.
pub fn fewest(periods_per_year: f64) -> usize {
    match periods_per_year {
        _ if is_frequent(periods_per_year) => 60,
        ..8.0 => 6,
        ..30.0 => 12,
        _ => 24,
    }
}

/// The first round number that is not below `lags`.
pub fn round_up(lags: usize) -> usize {
    let found = LADDER.into_iter().find(|&step| step >= lags);
    found.unwrap_or(MAX_LAGS)
}

/// A round number that goes a little past `reach`, so that the weights can be seen to end.
pub fn covering(reach: usize) -> usize {
    round_up(reach + reach / 6)
}

/// How far back to look for weight: well past any lags that were asked for, and as far as a record
/// of so many rows can speak of.
pub fn horizon(periods_per_year: f64, rows: usize, asked: Option<usize>) -> usize {
    // The frequency may be a default that does not suit the data, so it never cuts the search short
    // by much.
    let usual = ((HORIZON_YEARS * periods_per_year) as usize).clamp(60, MAX_LAGS);
    let wanted = usual.max(2 * asked.unwrap_or(0));
    wanted.min(rows / 2).max(asked.unwrap_or(1))
}
