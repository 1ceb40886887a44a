//! Heat maps of the Sharpe ratio over two of a rule's numbers, and their best cell against luck.

use serde::{Deserialize, Serialize};

use super::{Job, Pace, Venue, Workbench};
use crate::error::Result;
use crate::figure::backtest::heat::{HeatMaps, best_against_luck};
use crate::study::grid::Grid;
use crate::study::luck::Draws;
use crate::study::survey::Survey;
use crate::study::trading::Trading;

#[derive(Serialize, Deserialize)]
pub struct MapGrid {
    pub grid: Grid,
    pub trading: Trading,
    pub venue: Venue,
}

impl Job for MapGrid {
    type Reply = HeatMaps;

    const PACE: Pace = Pace::Slow;

    fn run(self, bench: &Workbench) -> Result<HeatMaps> {
        let history = self.venue.history(bench)?;
        let survey = Survey::new(&self.grid, &history.markets, &self.trading);
        let outcomes = survey.outcomes(&mut |share| bench.progress(share));
        Ok(HeatMaps::new(&self.grid, &survey, &outcomes, &history))
    }
}

#[derive(Serialize, Deserialize)]
pub struct TestBestCell(pub MapGrid);

impl Job for TestBestCell {
    /// Empty if no cell has a result.
    type Reply = String;

    const PACE: Pace = Pace::Slow;

    fn run(self, bench: &Workbench) -> Result<String> {
        let history = self.0.venue.history(bench)?;
        let survey = Survey::new(&self.0.grid, &history.markets, &self.0.trading);
        let draws = Draws::affordable(history.markets.size().saturating_mul(survey.rule_count()));
        let best = survey.best(draws, &mut |share| bench.progress(share))?;
        Ok(best.map_or(String::new(), |best| {
            best_against_luck(&best, &survey, &history)
        }))
    }
}
