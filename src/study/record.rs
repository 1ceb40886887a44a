//! A strategy's results, and whether they can be judged at all.

use std::ops::Range;

use super::backtest::Backtest;
use super::hindsight::Hindsight;
use super::ledger::LeftOut;
use super::listing::Listing;
use super::stats::{Curves, Equity, Moments, Stats, defined, first_defined, only, ruin};
use super::timeline::Timeline;
use crate::series::basis::Unit;
use crate::simd::sum;

/// With fewer periods in the market, or fewer trades, one or two events decide the result.
const LEAST_PERIODS: usize = 20;
const LEAST_TRADES: usize = 5;

/// Each series has a value for every row of the timeline: for a basket, the markets' mean.
pub struct TrackRecord {
    pub timeline: Timeline,
    pub returns: Vec<f64>,
    pub positions: Vec<f64>,
    /// The units bought or sold at the start of each period.
    pub traded: Vec<f64>,
    pub activity: Activity,
    pub left_out: Vec<LeftOut>,
    /// How the rule was chosen, if that was with these very returns in view.
    pub hindsight: Option<Hindsight>,
}

/// Counts over the judged periods. Markets move together, so a date counts once for all of them.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Activity {
    pub markets: usize,
    /// Dates of a change between long, short and cash.
    pub trades: usize,
    /// Periods with a position other than zero.
    pub invested: usize,
    /// What the last date calls for, among the markets that have a price on it.
    pub ends_long: usize,
    pub ends_short: usize,
    pub ends_flat: usize,
}

/// Why a record gets no verdict on its timing.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Obstacle {
    Ruined {
        row: usize,
    },
    InSample(Hindsight),
    /// The warm-up, or the date range, leaves only so many periods.
    FewPeriods(usize),
    /// It had a position for only so many periods.
    SeldomInvested(usize),
    FewTrades(usize),
}

/// Works out the [`Activity`], a market at a time.
pub struct ActivityLog {
    /// The counts of markets.
    so_far: Activity,
    /// For each row, whether any market changed sides there.
    has_trade: Vec<bool>,
    /// For each row, whether any market had a position.
    has_position: Vec<bool>,
}

impl ActivityLog {
    pub fn new(timeline: &Timeline) -> Self {
        Self {
            so_far: Activity::default(),
            has_trade: vec![false; timeline.rows],
            has_position: vec![false; timeline.rows],
        }
    }

    pub fn add(&mut self, listing: &Listing, backtest: &Backtest, timeline: &Timeline) {
        let side = |position: f64| i8::from(position > 0.0) - i8::from(position < 0.0);
        // A position earns the next period's return, so the last one earns none.
        let first = listing
            .prices_before(timeline.first_judged)
            .saturating_sub(1);
        let held = &backtest.positions[first..backtest.positions.len() - 1];
        let mut before = 0;
        for (&position, &row) in held.iter().zip(&listing.rows[first..]) {
            let now = side(position);
            if now != before {
                self.has_trade[row] = true;
            }
            self.has_position[row] |= now != 0;
            before = now;
        }
        let activity = &mut self.so_far;
        activity.markets += 1;
        if listing.rows.last() == Some(&(timeline.rows - 1)) {
            match side(backtest.latest_position) {
                1 => activity.ends_long += 1,
                -1 => activity.ends_short += 1,
                _ => activity.ends_flat += 1,
            }
        }
    }

    pub fn total(&self) -> Activity {
        let count = |rows: &[bool]| rows.iter().filter(|&&is_so| is_so).count();
        Activity {
            trades: count(&self.has_trade),
            invested: count(&self.has_position),
            ..self.so_far
        }
    }
}

impl TrackRecord {
    /// The rows that count: from the first return within the date range, up to the last or a ruin.
    pub fn rows(&self) -> Range<usize> {
        counted_rows(&self.returns, &self.timeline)
    }

    pub fn later_half(&self) -> Range<usize> {
        let rows = self.rows();
        rows.start.midpoint(rows.end)..rows.end
    }

    pub fn stats(&self) -> Stats {
        Stats::new(&self.returns, &self.traded, &self.timeline)
    }

    pub fn stats_in(&self, rows: &Range<usize>) -> Stats {
        Stats::new(&only(&self.returns, rows), &self.traded, &self.timeline)
    }

    pub fn curves_in(&self, rows: &Range<usize>) -> Curves {
        Curves::new(&only(&self.returns, rows), self.timeline.unit())
    }

    pub fn obstacle(&self) -> Option<Obstacle> {
        let rows = self.rows();
        if let Some(offset) = ruin(&self.returns[rows.clone()], self.timeline.unit()) {
            let row = rows.start + offset;
            Some(Obstacle::Ruined { row })
        } else if let Some(how) = self.hindsight {
            Some(Obstacle::InSample(how))
        } else if rows.len() < LEAST_PERIODS {
            Some(Obstacle::FewPeriods(rows.len()))
        } else if self.activity.invested < LEAST_PERIODS {
            Some(Obstacle::SeldomInvested(self.activity.invested))
        } else if self.activity.trades < LEAST_TRADES {
            Some(Obstacle::FewTrades(self.activity.trades))
        } else {
            None
        }
    }
}

fn counted_rows(returns: &[f64], timeline: &Timeline) -> Range<usize> {
    let start = timeline.judged().start;
    let start = start + first_defined(&returns[start..]);
    let last = ruin(&returns[start..], timeline.unit())
        .or_else(|| returns[start..].iter().rposition(|gain| !gain.is_nan()));
    start..last.map_or(start, |offset| start + offset + 1)
}

impl Stats {
    /// `returns` and `traded` have a value for each of the timeline's rows.
    pub fn new(returns: &[f64], traded: &[f64], timeline: &Timeline) -> Self {
        let rows = counted_rows(returns, timeline);
        let known = defined(&returns[rows.clone()]);
        let moments = Moments::of(&known);
        let excess = (timeline.interest.is_some())
            .then(|| Moments::of(&timeline.excess(returns, rows.clone())));
        let excess = excess.as_ref().unwrap_or(&moments);

        let mut equity = Equity::new(timeline.unit());
        let mut max_drawdown = 0.0;
        for &gain in known.iter() {
            equity.earn(gain);
            if equity.drawdown() < max_drawdown {
                max_drawdown = equity.drawdown();
            }
        }

        let years = known.len() as f64 / timeline.periods_per_year;
        let root = timeline.periods_per_year.sqrt();
        Self {
            periods: known.len(),
            annual_return: moments.mean * timeline.periods_per_year,
            compound_return: match timeline.unit() {
                Unit::Percent if years > 0.0 => equity.value.powf(1.0 / years) - 1.0,
                _ => f64::NAN,
            },
            volatility: moments.deviation() * root,
            sharpe: excess.sharpe() * root,
            sharpe_interval: excess.sharpe_interval().map(|end| end * root),
            max_drawdown,
            turnover: sum(&defined(&traded[rows.clone()])) / years,
            ruin: ruin(&returns[rows.clone()], timeline.unit()).map(|offset| rows.start + offset),
        }
    }
}
