//! What Backtest and Design ask of the store.

use leptos::prelude::*;

use super::Store;
use crate::Rule;
use crate::error::Result;
use crate::job::{CashSource, Trial, Venue};
use crate::link::Purpose;

impl Store {
    /// `None` while there are no prices, or the interest on cash is loading.
    pub fn venue(self) -> Option<Venue> {
        let state = self.state.read();
        let cash = match state.file(Purpose::Cash) {
            None => CashSource::Rate(state.cash.rate),
            Some(file) => {
                let readings = self.files.cash.outcome(file.path.as_deref())?;
                CashSource::Column(readings.ok().and_then(|all| all.first()?.interest()))
            }
        };
        Some(Venue {
            data: self.dataset()?,
            cash,
        })
    }

    /// The rule under the sliders, traded as the user chose; `None` while there are no prices.
    pub fn trial(self) -> Option<Trial> {
        let venue = self.venue()?;
        let state = self.state.read();
        Some(Trial {
            rule: state.rule().clone(),
            trading: state.trading,
            chosen: state.chosen_here(&venue.data.basket.name).cloned(),
            venue,
        })
    }

    /// Takes a rule that was tuned on the prices in use, or picked from their heat map.
    pub fn set_rule_with_hindsight(self, rule: Result<Rule>) -> Result<()> {
        let name = self
            .dataset()
            .map(|data| data.basket.name)
            .unwrap_or_default();
        rule.map(|rule| self.edit(|state| state.set_rule_with_hindsight(rule.clone(), &name)))
    }
}
