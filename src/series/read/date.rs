//! One cell to a date, leaving open what one cell cannot settle.

use crate::series::calendar::{DAY, Date};

/// The start of each month's name in English, German, French, Spanish, Italian, Portuguese, Dutch,
/// Polish, the Nordic languages and Russian.
const MONTH_NAMES: [&str; 12] = [
    "jan jän ene gen sty янв",
    "feb fév fev lut фев",
    "mar mär mrz mrt maa maer мар",
    "apr avr abr kwi апр",
    "may mai mag mei maj мая май",
    "jun juin giu cze июн",
    "jul juil lug lip июл",
    "aug aoû aou ago sie авг",
    "sep set wrz сен",
    "oct okt ott out paź paz окт",
    "nov lis ноя",
    "dec dez déc dic des gru дек",
];

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Fields {
    /// Year, month and day.
    #[default]
    Known,
    /// Day and month in either order, then the year; or, if that has two digits, perhaps the year first.
    Unsettled,
}

/// Years below 100 still lack their century.
#[derive(Clone, Copy, Debug, Default)]
pub struct Stamp {
    pub numbers: [i16; 3],
    pub fields: Fields,
    pub milliseconds: i32,
    /// Minutes ahead of UTC.
    pub offset: i16,
}

/// How a column writes its dates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Text,
    /// 20200131
    Compact,
    /// 202001
    CompactMonth,
    /// 200131
    ShortCompact,
    /// 2020.01, and 2020.1 for October.
    YearPointMonth,
    Year,
    /// Seconds, milliseconds, microseconds or nanoseconds since 1970, in this many to the second.
    Unix(u32),
    /// A spreadsheet's days since 1900.
    Serial,
}

impl Format {
    pub fn parse(self, cell: &str) -> Option<Stamp> {
        let number = || {
            cell.parse::<f64>()
                .ok()
                .or_else(|| super::number::parse(cell, ','))
        };
        let digits = |length: usize| cell.parse::<i32>().ok().filter(|_| cell.len() == length);
        let date = |year, month, day| {
            Stamp::at(
                Date::new(year, month, day)
                    .filter(|_| (1600..2200).contains(&year))?
                    .time(),
            )
        };
        match self {
            Self::Text => written(cell).or_else(|| Self::Compact.parse(cell)),
            Self::Compact if matches!(cell.len(), 12 | 14) => Some(Stamp {
                milliseconds: clock(cell.get(8..)?)?.0,
                ..Self::Compact.parse(cell.get(..8)?)?
            }),
            Self::Compact => digits(8).and_then(|n| date(n / 10_000, n / 100 % 100, n % 100)),
            Self::CompactMonth => digits(6).and_then(|n| date(n / 100, n % 100, 1)),
            Self::Year => date(digits(4)?, 1, 1),
            Self::Serial => Stamp::at(
                ((number().filter(|n| (1.0..80_000.0).contains(n))? - 25_569.0) * DAY).round(),
            ),
            Self::Unix(unit) => Stamp::at(number()? / f64::from(unit)),
            Self::ShortCompact => {
                let n = digits(6)?;
                Date::new(2000, n / 100 % 100, n % 100)?;
                Some(Stamp {
                    numbers: [n / 10_000, n / 100 % 100, n % 100].map(|n| n as i16),
                    ..Stamp::default()
                })
            }
            Self::YearPointMonth => number()
                .map(|n| (n * 100.0).round() as i32)
                .and_then(|n| date(n / 100, n % 100, 1)),
        }
    }
}

impl Stamp {
    fn at(time: f64) -> Option<Self> {
        let date = Date::of(Some(time).filter(|time| time.abs() < 1.2e10)?);
        let milliseconds = ((time - date.time()) * 1000.0).round() as i32;
        Some(Self {
            numbers: [date.year as i16, date.month as i16, date.day as i16],
            milliseconds,
            ..Self::default()
        })
    }
}

/// A date with separators or a month's name, and perhaps a time.
fn written(cell: &str) -> Option<Stamp> {
    let (date, time) = split_time(Some(cell).filter(|cell| cell.len() <= 64)?);
    let (mut numbers, mut found, mut month, mut quarter) = ([(0, 0); 3], 0, None, false);
    let mut rest = date;
    while let Some(first) = rest.chars().next() {
        let run = |keep: fn(char) -> bool| rest.find(|c| !keep(c)).unwrap_or(rest.len());
        let length = if first.is_ascii_digit() {
            let length = run(|c| c.is_ascii_digit());
            *numbers.get_mut(found)? = (rest[..length].parse::<i32>().ok()?, length);
            found += 1;
            length
        } else if first.is_alphabetic() {
            let length = run(char::is_alphabetic);
            let word = rest[..length].to_lowercase();
            let named = MONTH_NAMES
                .iter()
                .position(|names| names.split(' ').any(|name| word.starts_with(name)));
            quarter |= word == "q";
            // The last name wins, since a weekday such as "mar." comes first.
            month = named
                .filter(|_| word.chars().count() <= 12)
                .map(|index| index as i32 + 1)
                .or(month);
            if named.is_none() && found > 0 && word.chars().count() > 3 {
                return None;
            }
            length
        } else if "-/., '\u{a0}".contains(first) {
            first.len_utf8()
        } else {
            return None;
        };
        rest = &rest[length..];
    }
    let known = |year, month, day| (Fields::Known, [year, month, day]);
    let is_plain_number = || super::number::is_number(date) || date.contains("  ");
    let (fields, numbers) = match (&numbers[..found], month) {
        (&[(year, 4), (q @ 1..=4, 1)] | &[(q @ 1..=4, 1), (year, 4)], None) if quarter => {
            known(year, 3 * q - 2, 1)
        }
        (&[(n, 8)], None) if !time.is_empty() => known(n / 10_000, n / 100 % 100, n % 100),
        (&[(year, 4), (month, ..=2), (day, ..=2)], None) => known(year, month, day),
        (&[(a, ..=2), (b, ..=2), (year, 2 | 4)], None) => (Fields::Unsettled, [a, b, year]),
        (&[(year, 4), (month, ..=2)] | &[(month, ..=2), (year, 4)], None) if !is_plain_number() => {
            known(year, month, 1)
        }
        (&[(year, 4), (day, ..=2)] | &[(day, ..=2), (year, 2 | 4)], Some(month)) => {
            known(year, month, day)
        }
        (&[(year, 2 | 4)], Some(month)) => known(year, month, 1),
        _ => return None,
    };
    let (milliseconds, offset) = if time.is_empty() {
        (0, 0)
    } else {
        clock(time)?
    };
    Some(Stamp {
        numbers: numbers.map(|n| n as i16),
        fields,
        milliseconds,
        offset,
    })
}

/// Parts a cell where its time of day starts.
fn split_time(cell: &str) -> (&str, &str) {
    let bytes = cell.as_bytes();
    let start = match bytes.iter().position(|&byte| byte == b':') {
        Some(colon) => {
            colon
                - bytes[..colon]
                    .iter()
                    .rev()
                    .take(2)
                    .take_while(|byte| byte.is_ascii_digit())
                    .count()
        }
        None if matches!(bytes.get(8), Some(b' ' | b'T'))
            && bytes[..8].iter().all(u8::is_ascii_digit) =>
        {
            9
        }
        // "17.30.00" and "02-PM"
        None => match cell.rsplit_once(' ') {
            Some((date, time))
                if date.len() >= 8
                    && (time.matches('.').count() == 2 || time.ends_with('M'))
                    && clock(time).is_some() =>
            {
                date.len() + 1
            }
            _ => return (cell, ""),
        },
    };
    (cell[..start].trim_end_matches(['T', ' ']), &cell[start..])
}

/// "14:30", "2:30:05.250 PM", "143005" or "14:30:00-05:00", as milliseconds and minutes ahead of UTC.
pub fn clock(text: &str) -> Option<(i32, i16)> {
    let (time, rest) = text.split_at(
        text.find(|c: char| !matches!(c, '0'..='9' | ':' | '.' | ','))
            .unwrap_or(text.len()),
    );
    let (mut hours, minutes, seconds): (i32, i32, f64) =
        if let Some((hours, more)) = time.split_once([':', '.']) {
            let (minutes, seconds) = more.split_once([':', '.']).unwrap_or((more, "0"));
            (
                hours.parse().ok()?,
                minutes.parse().ok()?,
                super::number::either_way(seconds)?,
            )
        } else {
            // In milliseconds' digits: HHMMSSmmm.
            let unit = [(2, 10_000_000), (4, 100_000), (9, 1)]
                .iter()
                .find(|(length, _)| *length == time.len())
                .map_or(1000, |&(_, unit)| unit);
            let n = time.parse::<i32>().ok()?.checked_mul(unit)?;
            (
                n / 10_000_000,
                n / 100_000 % 100,
                f64::from(n % 100_000) / 1000.0,
            )
        };
    let rest = rest
        .strip_prefix('-')
        .filter(|rest| rest.ends_with('M'))
        .unwrap_or(rest)
        .trim_start();
    let starts_with = |word: &str| {
        rest.get(..2)
            .is_some_and(|start| start.eq_ignore_ascii_case(word))
    };
    if starts_with("am") || starts_with("pm") {
        hours = hours % 12 + if starts_with("pm") { 12 } else { 0 };
    }
    let offset = rest.split_once(['+', '-']).map_or(Some(0), |(_, zone)| {
        let digits = zone.bytes().filter(u8::is_ascii_digit).take(4);
        let n = digits
            .clone()
            .fold(0, |n, digit| n * 10 + i16::from(digit - b'0'));
        let minutes = if digits.count() > 2 {
            n / 100 * 60 + n % 100
        } else {
            n * 60
        };
        (minutes <= 15 * 60).then_some(if rest.contains('-') {
            -minutes
        } else {
            minutes
        })
    })?;
    let valid = hours <= 24 && minutes < 60 && (0.0..61.0).contains(&seconds);
    valid.then(|| {
        (
            (hours * 60 + minutes) * 60_000 + (seconds * 1000.0).round() as i32,
            offset,
        )
    })
}
