//! Adding markets' backtests up into one record, a market at a time.

use super::backtest::Backtest;
use super::listing::{Average, Listing, OnHoliday};
use super::record::{ActivityLog, TrackRecord};
use super::timeline::Timeline;
use crate::error::{Error, ErrorKind, Result, error};
use crate::words::excerpt;

/// A market that a basket goes on without.
#[derive(Clone, Debug)]
pub struct LeftOut {
    pub name: String,
    pub reason: Error,
}

impl LeftOut {
    pub fn new(name: &str, reason: Error) -> Self {
        Self {
            name: name.into(),
            reason,
        }
    }

    /// Why nothing can be done, once every market is left out.
    pub fn refusal(all: Vec<Self>) -> Error {
        match &all[..] {
            [] => error!("A basket needs at least one market."),
            [only] => only.reason.clone(),
            [first, ..] => Error::of_kind(
                first.reason.kind(),
                format!(
                    "None of the {} markets can be used. “{}”, for one: {}",
                    all.len(),
                    excerpt(&first.name),
                    first.reason
                ),
            ),
        }
    }
}

pub struct Ledger<'a> {
    timeline: &'a Timeline,
    returns: Average,
    positions: Average,
    traded: Average,
    activity: ActivityLog,
    left_out: Vec<LeftOut>,
}

impl<'a> Ledger<'a> {
    pub fn new(timeline: &'a Timeline, left_out: Vec<LeftOut>) -> Self {
        Self {
            timeline,
            returns: Average::new(timeline.rows, OnHoliday::Zero),
            positions: Average::new(timeline.rows, OnHoliday::Unchanged),
            traded: Average::new(timeline.rows, OnHoliday::Zero),
            activity: ActivityLog::new(timeline),
            left_out,
        }
    }

    /// A market that is too short is left out. Any other error is not the market's, and ends all.
    pub fn enter(
        &mut self,
        listing: &Listing,
        backtest: std::result::Result<&Backtest, &Error>,
    ) -> Result<()> {
        match backtest {
            Ok(backtest) => {
                self.returns.add(listing, &backtest.returns);
                self.positions.add(listing, &backtest.positions);
                self.traded.add(listing, backtest.traded());
                self.activity.add(listing, backtest, self.timeline);
            }
            Err(reason) if reason.kind() == ErrorKind::TooShort => {
                self.leave_out(&listing.name, reason.clone());
            }
            Err(error) => return Err(error.clone()),
        }
        Ok(())
    }

    pub fn leave_out(&mut self, name: &str, reason: Error) {
        self.left_out.push(LeftOut::new(name, reason));
    }

    pub fn close(self) -> Result<TrackRecord> {
        let activity = self.activity.total();
        if activity.markets == 0 {
            return Err(LeftOut::refusal(self.left_out));
        }
        Ok(TrackRecord {
            timeline: self.timeline.clone(),
            returns: self.returns.means(),
            positions: self.positions.means(),
            traded: self.traded.means(),
            activity,
            left_out: self.left_out,
            hindsight: None,
        })
    }
}
