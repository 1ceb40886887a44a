//! The real series that ship with the app. `scripts/make_samples.py` writes their files.

use super::Series;
use super::calendar::{DAY, spoken};
use crate::error::{Result, error};

#[derive(Debug, PartialEq)]
pub struct Sample {
    /// Its name in links, and its file's.
    pub id: &'static str,
    pub name: &'static str,
    source: &'static str,
}

const ECB: &str = "European Central Bank reference rates, reordered oldest first";

pub static SAMPLES: [Sample; 3] = [
    Sample {
        id: "wti",
        name: "WTI crude oil",
        source: "US Energy Information Administration, by way of FRED; days without a price removed",
    },
    Sample {
        id: "eurusd",
        name: "US dollars per euro",
        source: ECB,
    },
    Sample {
        id: "eurjpy",
        name: "Yen per euro",
        source: ECB,
    },
];

impl Sample {
    /// Reads the sample's file: variable-length integers giving the decimals and the row count, then each
    /// row's change in day and in price.
    pub fn decode(&self, bytes: &[u8]) -> Result<Series> {
        let (times, prices) =
            rows(bytes).ok_or_else(|| error!("The {} sample is damaged.", self.name))?;
        let (first, last) = (spoken(times[0]), spoken(times[times.len() - 1]));
        Ok(Series {
            name: self.name.into(),
            credit: format!("Daily, {first} to {last}. Source: {}.", self.source),
            times: Some(times.into()),
            prices: prices.into(),
        })
    }
}

fn rows(bytes: &[u8]) -> Option<(Vec<f64>, Vec<f64>)> {
    let mut numbers = bytes
        .strip_prefix(b"TL1")?
        .split_inclusive(|byte| byte & 0x80 == 0)
        .map(|group| {
            let zigzag = group
                .iter()
                .rev()
                .fold(0u32, |value, byte| value << 7 | u32::from(byte & 0x7f));
            f64::from((zigzag >> 1) as i32 ^ -((zigzag & 1) as i32))
        });
    let (unit, length) = (10f64.powi(numbers.next()? as i32), numbers.next()? as usize);
    let (mut day, mut ticks) = (0.0, 0.0);
    let row = |_| {
        day += numbers.next()?;
        ticks += numbers.next()?;
        (day.abs() < 1e6).then_some((day * DAY, ticks / unit))
    };
    (0..length.max(1)).map(row).collect()
}

#[cfg(test)]
pub fn load(id: &str) -> Series {
    let bytes = std::fs::read(format!(
        "{}/assets/samples/{id}.bin",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap();
    SAMPLES
        .iter()
        .find(|sample| sample.id == id)
        .unwrap()
        .decode(&bytes)
        .unwrap()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn samples_hold_their_publishers_figures() {
        let oil = load("wti");
        assert_eq!((oil.prices[0], oil.prices[oil.len() - 1]), (25.56, 46.92));
        assert!(oil.credit.starts_with("Daily, 2 Jan 1986 to 3 Jan 2019."));
        assert!((oil.periods_per_year() - 252.0).abs() < 1.0);
        // The euro's first reference rates.
        assert_eq!(
            (load("eurusd").prices[0], load("eurjpy").prices[0]),
            (1.1789, 133.73)
        );
    }

    #[test]
    fn a_cut_or_foreign_file_is_refused() {
        let bytes = include_bytes!("../../assets/samples/wti.bin");
        for bad in [&bytes[..900], b"<!doctype html>", b""] {
            assert_eq!(
                SAMPLES[0].decode(bad).unwrap_err().to_string(),
                "The WTI crude oil sample is damaged."
            );
        }
    }
}
