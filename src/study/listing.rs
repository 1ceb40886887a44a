//! One market of a basket: its own history, and the rows that this falls on.

use std::iter::zip;
use std::ops::Range;
use std::sync::Arc;

use super::market::Market;
use super::timeline::Timeline;
use crate::error::Result;
use crate::series::basket::Column;
use crate::series::place;
use crate::simd::sum;

/// A market stays in the basket for this many rows without a price, as over a holiday.
const LONGEST_GAP: usize = 5;

#[derive(Debug)]
pub struct Listing {
    pub name: String,
    pub market: Market,
    /// The timeline's row for each of the market's prices.
    pub rows: Arc<[usize]>,
    /// The runs of prices that fall on consecutive rows.
    pub spells: Arc<[Range<usize>]>,
}

impl Listing {
    pub fn new(column: &Column, timeline: &Timeline) -> Result<Self> {
        let has_price = |&row: &usize| !column.prices[row].is_nan();
        let all_rows = 0..column.prices.len();
        // A sum is the quickest way to tell that no price is missing.
        let (rows, prices): (Arc<[usize]>, Arc<[f64]>) = if sum(&column.prices).is_nan() {
            let rows: Arc<[usize]> = all_rows.filter(has_price).collect();
            let prices = rows.iter().map(|&row| column.prices[row]).collect();
            (rows, prices)
        } else {
            (all_rows.collect(), column.prices.clone())
        };
        let place_of = |t: usize| place(timeline.times.as_deref(), rows[t]);
        timeline.basis.check(&prices, place_of)?;

        let mut market = Market::unchecked(prices, timeline.basis);
        market.periods_per_year = timeline.periods_per_year;
        market.interest = (timeline.interest.as_ref()).map(|interest| between(&rows, interest));
        Ok(Self {
            name: column.name.clone(),
            market,
            spells: spells(&rows),
            rows,
        })
    }

    /// How many of the market's prices come before a row.
    pub fn prices_before(&self, row: usize) -> usize {
        self.rows.partition_point(|&own| own < row)
    }

    /// Whether the market was out of the basket just before price `t`, so that its move is lost.
    pub fn follows_long_gap(&self, t: usize) -> bool {
        t > 0 && self.rows[t] - self.rows[t - 1] > LONGEST_GAP + 1
    }
}

fn spells(rows: &[usize]) -> Arc<[Range<usize>]> {
    if matches!(rows, [first, .., last] if last - first + 1 == rows.len()) {
        return std::iter::once(0..rows.len()).collect();
    }
    let mut end = 0;
    let indices = |spell: &[usize]| {
        end += spell.len();
        end - spell.len()..end
    };
    rows.chunk_by(|a, b| a + 1 == *b).map(indices).collect()
}

/// What cash earned from each of these rows to the next.
fn between(rows: &[usize], interest: &[f64]) -> Arc<[f64]> {
    let compounded = |pair: &[usize]| {
        let spanned = &interest[pair[0] + 1..=pair[1]];
        spanned
            .iter()
            .fold(0.0, |total, gain| total + gain + total * gain)
    };
    std::iter::once(f64::NAN)
        .chain(rows.windows(2).map(compounded))
        .collect()
}

/// What a market adds to an average on a row where it is in the basket but has no price.
#[derive(Clone, Copy)]
pub enum OnHoliday {
    /// As for returns and trades, which wait for the next price.
    Zero,
    /// As for positions.
    Unchanged,
}

/// For each row, the mean over the markets that are trading.
pub struct Average {
    on_holiday: OnHoliday,
    sums: Vec<f64>,
    counts: Vec<f64>,
}

impl Average {
    pub fn new(rows: usize, on_holiday: OnHoliday) -> Self {
        Self {
            on_holiday,
            sums: vec![0.0; rows],
            counts: vec![0.0; rows],
        }
    }

    /// Adds one value for each of the listing's prices, passing over NaN.
    pub fn add(&mut self, listing: &Listing, values: &[f64]) {
        if values.is_empty() {
            return;
        }
        for spell in listing.spells.iter() {
            let first = spell.start + usize::from(listing.follows_long_gap(spell.start));
            let row = listing.rows[spell.start] + (first - spell.start);
            let totals = zip(&mut self.sums[row..], &mut self.counts[row..]);
            for ((sum, count), &value) in totals.zip(&values[first..spell.end]) {
                *sum += if value.is_nan() { 0.0 } else { value };
                *count += if value.is_nan() { 0.0 } else { 1.0 };
            }

            let (row, value) = (listing.rows[spell.end - 1], values[spell.end - 1]);
            if value.is_nan() {
                continue;
            }
            // Nobody knows on a gap's first rows how long it will be, so they always count.
            let next = listing
                .rows
                .get(spell.end)
                .copied()
                .unwrap_or(self.sums.len());
            for holiday in row + 1..next.min(row + 1 + LONGEST_GAP) {
                self.counts[holiday] += 1.0;
                if let OnHoliday::Unchanged = self.on_holiday {
                    self.sums[holiday] += value;
                }
            }
        }
    }

    /// NaN where no market is trading.
    pub fn means(&self) -> Vec<f64> {
        self.shares_of(self)
    }

    /// What these markets add to an average that takes in others too.
    pub fn shares_of(&self, whole: &Self) -> Vec<f64> {
        let share = |(sum, &count): (&f64, &f64)| if count > 0.0 { sum / count } else { f64::NAN };
        self.sums.iter().zip(&whole.counts).map(share).collect()
    }
}
