//! A basket's backtest with each market's own result, holding one market in memory at a time.

use super::backtest::Backtest;
use super::ledger::Ledger;
use super::listing::Listing;
use super::record::TrackRecord;
use super::stats::Stats;
use super::timeline::{Terms, Timeline};
use super::trading::Trading;
use crate::error::Result;
use crate::rule::Rule;
use crate::series::basket::Basket;

pub struct MarketResult<'a> {
    pub name: &'a str,
    /// For each of the basket's rows; NaN where the market has no price.
    pub returns: Vec<f64>,
    /// Over the market's own periods.
    pub stats: Stats,
}

/// The whole basket's record. `report` hears of each market that is not left out.
pub fn trade_basket(
    rule: &Rule,
    basket: &Basket,
    terms: &Terms,
    trading: &Trading,
    mut report: impl FnMut(MarketResult),
) -> Result<TrackRecord> {
    let timeline = Timeline::new(basket, terms)?;
    let mut ledger = Ledger::new(&timeline, Vec::new());
    for column in &basket.columns {
        let listing = match Listing::new(column, &timeline) {
            Ok(listing) => listing,
            Err(reason) => {
                ledger.leave_out(&column.name, reason);
                continue;
            }
        };
        let backtest = Backtest::new(rule, &listing.market, trading);
        ledger.enter(&listing, backtest.as_ref())?;
        if let Ok(backtest) = backtest {
            report(MarketResult::new(&listing, backtest, &timeline));
        }
    }
    ledger.close()
}

impl<'a> MarketResult<'a> {
    fn new(listing: &'a Listing, mut backtest: Backtest, timeline: &Timeline) -> Self {
        let mut returns = vec![f64::NAN; timeline.rows];
        for spell in listing.spells.iter().cloned() {
            if listing.follows_long_gap(spell.start) {
                backtest.returns[spell.start] = f64::NAN;
            }
            let rows = &mut returns[listing.rows[spell.start]..][..spell.len()];
            rows.copy_from_slice(&backtest.returns[spell]);
        }
        let own_timeline = Timeline {
            rows: listing.market.len(),
            times: None,
            periods_per_year: timeline.periods_per_year * share_of_rows(listing),
            first_judged: listing.prices_before(timeline.first_judged),
            interest: listing.market.interest.clone(),
            basis: timeline.basis,
        };
        Self {
            name: &listing.name,
            returns,
            stats: Stats::new(&backtest.returns, backtest.traded(), &own_timeline),
        }
    }
}

/// 1 for a market that merely keeps holidays, and less for one with a thinner calendar, as a stock
/// has beside a coin that trades at weekends.
fn share_of_rows(listing: &Listing) -> f64 {
    let mut steps = listing.rows.len() - listing.spells.len();
    let mut skipped = 0;
    for t in listing.spells.iter().skip(1).map(|spell| spell.start) {
        if !listing.follows_long_gap(t) {
            steps += 1;
            skipped += listing.rows[t] - listing.rows[t - 1] - 1;
        }
    }
    let share = steps as f64 / (steps + skipped) as f64;
    if share < 0.8 { share } else { 1.0 }
}
