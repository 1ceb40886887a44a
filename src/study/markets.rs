//! The markets that a study trades. One market is a basket of one, so every study serves both.

use super::backtest::Backtest;
use super::hindsight::Hindsight;
use super::ledger::{Ledger, LeftOut};
use super::listing::{Average, Listing, OnHoliday};
use super::record::TrackRecord;
use super::timeline::{Terms, Timeline};
use super::trading::Trading;
use crate::error::Result;
use crate::rule::Rule;
use crate::series::basket::Basket;

#[derive(Debug)]
pub struct Markets {
    pub timeline: Timeline,
    /// Never empty.
    pub listings: Vec<Listing>,
    /// Those with a price that cannot be used.
    pub left_out: Vec<LeftOut>,
}

impl Markets {
    pub fn new(basket: &Basket, terms: &Terms) -> Result<Self> {
        let timeline = Timeline::new(basket, terms)?;
        let mut listings = Vec::new();
        let mut left_out = Vec::new();
        for column in &basket.columns {
            match Listing::new(column, &timeline) {
                Ok(listing) => listings.push(listing),
                Err(reason) => left_out.push(LeftOut::new(&column.name, reason)),
            }
        }
        if listings.is_empty() {
            return Err(LeftOut::refusal(left_out));
        }
        Ok(Self {
            timeline,
            listings,
            left_out,
        })
    }

    /// How many prices there are in all, which is what a study's time grows with.
    pub fn size(&self) -> usize {
        self.listings
            .iter()
            .map(|listing| listing.market.len())
            .sum()
    }

    /// A rule's record. Markets that are too short for it are left out.
    pub fn trade(&self, rule: &Rule, trading: &Trading) -> Result<TrackRecord> {
        self.record(&self.timeline, self.backtests(rule, trading))
    }

    /// The same, for a record that is to be judged: it knows if hindsight went into the rule.
    /// `chosen` is a rule that is known to have been tuned or picked on these markets.
    pub fn try_out(
        &self,
        rule: &Rule,
        trading: &Trading,
        chosen: Option<&Rule>,
    ) -> Result<TrackRecord> {
        let record = self.trade(rule, trading)?;
        Ok(TrackRecord {
            hindsight: Hindsight::of(rule, chosen, self),
            ..record
        })
    }

    /// The record of holding an equal amount of each market, but for some.
    pub fn hold(&self, but_for: &[LeftOut]) -> Result<TrackRecord> {
        let backtest = |listing: &Listing| {
            if let Some(market) = but_for.iter().find(|market| market.name == listing.name) {
                return Err(market.reason.clone());
            }
            let always = vec![1.0; listing.market.len()];
            Ok(Backtest::of_scores(
                &always,
                &listing.market,
                &Trading::default(),
            ))
        };
        self.record(&self.timeline, self.listings.iter().map(backtest))
    }

    /// One for each listing, in their order.
    pub fn backtests(
        &self,
        rule: &Rule,
        trading: &Trading,
    ) -> impl Iterator<Item = Result<Backtest>> {
        self.listings
            .iter()
            .map(|listing| Backtest::new(rule, &listing.market, trading))
    }

    /// Adds up one backtest for each listing. The timeline may differ from the markets' own in the
    /// rows that it judges.
    pub fn record(
        &self,
        timeline: &Timeline,
        backtests: impl Iterator<Item = Result<Backtest>>,
    ) -> Result<TrackRecord> {
        let mut ledger = Ledger::new(timeline, self.left_out.clone());
        for (listing, backtest) in self.listings.iter().zip(backtests) {
            ledger.enter(listing, backtest.as_ref())?;
        }
        ledger.close()
    }

    /// A rule's returns alone, for studies that need thousands of backtests.
    pub fn returns(&self, rule: &Rule, trading: &Trading) -> Vec<f64> {
        self.average(
            self.backtests(rule, trading)
                .map(|backtest| Some(backtest.ok()?.returns)),
        )
    }

    /// The mean of one series of returns for each listing that has one, in their order.
    pub fn average(&self, mut returns: impl Iterator<Item = Option<Vec<f64>>>) -> Vec<f64> {
        let rows = self.timeline.rows;
        if matches!(&self.listings[..], [only] if only.market.len() == rows) {
            return returns
                .next()
                .flatten()
                .unwrap_or_else(|| vec![f64::NAN; rows]);
        }
        let mut average = Average::new(rows, OnHoliday::Zero);
        for (listing, returns) in self.listings.iter().zip(returns) {
            average.add(listing, &returns.unwrap_or_default());
        }
        average.means()
    }
}
