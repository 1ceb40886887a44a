//! What Backtest and Design ask of the store.

use leptos::prelude::*;

use super::Store;
use crate::Rule;
use crate::error::Result;
use crate::job::{CashSource, Trial, Venue};

impl Store {
    /// `None` while there are no prices.
    pub fn venue(self) -> Option<Venue> {
        let cash = self.state.read().cash;
        Some(Venue {
            data: self.dataset()?,
            cash: match cash.is_from_file {
                true => CashSource::Column(None),
                false => CashSource::Rate(cash.rate),
            },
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
