//! Heat maps of the Sharpe ratio over two of a rule's numbers.

use serde::{Deserialize, Serialize};

use super::{Dataset, Job, Pace, Workbench};
use crate::Rule;
use crate::chart::Chart;
use crate::error::Result;
use crate::figure::backtest::heat_maps;
use crate::study::grid::Grid;
use crate::study::trading::Trading;

#[derive(Serialize, Deserialize)]
pub struct HeatMaps {
    pub rule: Rule,
    /// Which of the rule's numbers runs across, and which up. If it lacks these, its first two do.
    pub knobs: [usize; 2],
    pub trading: Trading,
    pub data: Dataset,
}

#[derive(Serialize, Deserialize)]
pub struct Maps {
    /// One for each half of the sample.
    pub charts: [Chart; 2],
    pub sentence: String,
    pub knobs: [usize; 2],
    rule: Rule,
    values: [Vec<f64>; 2],
}

impl Maps {
    /// The rule of a cell; `None` if these maps have no such cell.
    pub fn rule_at(&self, column: usize, row: usize) -> Option<Result<Rule>> {
        let across = (self.knobs[0], *self.values[0].get(column)?);
        let up = (self.knobs[1], *self.values[1].get(row)?);
        Some(self.rule.with_knobs(&[across, up]))
    }
}

impl Job for HeatMaps {
    /// `None` for a rule with fewer than two numbers.
    type Reply = Option<Maps>;

    const PACE: Pace = Pace::Slow;

    fn run(self, bench: &Workbench) -> Result<Option<Maps>> {
        let grid = Grid::new(&self.rule, self.knobs).or_else(|| Grid::new(&self.rule, [0, 1]));
        let Some(grid) = grid else {
            return Ok(None);
        };
        let prices = bench.prices(&self.data)?;
        let periods_per_year = prices.series.periods_per_year();
        let sharpes = bench.remember((grid.clone(), self.trading, self.data), || {
            let judge = |cell: usize| {
                bench.progress(cell as f64 / grid.len() as f64);
                grid.sharpes(cell, &prices.market, &self.trading, periods_per_year)
            };
            Ok((0..grid.len()).map(judge).collect::<Vec<_>>())
        })?;
        let halves = grid.halves(&prices.market, &self.trading);
        let place = grid.place_of(&self.rule);
        let (charts, sentence) = heat_maps(&grid, &sharpes, place, halves, &prices);
        Ok(Some(Maps {
            charts,
            sentence,
            knobs: grid.knobs,
            rule: self.rule,
            values: grid.values,
        }))
    }
}
